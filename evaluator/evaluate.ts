// The other side of src/main.rs.

interface Exports {
  memory: WebAssembly.Memory;
  buffer(size: number): number;
  size(): number;
  answer(): void;
}

/** A panic, a full stack or a full memory says nothing about the script, and its text nothing to a user. */
const TRAPPED = JSON.stringify({ Err: "the evaluator met something that it cannot handle" });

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
    const { memory, buffer, size, answer } = instance.exports as unknown as Exports;
    const view = (length: number): Uint8Array => {
      const start = buffer(length) >>> 0;
      return new Uint8Array(memory.buffer, start, length);
    };
    const bytes = new TextEncoder().encode(request);
    view(bytes.length).set(bytes);
    try {
      answer();
    } catch {
      return TRAPPED;
    }
    return new TextDecoder().decode(view(size()));
  };
}
