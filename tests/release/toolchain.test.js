import assert from "node:assert/strict";
import { test } from "node:test";
import { checkRustVersion } from "../../scripts/lib/rust-version.ts";

test("an older compiler, or none, is refused with the version that is needed", () => {
  for (const version of ["1.63.0", "1.9.0", "1.94.1"])
    assert.throws(() => checkRustVersion(`rustc ${version} (0a1b2c3d4 2025-01-01)`), {
      message: `Loupe needs Rust 1.95 or later, and this is ${version}. Run "rustup update".`,
    });
  assert.throws(() => checkRustVersion(undefined), /needs Rust 1\.95 or later, and rustc did not run/);
});

test("the least version and later ones are accepted", () => {
  for (const printed of ["rustc 1.95.0", "rustc 1.97.0-nightly (0a1b2c3d4 2026-05-19)", "rustc 1.100.0", "rustc 2.0.0"])
    assert.doesNotThrow(() => checkRustVersion(printed));
});
