// The flows that show or take a phrase once there is a wallet, as a slow and fallible user goes through them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { click, fill, find, textAt, until, waitForText } from "../../scripts/lib/browser-page.ts";
import { confirmPhrase, unlock } from "../../scripts/lib/browser-wallet.ts";
import { ADA, inEachBrowser, PASSWORD } from "../support/journey.js";
import { bech32Of, own } from "../support/keys.js";
import { checkScreen } from "../support/screens.js";
import { alertOn, goBack, inSession, reload, shownWords, tabOpenedBy, untilDraftIsWiped } from "./phrase-screens.js";
import { balanceOf, openSetting, refreshUntil } from "./wallet-screens.js";

const NAME = "Savings for the long winter at the house beside the lake";
const UNKNOWN_PHRASE = `${"zoo ".repeat(11)}wrong`;
const FUNDS = 12_345_678n * ADA;
const card = (name) => `//*[@role="group"][@aria-label="${name}"]`;

inEachBrowser("Phrases", (world) => {
  let page, words;
  const tell = (request) =>
    page.evaluate((request) => chrome.runtime.sendMessage({ from: "screen", request }), request);
  const onDisk = () => page.evaluate(() => chrome.storage.local.get(null));
  const locksAtMs = () =>
    page.evaluate(async () => JSON.parse((await chrome.storage.session.get("unlocked")).unlocked).locksAtMs);

  async function press(...names) {
    for (const name of names) await click(page, name);
  }

  test("the lock timer follows the user's keys, and no script's", async () => {
    page = world.wallet;
    world.devnet.fund(own.address(), { lovelace: FUNDS });
    await refreshUntil(page, balanceOf(FUNDS));
    await reload(page);
    await find(page, balanceOf(FUNDS));
    const before = await locksAtMs();
    await page.evaluate(() => document.body.dispatchEvent(new KeyboardEvent("keydown", { bubbles: true })));
    await tell({ type: "home" });
    assert.equal(await locksAtMs(), before);
    await page.keyboard.press("Shift");
    await until("the timer to start afresh", async () => (await locksAtMs()) > before);
  });

  test("a new wallet needs a name of its own, and its phrase waits behind the lock", async () => {
    await openSetting(page, "Wallets and accounts");
    await press("Add a wallet");
    await fill(page, "Name", "wallet 1");
    await press("Continue");
    await alertOn(page, "named “Wallet 1” already");
    await checkScreen(page, "add-wallet-name");
    await fill(page, "Name", NAME);
    await press("Continue");
    words = await shownWords(page);

    await tell({ type: "lock" });
    await waitForText(page, "the wallet that you were adding");
    assert.equal(await page.$("ol"), null);
    await checkScreen(page, "add-wallet-locked");
    await unlock(page, PASSWORD);
    assert.deepEqual(await shownWords(page), words);

    await press("I have written them down, in order", "Continue");
    await waitForText(page, "Confirm your phrase");
    await tell({ type: "lock" });
    await reload(page);
    await unlock(page, PASSWORD);
    await confirmPhrase(page, words);
    await find(page, card(NAME));
    await untilDraftIsWiped(page);
  });

  test("a stored phrase is in no draft, and a reload or Back hides it", async () => {
    async function show() {
      await fill(page, "Password", PASSWORD);
      await press("Show it");
      assert.deepEqual(await shownWords(page), words);
    }
    await click(page, "Show the phrase", card(NAME));
    await show();
    assert.ok(!(await inSession(page)).includes(words.slice(0, 2).join(" ")));
    await reload(page);
    await waitForText(page, "Check that nobody can see your screen");
    await show();
    await goBack(page);
    await find(page, card(NAME));
    assert.equal(await page.$("ol"), null);
  });

  test("Remove shows what it would erase", async () => {
    await click(page, "Remove", card("Wallet 1"));
    const shown = await textAt(page, '//main[.//*[@class="at-stake"]]');
    for (const part of [
      "Wallet 1",
      "Account 1",
      bech32Of(own.address()),
      "12,345,678 ADA",
      "Only its recovery phrase",
    ]) {
      assert.ok(shown.includes(part), part);
    }
    await checkScreen(page, "remove-wallet");
    await press("Back");
  });

  test("About gives the version, the lack of an audit and the licences", async () => {
    await openSetting(page, "About Loupe");
    const version = await page.evaluate(() => chrome.runtime.getManifest().version);
    assert.ok((await waitForText(page, "no security audit")).includes(`Version ${version}`));
    await checkScreen(page, "about");
    await press("Licences");
    await waitForText(page, "Apache License");
    await checkScreen(page, "about-licences");
    await press("Back", "Privacy policy");
    await waitForText(page, "Limited Use");
    await press("Back");
  });

  test("after a forgotten password, a stranger's phrase gets a warning and a backup gets the user in", async () => {
    const backup = (await tell({ type: "backup", password: PASSWORD })).ok;
    await tell({ type: "changePassword", current: PASSWORD, next: "one that is then forgotten" });
    await tell({ type: "lock" });
    const before = await onDisk();
    const popup = await world.browser.open(world.browser.urlOf("popup.html"));
    // The popup closes itself, perhaps before the browser has reported the click.
    page = await tabOpenedBy(world.browser, () => click(popup, "Forgot your password?").catch(() => undefined));
    await waitForText(page, "two ways back in");
    await checkScreen(page, "forgot");
    await press("Restore from the phrase");
    await fill(page, "Recovery phrase", UNKNOWN_PHRASE);
    await press("Continue");
    await waitForText(page, "This phrase matches no wallet here");
    await find(page, `//li[contains(., "${NAME}")][contains(., "Left without keys")]`);
    await find(page, '//button[.="Continue anyway"][@disabled]');
    await checkScreen(page, "forgot-no-match");

    await goBack(page);
    await fill(page, "Recovery phrase", words.join(" "));
    await press("Continue");
    await find(page, `//li[contains(., "${NAME}")][contains(., "Comes back")]`);
    await find(page, '//li[contains(., "Wallet 1")][contains(., "Left without keys")]');
    await checkScreen(page, "forgot-match");
    await press("Back", "Back", "Restore from a backup");
    const field = await find(page, '//input[@type="file"]');
    await field.evaluate((input, contents) => {
      const chosen = new DataTransfer();
      chosen.items.add(new File([contents], "backup.json"));
      input.files = chosen.files;
      input.dispatchEvent(new Event("change"));
    }, backup);
    await fill(page, "Password of the backup", PASSWORD);
    await press("Continue");
    assert.doesNotMatch(await waitForText(page, "What this backup brings back"), /Left without keys/);
    assert.deepEqual(await onDisk(), before);

    await press("Restore");
    await openSetting(page, "Wallets and accounts");
    await click(page, "View Account 1", card("Wallet 1"));
    await press("Home");
    await find(page, balanceOf(world.devnet.balance(own.address()).lovelace));
    await untilDraftIsWiped(page);
  });
});
