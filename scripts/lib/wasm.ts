import { cpSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "./paths.ts";
import { flagsHidingPaths, setUpRust, targetFolder, WASM_TARGET } from "./rust.ts";
import { shelved } from "./shelf.ts";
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
/** A browser takes time over each byte. A function stays out of its only caller, so that a split can part the two. */
const PASSES = ["-Oz", "--one-caller-inline-max-function-size=10"];
const SETTINGS = ["Cargo.toml", "Cargo.lock", "scripts/lib/rust.ts", "scripts/lib/wasm.ts"];
/** The browser starts this one again and again, so its release build is split into parts. */
const BACKGROUND = "loupe-background";
/** All that decides how the background is split. */
const SPLIT_INPUTS = [
  ...["build/background/background_bg.wasm", "build/background/background.js", "extension/background/parts.ts"],
  ...["scripts/lib/split", "tests/support/headless.js", "tests/support/skipping-clock.js", "devnet"],
  "package-lock.json",
];

/** Compiles a crate to wasm, and writes it with its JavaScript and its types under build/. */
export function buildWasm(module: WasmModule, quick: boolean): void {
  const profile = quick ? "quick" : "release";
  const inputs = [...SETTINGS, ...module.sources.flatMap((crate) => [`${crate}/Cargo.toml`, `${crate}/src`])];
  const built = shelved(`${module.crate}-${profile}`, inputs, (folder) => compile(module, profile, folder));
  cpSync(built, join(root, "build", dirname(module.output)), { recursive: true });
  if (module.crate === BACKGROUND && !quick) splitBackground();
}

/** Leaves in the background's newly built wasm only what a start needs, and writes the other parts beside it. */
function splitBackground(): void {
  const background = join(root, "build/background");
  const whole = join(background, "background_whole.wasm");
  cpSync(join(background, "background_bg.wasm"), whole);
  const parts = shelved(`${BACKGROUND}-parts`, SPLIT_INPUTS, (folder) => {
    step("Splitting the background's wasm");
    splitInto(folder, whole);
  });
  cpSync(parts, background, { recursive: true });
}

export function splitInto(folder: string, whole: string, env?: Record<string, string>): void {
  // Binaryen comes first, since tsx would spend ten seconds on reading it.
  const program = ["--import", "binaryen", "--import", "tsx", "scripts/lib/split/main.ts"];
  const outputs = [join(folder, "background_bg.wasm"), join(folder, "background_parts.wasm")];
  run(process.execPath, [...program, whole, ...outputs], { env });
}

function compile({ crate, output, isBare }: WasmModule, profile: string, folder: string): void {
  setUpRust();
  step(`Compiling ${crate} to wasm (${profile})`);
  const remap = ["--config", `target.${WASM_TARGET}.rustflags=${JSON.stringify(flagsHidingPaths())}`];
  run("cargo", ["build", "--locked", "--profile", profile, "--target", WASM_TARGET, "--package", crate, ...remap]);

  const name = output.split("/")[1] ?? crate;
  const compiled = join(targetFolder, WASM_TARGET, profile, `${crate.replaceAll("-", "_")}.wasm`);
  if (isBare) return optimise(compiled, join(folder, `${name}.wasm`));
  const flags = ["--target", "web", "--omit-default-module-path", "--remove-producers-section"];
  run("wasm-bindgen", [...flags, "--out-dir", folder, "--out-name", name, compiled]);
  const bound = join(folder, `${name}_bg.wasm`);
  if (profile === "release") optimise(bound, bound, { keepsNames: crate === BACKGROUND });
}

/** The split needs the functions' names, and then removes them. */
function optimise(input: string, output: string, { keepsNames = false } = {}): void {
  step("Optimising the wasm");
  const program = join(root, "node_modules/binaryen/bin/wasm-opt");
  const options = [keepsNames ? "--debuginfo" : "--strip-debug", ...FEATURES.map((feature) => `--enable-${feature}`)];
  run(process.execPath, [program, ...PASSES, ...options, input, "-o", output]);
}
