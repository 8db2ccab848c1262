import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setUpClang } from "./c-compiler.ts";
import { debianRustIsReady, useDebianRust, WASM_TARGET } from "./debian-rust.ts";
import { cache, root } from "./paths.ts";
import { checkRustVersion } from "./rust-version.ts";
import { outputOf, putFirstOnPath, run, step } from "./shell.ts";

export { WASM_TARGET };
export const targetFolder: string = process.env.CARGO_TARGET_DIR ?? join(cache, "target");

const SIMD = "-Ctarget-feature=+simd128";

let isSetUp = false;

/** Makes `cargo` able to build for wasm, in this process and its children. */
export function setUpRust(): void {
  if (isSetUp) return;
  if (!hasWasmTarget() && (debianRustIsReady() || !addTargetWithRustup())) useDebianRust();
  checkRustVersion(outputOf("rustc", ["--version"]));
  // Every browser that runs the extension has SIMD, and so has Node 20. Signing is faster with it.
  const flags = "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS";
  process.env[flags] = `${process.env[flags]?.replace(SIMD, "") ?? ""} ${SIMD}`.trim().replace(/ +/g, " ");
  setUpClang();
  process.env.CARGO_TARGET_DIR = targetFolder;
  forgetOtherCheckouts();
  installCargoTool("wasm-bindgen-cli", lockedVersion("wasm-bindgen"));
  isSetUp = true;
}

/** A panic's message names its source file. Without these, the wasm would differ from one machine to the next. */
export function flagsHidingPaths(): string[] {
  const { packages }: { packages: { source: string | null; manifest_path: string }[] } = JSON.parse(
    outputOf("cargo", ["metadata", "--locked", "--format-version=1", `--filter-platform=${WASM_TARGET}`]) ?? "{}",
  );
  const downloads = packages.filter(({ source }) => source).map(({ manifest_path }) => dirname(dirname(manifest_path)));
  const standardLibrary = join(outputOf("rustc", ["--print", "sysroot"]) ?? "", "lib/rustlib/src/rust");
  const commit = /commit-hash: (\w+)/.exec(outputOf("rustc", ["-vV"]) ?? "")?.[1];
  const places = [
    ...[...new Set(downloads)].map((folder) => `${folder}=`),
    `${targetFolder}=target`,
    `${standardLibrary}=/rustc/${commit}`,
  ];
  return places.map((place) => `--remap-path-prefix=${place}`);
}

/** Builds a tool into the cache if it is not there, puts it on PATH, and gives its folder. */
export function installCargoTool(crate: string, version: string): string {
  const home = join(cache, "tools", `${crate}-${version}`);
  const programs = join(home, "bin");
  if (!existsSync(programs)) {
    step(`Installing ${crate} ${version} (once, a minute or two)`);
    // A debug build compiles several times faster, and these tools run for seconds.
    run("cargo", ["install", "--debug", "--root", home, "--version", version, crate], {
      env: { CARGO_TARGET_DIR: join(cache, "tools", "target"), CARGO_PROFILE_DEV_DEBUG: "false" },
    });
  }
  putFirstOnPath(programs);
  return programs;
}

function hasWasmTarget(): boolean {
  const libraries = outputOf("rustc", ["--print", "target-libdir", "--target", WASM_TARGET]);
  return libraries !== undefined && existsSync(libraries);
}

function addTargetWithRustup(): boolean {
  step("Asking rustup for the wasm32 target");
  return outputOf("rustup", ["target", "add", WASM_TARGET]) !== undefined && hasWasmTarget();
}

function lockedVersion(crate: string): string {
  const lock = readFileSync(join(root, "Cargo.lock"), "utf8");
  const version = new RegExp(`name = "${crate}"\\r?\\nversion = "(.+)"`).exec(lock)?.[1];
  if (version === undefined) throw new Error(`Cargo.lock does not list ${crate}.`);
  return version;
}

/** Cargo judges freshness by file times, so it could take another checkout's build for this one's. */
function forgetOtherCheckouts(): void {
  const marker = join(targetFolder, "checkout");
  if (existsSync(marker) && readFileSync(marker, "utf8") === root) return;
  mkdirSync(targetFolder, { recursive: true });
  for (const path of readdirSync(targetFolder, { recursive: true, encoding: "utf8" })) {
    if (/\.fingerprint[\\/](wallet-core|loupe-[a-z]+)-[0-9a-f]+$/.test(path))
      rmSync(join(targetFolder, path), { recursive: true });
  }
  writeFileSync(marker, root);
}
