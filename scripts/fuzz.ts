// `npm run fuzz` runs each fuzz target for a minute. It takes `--seconds <n>`, and the names of the targets to run.
import { readdirSync } from "node:fs";
import { join, parse } from "node:path";
import { parseArgs } from "node:util";
import { buildExtension } from "./lib/build-all.ts";
import { cache, root } from "./lib/paths.ts";
import { installCargoTool } from "./lib/rust.ts";
import { run, step } from "./lib/shell.ts";

const TARGETS = readdirSync(join(root, "fuzz/targets")).map((file) => parse(file).name);
const home = join(cache, "fuzz");

const { values, positionals } = parseArgs({
  options: { seconds: { type: "string", default: "60" }, "no-build": { type: "boolean" } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !TARGETS.includes(name));
if (unknown) throw new Error(`There is no target "${unknown}". The targets are: ${TARGETS.join(", ")}.`);
if (!/^[1-9]\d*$/.test(values.seconds)) throw new Error("--seconds takes a whole number above 0.");

installCargoTool("cargo-fuzz", "0.13.2");
// Some seeds are the devnet's replies to the real wallet.
if (!values["no-build"]) await buildExtension();
step(`Seeding ${home}`);
run(process.execPath, ["--import", "tsx", "tests/faults/fuzz-seeds.js", home]);

// The release profile is tuned for size, which builds slowly and runs slowly.
const env = {
  CARGO_PROFILE_RELEASE_LTO: "off",
  CARGO_PROFILE_RELEASE_OPT_LEVEL: "2",
  // The evaluator's target catches its library's panics, as the wallet catches their traps.
  CARGO_PROFILE_RELEASE_PANIC: "unwind",
};
// The core has no unsafe code, so it needs no sanitizer, and so no nightly Rust. Overflow checks are on.
const build = ["--sanitizer=none", "--features=engine", "--codegen-units=16", `--target-dir=${join(home, "target")}`];
for (const target of positionals.length > 0 ? positionals : TARGETS) {
  step(`Fuzzing ${target}`);
  const limits = [`-max_total_time=${values.seconds}`, "-max_len=16384", "-timeout=5", "-verbosity=0"];
  run("cargo", ["fuzz", "run", ...build, target, join(home, target), "--", ...limits, "-print_final_stats=1"], { env });
}
