// Runs `npm run package`, and reads what it wrote.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { unzipSync } from "fflate";
import { filesIn } from "../../scripts/lib/archives.ts";
import { root } from "../../scripts/lib/paths.ts";

const { name, version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
export const ARCHIVES = {
  chrome: `loupe-${version}-chrome.zip`,
  firefox: `loupe-${version}-firefox.zip`,
  npm: `${name}-${version}.tgz`,
};

const scratch = mkdtempSync(join(tmpdir(), "loupe-release-"));
after(() => rmSync(scratch, { recursive: true }));
export const newFolder = () => mkdtempSync(join(scratch, "out-"));

/** Gives the folder with the release. */
export function pack({ cwd = root, env } = {}) {
  const out = newFolder();
  execFileSync("npm", ["run", "package", "--", "--out", out], { cwd, env: { ...process.env, ...env }, stdio: "pipe" });
  return out;
}

/** An archive's files, as text by path. */
export function contentsOf(folder, kind) {
  const path = join(folder, ARCHIVES[kind]);
  const files = kind === "npm" ? untar(path) : unzipSync(readFileSync(path));
  return Object.fromEntries(
    Object.entries(files).map(([file, bytes]) => [file, Buffer.from(bytes).toString("latin1")]),
  );
}

function untar(path) {
  const folder = newFolder();
  execFileSync("tar", ["-xzf", path, "-C", folder]);
  return filesIn(join(folder, "package"));
}
