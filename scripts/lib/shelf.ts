// Keeps what a step of the build made under the hash of its inputs, so that a new clone of the same code builds nothing.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { cache, root } from "./paths.ts";

const BUILDS_KEPT = 4;

/** Gives the folder that `make` filled, now or earlier. `inputs` are files and folders, from the root. */
export function shelved(name: string, inputs: string[], make: (folder: string) => void): string {
  const shelf = join(cache, "wasm", name);
  const finished = join(shelf, hashOf(inputs));
  if (!existsSync(finished)) {
    const unfinished = `${finished}.${process.pid}`;
    mkdirSync(unfinished, { recursive: true });
    make(unfinished);
    if (!existsSync(finished)) renameSync(unfinished, finished);
    forgetOldBuilds(shelf);
  }
  utimesSync(finished, new Date(), new Date());
  return finished;
}

function filesAt(path: string): string[] {
  if (statSync(join(root, path)).isFile()) return [path];
  return readdirSync(join(root, path)).flatMap((name) => filesAt(`${path}/${name}`));
}

function hashOf(inputs: string[]): string {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap(filesAt).sort()) hash.update(`${file}\0`).update(readFileSync(join(root, file)));
  return hash.digest("hex");
}

function forgetOldBuilds(shelf: string): void {
  const builds = readdirSync(shelf).map((name) => join(shelf, name));
  builds.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
  for (const old of builds.slice(BUILDS_KEPT)) rmSync(old, { recursive: true, force: true });
}
