// `npm test` runs every stage. `npm test -- lint rust` runs those named.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ensureBrowser } from "./lib/browser.ts";
import { buildAll } from "./lib/build-all.ts";
import { installPackages } from "./lib/packages.mjs";
import { root } from "./lib/paths.ts";
import { setUpRust, WASM_TARGET } from "./lib/rust.ts";
import { run, step } from "./lib/shell.ts";
import { testInBrowsers } from "./lib/wasm-tests.ts";

const data = process.env.LOUPE_TEST_DATA;
const NATIVE_CRATES = ["--package", "wallet-core", "--package", "loupe-fuzz"];

const STAGES: Record<string, () => unknown> = {
  build: buildAll,
  lint() {
    setUpRust();
    run("cargo", ["fmt", "--all", "--check"]);
    const strictly = ["--locked", "--all-targets", "--", "--deny", "warnings"];
    run("cargo", ["clippy", ...NATIVE_CRATES, ...strictly]);
    run("cargo", ["clippy", "--workspace", "--exclude", "loupe-fuzz", "--target", WASM_TARGET, ...strictly]);
    installPackages("examples");
    runPackage("eslint/bin/eslint.js", "--max-warnings=0");
    runPackage("typescript/bin/tsc");
  },
  rust() {
    setUpRust();
    run("cargo", ["test", "--locked", ...NATIVE_CRATES]);
  },
  wasm: () => testInBrowsers(data === undefined ? {} : { LOUPE_TEST_VECTORS: vectorsIn(data) }),
  node: () => runTests(["devnet", "connector", "builder", "review", "everyday", "following", "services"], 2),
  faults: () => runTests(["faults"], 2),
  examples() {
    installPackages("examples");
    runTests(["examples"], 1);
  },
  package() {
    installPackages("tests/package");
    ensureBrowser("chrome");
    ensureBrowser("firefox");
    runTests(["package"], 2);
  },
  journeys: () => runBrowserTests("journeys"),
  interop() {
    installPackages("tests/interop");
    runBrowserTests("interop");
  },
  release() {
    installPackages("tests/release");
    runTests(["release"], 1);
  },
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !(name in STAGES));
if (unknown) throw new Error(`There is no stage "${unknown}". The stages are: ${Object.keys(STAGES).join(", ")}.`);
if (data === undefined) step("LOUPE_TEST_DATA is not set: tests on published vectors and specifications are skipped");

for (const [name, stage] of Object.entries(STAGES)) {
  if (asked.length > 0 && !asked.includes(name)) continue;
  step(`Stage: ${name}`);
  const start = performance.now();
  await stage();
  step(`Stage ${name} passed in ${Math.round((performance.now() - start) / 1000)} s`);
}

function runPackage(program: string, ...args: string[]): void {
  run(process.execPath, [join(root, "node_modules", program), ...args]);
}

function runTests(folders: string[], concurrency: number): void {
  const testsIn = (folder: string): string[] =>
    readdirSync(join(root, folder)).flatMap((file) => (file.endsWith(".test.js") ? [join(folder, file)] : []));
  const files = folders.flatMap((folder) => testsIn(join("tests", folder)));
  const options = ["--import", "tsx", "--test", "--test-reporter=spec", `--test-concurrency=${concurrency}`];
  run(process.execPath, [...options, ...files]);
}

function runBrowserTests(folder: string): void {
  ensureBrowser("chrome");
  ensureBrowser("firefox");
  runTests([folder], 2);
}

/** The files of published vectors, as one JSON object by path. */
function vectorsIn(folder: string): string {
  const paths = readdirSync(join(folder, "vectors")).map((file) => `vectors/${file}`);
  return JSON.stringify(
    Object.fromEntries(paths.map((path) => [path, JSON.parse(readFileSync(join(folder, path), "utf8"))])),
  );
}
