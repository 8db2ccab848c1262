// `npm run package` writes the release to dist/release. It takes `--no-build`, and `--out <folder>`.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { type Files, filesIn, npmTarball, sourceTarball, zip } from "./lib/archives.ts";
import { buildAll } from "./lib/build-all.ts";
import type { Artefact } from "./lib/bundled-packages.ts";
import { BROWSERS, extensionFolder } from "./lib/extension.ts";
import { noticesFor } from "./lib/notices.ts";
import { packageFolder } from "./lib/npm-package.ts";
import { root } from "./lib/paths.ts";
import { outputOf, step } from "./lib/shell.ts";

const options = parseArgs({ options: { "no-build": { type: "boolean" }, out: { type: "string" } } }).values;
if (!options["no-build"]) await buildAll();

const { name, version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const release: Files = {};

step("Packing the extension and the package");
const extensionNotices = legalFiles("extension");
for (const browser of BROWSERS) {
  const files = built(extensionFolder(browser), "manifest.json");
  release[`loupe-${version}-${browser}.zip`] = zip({ ...files, ...extensionNotices });
}
release[`${name}-${version}.tgz`] = npmTarball({ ...built(packageFolder, "package.json"), ...legalFiles("package") });

if (existsSync(join(root, ".git"))) {
  if (outputOf("git", ["status", "--porcelain"])) step("Uncommitted changes are left out of the source archive");
  release[`loupe-${version}-source.tar.gz`] = sourceTarball(`loupe-${version}`);
} else step("This is not a git checkout, so there is no source archive");

// Only our own folder is emptied of earlier releases.
const folder = options.out === undefined ? join(root, "dist", "release") : resolve(options.out);
if (options.out === undefined) rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
let sums = "";
for (const [file, bytes] of Object.entries(release)) {
  writeFileSync(join(folder, file), bytes);
  sums += `${createHash("sha256").update(bytes).digest("hex")}  ${file}\n`;
}
writeFileSync(join(folder, "SHA256SUMS"), sums);
step(`Wrote ${folder}\n${sums.trimEnd()}`);

/** A built folder's files, if it is of this version. */
function built(folder: string, manifest: string): Files {
  const path = join(folder, manifest);
  if (!existsSync(path)) throw new Error(`${folder} has not been built. Leave out --no-build.`);
  const found = JSON.parse(readFileSync(path, "utf8")).version;
  if (found !== version) throw new Error(`${path} has version ${found}, but package.json has ${version}.`);
  return filesIn(folder);
}

function legalFiles(artefact: Artefact): Files {
  return {
    LICENSE: readFileSync(join(root, "LICENSE")),
    NOTICE: readFileSync(join(root, "NOTICE")),
    "THIRD-PARTY-NOTICES.txt": Buffer.from(noticesFor(artefact)),
  };
}
