// Bundles the dApps for the browser, again only when they or their libraries have changed.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { cache, root } from "../../scripts/lib/paths.ts";
import { wasmModules } from "../../scripts/lib/playground.ts";

const here = join(root, "tests", "interop");
const pathsIn = (folder) => readdirSync(folder).map((name) => join(folder, name));

async function bundle(entryPoints, outdir) {
  const { build } = await import("esbuild");
  const { nodeModulesPolyfillPlugin } = await import("esbuild-plugins-node-modules-polyfill");
  // The libraries expect a bundler to stand in for some of Node's modules and globals.
  const polyfills = nodeModulesPolyfillPlugin({ globals: { Buffer: true, process: true } });
  await build({
    entryPoints,
    outdir,
    bundle: true,
    format: "esm",
    target: "es2022",
    logLevel: "error",
    define: { global: "globalThis" },
    plugins: [wasmModules, polyfills],
  });
}

/** Gives the site's files by name. */
export async function bundleDapps() {
  const dapps = pathsIn(join(here, "dapps"));
  const inputs = [
    ...dapps,
    join(here, "package-lock.json"),
    join(here, "bundle.js"),
    join(root, "scripts/lib/playground.ts"),
  ];
  const digest = inputs.reduce((hash, path) => hash.update(readFileSync(path)), createHash("sha256")).digest("hex");
  const folder = join(cache, "interop", digest.slice(0, 16));
  if (!existsSync(folder)) {
    // Moved into place when whole, so that an interrupted run leaves nothing that passes for a bundle.
    const draft = `${folder}-${process.pid}`;
    mkdirSync(draft, { recursive: true });
    await bundle(dapps, draft);
    renameSync(draft, folder);
  }
  const files = new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
  return files.set("index.html", '<!doctype html><meta charset="utf-8"><title>A dApp</title>');
}
