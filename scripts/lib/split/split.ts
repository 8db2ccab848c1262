// Splits a wasm module into parts that share one memory, and one set of tables and globals. Where a function is in
// another part, a stub has that part loaded and calls it through a table. extension/background/parts.ts is the loader.
// Binaryen's wasm-split does much the same, but its npm package lacks that program.
import assert from "node:assert/strict";
import binaryen from "binaryen";
import { HOOK_SECTION, HOOK_SLOT, STUB_TABLE } from "../../../extension/background/parts.ts";
import * as wasm from "./binaryen.ts";

type Module = binaryen.Module;

const { none, i32 } = binaryen;
const MAIN = 0;
const FIRST_STUB_SLOT = HOOK_SLOT + 1;

export interface Split {
  main: Uint8Array;
  /** An empty module, with each other part as a custom section under its number. */
  parts: Uint8Array;
}

type PartOf = (name: string) => number;

/** A function goes to the first of `groups` that names it, or else to a last part. The first group is the main part. */
export function split(whole: Uint8Array, groups: Set<string>[]): Split {
  const [main, ...middle] = groups.map(() => wasm.read(whole));
  assert(main && !main.getStart(), "A start function would run again with each part.");
  const exports = wasm.exportsOf(main).filter(({ kind }) => kind === binaryen.ExternalFunction);
  const exported = new Set(exports.map(({ value }) => value));
  const partOf: PartOf = (name) => {
    const part = exported.has(name) ? MAIN : groups.findIndex((group) => group.has(name));
    return part < 0 ? groups.length : part;
  };
  // The last part has its own copy of all that it calls, so that the heavy work goes through no stub.
  const last = wasm.read(whole);
  exportState(main);
  for (const module of [...middle, last]) importState(module);

  const stubs = [main, ...middle].map((module, part) => leaveOutOthers(module, part, partOf));
  // The functions that stubs call, part by part, in the order of their slots.
  const called = [...new Set(stubs.flat().map(({ name }) => name))].sort((one, other) => partOf(one) - partOf(other));
  for (const [part, module] of [main, ...middle, last].entries()) {
    addStubs(module, stubs[part] ?? [], called, partOf);
    fillSlots(module, part, called, partOf);
  }

  const parts = new binaryen.Module();
  for (const [index, module] of [...middle, last].entries()) parts.addCustomSection(`${index + 1}`, wasm.emit(module));
  main.addCustomSection(HOOK_SECTION, hookModule());
  return { main: wasm.emit(main), parts: wasm.emit(parts) };
}

const sharedName = (kind: string, index: number): string => `__${kind}_${index}`;

/** The memory is exported already. */
function exportState(module: Module): void {
  for (const [index, { name }] of wasm.importedFunctions(module).entries())
    module.addFunctionExport(name, sharedName("import", index));
  for (const [index, { name }] of wasm.tables(module).entries())
    module.addTableExport(name, sharedName("table", index));
  for (const [index, { name }] of wasm.globals(module).entries())
    module.addGlobalExport(name, sharedName("global", index));
}

function importState(module: Module): void {
  const memory = wasm.exportsOf(module).find(({ name }) => name === "memory")?.value;
  assert(memory !== undefined, "The wasm exports no memory.");
  for (const { name } of wasm.exportsOf(module)) module.removeExport(name);

  // Loading a part must not fill the memory or the tables again. Setting the memory anew drops its data segments.
  module.setMemory(module.getMemoryInfo(memory).initial, -1, null, [], false, false, memory);
  for (const { name } of wasm.elementSegments(module)) module.removeElementSegment(name);

  module.addMemoryImport(memory, "main", "memory");
  for (const [index, { name, params, results }] of wasm.importedFunctions(module).entries())
    module.addFunctionImport(name, "main", sharedName("import", index), params, results);
  for (const [index, { name }] of wasm.tables(module).entries())
    module.addTableImport(name, "main", sharedName("table", index));
  for (const [index, { name, type, mutable }] of wasm.globals(module).entries())
    module.addGlobalImport(name, "main", sharedName("global", index), type, mutable);
}

/** Keeps the part's own functions. Gives the others that those can reach, each of which needs a stub. */
function leaveOutOthers(module: Module, part: number, partOf: PartOf): binaryen.FunctionInfo[] {
  const own = wasm.ownFunctions(module).filter(({ name }) => partOf(name) === part);
  const others = () => wasm.ownFunctions(module).filter(({ name }) => partOf(name) !== part);
  for (const { name } of others()) wasm.setBody(module, name, module.unreachable());
  // Which of its own the other parts call is not known yet, so all are held on to.
  for (const [index, { name }] of own.entries()) module.addFunctionExport(name, sharedName("own", index));
  wasm.removeUnused(module);
  for (const index of own.keys()) module.removeExport(sharedName("own", index));
  return others();
}

function addStubs(module: Module, stubs: binaryen.FunctionInfo[], called: string[], partOf: PartOf): void {
  for (const owner of new Set(stubs.map(({ name }) => partOf(name)))) if (owner !== MAIN) addLoader(module, owner);
  for (const { name, params, results } of stubs) {
    const owner = partOf(name);
    const load = owner === MAIN ? [] : [module.call(`load_${owner}`, [], none)];
    const operands = binaryen.expandType(params).map((type, index) => module.local.get(index, type));
    const slot = module.i32.const(FIRST_STUB_SLOT + called.indexOf(name));
    const call = module.call_indirect(STUB_TABLE, slot, operands, params, results);
    module.removeFunction(name);
    module.addFunction(name, params, results, [], module.block(null, [...load, call], results));
  }
}

/** A function that asks the hook for a part, the first time that it is called. */
function addLoader(module: Module, part: number): void {
  const flag = `is_loaded_${part}`;
  module.addGlobal(flag, i32, true, module.i32.const(0));
  const load = module.block(null, [
    module.call_indirect(STUB_TABLE, module.i32.const(HOOK_SLOT), [module.i32.const(part)], i32, none),
    module.global.set(flag, module.i32.const(1)),
  ]);
  module.addFunction(`load_${part}`, none, none, [], module.if(module.i32.eqz(module.global.get(flag, i32)), load));
}

/** Makes the part put its functions into the stubs' table as it is loaded. */
function fillSlots(module: Module, part: number, called: string[], partOf: PartOf): void {
  module.addTable(STUB_TABLE, FIRST_STUB_SLOT + called.length, FIRST_STUB_SLOT + called.length);
  if (part === MAIN) module.addTableExport(STUB_TABLE, STUB_TABLE);
  else module.addTableImport(STUB_TABLE, "main", STUB_TABLE);
  const own = called.filter((name) => partOf(name) === part);
  const first = FIRST_STUB_SLOT + called.filter((name) => partOf(name) < part).length;
  module.addActiveElementSegment(STUB_TABLE, "slots", own, module.i32.const(first));
  wasm.removeUnused(module);
}

/** A table takes no JavaScript function until a module has imported it. This one exports it again. */
function hookModule(): Uint8Array {
  const module = new binaryen.Module();
  module.addFunctionImport("load", "host", "load", i32, none);
  module.addFunctionExport("load", "load");
  return wasm.emit(module);
}
