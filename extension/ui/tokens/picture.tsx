import type { Amount } from "#background";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";

const MAX_BYTES = 8 << 20;
const HUES = 4;

/**
 * The pages' policy lets an <img> contact nobody, so a gateway's picture is fetched here. That way it carries no
 * cookie, and a redirect, which IPFS content can ask of a gateway, cannot lead to a stranger's host.
 */
async function fetchPicture(url: string, signal: AbortSignal): Promise<string> {
  const reply = await fetch(url, { signal, redirect: "error", credentials: "omit", referrerPolicy: "no-referrer" });
  const type = reply.headers.get("content-type") ?? "";
  if (!reply.ok || !reply.body || !type.startsWith("image/")) throw new Error("Not a picture.");
  const parts: BlobPart[] = [];
  const body = reply.body.getReader();
  for (let size = 0, part = await body.read(); !part.done; part = await body.read()) {
    size += part.value.length;
    if (size > MAX_BYTES) throw new Error("Too large.");
    parts.push(part.value);
  }
  // Unlike a blob: URL, a data: URL does not have the extension's origin if it is opened in a tab.
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = reject;
    reader.readAsDataURL(new Blob(parts, { type }));
  });
}

/** Something that an <img> can show, once there is one. */
export function usePicture(url: string | null): string | undefined {
  const [fetched, setFetched] = useState<{ url: string; data: string }>();
  const isInline = url?.startsWith("data:");
  useEffect(() => {
    if (!url || isInline) return;
    const stop = new AbortController();
    fetchPicture(url, stop.signal).then(
      (data) => setFetched({ url, data }),
      () => stop.abort(),
    );
    return () => stop.abort();
  }, [url]);
  if (url && isInline) return url;
  return fetched?.url === url ? fetched.data : undefined;
}

/** A token's picture, or else its initial. One that nobody vouches for gets a question mark. */
export function TokenPicture({ of, source }: { of: Amount; source?: string }): VNode {
  const [broken, setBroken] = useState<string>();
  if (source && source !== broken) {
    return (
      <span class="token-picture">
        <img src={source} alt="" decoding="async" onError={() => setBroken(source)} />
      </span>
    );
  }
  const initial = { ada: "₳", registered: /[a-z\d]/i.exec(of.label)?.[0] ?? "•", unverified: "?", lookalike: "!" };
  const hue = parseInt(of.unit.slice(0, 4), 16) % HUES;
  return (
    <span class={`token-picture ${of.standing} hue-${hue || 0}`} data-initial={initial[of.standing]} aria-hidden />
  );
}
