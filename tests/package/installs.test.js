// The package as npm installs it, used by plain Node and TypeScript.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/paths.ts";
import { own } from "../support/keys.js";
import { spend } from "../support/transactions.js";
import { devnetFor, ListFetcher, loupe, loupeMesh, PHRASE } from "./built.js";
import { assertPays, program } from "./paying.js";
import { projectFromTarball } from "./project.js";

const project = await projectFromTarball();
const installed = (file) => readFileSync(join(project.path, "node_modules/loupe-wallet", file));

test("the installed tarball signs and submits a payment", (t) => assertPays(t, project));

test("it brings no other package, and runs no install script", () => {
  const manifest = JSON.parse(installed("package.json"));
  assert.deepEqual(
    Object.keys(manifest).filter((key) => /dependencies|scripts/i.test(key)),
    [],
  );
  assert.deepEqual(
    readdirSync(join(project.path, "node_modules")).filter((name) => !name.startsWith(".")),
    ["loupe-wallet"],
  );
});

test("it holds the core once, and the evaluator beside it", () => {
  assert.deepEqual(project.files.filter((file) => file.endsWith(".wasm")).sort(), ["core.wasm", "evaluator.wasm"]);
  // The start of a wasm module, in base64 and in hex.
  for (const file of project.files.filter((name) => !name.endsWith(".wasm")))
    assert.doesNotMatch(installed(file).toString(), /AGFzbQ|0061736d/, file);
});

test("import and require give the same classes, with no set-up call", async () => {
  project.write(
    "both.cjs",
    `Promise.all(["loupe-wallet", "loupe-wallet/mesh"].map(async (name) => {
      const [required, imported] = [require(name), await import(name)];
      return Object.keys(required).filter((key) => required[key] === imported[key]).sort();
    })).then((names) => console.log(JSON.stringify(names)));`,
  );
  assert.deepEqual(JSON.parse(await project.node("both.cjs")), [Object.keys(loupe), Object.keys(loupeMesh)]);

  project.write(
    "required.cjs",
    `require("loupe-wallet").Wallet.fromMnemonic({ mnemonic: process.argv[2], networkId: 0 })
      .then((wallet) => wallet.getChangeAddress()).then(console.log);`,
  );
  assert.equal(await project.node("required.cjs", PHRASE), `${own.address()}\n`);
});

test("ws is loaded by connect, only where there is no WebSocket, and the program ends after disconnect", async (t) => {
  const head = await (await devnetFor(t)).startHead();
  project.write("head.js", program("head.js"));
  assert.equal(await project.node("head.js", head.url), `false ${!globalThis.WebSocket} Open 1\n`);
  // Node 20 has one behind a flag.
  const flags = globalThis.WebSocket ? [] : ["--experimental-websocket"];
  assert.equal(await project.node(...flags, "head.js", head.url), "false false Open 1\n");
  assert.match(installed("ws.cjs").toString(), /Permission is hereby granted/);
});

for (const [module, moduleResolution, files] of [
  ["nodenext", "nodenext", ["typed.mts", "typed.cts"]],
  ["esnext", "bundler", ["typed.ts"]],
  ["commonjs", "node10", ["typed.ts"]],
]) {
  test(`its types compile in a strict project with ${moduleResolution} resolution`, async () => {
    for (const file of files) project.write(file, program("typed.ts"));
    // With neither the DOM's types nor Node's, and with the package's declarations checked too.
    const compilerOptions = {
      module,
      moduleResolution,
      strict: true,
      noEmit: true,
      target: "es2022",
      lib: ["es2022"],
      types: [],
    };
    project.write("tsconfig.json", JSON.stringify({ compilerOptions, files }));
    assert.equal(await project.node(join(root, "node_modules/typescript/bin/tsc")), "");
  });
}

test("memory stays flat over 100,000 signatures, and over 5,000 wallets that are dropped", async (t) => {
  const fetcher = new ListFetcher();
  const { cbor } = spend(fetcher.add());
  project.write("memory.js", program("memory.js"));
  const input = JSON.stringify({ mnemonic: PHRASE, tx: cbor, utxos: fetcher.utxos });
  const usage = await project.node("--expose-gc", "memory.js", input);
  t.diagnostic(usage.trim());
  for (const [before, after] of Object.values(JSON.parse(usage))) {
    assert.ok(after.wasm - before.wasm <= 256 * 1024, usage);
    assert.ok(after.heap - before.heap <= 1024 * 1024, usage);
  }
});
