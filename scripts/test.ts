// `npm test` runs every stage. `npm test -- lint rust` runs those named.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ensureBrowser } from "./lib/browser.ts";
import { BROWSERS } from "./lib/extension.ts";
import { installPackages } from "./lib/packages.mjs";
import { root } from "./lib/paths.ts";
import { setUpRust, WASM_TARGET } from "./lib/rust.ts";
import { run, runBeside, step } from "./lib/shell.ts";
import { testInBrowsers } from "./lib/wasm-tests.ts";

const data = process.env.LOUPE_TEST_DATA;
const NATIVE_CRATES = ["--package", "wallet-core", "--package", "loupe-fuzz"];

interface TestStage {
  /** Under tests/. */
  folders: string[];
  /** The folder whose npm packages it needs. */
  packages?: string;
  needsBrowsers?: boolean;
}

/** These need no build, so they run beside it. Most of a release build keeps only one core busy. */
const RUST_STAGES: Record<string, () => void> = {
  rust: () => run("cargo", ["test", "--locked", ...NATIVE_CRATES]),
  wasm: () => testInBrowsers(data === undefined ? {} : { LOUPE_TEST_VECTORS: vectorsIn(data) }),
};

/** These stages share the cores. The long files come first, so that no core stands idle at the end. */
const SHARED_STAGES: Record<string, TestStage> = {
  interop: { folders: ["interop"], packages: "tests/interop", needsBrowsers: true },
  journeys: { folders: ["journeys"], needsBrowsers: true },
  package: { folders: ["package"], packages: "tests/package", needsBrowsers: true },
  faults: { folders: ["faults"] },
  examples: { folders: ["examples"], packages: "examples" },
  node: { folders: ["services", "following", "everyday", "review", "builder", "connector", "devnet"] },
};

/** It bundles dist/ again, so it runs alone. */
const RELEASE: TestStage = { folders: ["release"], packages: "tests/release" };

const asked = process.argv.slice(2);
const names = ["build", ...Object.keys(RUST_STAGES), "lint", ...Object.keys(SHARED_STAGES), "release"];
const unknown = asked.find((name) => !names.includes(name));
if (unknown) throw new Error(`There is no stage "${unknown}". The stages are: ${names.join(", ")}.`);
if (data === undefined) step("LOUPE_TEST_DATA is not set: tests on published vectors and specifications are skipped");

const isAsked = (name: string): boolean => asked.length === 0 || asked.includes(name);
const first = ["build", ...Object.keys(RUST_STAGES)].filter(isAsked);
if (first.length > 0) await timed(first.join(", "), buildAndTestRust);
if (isAsked("lint")) await timed("lint", lint);
const shared = Object.entries(SHARED_STAGES).filter(([name]) => isAsked(name));
if (shared.length > 0)
  await timed(shared.map(([name]) => name).join(", "), () => runTests(shared.map(([, stage]) => stage)));
if (isAsked("release")) await timed("release", () => runTests([RELEASE]));

async function timed(name: string, stage: () => unknown): Promise<void> {
  step(`Stage: ${name}`);
  const start = performance.now();
  await stage();
  step(`Stage ${name} passed in ${Math.round((performance.now() - start) / 1000)} s`);
}

async function buildAndTestRust(): Promise<void> {
  const stages = Object.entries(RUST_STAGES).filter(([name]) => isAsked(name));
  // Before the build starts, or both would install the tools.
  if (stages.length > 0) setUpRust();
  const building = isAsked("build") && runBeside(process.execPath, ["scripts/run.mjs", "build"]);
  try {
    for (const [, stage] of stages) stage();
  } finally {
    await building;
  }
}

function lint(): void {
  setUpRust();
  run("cargo", ["fmt", "--all", "--check"]);
  const strictly = ["--locked", "--all-targets", "--", "--deny", "warnings"];
  run("cargo", ["clippy", ...NATIVE_CRATES, ...strictly]);
  run("cargo", ["clippy", "--workspace", "--exclude", "loupe-fuzz", "--target", WASM_TARGET, ...strictly]);
  installPackages("examples");
  runPackage("eslint/bin/eslint.js", "--max-warnings=0");
  runPackage("typescript/bin/tsc");
}

function runPackage(program: string, ...args: string[]): void {
  run(process.execPath, [join(root, "node_modules", program), ...args]);
}

function runTests(stages: TestStage[]): void {
  for (const { packages, needsBrowsers } of stages) {
    if (packages) installPackages(packages);
    if (needsBrowsers) BROWSERS.forEach(ensureBrowser);
  }
  const testsIn = (folder: string): string[] =>
    readdirSync(join(root, folder)).flatMap((file) => (file.endsWith(".test.js") ? [join(folder, file)] : []));
  const files = stages.flatMap(({ folders }) => folders).flatMap((folder) => testsIn(join("tests", folder)));
  run(process.execPath, ["--import", "tsx", "scripts/lib/run-tests.ts", ...files]);
}

/** The files of published vectors, as one JSON object by path. */
function vectorsIn(folder: string): string {
  const paths = readdirSync(join(folder, "vectors")).map((file) => `vectors/${file}`);
  return JSON.stringify(
    Object.fromEntries(paths.map((path) => [path, JSON.parse(readFileSync(join(folder, path), "utf8"))])),
  );
}
