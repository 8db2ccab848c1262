// Archives whose bytes depend on their contents alone: not on the clock, the time zone, the umask or the system's zlib.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gunzipSync, gzipSync, zipSync } from "fflate";
import { root } from "./paths.ts";

/** Contents by path, with forward slashes. */
export type Files = Record<string, Uint8Array>;

const FILE_MODE = 0o644;
const REGULAR_FILE = 0o100000;
const UNIX = 3;

export function filesIn(folder: string): Files {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return Object.fromEntries(
    paths
      .filter((path) => statSync(join(folder, path)).isFile())
      .map((path) => [path.replaceAll("\\", "/"), readFileSync(join(folder, path))]),
  );
}

export function zip(files: Files): Uint8Array {
  const sorted = Object.fromEntries(Object.entries(files).sort(([a], [b]) => (a < b ? -1 : 1)));
  // A zip's times are local, so this one is too.
  const mtime = new Date(2000, 0, 1, 12);
  return zipSync(sorted, { level: 9, mtime, os: UNIX, attrs: (REGULAR_FILE | FILE_MODE) << 16 });
}

const gzip = (bytes: Uint8Array): Uint8Array => gzipSync(bytes, { level: 9, mtime: 0 });

/** npm sorts the entries, and fixes their times and owners. */
export function npmTarball(files: Files): Uint8Array {
  const cwd = mkdtempSync(join(tmpdir(), "loupe-pack-"));
  try {
    for (const [path, contents] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, path)), { recursive: true });
      writeFileSync(join(cwd, path), contents);
      chmodSync(join(cwd, path), FILE_MODE);
    }
    const args = ["pack", "--silent", "--offline", "--no-update-notifier"];
    const name = execFileSync("npm", args, { cwd, encoding: "utf8", shell: process.platform === "win32" });
    return gzip(gunzipSync(readFileSync(join(cwd, name.trim()))));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** The last commit's files, in a folder of this name. Git gives them the commit's time. */
export function sourceTarball(folder: string): Uint8Array {
  const settings = ["-c", "tar.umask=022", "-c", "core.autocrlf=false"];
  const args = [...settings, "archive", "--format=tar", `--prefix=${folder}/`, "HEAD"];
  return gzip(execFileSync("git", args, { cwd: root, maxBuffer: Infinity }));
}
