import { bundleExtension } from "./extension.ts";
import { bundlePackage } from "./npm-package.ts";
import { step } from "./shell.ts";
import { buildWasm } from "./wasm.ts";

export interface BuildOptions {
  /** Builds in seconds. The result is larger and slower, and otherwise the same. */
  quick?: boolean;
}

/** Always in full: it changes seldom, and a quick build would run scripts slowly. */
function buildEvaluator(): void {
  buildWasm({ crate: "loupe-evaluator", sources: ["evaluator"], output: "evaluator/evaluator", isBare: true }, false);
}

export async function buildExtension({ quick = false }: BuildOptions = {}): Promise<void> {
  buildWasm(
    { crate: "loupe-background", sources: ["wallet-core", "extension/background"], output: "background/background" },
    quick,
  );
  buildEvaluator();
  step("Bundling dist/chrome and dist/firefox");
  await bundleExtension();
}

export async function buildPackage({ quick = false }: BuildOptions = {}): Promise<void> {
  buildWasm({ crate: "loupe-sdk", sources: ["wallet-core", "sdk/core"], output: "sdk/core" }, quick);
  buildEvaluator();
  step("Bundling dist/npm");
  await bundlePackage();
}

export async function buildAll(options?: BuildOptions): Promise<void> {
  await buildExtension(options);
  await buildPackage(options);
}
