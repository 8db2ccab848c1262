// The other side of src/exports.rs.

interface Exports {
  memory: WebAssembly.Memory;
  buffer(size: number): number;
  answer(): number;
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
    const { memory, buffer, answer } = instance.exports as unknown as Exports;
    const view = (size: number): Uint8Array => {
      const start = buffer(size) >>> 0;
      return new Uint8Array(memory.buffer, start, size);
    };
    const bytes = new TextEncoder().encode(request);
    view(bytes.length).set(bytes);
    return new TextDecoder().decode(view(answer()));
  };
}
