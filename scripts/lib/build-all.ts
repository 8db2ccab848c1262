import { bundleExtension } from "./extension.ts";
import { step } from "./shell.ts";
import { buildWasm } from "./wasm.ts";

/** Writes everything under dist/. A quick build is larger and slower, and otherwise the same. */
export async function buildAll({ quick = false } = {}): Promise<void> {
  buildWasm([{ crate: "loupe-background", folder: "background", name: "background" }], quick);
  step("Bundling dist/chrome and dist/firefox");
  await bundleExtension();
}
