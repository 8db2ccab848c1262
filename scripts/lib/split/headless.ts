// The tests' background in Node. It is plain JavaScript, which a static import would put before the type checker.
import type { ScreenRequest } from "#background";

export interface Site {
  call(method: string, ...args: unknown[]): Promise<unknown>;
}

export interface HeadlessWallet {
  clock: { now(): number; sleep(ms: number): Promise<void> };
  wasmExports: Record<string, WebAssembly.Global>;
  fetch(url: string, options: RequestInit): Promise<Response>;
  interceptCall(call: unknown, proceed: () => unknown): unknown;
  restartBackground(): void;
  setUp(network: object): Promise<void>;
  connect(origin?: string): Promise<Site>;
  screen<Result>(type: ScreenRequest["type"], fields?: object): Promise<Result>;
}

const support = await import(new URL("../../../tests/support/headless.js", import.meta.url).href);

export const newWallet = (wasm: WebAssembly.Module): HeadlessWallet => new support.HeadlessWallet(undefined, wasm);
