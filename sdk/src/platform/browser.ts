// What differs in a page. node.ts has the same exports, and the build picks one as "#platform".
import init from "#core";
import type { SocketClass } from "../hydra/socket.ts";

// Bundlers know this form, and copy the file that it names.
await init({ module_or_path: besidePackage(new URL("./core.wasm", import.meta.url)) });

export async function readEvaluator(): Promise<BufferSource> {
  return (await fetch(besidePackage(new URL("./evaluator.wasm", import.meta.url)))).arrayBuffer();
}

/** Before version 8, Vite's dev server moves a package's code and leaves its other files behind. */
function besidePackage(url: URL): string {
  return url.href.replace(/\/\.vite\/deps\/(\w+\.wasm)$/, "/loupe-wallet/$1");
}

export const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

export const loadWebSocket = (): SocketClass => WebSocket as unknown as SocketClass;

/** PBKDF2-HMAC-SHA512, where the platform has it: a page that is not secure has none. */
export async function pbkdf2(
  password: Uint8Array,
  salt: Uint8Array,
  rounds: number,
  size: number,
): Promise<Uint8Array | undefined> {
  const { subtle } = crypto;
  if (!subtle) return undefined;
  const key = await subtle.importKey("raw", password as BufferSource, "PBKDF2", false, ["deriveBits"]);
  const settings = { name: "PBKDF2", hash: "SHA-512", salt: salt as BufferSource, iterations: rounds };
  return new Uint8Array(await subtle.deriveBits(settings, key, size * 8));
}
