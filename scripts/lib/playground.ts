import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, dirname, extname, join } from "node:path";
import { build, type Plugin } from "esbuild";
import { root } from "./paths.ts";

export interface Site {
  url: string;
  close(): Promise<void>;
}

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** Lets esbuild bundle libraries that import a `.wasm` file as a module, as wasm-bindgen's bundler builds do. */
export const wasmModules: Plugin = {
  name: "wasm-modules",
  setup(bundler) {
    bundler.onLoad({ filter: /\.wasm$/ }, ({ path, suffix }) => {
      const bytes = readFileSync(path);
      if (suffix === "?file") return { contents: bytes, loader: "file" };
      const module = new WebAssembly.Module(bytes);
      const imports = [...new Set(WebAssembly.Module.imports(module).map((entry) => JSON.stringify(entry.module)))];
      const contents = `
        import url from "./${basename(path)}?file";
        ${imports.map((name, index) => `import * as import${index} from ${name};`).join("\n")}
        const imports = { ${imports.map((name, index) => `${name}: import${index}`).join(", ")} };
        const { instance } = await WebAssembly.instantiateStreaming(fetch(new URL(url, import.meta.url)), imports);
        ${WebAssembly.Module.exports(module)
          .map(({ name }) => `export const ${name} = instance.exports.${name};`)
          .join("\n")}`;
      return { contents, resolveDir: dirname(path) };
    });
  },
};

/** Serves files from memory, by name, on loopback. */
export async function serveFiles(
  files: Map<string, Uint8Array | string>,
  headers: Record<string, string>,
  port = 0,
): Promise<Site> {
  const server = createServer((request, response) => {
    const name = request.url?.split("?")[0]?.slice(1) || "index.html";
    const contents = files.get(name);
    if (contents === undefined) return void response.writeHead(404).end();
    response.writeHead(200, { "content-type": CONTENT_TYPES[extname(name)] ?? "text/plain", ...headers }).end(contents);
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    url: `http://localhost:${(server.address() as AddressInfo).port}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}

/** Bundles www/ into build/www, and serves it for the devnet at `devnetUrl`. */
export async function startPlayground({ devnetUrl, port = 0 }: { devnetUrl: string; port?: number }): Promise<Site> {
  const outdir = join(root, "build", "www");
  const { outputFiles } = await build({
    entryPoints: ["index.html", "main.tsx", "style.css"].map((name) => join(root, "www", name)),
    loader: { ".html": "copy" },
    bundle: true,
    format: "esm",
    target: "es2022",
    minify: true,
    plugins: [wasmModules],
    outdir,
    // Served from memory, so that two playgrounds starting at once never read each other's half-written files.
    write: false,
  });
  mkdirSync(outdir, { recursive: true });
  const files = new Map<string, Uint8Array | string>([["config.json", JSON.stringify({ devnetUrl })]]);
  for (const { path, contents } of outputFiles) {
    writeFileSync(path, contents);
    files.set(basename(path), contents);
  }
  const policy = [
    "default-src 'none'",
    "script-src 'self' 'wasm-unsafe-eval'",
    "style-src 'self'",
    "img-src data:",
    `connect-src 'self' ${new URL(devnetUrl).origin}`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return serveFiles(files, { "content-security-policy": policy.join("; ") }, port);
}
