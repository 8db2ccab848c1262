// The fallback for machines where rustup cannot add the wasm target: Debian's rustc-web, with the
// standard library built from its source. The result is a sysroot in our cache, so no system file changes.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { homedir, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { cache } from "./paths.ts";
import { outputOf, putFirstOnPath, run, step } from "./shell.ts";
import { installSystemPackages } from "./system-packages.ts";

export const WASM_TARGET = "wasm32-unknown-unknown";

const RUSTC = "/usr/bin/rustc";
const PROGRAMS = ["cargo", "rustc", "rustdoc", "rustfmt", "cargo-fmt", "cargo-clippy", "clippy-driver"];

function sysrootOf(version: string): string {
  return join(cache, `sysroot-${/^release: (.+)$/m.exec(version)?.[1] ?? "unknown"}`);
}

export function debianRustIsReady(): boolean {
  const version = outputOf(RUSTC, ["-vV"]);
  return version !== undefined && existsSync(sysrootOf(version));
}

export function useDebianRust(): void {
  const purpose = "Rust with its wasm32 target";
  installSystemPackages(purpose, [
    "rustc-web",
    "cargo-web",
    "rust-web-src",
    "rust-web-clippy",
    "rustfmt-web",
    "rust-web-llvm",
  ]);
  const version = outputOf(RUSTC, ["-vV"]) ?? "";
  installSystemPackages(purpose, [`lld-${/^LLVM version: (\d+)/m.exec(version)?.[1] ?? ""}`]);

  // Links, because putting all of /usr/bin first would also shadow the user's node.
  const links = join(cache, "debian-rust");
  mkdirSync(links, { recursive: true });
  for (const program of PROGRAMS) {
    if (!existsSync(join(links, program))) symlinkSync(join("/usr/bin", program), join(links, program));
  }
  putFirstOnPath(links);
  // Cargo looks for clippy and rustfmt in its own folder first, unless PATH gives that folder a place.
  process.env.PATH += `${delimiter}${join(process.env.CARGO_HOME ?? join(homedir(), ".cargo"), "bin")}`;

  const sysroot = sysrootOf(version);
  if (!existsSync(sysroot)) buildStandardLibrary(sysroot);
  process.env.CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS = `--sysroot ${sysroot}`;
}

function buildStandardLibrary(sysroot: string): void {
  step("Building Rust's standard library for wasm32 (once, about two minutes)");
  const crate = mkdtempSync(join(tmpdir(), "loupe-std-"));
  writeFileSync(join(crate, "Cargo.toml"), '[package]\nname = "empty"\nedition = "2021"\n[lib]\npath = "lib.rs"\n');
  writeFileSync(join(crate, "lib.rs"), "");
  run("cargo", ["build", "--release", "--target", WASM_TARGET, "-Zbuild-std=std,panic_abort,test"], {
    cwd: crate,
    env: {
      RUSTC_BOOTSTRAP: "1",
      RUSTFLAGS: "-Cembed-bitcode=yes -Zforce-unstable-if-unmarked",
      CARGO_TARGET_DIR: join(crate, "target"),
    },
  });

  const built = join(crate, "target", WASM_TARGET, "release", "deps");
  const unfinished = `${sysroot}.partial`;
  const libraries = join(unfinished, "lib", "rustlib", WASM_TARGET, "lib");
  mkdirSync(libraries, { recursive: true });
  for (const file of readdirSync(built).filter((name) => /^lib(?!empty-).*\.(rlib|rmeta)$/.test(name))) {
    copyFileSync(join(built, file), join(libraries, file));
  }
  renameSync(unfinished, sysroot);
  rmSync(crate, { recursive: true });
}
