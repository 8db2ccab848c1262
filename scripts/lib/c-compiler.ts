import { findProgram } from "./shell.ts";
import { installSystemPackages } from "./system-packages.ts";

/** The evaluator's BLS library is written in C, and only clang compiles that to wasm. */
export function setUpClang(): void {
  if (process.env.CC_wasm32_unknown_unknown) return;
  if (!findProgram("clang") || !findProgram("llvm-ar")) installSystemPackages("clang and LLVM", ["clang", "llvm"]);
  process.env.CC_wasm32_unknown_unknown = "clang";
  process.env.AR_wasm32_unknown_unknown = "llvm-ar";
}
