// Writes dist/npm, ready to pack.
import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { build, type BuildOptions, type BuildResult, type Metafile } from "esbuild";
import { recordBundled } from "./bundled-packages.ts";
import { root } from "./paths.ts";
import { run } from "./shell.ts";

const ENTRIES = { index: "sdk/src/index.ts", mesh: "sdk/src/mesh/index.ts" };

export const packageFolder: string = join(root, "dist", "npm");

export async function bundlePackage(): Promise<void> {
  const folder = `${packageFolder}.unfinished`;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });

  const forBrowsers = await bundleForBrowsers(folder);
  const forNode = await bundleForNode(folder, exportsOf(forBrowsers.metafile));
  recordBundled("package", [forBrowsers, forNode, await bundleWebSocket(folder)]);
  cpSync(join(root, "build/sdk/core_bg.wasm"), join(folder, "core.wasm"));
  cpSync(join(root, "build/evaluator/evaluator.wasm"), join(folder, "evaluator.wasm"));
  writeTypes(join(folder, "types"));
  writeManifest(folder);
  cpSync(join(root, "docs/package.md"), join(folder, "README.md"));
  cpSync(join(root, "LICENSE"), join(folder, "LICENSE"));

  rmSync(packageFolder, { recursive: true, force: true });
  renameSync(folder, packageFolder);
}

const optionsFor = (platform: "node" | "browser"): BuildOptions => ({
  absWorkingDir: root,
  platform,
  bundle: true,
  metafile: true,
  target: "es2022",
  loader: { ".svg": "dataurl" },
  alias: { "#platform": `./sdk/src/platform/${platform}.ts` },
  inject: [`./sdk/src/platform/${platform}.ts`],
});

function bundleForBrowsers(outdir: string): Promise<BuildResult<{ metafile: true }>> {
  return build({
    ...optionsFor("browser"),
    entryPoints: ENTRIES,
    entryNames: "[name].browser",
    chunkNames: "shared.browser",
    outExtension: { ".js": ".mjs" },
    format: "esm",
    splitting: true,
    metafile: true,
    outdir,
  });
}

/** The names that each entry exports. */
function exportsOf(metafile: Metafile): Record<string, string[]> {
  const namesIn = (source: string): string[] =>
    Object.values(metafile.outputs).find(({ entryPoint }) => entryPoint === source)?.exports ?? [];
  return Object.fromEntries(Object.entries(ENTRIES).map(([name, source]) => [name, namesIn(source)]));
}

/** One bundle serves `import` and `require`, so that a program that mixes them has one core and one set of classes. */
async function bundleForNode(folder: string, exportsByEntry: Record<string, string[]>): Promise<BuildResult> {
  const contents = Object.entries(ENTRIES)
    .map(([name, source]) => `export * as ${name} from "./${source}";`)
    .join("\n");
  const result = await build({
    ...optionsFor("node"),
    stdin: { contents, resolveDir: root },
    format: "cjs",
    outfile: join(folder, "shared.cjs"),
  });
  for (const [name, exported] of Object.entries(exportsByEntry)) {
    writeFileSync(join(folder, `${name}.cjs`), `module.exports = { ...require("./shared.cjs").${name} };\n`);
    writeFileSync(
      join(folder, `${name}.mjs`),
      `import entry from "./${name}.cjs";\nexport const { ${exported.join(", ")} } = entry;\n`,
    );
  }
  return result;
}

/** The client of the package ws, in a file of its own, which only `HydraProvider.connect` loads. */
function bundleWebSocket(folder: string): Promise<BuildResult> {
  const source = join(root, "node_modules/ws");
  return build({
    absWorkingDir: root,
    metafile: true,
    entryPoints: [join(source, "lib/websocket.js")],
    platform: "node",
    bundle: true,
    target: "es2022",
    format: "cjs",
    // Its optional native add-ons are left out.
    define: { "process.env.WS_NO_BUFFER_UTIL": "true", "process.env.WS_NO_UTF_8_VALIDATE": "true" },
    minifySyntax: true,
    banner: { js: `/*! ws\n\n${readFileSync(join(source, "LICENSE"), "utf8")}*/` },
    outfile: join(folder, "ws.cjs"),
  });
}

function writeTypes(folder: string): void {
  run(process.execPath, [join(root, "node_modules/typescript/bin/tsc"), "--project", "sdk", "--outDir", folder]);
  // Users get the core's data types. Its classes would ask for libraries that their project may not have.
  const declarations = readFileSync(join(root, "build/sdk/core.d.ts"), "utf8");
  const core = declarations
    .slice(0, declarations.indexOf("export type InitInput"))
    .replace(/^.*\[Symbol\.dispose\].*\n/gm, "");
  writeFileSync(join(folder, "core.d.ts"), core.replace(/^\/\/\/ <reference.*\n/gm, ""));

  for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".d.ts"),
  )) {
    const path = join(folder, file);
    const toCore = `./${relative(dirname(path), join(folder, "core.js")).replaceAll("\\", "/")}`;
    writeFileSync(
      path,
      readFileSync(path, "utf8")
        .replaceAll('"#core"', `"${toCore}"`)
        .replace(/(from ".+)\.ts"/g, '$1.js"'),
    );
  }
}

/** The root manifest, which serves an install from git, with its paths made relative to this folder. */
function writeManifest(folder: string): void {
  const source = readFileSync(join(root, "package.json"), "utf8").replaceAll("./dist/npm/", "./");
  const { name, version, description, license, keywords, engines, main, types, exports } = JSON.parse(source);
  const manifest = { name, version, description, license, keywords, engines, main, types, exports };
  // TypeScript's older resolution, its default for CommonJS, does not read "exports".
  const typesVersions = { "*": { mesh: [exports["./mesh"].types] } };
  writeFileSync(join(folder, "package.json"), `${JSON.stringify({ ...manifest, typesVersions }, null, 2)}\n`);
}
