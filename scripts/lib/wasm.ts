import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { cache, root } from "./paths.ts";
import { setUpRust, targetFolder, WASM_TARGET } from "./rust.ts";
import { run, step } from "./shell.ts";

export interface WasmModule {
  crate: string;
  /** The folder under build/, and the name of the files in it. */
  folder: string;
  name: string;
}

const FEATURES = ["bulk-memory", "sign-ext", "nontrapping-float-to-int", "reference-types", "multivalue"];

/** Compiles crates to wasm, and writes each with its JavaScript and its types under build/. */
export function buildWasm(modules: WasmModule[], quick: boolean): void {
  setUpRust();
  const profile = quick ? "quick" : "release";
  step(`Compiling Rust to wasm (${profile})`);
  const packages = modules.flatMap(({ crate }) => ["--package", crate]);
  run("cargo", ["build", "--locked", "--profile", profile, "--target", WASM_TARGET, ...packages]);

  for (const module of modules) {
    const compiled = join(targetFolder, WASM_TARGET, profile, `${module.crate.replaceAll("-", "_")}.wasm`);
    cpSync(bind(compiled, module.name, quick), join(root, "build", module.folder), { recursive: true });
  }
}

/** Kept by the hash of its input, because optimising takes far longer than finding that nothing changed. */
function bind(compiled: string, name: string, quick: boolean): string {
  const recipe = readFileSync(new URL(import.meta.url));
  const hash = createHash("sha256").update(readFileSync(compiled)).update(recipe).digest("hex");
  const shelf = join(cache, "bound", `${name}-${quick ? "quick" : "release"}`);
  const finished = join(shelf, hash);
  if (existsSync(finished)) return finished;

  rmSync(shelf, { recursive: true, force: true });
  const folder = join(shelf, "unfinished");
  mkdirSync(folder, { recursive: true });
  const flags = ["--target", "web", "--omit-default-module-path", "--remove-name-section", "--remove-producers-section"];
  run("wasm-bindgen", [...flags, "--out-dir", folder, "--out-name", name, compiled]);
  if (!quick) optimise(join(folder, `${name}_bg.wasm`));
  renameSync(folder, finished);
  return finished;
}

function optimise(file: string): void {
  step("Optimising the wasm");
  const program = join(root, "node_modules/binaryen/bin/wasm-opt");
  run(process.execPath, [program, "-O2", ...FEATURES.map((feature) => `--enable-${feature}`), file, "-o", file]);
}
