// What the user reads when the stored profile was altered, and when wallets are brought back.
import assert from "node:assert/strict";
import { test } from "node:test";
import { click, fill, find, waitForText } from "../../scripts/lib/browser-page.ts";
import { finishFirstRun, openWallet, unlock } from "../../scripts/lib/browser-wallet.ts";
import { stopBackground } from "../support/background.js";
import { inEachBrowser, PASSWORD, PHRASE } from "../support/journey.js";
import { bech32Of, deriveAccount, own } from "../support/keys.js";
import { checkScreen } from "../support/screens.js";

const STRANGERS_KEY = deriveAccount(Buffer.alloc(16, 1)).publicKey;
const notice = (code) => `//*[@data-code="${code}"]`;

inEachBrowser("Stored wallets", (world) => {
  async function press(...names) {
    for (const name of names) await click(world.wallet, name);
  }

  async function rename(from, to) {
    await press("Settings", `Rename ${from}`);
    await fill(world.wallet, "Name", to);
    await press("Save");
  }

  test("an altered key is put right, and the notices stay until they are read", async () => {
    let page = world.wallet;
    await find(page, '//*[@id="balance"]');
    await press("Lock");
    await waitForText(page, "Loupe is locked");
    await page.evaluate(async (publicKey) => {
      const profile = JSON.parse((await chrome.storage.local.get("profile")).profile);
      profile.wallets[0].accounts[0].publicKey = publicKey;
      profile.contacts.push({ name: "Landlord" });
      await chrome.storage.local.set({ profile: JSON.stringify(profile) });
    }, STRANGERS_KEY);
    await stopBackground(world.browser);
    await unlock(page, PASSWORD);
    await waitForText(page, "The accounts of “Wallet 1” did not match its keys");
    await waitForText(page, "1 contact could not be read");
    await checkScreen(page, "notices-home");

    world.wallet = await openWallet(world.browser);
    await page.close();
    page = world.wallet;
    await click(page, "I have read this", notice("unreadable"));
    await find(page, `//main[not(.${notice("unreadable")})]`);
    await press("Receive");
    await waitForText(page, bech32Of(own.address()));
    await checkScreen(page, "notices-receive");
    await click(page, "I have read this", notice("altered"));
    await find(page, `//main[not(.${notice("altered")})]`);
    await press("Back");
  });

  test("opening what was set aside says what came back and what did not", async () => {
    const page = world.wallet;
    await rename("Wallet 1", "Savings");
    await rename("Account 1", "Rent");
    await press("Lock", "Forgot your password?", "Restore from the phrase");
    await fill(page, "Recovery phrase", PHRASE);
    await press("Continue");
    await waitForText(page, "What this phrase brings back");
    await press("Continue");
    await finishFirstRun(page, world.settings);
    await rename("Wallet 1", "Daily");

    async function open() {
      await press("Security and backup", "Open them");
      await fill(page, "The old password", PASSWORD);
      await press("Open");
    }
    await open();
    await waitForText(page, "The name “Savings”, for “Daily”. You have named it otherwise here.");
    await waitForText(page, "The name “Rent”, for “Account 1”");
    await checkScreen(page, "set-aside-partly-back");
    await press("Done");

    await rename("Daily", "Savings");
    await open();
    await waitForText(page, "has been erased");
    await checkScreen(page, "set-aside-back");
    const keys = await page.evaluate(async () => Object.keys(await chrome.storage.local.get(null)));
    assert.deepEqual(keys, ["profile"]);
  });
});
