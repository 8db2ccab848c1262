// Which npm packages esbuild put into each artefact. A build records them, and the notices read them back.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { BuildResult } from "esbuild";
import { root } from "./paths.ts";

export type Artefact = "extension" | "package";

const records = join(root, "build", "bundled");

/** Takes the results of all the artefact's builds, each made with `metafile: true`. */
export function recordBundled(artefact: Artefact, results: BuildResult[]): void {
  const sources = results.flatMap(({ metafile }) => {
    if (!metafile) throw new Error(`A bundle of the ${artefact} was built without a metafile.`);
    return Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
  });
  const folders = sources.flatMap((source) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(source) ?? []);
  mkdirSync(records, { recursive: true });
  writeFileSync(join(records, `${artefact}.json`), JSON.stringify([...new Set(folders)].sort()));
}

/** The packages' folders, as of the last build. */
export function bundledPackages(artefact: Artefact): string[] {
  const file = join(records, `${artefact}.json`);
  if (!existsSync(file)) throw new Error(`The ${artefact} has not been built. Run npm run build.`);
  const folders: string[] = JSON.parse(readFileSync(file, "utf8"));
  return folders.map((folder) => join(root, folder));
}
