// What differs on Node. browser.ts has the same exports, and the build picks one as "#platform".
import { pbkdf2Sync } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { initSync } from "#core";
import type { SocketClass } from "../hydra/socket.ts";

initSync({ module: readFileSync(join(__dirname, "core.wasm")) });

export const readEvaluator = async (): Promise<BufferSource> => readFileSync(join(__dirname, "evaluator.wasm"));

/** For long text: wasm-bindgen copies a string letter by letter, and bytes all at once. */
export const utf8 = (text: string): Uint8Array => Buffer.from(text);

/** Node 20 has none of its own. */
export const loadWebSocket = (): SocketClass =>
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it must not be loaded at start-up
  (globalThis.WebSocket as unknown as SocketClass | undefined) ?? require(join(__dirname, "ws.cjs"));

/** PBKDF2-HMAC-SHA512, where the platform has it. */
export async function pbkdf2(
  password: Uint8Array,
  salt: Uint8Array,
  rounds: number,
  size: number,
): Promise<Uint8Array | undefined> {
  return pbkdf2Sync(password, salt, rounds, size, "sha512");
}
