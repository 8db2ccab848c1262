import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./paths.ts";

/** Takes what `rustc --version` printed, and throws if that is older than Cargo.toml's `rust-version`. */
export function checkRustVersion(printed: string | undefined): void {
  const least = /^rust-version = "(.+)"/m.exec(readFileSync(join(root, "Cargo.toml"), "utf8"))?.[1];
  if (least === undefined) throw new Error("Cargo.toml has no rust-version.");
  const found = /^rustc (\d+\.\d+\.\d+)/.exec(printed ?? "")?.[1];
  if (found === undefined)
    throw new Error(`Loupe needs Rust ${least} or later, and rustc did not run. Install it from https://rustup.rs.`);
  if (found.localeCompare(least, "en", { numeric: true }) < 0)
    throw new Error(`Loupe needs Rust ${least} or later, and this is ${found}. Run "rustup update".`);
}
