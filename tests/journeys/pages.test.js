import assert from "node:assert/strict";
import { test } from "node:test";
import { textAt, until } from "../../scripts/lib/browser-page.ts";
import {
  approve,
  approveNext,
  closeWindow,
  decline,
  nextPrompt,
  openPrompts,
} from "../../scripts/lib/browser-prompts.ts";
import { stopBackground } from "../support/background.js";
import { inEachBrowser } from "../support/journey.js";
import { accountOf, textSignedBy } from "../support/payments.js";
import { answered, call, codeOf, hexOf } from "../support/site.js";

const account = accountOf(0);
const address = account.address.to_hex();

/** Firefox removes the bridge without a word, so the provider's own timer, run by hand here, must notice. */
const TICKS_UNTIL_GONE = { chrome: 0, firefox: 11 };

const STRICT_SITE = {
  "/": {
    body: '<!doctype html><script src="/first.js"></script>',
    headers: { "content-security-policy": "default-src 'none'; script-src 'self'; require-trusted-types-for 'script'" },
  },
  "/first.js": {
    body: "window.found = Object.keys(window.cardano).sort(); window.cardano.later = {};",
    headers: { "content-type": "text/javascript" },
  },
};

inEachBrowser("Pages, frames and a stopped background", (world) => {
  const noPromptIsLeft = () =>
    until("the prompt to close", async () => (await openPrompts(world.browser)).length === 0);
  const stopAndWake = (page) => stopBackground(world.browser).then(() => call(page, "isEnabled"));

  async function frameOn(attributes) {
    const inner = await world.site();
    const top = await world.browser.open(await world.site({ "/": `<iframe ${attributes} src="${inner}"></iframe>` }));
    return { top, inner, frame: top.mainFrame().childFrames()[0] };
  }

  test("the provider is there before the first script, under a strict CSP, beside other wallets", async () => {
    const page = await world.browser.puppeteer.newPage();
    await page.evaluateOnNewDocument(() => void ((window.cardano ??= {}).earlier = {}));
    await page.goto(await world.site(STRICT_SITE));
    const { found, now, provider } = await page.evaluate(() => ({
      found: window.found,
      now: Object.keys(window.cardano).sort(),
      provider: JSON.parse(JSON.stringify(window.cardano.loupe)),
    }));
    assert.deepEqual(found, ["earlier", "loupe"]);
    assert.deepEqual(now, ["earlier", "later", "loupe"]);
    assert.deepEqual([provider.name, provider.apiVersion], ["Loupe", "1"]);
    assert.deepEqual(
      provider.supportedExtensions.map(({ cip }) => cip),
      [95, 103, 104, 142],
    );
    assert.match(provider.icon, /^data:image\/svg\+xml/);
    assert.equal(await call(page, "isEnabled"), false);
  });

  test("a frame is granted by its own origin, and its prompt names the site around it", async () => {
    const { top, inner, frame } = await frameOn("");
    const [, shown] = await Promise.all([call(frame, "enable"), approveNext(world.browser)]);
    assert.ok(shown.includes(inner) && shown.includes(`in a frame on ${new URL(top.url()).origin}`), shown);
    assert.equal(await call(frame, "getChangeAddress"), address);
    assert.equal(await call(top, "isEnabled"), false);
  });

  test("localhost is served, as an origin apart from 127.0.0.1", async () => {
    const page = await world.connect();
    const byName = await world.browser.open(page.url().replace("127.0.0.1", "localhost"));
    assert.equal(await call(byName, "isEnabled"), false);
    await answered(call(byName, "enable"), approveNext(world.browser));
  });

  test("a sandboxed frame is Refused, with no prompt", async () => {
    const { frame } = await frameOn('sandbox="allow-scripts"');
    assert.equal(await codeOf(frame, "enable"), -3);
    assert.deepEqual(await openPrompts(world.browser), []);
  });

  test("two tabs of a site each get their own answer", async () => {
    const one = await world.connect();
    const other = await world.browser.open(one.url());
    await call(other, "enable");
    const accepted = call(one, "signData", address, hexOf("one"));
    const firstPrompt = await nextPrompt(world.browser);
    const refused = codeOf(other, "signData", address, hexOf("other"));
    assert.equal(await call(other, "getChangeAddress"), address);
    assert.equal(await textAt(firstPrompt, "//pre"), "one");
    assert.equal(textSignedBy(account.payment, await answered(accepted, approve(firstPrompt))), "one");
    const secondPrompt = await nextPrompt(world.browser);
    assert.equal(await textAt(secondPrompt, "//pre"), "other");
    assert.equal(await answered(refused, decline(secondPrompt)), 3);
  });

  test("a stopped background forgets no grant and drops no call", async () => {
    const page = await world.connect();
    await stopBackground(world.browser);
    const answers = await Promise.all(
      ["isEnabled", "getChangeAddress", "getUtxos"].map((method) => call(page, method)),
    );
    assert.deepEqual(answers, [true, address, []]);
  });

  test("a prompt outlives many stops of the background", async () => {
    const page = await world.connect();
    const signing = call(page, "signData", address, hexOf("patient"));
    const prompt = await nextPrompt(world.browser);
    for (let stops = 0; stops < 12; stops++) {
      await stopBackground(world.browser);
      assert.equal(await call(page, "getNetworkId"), 0);
    }
    assert.deepEqual(await openPrompts(world.browser), [prompt]);
    assert.equal(textSignedBy(account.payment, await answered(signing, approve(prompt))), "patient");
  });

  test("closing a prompt wakes a stopped background, and is a refusal", async () => {
    const page = await world.connect();
    const signing = codeOf(page, "signData", address, "00");
    const prompt = await nextPrompt(world.browser);
    await stopBackground(world.browser);
    assert.equal(await answered(signing, closeWindow(prompt)), 3);
  });

  test("a prompt closes when its page is left, and opens again if the page comes back from the cache", async () => {
    const page = await world.connect();
    await page.evaluate((...args) => void (window.signing = window.api.signData(...args)), address, hexOf("away"));
    await nextPrompt(world.browser);
    await page.goto(`${page.url()}elsewhere`);
    await noPromptIsLeft();
    await page.bringToFront();
    await page.evaluate(() => history.back());
    await until("the cached page", () => page.evaluate(() => "signing" in window).catch(() => false));
    await approveNext(world.browser);
    assert.equal(textSignedBy(account.payment, await page.evaluate(() => window.signing)), "away");
    assert.equal(await call(page, "getChangeAddress"), address);
  });

  for (const [how, leave] of [
    ["is closed", (page) => page.close()],
    ["is reloaded", (page) => page.reload()],
    ["is closed after a stop", (page) => stopAndWake(page).then(() => page.close())],
  ]) {
    test(`a page that ${how} takes its prompts with it`, async () => {
      const page = await world.connect();
      await page.evaluate((address) => ["00", "01"].forEach((hex) => void window.api.signData(address, hex)), address);
      await nextPrompt(world.browser);
      await leave(page);
      await noPromptIsLeft();
    });
  }

  test("a frame that the page wrote itself is asked about like any other", async () => {
    const page = await world.visit();
    await page.evaluate(() => {
      const srcdoc = "<script>parent.connected(cardano.loupe.enable().then(() => true))</script>";
      window.enabling = new Promise((resolve) => (window.connected = resolve));
      document.body.append(Object.assign(document.createElement("iframe"), { srcdoc }));
    });
    await approveNext(world.browser);
    assert.equal(await page.evaluate(() => window.enabling), true);
  });

  test("a frame that is removed takes its prompt with it", async () => {
    const page = await world.visit();
    const src = await world.site({ "/": "<script>cardano.loupe.enable()</script>" });
    await page.evaluate(
      (src) => void document.body.append(Object.assign(document.createElement("iframe"), { src })),
      src,
    );
    await nextPrompt(world.browser);
    await page.evaluate(() => document.querySelector("iframe").remove());
    await noPromptIsLeft();
  });

  test("once the extension is gone, waiting and new calls get InternalError", async () => {
    const page = await world.connect();
    await page.evaluate((address) => {
      window.setInterval = (tick) => void (window.tick = tick);
      window.waiting = window.api.signData(address, "00").catch(({ code }) => code);
    }, address);
    await nextPrompt(world.browser);
    await world.browser.puppeteer.uninstallExtension(world.browser.extensionId);
    const codes = await page.evaluate((ticks) => {
      const late = window.api.getBalance().catch(({ code }) => code);
      for (let tick = 0; tick < ticks; tick++) window.tick();
      return Promise.all([window.waiting, late]);
    }, TICKS_UNTIL_GONE[world.browser.name]);
    assert.deepEqual(codes, [-2, -2]);
  });
});
