import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, type BuildOptions } from "esbuild";
import { recordBundled } from "./bundled-packages.ts";
import { root } from "./paths.ts";

export const BROWSERS = ["chrome", "firefox"] as const;
export type BrowserName = (typeof BROWSERS)[number];

const PAGES = ["popup", "panel", "wallet", "prompt"];
/** The provider runs in every frame of every page, so it must stay small. */
const PROVIDER_LIMIT_BYTES = 6000;

interface Manifest {
  icons: Record<string, string>;
  background: { service_worker?: string; scripts?: string[] };
  permissions: string[];
  side_panel?: object;
  sidebar_action?: object;
  minimum_chrome_version?: string;
  browser_specific_settings?: { gecko: { id: string } };
}

export function extensionFolder(browser: BrowserName): string {
  return join(root, "dist", browser);
}

/** Writes dist/chrome and dist/firefox, from the sources and the wasm in build/background. */
export async function bundleExtension(): Promise<void> {
  mkdirSync(join(root, "dist"), { recursive: true });
  const staging = mkdtempSync(join(root, "dist", ".staging-"));
  try {
    const common = join(staging, "common");
    await bundleScripts(common);
    copyAssets(common);
    for (const browser of BROWSERS) {
      const folder = join(staging, browser);
      cpSync(common, folder, { recursive: true });
      writeFileSync(join(folder, "manifest.json"), JSON.stringify(manifestFor(browser), null, 2));
      // Swapped in whole, because a browser may be running from the old folder.
      if (existsSync(extensionFolder(browser))) renameSync(extensionFolder(browser), `${folder}-old`);
      renameSync(folder, extensionFolder(browser));
    }
  } finally {
    rmSync(staging, { recursive: true });
  }
}

async function bundleScripts(outdir: string): Promise<void> {
  const options: BuildOptions = {
    absWorkingDir: root,
    outdir,
    bundle: true,
    minify: true,
    metafile: true,
    target: ["chrome120", "firefox140"],
    loader: { ".svg": "dataurl", ".woff2": "file", ".md": "text" },
    assetNames: "fonts/[name]",
  };
  const bundles = await Promise.all([
    build({
      ...options,
      format: "esm",
      entryPoints: { background: "extension/background/main.ts", ui: "extension/ui/main.tsx" },
    }),
    build({
      ...options,
      format: "iife",
      entryPoints: { injected: "injected/main.ts", bridge: "extension/bridge/main.ts", wake: "extension/ui/wake.ts" },
    }),
  ]);
  recordBundled("extension", bundles);
  const size = readFileSync(join(outdir, "injected.js")).length;
  if (size > PROVIDER_LIMIT_BYTES)
    throw new Error(`injected.js is ${size} bytes; the limit is ${PROVIDER_LIMIT_BYTES}.`);
}

function copyAssets(folder: string): void {
  cpSync(join(root, "build/background/background_bg.wasm"), join(folder, "background.wasm"));
  // A quick build has no other parts, and the background fetches the file all the same.
  const parts = join(root, "build/background/background_parts.wasm");
  writeFileSync(join(folder, "background-parts.wasm"), existsSync(parts) ? readFileSync(parts) : "");
  cpSync(join(root, "build/evaluator/evaluator.wasm"), join(folder, "evaluator.wasm"));
  for (const icon of Object.values(readManifest().icons)) cpSync(join(root, "extension", icon), join(folder, icon));
  const template = readFileSync(join(root, "extension/ui/page.html"), "utf8");
  for (const page of PAGES) {
    const first = page === "popup" ? '<script src="wake.js"></script>' : "";
    const html = template.replace("{page}", page).replace("<!-- first script -->", first);
    writeFileSync(join(folder, `${page}.html`), html);
  }
}

export function readManifest(): Manifest {
  return JSON.parse(readFileSync(join(root, "manifest.json"), "utf8"));
}

/** Each browser warns about the keys that are meant for the other. */
function manifestFor(browser: BrowserName): Manifest {
  const manifest = readManifest();
  if (browser === "chrome") {
    delete manifest.background.scripts;
    delete manifest.browser_specific_settings;
    delete manifest.sidebar_action;
  } else {
    delete manifest.background.service_worker;
    delete manifest.minimum_chrome_version;
    delete manifest.side_panel;
    manifest.permissions = manifest.permissions.filter((permission) => permission !== "sidePanel");
  }
  return manifest;
}
