// A page that imports the package, with no Vite configuration, in Chromium and Firefox.
import assert from "node:assert/strict";
import { test } from "node:test";
import { launchBrowser } from "../../scripts/lib/browser.ts";
import { browsers } from "../support/journey.js";
import { own } from "../support/keys.js";
import { fund, SHOP, spend } from "../support/transactions.js";
import { devnetFor, PHRASE } from "./built.js";
import { program } from "./paying.js";
import { projectFromTarball } from "./project.js";

const project = await projectFromTarball();
project.write("index.html", '<!doctype html><title>A dApp</title><script type="module" src="/page.js"></script>');
project.write("page.js", program("page.js"));

const loopback = { host: "127.0.0.1", port: 0 };
const settings = () => ({
  root: project.path,
  configFile: false,
  logLevel: "error",
  server: loopback,
  preview: loopback,
});

const SERVERS = {
  "dev server": async (vite) => (await vite.createServer(settings())).listen(),
  async "production build"(vite) {
    await vite.build(settings());
    return vite.preview(settings());
  },
};

const ALWAYS_SUCCEEDS = { type: "PlutusV3", cbor: "450101002499" };
const ALWAYS_FAILS = { type: "PlutusV3", cbor: "450101002601" };

async function assertPageWorks(page, url, devnet) {
  const requested = [];
  page.on("request", (request) => requested.push(new URL(request.url()).pathname));
  // A production build adds a hash to the name.
  const fetchesOf = (name) => requested.filter((path) => new RegExp(`/${name}[^/]*\\.wasm$`).test(path)).length;
  const call = (name, ...args) =>
    page.evaluate((name, ...args) => window[name](...args), name, devnet.koiosUrl, PHRASE, ...args);

  const failure = new Promise((_, reject) => page.on("pageerror", reject));
  await Promise.race([failure, page.goto(url).then(() => page.waitForFunction("window.pay"))]);

  const tx = spend(fund(devnet));
  assert.deepEqual(await call("pay", tx.cbor), { address: own.address(), id: tx.id, words: 24 });
  assert.ok(devnet.isOnChain(tx.id));

  assert.ok(devnet.isOnChain(await call("buildPayment", SHOP)));
  assert.deepEqual([fetchesOf("core"), fetchesOf("evaluator")], [1, 0]);

  const unit = await call("buildMint", ALWAYS_SUCCEEDS, "01");
  assert.equal(devnet.utxos().filter(({ assets }) => assets[unit] === 1n).length, 1);
  await assert.rejects(call("buildMint", ALWAYS_FAILS, "01"), /\(mint 0\) failed/);
  assert.deepEqual([fetchesOf("core"), fetchesOf("evaluator")], [1, 1]);

  const head = await devnet.startHead();
  assert.deepEqual(await page.evaluate((url) => window.openHead(url), head.url), ["Open", "Open"]);
  assert.ok(!requested.some((path) => path.endsWith("ws.cjs")));
}

for (const browserName of browsers) {
  test(`${browserName}: a page pays, and fetches the evaluator only when a script must run`, async (t) => {
    const browser = await launchBrowser(browserName);
    t.after(() => browser.close());

    for (const name of ["vite", "vite7"]) {
      const vite = await import(name);
      for (const [kind, serve] of Object.entries(SERVERS)) {
        await t.test(`from the ${kind} of Vite ${vite.version}`, async (t) => {
          const [server, page] = [await serve(vite), await browser.puppeteer.newPage()];
          t.after(() => page.close().then(() => server.close()));
          await assertPageWorks(page, server.resolvedUrls.local[0], await devnetFor(t));
        });
      }
    }
  });
}
