// A page that imports the package, with no Vite configuration, in Chromium.
import assert from "node:assert/strict";
import { test } from "node:test";
import { launchBrowser } from "../../scripts/lib/browser.ts";
import { own } from "../support/keys.js";
import { fund, spend } from "../support/transactions.js";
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

test("a page pays through an injected wallet", async (t) => {
  const devnet = await devnetFor(t);
  const browser = await launchBrowser("chrome");
  t.after(() => browser.close());

  for (const name of ["vite", "vite7"]) {
    const vite = await import(name);
    for (const [kind, serve] of Object.entries(SERVERS)) {
      await t.test(`from the ${kind} of Vite ${vite.version}`, async (t) => {
        const [server, page] = [await serve(vite), await browser.puppeteer.newPage()];
        t.after(() => page.close().then(() => server.close()));
        const failure = new Promise((_, reject) => page.on("pageerror", reject));
        await Promise.race([
          failure,
          page.goto(server.resolvedUrls.local[0]).then(() => page.waitForFunction("window.pay")),
        ]);

        const tx = spend(fund(devnet));
        const result = await page.evaluate((...args) => window.pay(...args), devnet.koiosUrl, PHRASE, tx.cbor);
        assert.deepEqual(result, { address: own.address(), id: tx.id, words: 24 });
        assert.ok(devnet.isOnChain(tx.id));
      });
    }
  }
});
