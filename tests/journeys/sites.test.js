import assert from "node:assert/strict";
import { after, test } from "node:test";
import { startDevnet } from "../../devnet/index.ts";
import { choose, click, until, waitForText } from "../../scripts/lib/browser-page.ts";
import { isClosed, nextPrompt } from "../../scripts/lib/browser-prompts.ts";
import { fillCustomNetwork } from "../../scripts/lib/browser-wallet.ts";
import { inEachBrowser } from "../support/journey.js";
import { accountOf } from "../support/payments.js";
import { checkScreen } from "../support/screens.js";
import { answered, call, codeOf } from "../support/site.js";
import { openSetting } from "./wallet-screens.js";

const [first, second] = [accountOf(0).address, accountOf(1).address];

function listen(page) {
  return page.evaluate(() => {
    window.heard = [];
    const { on, off } = window.api.experimental;
    const removed = () => window.heard.push(["a listener that was removed"]);
    for (const event of ["accountChange", "networkChange", "disconnect"]) {
      on(event, removed);
      on(event, (...args) => window.heard.push([event, ...args]));
      off(event, removed);
    }
  });
}

const nextEvents = (page) =>
  until("an event", () => page.evaluate(() => window.heard.length > 0 && window.heard.splice(0)));

inEachBrowser("Connected sites", (world) => {
  let page, bystander, card, otherChain;
  after(() => otherChain?.close());

  async function move(label, option) {
    await click(world.wallet, "Sites");
    await choose(world.wallet, label, option, card);
    await click(world.wallet, "Move", card);
  }

  test("switching the wallet's own view changes no grant", async () => {
    [page, bystander] = [await world.connect(), await world.connect()];
    card = `//section[@aria-label="${new URL(page.url()).origin}"]`;
    await Promise.all([listen(page), listen(bystander)]);

    await openSetting(world.wallet, "Wallets and accounts");
    await click(world.wallet, "Add an account");
    await click(world.wallet, "Home");
    await choose(world.wallet, "Account", "Account 2");
    await waitForText(world.wallet, second.to_bech32());
    assert.equal(await call(page, "getChangeAddress"), first.to_hex());
    assert.deepEqual(await page.evaluate(() => window.heard), []);
  });

  test("a site moved to another account hears of it, gets AccountChange, and enables with no prompt", async () => {
    await move("Account", "Account 2");
    await checkScreen(world.wallet, "sites");
    assert.deepEqual(await nextEvents(page), [["accountChange", [second.to_hex()]]]);
    assert.equal(await codeOf(page, "getBalance"), -4);
    assert.equal(await codeOf(page, "getExtensions"), -4);
    await call(page, "enable");
    assert.equal(await call(page, "getChangeAddress"), second.to_hex());
  });

  test("a site moved to another network hears of it, and gets AccountChange", async () => {
    otherChain = await startDevnet({ networkMagic: 7 });
    await openSetting(world.wallet, "Networks");
    await click(world.wallet, "Add or change a network");
    await fillCustomNetwork(world.wallet, { url: otherChain.blockfrostUrl });
    await click(world.wallet, "Use this network");
    await waitForText(world.wallet, "Wallets and accounts");
    await click(world.wallet, "Home");
    assert.equal(await call(page, "cip142.getNetworkMagic"), world.devnet.networkMagic);

    await move("Network", await world.wallet.$$eval("option:checked", (shown) => shown[1].text));
    assert.deepEqual(await nextEvents(page), [["networkChange", 0]]);
    assert.equal(await codeOf(page, "getNetworkId"), -4);
    await call(page, "enable");
    assert.equal(await call(page, "cip142.getNetworkMagic"), 7);
  });

  test("a disconnected site hears of it, and is Refused, even what it was waiting for", async () => {
    const signing = codeOf(page, "signData", second.to_hex(), "00");
    const prompt = await nextPrompt(world.browser);
    assert.equal(await answered(signing, click(world.wallet, "Disconnect", card)), -3);
    await until("the prompt to close", () => isClosed(prompt));
    assert.deepEqual(await nextEvents(page), [["disconnect"]]);
    assert.equal(await codeOf(page, "getBalance"), -3);
    assert.equal(await call(page, "isEnabled"), false);
  });

  test("another site noticed none of this", async () => {
    assert.equal(await call(bystander, "getChangeAddress"), first.to_hex());
    assert.deepEqual(await bystander.evaluate(() => window.heard), []);
  });
});
