import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { cache, root } from "./paths.ts";
import { flagsHidingPaths, setUpRust, targetFolder, WASM_TARGET } from "./rust.ts";
import { run, step } from "./shell.ts";

export interface WasmModule {
  /** The crate's name, and the folders of all the Rust in it. */
  crate: string;
  sources: string[];
  /** Where its JavaScript goes under build/, with no extension. */
  output: `${string}/${string}`;
  /** It has no JavaScript bindings, so the wasm is all there is. */
  isBare?: boolean;
}

const FEATURES = ["bulk-memory", "sign-ext", "nontrapping-float-to-int", "reference-types", "multivalue", "simd"];
/** Like functions stand side by side, and are not merged into their callers, so that gzip finds what they share. */
const PASSES = ["-Oz", "--one-caller-inline-max-function-size=10", "--reorder-functions-by-name", "--strip-debug"];
const BUILDS_KEPT = 4;

/**
 * Compiles a crate to wasm, and writes it with its JavaScript and its types under build/.
 * Results are kept by the hash of their sources, so that a new clone of the same code builds nothing.
 */
export function buildWasm(module: WasmModule, quick: boolean): void {
  const profile = quick ? "quick" : "release";
  const shelf = join(cache, "wasm", `${module.crate}-${profile}`);
  const finished = join(shelf, hashOfSources(module));
  if (!existsSync(finished)) {
    const unfinished = `${finished}.${process.pid}`;
    compile(module, profile, unfinished);
    if (!existsSync(finished)) renameSync(unfinished, finished);
    forgetOldBuilds(shelf);
  }
  utimesSync(finished, new Date(), new Date());
  cpSync(finished, join(root, "build", dirname(module.output)), { recursive: true });
}

function compile({ crate, output, isBare }: WasmModule, profile: string, folder: string): void {
  setUpRust();
  step(`Compiling ${crate} to wasm (${profile})`);
  const remap = ["--config", `target.${WASM_TARGET}.rustflags=${JSON.stringify(flagsHidingPaths())}`];
  run("cargo", ["build", "--locked", "--profile", profile, "--target", WASM_TARGET, "--package", crate, ...remap]);

  const name = output.split("/")[1] ?? crate;
  const compiled = join(targetFolder, WASM_TARGET, profile, `${crate.replaceAll("-", "_")}.wasm`);
  mkdirSync(folder, { recursive: true });
  if (isBare) return optimise(compiled, join(folder, `${name}.wasm`));
  const flags = ["--target", "web", "--omit-default-module-path", "--remove-producers-section"];
  run("wasm-bindgen", [...flags, "--out-dir", folder, "--out-name", name, compiled]);
  speedUpLongStrings(join(folder, `${name}.js`));
  const bound = join(folder, `${name}_bg.wasm`);
  if (profile === "release") optimise(bound, bound);
}

/** The generated code copies a string letter by letter unless it is not ASCII. A long one is better off that other way too. */
function speedUpLongStrings(file: string): void {
  const [code, loop] = [readFileSync(file, "utf8"), "for (; offset < len; offset++) {"];
  if (!code.includes(loop)) throw new Error(`wasm-bindgen passes strings in a new way. Look at ${file}.`);
  writeFileSync(file, code.replace(loop, "for (; offset < len && len < 100; offset++) {"));
}

function optimise(input: string, output: string): void {
  step("Optimising the wasm");
  const program = join(root, "node_modules/binaryen/bin/wasm-opt");
  run(process.execPath, [program, ...PASSES, ...FEATURES.map((feature) => `--enable-${feature}`), input, "-o", output]);
}

function hashOfSources({ sources }: WasmModule): string {
  const filesOf = (crate: string): string[] => [
    `${crate}/Cargo.toml`,
    ...readdirSync(join(root, crate, "src"), { recursive: true, encoding: "utf8" }).map(
      (file) => `${crate}/src/${file}`,
    ),
  ];
  const hash = createHash("sha256");
  for (const file of [
    "Cargo.toml",
    "Cargo.lock",
    "scripts/lib/rust.ts",
    "scripts/lib/wasm.ts",
    ...sources.flatMap(filesOf),
  ].sort()) {
    if (statSync(join(root, file)).isFile()) hash.update(`${file}\0`).update(readFileSync(join(root, file)));
  }
  return hash.digest("hex");
}

function forgetOldBuilds(shelf: string): void {
  const builds = readdirSync(shelf).map((name) => join(shelf, name));
  builds.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
  for (const old of builds.slice(BUILDS_KEPT)) rmSync(old, { recursive: true, force: true });
}
