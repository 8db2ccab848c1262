// The third-party notices of an artefact, made from what is compiled and bundled into it.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Artefact, bundledPackages } from "./bundled-packages.ts";
import { cCodeAt, type Component, componentAt, withStandardTexts } from "./licences.ts";
import { setUpRust, WASM_TARGET } from "./rust.ts";
import { outputOf } from "./shell.ts";

const CRATES: Record<Artefact, string[]> = {
  extension: ["loupe-background", "loupe-evaluator"],
  package: ["loupe-sdk", "loupe-evaluator"],
};

const RUST = "Copyright The Rust Project Developers";
/** What the standard library brings into a wasm module. Cargo lists none of it. */
const STANDARD_LIBRARY = [
  ["", "Apache-2.0 OR MIT", RUST],
  [": Unicode tables", "Unicode-3.0", "Copyright Unicode, Inc."],
  [": compiler-builtins and libm", "MIT AND Apache-2.0 WITH LLVM-exception", RUST],
  [": cfg-if, dlmalloc and rustc-demangle", "Apache-2.0 OR MIT", "By Alex Crichton"],
  [": hashbrown", "Apache-2.0 OR MIT", "By Amanieu d'Antras"],
] as const;

interface Crate {
  name: string;
  version: string;
  license: string | null;
  authors: string[];
  /** Null for our own. */
  source: string | null;
  manifest_path: string;
}

export function noticesFor(artefact: Artefact): string {
  const standardLibrary = STANDARD_LIBRARY.map(([part, licence, credit]) =>
    withStandardTexts(`Rust standard library${part}`, licence, [credit]),
  );
  return print([...bundledPackages(artefact).map(npmPackageAt), ...standardLibrary, ...cratesIn(CRATES[artefact])]);
}

function npmPackageAt(folder: string): Component {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return componentAt(folder, `${name} ${version}`, String(license), author ? [author.name ?? author] : []);
}

function cratesIn(ours: string[]): Component[] {
  setUpRust();
  // One at a time, as they are built, since features add up. Macros and build scripts run only in the compiler.
  const tree = ["tree", "--target", WASM_TARGET, "--edges", "normal,no-proc-macro", "--prefix", "none"];
  const lines = ours.flatMap((crate) => cargo(...tree, "--package", crate).split("\n"));
  const linked = new Set(lines.map((line) => line.split(" ", 2).join(" ")));
  const { packages }: { packages: Crate[] } = JSON.parse(
    cargo("metadata", "--format-version", "1", "--filter-platform", WASM_TARGET),
  );
  return packages
    .filter(({ name, version, source }) => source && linked.has(`${name} v${version}`))
    .flatMap(({ name, version, license, authors, manifest_path }) => {
      const [folder, title, licence] = [dirname(manifest_path), `${name} ${version}`, license ?? "no stated licence"];
      return [componentAt(folder, title, licence, authors), ...cCodeAt(folder, title, licence)];
    });
}

function cargo(...args: string[]): string {
  const output = outputOf("cargo", [...args, "--locked"]);
  if (output === undefined) throw new Error(`Failed: cargo ${args.join(" ")} --locked`);
  return output;
}

/** Many components share a text, so each is printed once, under a number. */
function print(components: Component[]): string {
  const texts = new Map<string, { number: number; text: string }>();
  function numberOf(text: string): number {
    const words = text.trim().replace(/\s+/g, " ");
    const entry = texts.get(words) ?? { number: texts.size + 1, text: text.replaceAll("\r", "").trimEnd() };
    texts.set(words, entry);
    return entry.number;
  }
  const entries = components.map(({ name, licence, credits, texts }) =>
    [name, `Licence: ${licence}`, ...credits, `Texts: ${[...new Set(texts.map(numberOf))].join(", ")}`].join("\n  "),
  );
  return `${[
    "Third-party notices",
    "Loupe includes the works below. The numbered texts after the list hold their licences and copyright notices.",
    ...entries,
    ...[...texts.values()].map(({ number, text }) => `======== Text ${number} ========\n\n${text}`),
  ].join("\n\n")}\n`;
}
