// `fetch` without a socket.
import type { Reply, Request as ServerRequest } from "./router.ts";

/** A reply that is ready to send. */
export interface Sent extends Pick<Reply, "status" | "mishap"> {
  headers: Record<string, string>;
  content: string | Uint8Array;
}

const BODILESS = [204, 205, 304];

function halfOf({ content, mishap }: Sent, signal: AbortSignal): ReadableStream {
  return new ReadableStream({
    start(stream) {
      stream.enqueue(Buffer.from(content.slice(0, content.length / 2)));
      if (mishap === "cut") stream.error(new TypeError("terminated"));
      else signal.addEventListener("abort", () => stream.error(signal.reason), { once: true });
    },
  });
}

/** `exchange` gives nothing for a connection that was cut. Any other origin is an error, and is never called. */
export function fetchInProcess(
  origin: string,
  exchange: (request: ServerRequest) => Promise<Sent | undefined>,
): typeof fetch {
  return async (input, init) => {
    // A Request's own signal stops following the caller's once the Request is collected.
    const signal = init?.signal ?? (input instanceof Request ? input.signal : new AbortController().signal);
    const sent = new Request(input, { ...init, signal: null });
    const url = new URL(sent.url);
    if (url.origin !== origin) throw new TypeError(`${url.origin} is not this server, which is at ${origin}`);
    const body = sent.body ? Buffer.from(await sent.arrayBuffer()) : Buffer.alloc(0);
    const headers = Object.fromEntries(sent.headers);
    signal.throwIfAborted();
    const reply = await new Promise<Sent | undefined>((resolve, reject) => {
      const abort = (): void => reject(signal.reason);
      signal.addEventListener("abort", abort, { once: true });
      void exchange({ method: sent.method, path: url.pathname, query: url.searchParams, headers, body })
        .then(resolve, reject)
        .finally(() => signal.removeEventListener("abort", abort));
    });
    if (!reply) throw new TypeError("fetch failed");
    const content = reply.mishap ? halfOf(reply, signal) : Buffer.from(reply.content);
    return new Response(BODILESS.includes(reply.status) ? null : content, reply);
  };
}
