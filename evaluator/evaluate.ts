// The other side of src/main.rs.

interface Exports {
  memory: WebAssembly.Memory;
  buffer(size: number): number;
  size(): number;
  answer(): void;
  budget(): number;
  panicked(): number;
}

/** Answers one JSON request. */
export type Evaluate = (request: string) => Promise<string>;

/** `read` is called when the first script must run, and again only if it failed. */
export function createEvaluator(read: () => Promise<BufferSource>): Evaluate {
  let compiled: Promise<WebAssembly.Module> | undefined;
  async function compile(): Promise<WebAssembly.Module> {
    try {
      return await WebAssembly.compile(await read());
    } catch (error) {
      compiled = undefined;
      throw error;
    }
  }

  return async (request) => {
    // A new instance each time: a script may leave the last one trapped, or its memory large.
    const instance = await WebAssembly.instantiate(await (compiled ??= Promise.resolve().then(compile)));
    const { memory, buffer, size, answer, budget, panicked } = instance.exports as unknown as Exports;
    const view = (length: number): Uint8Array => {
      const start = buffer(length) >>> 0;
      return new Uint8Array(memory.buffer, start, length);
    };
    const bytes = new TextEncoder().encode(request);
    view(bytes.length).set(bytes);
    try {
      answer();
    } catch (trap) {
      const left = budget() === 0 ? [] : new BigInt64Array(memory.buffer, budget() >>> 0, 2);
      if (!left.some((units) => units < 0n) && !panicked()) throw trap;
    }
    return new TextDecoder().decode(view(size()));
  };
}
