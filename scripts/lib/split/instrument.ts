// Finds out which functions of a module run.
import binaryen from "binaryen";
import { emit, ownFunctions, read, setBody } from "./binaryen.ts";

const FLAG_PREFIX = "__has_run_";

/** The same program, with an exported flag that each function sets. */
export function instrument(wasm: Uint8Array): WebAssembly.Module {
  const module = read(wasm);
  for (const { name, body, results } of ownFunctions(module)) {
    const flag = FLAG_PREFIX + name;
    module.addGlobal(flag, binaryen.i32, true, module.i32.const(0));
    module.addGlobalExport(flag, flag);
    setBody(module, name, module.block(null, [module.global.set(flag, module.i32.const(1)), body], results));
  }
  return new WebAssembly.Module(emit(module) as BufferSource);
}

/** Takes the exports of an instance of such a program. */
export function functionsThatRan(exports: Record<string, WebAssembly.Global>): string[] {
  const flags = Object.keys(exports).filter((name) => name.startsWith(FLAG_PREFIX) && exports[name]?.value);
  return flags.map((flag) => flag.slice(FLAG_PREFIX.length));
}
