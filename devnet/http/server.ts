import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { buffer } from "node:stream/consumers";
import { setTimeout as pause } from "node:timers/promises";
import { fetchInProcess, type Sent } from "./in-process.ts";
import { errorReply, HttpError, type Reply, type Request } from "./router.ts";

/**
 * Gives a reply, a status to fail with, or nothing to let the request through. `proceed` does the real work and
 * gives the real reply, to be altered or withheld.
 */
export type Interceptor<Real = Reply> = (request: Request, proceed: () => Real) => Verdict | Promise<Verdict>;
type Verdict = Reply | number | undefined;

export interface Exchange extends Request {
  status?: number;
  /** The reply's body, unless an interceptor gave it. */
  reply?: string | Uint8Array;
}

/** How one server differs from another, apart from its routes. */
export interface Manners {
  /** Answers a CORS preflight. By default all is allowed. */
  preflight?: Reply;
  stringify?: (body: unknown) => string;
  upgrade?: (message: IncomingMessage, socket: Duplex, head: Buffer) => void;
  /** False keeps `requests` empty. */
  logRequests?: boolean;
  /** The state of the line to the server, asked for each request. `delay` is in milliseconds. */
  line?: () => { down: boolean; delay: number };
  /** Lets the delay pass for a request made in process, as by moving a fake clock. By default it is skipped. */
  wait?: (milliseconds: number) => unknown;
}

export interface Server<Real = Reply> {
  url: string;
  /** Oldest first, without CORS preflights. `status` is set once the reply is sent. */
  requests: Exchange[];
  /** The newest interceptor is asked first. Gives a function that removes it. */
  intercept(interceptor: Interceptor<Real | Reply>): () => void;
  /** Answers a request for `url` in process, with no socket. */
  fetch: typeof fetch;
  close(): Promise<void>;
}

const CORS = {
  "access-control-allow-origin": "*",
  "access-control-allow-methods": "GET, POST, DELETE",
  // The wildcard does not cover Authorization.
  "access-control-allow-headers": "*, authorization",
  "access-control-expose-headers": "*",
};

function failure(error: unknown): Reply {
  return error instanceof HttpError ? errorReply(error.status, error.message) : errorReply(500, String(error));
}

export async function serve<Real extends Reply | Promise<Reply>>(
  port: number,
  handle: (request: Request) => Real,
  manners: Manners = {},
): Promise<Server<Real>> {
  const { preflight = { status: 204, headers: CORS }, stringify = JSON.stringify, upgrade } = manners;
  const { logRequests = true, line = () => ({ down: false, delay: 0 }) } = manners;
  const requests: Exchange[] = [];
  let interceptors: Interceptor<Real | Reply>[] = [];

  function handleSafely(request: Request): Real | Reply {
    try {
      return handle(request);
    } catch (error) {
      return failure(error);
    }
  }

  async function answer(request: Exchange): Promise<Reply> {
    let real: Real | Reply | undefined;
    const proceed = (): Real | Reply => (real ??= handleSafely(request));
    for (const interceptor of interceptors) {
      const verdict = await interceptor(request, proceed);
      if (verdict !== undefined) return typeof verdict === "number" ? errorReply(verdict) : verdict;
    }
    const reply: Reply = await proceed();
    request.reply = reply.text ?? stringify(reply.body);
    return { ...reply, text: request.reply };
  }

  /** Gives nothing if the connection is to be cut. */
  async function exchange(request: Exchange, wait: Manners["wait"]): Promise<Sent | undefined> {
    const { down, delay } = line();
    if (logRequests) requests.push(request);
    if (down) return undefined;
    if (delay > 0) await wait?.(delay / 2);
    const { status, text, body, headers, mishap } = await answer(request).catch(failure);
    if (delay > 0) await wait?.(delay / 2);
    if (mishap === "lost") return undefined;
    request.status = status;
    const type: Sent["headers"] = text === "" ? {} : { "content-type": "application/json" };
    const content = text ?? stringify(body) ?? "";
    return { status, mishap, content, headers: { ...CORS, ...type, "cache-control": "no-store", ...headers } };
  }

  async function respond(message: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method = "GET", url = "/", headers } = message;
    if (method === "OPTIONS")
      return void (line().down ? response.destroy() : response.writeHead(preflight.status, preflight.headers).end());
    const { pathname: path, searchParams: query } = new URL(url, "http://127.0.0.1");
    const sent = await exchange({ method, path, query, headers, body: await buffer(message) }, pause);
    if (!sent) return void response.destroy();
    const { content, mishap } = sent;
    response.writeHead(sent.status, sent.headers);
    if (!mishap) return void response.end(content);
    response.write(content.slice(0, content.length / 2), () => mishap === "cut" && response.destroy());
  }

  const server = createServer((message, response) => void respond(message, response).catch(() => response.destroy()));
  if (upgrade) server.on("upgrade", upgrade);
  // Clients reuse connections, and would race the server's closing of an idle one.
  server.keepAliveTimeout = 0;
  await once(server.listen(port, "127.0.0.1"), "listening");

  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url,
    fetch: fetchInProcess(url, (request) => exchange(request, manners.wait)),
    requests,
    intercept(interceptor) {
      interceptors = [interceptor, ...interceptors];
      return () => void (interceptors = interceptors.filter((other) => other !== interceptor));
    },
    close() {
      return new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      });
    },
  };
}
