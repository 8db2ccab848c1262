// Reading, listing and writing a module with Binaryen.
import binaryen from "binaryen";

type Module = binaryen.Module;

const { Features } = binaryen;
const FEATURES = [
  ...[Features.MutableGlobals, Features.BulkMemory, Features.BulkMemoryOpt, Features.SignExt, Features.SIMD128],
  ...[Features.NontrappingFPToInt, Features.ReferenceTypes, Features.Multivalue],
].reduce((all, feature) => all | feature);

export function read(wasm: Uint8Array): Module {
  const module = binaryen.readBinary(wasm);
  module.setFeatures(FEATURES);
  return module;
}

/** It frees the module, and throws if that is not valid. */
export function emit(module: Module): Uint8Array {
  const wasm = module.emitBinary();
  module.dispose();
  new WebAssembly.Module(wasm as BufferSource);
  return wasm;
}

export function setBody(module: Module, name: string, body: binaryen.ExpressionRef): void {
  // The package's types have it in the wrong place.
  (binaryen as unknown as Pick<Module, "Function">).Function.setBody(module.getFunction(name), body);
}

export const removeUnused = (module: Module): void => module.runPasses(["remove-unused-module-elements"]);

const listOf = <Item>(length: number, at: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => at(index));

const functions = (module: Module): binaryen.FunctionInfo[] =>
  listOf(module.getNumFunctions(), (index) => binaryen.getFunctionInfo(module.getFunctionByIndex(index)));

export const ownFunctions = (module: Module): binaryen.FunctionInfo[] =>
  functions(module).filter((info) => !info.module);

export const importedFunctions = (module: Module): binaryen.FunctionInfo[] =>
  functions(module).filter((info) => info.module);

export const tables = (module: Module): binaryen.TableInfo[] =>
  listOf(module.getNumTables(), (index) => binaryen.getTableInfo(module.getTableByIndex(index)));

export const globals = (module: Module): binaryen.GlobalInfo[] =>
  listOf(module.getNumGlobals(), (index) => binaryen.getGlobalInfo(module.getGlobalByIndex(index)));

export const exportsOf = (module: Module): binaryen.ExportInfo[] =>
  listOf(module.getNumExports(), (index) => binaryen.getExportInfo(module.getExportByIndex(index)));

export const elementSegments = (module: Module): binaryen.ElementSegmentInfo[] =>
  listOf(module.getNumElementSegments(), (index) =>
    binaryen.getElementSegmentInfo(module.getElementSegmentByIndex(index)),
  );
