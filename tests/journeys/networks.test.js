import assert from "node:assert/strict";
import { EventEmitter, once } from "node:events";
import { test } from "node:test";
import { choose, click, fill, find, textAt, waitForText } from "../../scripts/lib/browser-page.ts";
import { approve, nextPrompt } from "../../scripts/lib/browser-prompts.ts";
import { fillCustomNetwork } from "../../scripts/lib/browser-wallet.ts";
import { ADA, inEachBrowser } from "../support/journey.js";
import { accountOf } from "../support/payments.js";
import { checkScreen } from "../support/screens.js";
import { answered, call } from "../support/site.js";
import { balanceOf, has, openSetting } from "./wallet-screens.js";

const ask = async (page, request) =>
  (await page.evaluate((request) => chrome.runtime.sendMessage({ from: "screen", request }), request)).ok;

inEachBrowser("Networks and accounts", (world) => {
  const savedNetwork = async () => (await ask(world.wallet, { type: "status" })).wallet.networks[0];

  test("a URL of the other service is refused beside its field", async () => {
    const { devnet, wallet } = world;
    await openSetting(wallet, "Networks");
    await click(wallet, "Add or change a network");
    await fillCustomNetwork(wallet, { url: devnet.blockfrostUrl, service: "Koios" });
    await click(wallet, "Use this network");
    assert.match(await textAt(wallet, '//select[@aria-invalid]/../*[@role="alert"]'), /seems to be a Blockfrost/);
    await checkScreen(wallet, "network-other-service");
    await click(wallet, "Back");
  });

  test("Back cancels a slow save", async (t) => {
    const { devnet, wallet } = world;
    const events = new EventEmitter();
    const [asked, released] = [once(events, "asked"), once(events, "released")];
    const hold = ({ path }, proceed) =>
      path.endsWith("/v1/genesis") ? (events.emit("asked"), released.then(() => proceed())) : undefined;
    t.after(devnet.intercept(hold));
    await click(wallet, "Edit Devnet 42");
    await choose(wallet, "Service", "Koios");
    await fill(wallet, "URL", devnet.koiosUrl);
    await click(wallet, "Save");
    await asked;
    await click(wallet, "Back");
    events.emit("released");
    // The same check, begun later, ends after the first would have saved.
    await ask(wallet, { type: "checkNetwork", network: { chain: "custom", service: "koios", url: devnet.koiosUrl } });
    assert.equal((await savedNetwork()).url, devnet.blockfrostUrl);
  });

  test("a second server asks before it replaces the first, and the network can be named", async () => {
    const { devnet, wallet } = world;
    await click(wallet, "Add or change a network");
    await fillCustomNetwork(wallet, { url: devnet.koiosUrl, service: "Koios" });
    await click(wallet, "Use this network");
    await waitForText(wallet, "has a server already");
    await checkScreen(wallet, "network-replace");
    assert.equal((await savedNetwork()).url, devnet.blockfrostUrl);
    await click(wallet, "Use the new server");

    await click(wallet, "Edit Devnet 42");
    await fill(wallet, "Name", "Staging");
    await checkScreen(wallet, "network-edit");
    await click(wallet, "Save");
    await find(wallet, '//*[@role="group"][@aria-label="Staging"]');
    await checkScreen(wallet, "network-edited");
    const { url, secondBackend } = await savedNetwork();
    assert.deepEqual([url, secondBackend.url], [devnet.koiosUrl, devnet.blockfrostUrl]);
  });

  test("a site gets the account that was picked in its prompt, and keeps it once that is hidden", async () => {
    const { browser, wallet } = world;
    await openSetting(wallet, "Wallets and accounts");
    await click(wallet, "Add an account");
    await click(wallet, "Public key of Account 2");
    await click(wallet, "Other forms of the same key");
    await waitForText(wallet, accountOf(1).key.to_bech32());
    await checkScreen(wallet, "account-public-key");
    await click(wallet, "Back");

    const site = await world.visit();
    const enabling = call(site, "enable");
    const prompt = await nextPrompt(browser);
    await choose(prompt, "Account", "Account 2");
    await checkScreen(prompt, "connect-picked");
    await answered(enabling, approve(prompt));

    await click(wallet, "Hide Account 2");
    await click(wallet, "Hidden accounts (1)");
    await checkScreen(wallet, "accounts-hidden");
    assert.equal(await has(wallet, '//option[.="Account 2"] | //button[@aria-label="Hide Account 1"]'), false);
    assert.equal(await call(site, "getChangeAddress"), accountOf(1).address.to_hex());
    await click(wallet, "Sites");
    await find(wallet, '//option[.="Account 2 (hidden)"]');
    await checkScreen(wallet, "sites-hidden-account");
    await openSetting(wallet, "Wallets and accounts");
    for (const name of ["Hidden accounts (1)", "Show Account 2"]) await click(wallet, name);
    await find(wallet, '//button[@aria-label="View Account 2"]');
    await checkScreen(wallet, "accounts");
  });

  test("an address is watched", async () => {
    const { devnet, wallet } = world;
    const address = accountOf(0, "someone else").address.to_bech32();
    devnet.fund(address, { lovelace: 33n * ADA });
    await click(wallet, "Add a wallet");
    await fill(wallet, "Name", "Shop");
    for (const name of ["Watch only", "Continue", "One address"]) await click(wallet, name);
    await fill(wallet, "Address", address.slice(0, -1));
    await click(wallet, "Watch it");
    await waitForText(wallet, "This is not an address");
    await checkScreen(wallet, "watch-address");
    await fill(wallet, "Address", address);
    await click(wallet, "Watch it");
    await waitForText(wallet, "Loupe has only its address");
    await click(wallet, "Home");
    await find(wallet, balanceOf(devnet.balance(address).lovelace));
    await checkScreen(wallet, "home-watched-address");
  });
});
