// A browser compiles or checks all of a module's code at each start. So a release build's wasm holds only what a
// site's reads need, and stubs that ask for the other parts. scripts/lib/split/ makes them.

export const STUB_TABLE = "__stubs";
export const HOOK_SECTION = "hook";
export const HOOK_SLOT = 0;

/**
 * Lets the stubs in a new instance of `module` load the other parts, and gives the numbers of those loaded so far.
 * A stub cannot wait, so neither can `compile`.
 */
export function loadPartsOnDemand(
  module: WebAssembly.Module,
  exports: object,
  compile: (part: number) => WebAssembly.Module,
): ReadonlySet<number> {
  const main = exports as WebAssembly.ModuleImports;
  const loaded = new Set<number>();
  function load(part: number): void {
    // The new instance puts its functions where the stubs look for them.
    if (!loaded.has(part)) new WebAssembly.Instance(compile(part), { main });
    loaded.add(part);
  }

  const stubs = main[STUB_TABLE];
  // A quick build is whole, and has none.
  if (stubs instanceof WebAssembly.Table) {
    const hook = new WebAssembly.Instance(compileSection(module, HOOK_SECTION), { host: { load } });
    stubs.set(HOOK_SLOT, hook.exports.load);
  }
  return loaded;
}

/** `parts` is the file that holds all but the main one. */
export function compilePart(parts: BufferSource, part: number): WebAssembly.Module {
  return compileSection(new WebAssembly.Module(parts), String(part));
}

function compileSection(module: WebAssembly.Module, name: string): WebAssembly.Module {
  const [section] = WebAssembly.Module.customSections(module, name);
  if (!section) throw new Error(`The wasm has no section "${name}".`);
  return new WebAssembly.Module(section);
}
