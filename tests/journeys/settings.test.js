import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { choose, click, fill, find, textAt, waitForText } from "../../scripts/lib/browser-page.ts";
import {
  confirmPhrase,
  fillCustomNetwork,
  finishFirstRun,
  restoreWallet,
  unlock,
} from "../../scripts/lib/browser-wallet.ts";
import { ADA, inEachBrowser, PASSWORD, PHRASE } from "../support/journey.js";
import { accountOf } from "../support/payments.js";
import { checkScreen } from "../support/screens.js";
import { openSetting } from "./wallet-screens.js";

const NEW_PASSWORD = "harbour violet compass 7";
const SEARCH_HAS_ENDED = '//main[.//*[@data-code="found-accounts"]][not(.//progress)]';
const LONG_NAME = "Savings for the long winter at the house beside the lake";

/** CIP-3's first Ledger vector. */
const LEDGER = {
  phrase:
    "recall grace sport punch exhibit mad harbor stand obey short width stem awkward used stairs wool ugly trap " +
    "season stove worth toward congress jaguar",
  root: CSL.Bip32PrivateKey.from_hex(
    "a08cf85b564ecf3b947d8d4321fb96d70ee7bb760877e371899b14e2ccf88658" +
      "104b884682b57efd97decbb318a45c05a527b9cc5c2f64f7352935a049ceea60" +
      "680d52308194ccef2a18e6812b452a5815fbd7f5babc083856919aaf668fe7e4",
  ),
};
/** A Trezor keeps the checksum byte of 24 words in the entropy. */
const TREZOR = {
  phrase: `${"abandon ".repeat(23)}art`,
  root: CSL.Bip32PrivateKey.from_bip39_entropy(Buffer.from([...Buffer.alloc(32), 0x66]), Buffer.alloc(0)),
};

function firstAddress(root) {
  const account = [1852, 1815, 0].reduce((parent, step) => parent.derive(2 ** 31 + step), root).to_public();
  const [payment, stake] = [0, 2].map((role) =>
    CSL.Credential.from_keyhash(account.derive(role).derive(0).to_raw_key().hash()),
  );
  return CSL.BaseAddress.new(0, payment, stake).to_address();
}

const card = (name) => `//*[@role="group"][@aria-label="${name}"]`;

inEachBrowser("Wallets and settings", declareTests, { restore: false });

function declareTests(world) {
  let page, backup;
  const fund = (address, ada) => world.devnet.fund(address.to_bech32(), { lovelace: ada * ADA });
  const alert = (text) => find(page, `//*[@role="alert"][contains(., "${text}")]`);
  const walletNames = () => page.$$eval(".wallet-card h3", (all) => all.map((one) => one.textContent));

  async function press(...names) {
    for (const name of names) await click(page, name);
  }

  async function expectBalance(ada) {
    await press("Home");
    await find(page, `//*[@id="balance"][normalize-space()="${ada} ADA"]`);
    await press("Settings");
  }

  async function startAdding(name, kind) {
    await press("Add a wallet");
    await fill(page, "Name", name);
    await press(kind, "Continue");
  }

  async function restoreBackup(text, password) {
    const field = await find(page, '//input[@type="file"]');
    await field.evaluate((input, contents) => {
      const chosen = new DataTransfer();
      chosen.items.add(new File([contents], "backup.json"));
      input.files = chosen.files;
      input.dispatchEvent(new Event("change"));
    }, text);
    await fill(page, "Password of the backup", password);
    await press("Restore");
  }

  async function remove(name, password) {
    await click(page, "Remove", card(name));
    await find(page, '//button[.="Remove the wallet"][@disabled]');
    await press("I have its phrase or a backup");
    await fill(page, "Password", password);
    await press("Remove the wallet");
  }

  test("accounts are found past unused ones, added by number, and named", async () => {
    page = world.wallet;
    await fund(accountOf(1).address, 2n);
    await restoreWallet(page, world.settings);
    // Restoring starts a search of its own on Home, which must end before there is more to find.
    await find(page, SEARCH_HAS_ENDED);
    await press("Settings");
    await find(page, '//button[@aria-label="View Account 2"]');

    await fund(accountOf(3).address, 14n);
    await fund(accountOf(499).address, 500n);
    await press("An account is missing", "Look for used accounts");
    await waitForText(page, "Found 1 more account");
    await fill(page, "Account number", "0");
    await press("Add by number");
    await alert("numbered from 1");
    await fill(page, "Account number", "500");
    await press("Add by number", "View Account 4");
    await expectBalance(14);
    await press("Rename Account 500");
    await fill(page, "Name", LONG_NAME);
    await press("Save", `View ${LONG_NAME}`);
    await expectBalance(500);
    await press("Rename Wallet 1");
    await fill(page, "Name", "Daily");
    await press("Save");
    await find(page, card("Daily"));
    await checkScreen(page, "settings");
  });

  test("a new wallet's phrase is shown again, but only after the password", async () => {
    await startAdding("Fresh", "Create");
    const words = (await textAt(page, "//ol")).trim().split(/\s+/);
    await press("I have written them down, in order", "Continue");
    await confirmPhrase(page, words);
    await click(page, "Show the phrase", card("Fresh"));
    await fill(page, "Password", "not the password");
    await press("Show it");
    await alert("assword");
    assert.equal(await page.$("ol"), null);
    await fill(page, "Password", PASSWORD);
    await press("Show it");
    assert.deepEqual((await textAt(page, "//ol")).trim().split(/\s+/), words);
    await checkScreen(page, "settings-phrase");
    await press("Hide it");
  });

  test("a Ledger's phrase and a Trezor's come with a warning, and open their own funds", async () => {
    for (const [device, { phrase, root }, ada] of [
      ["Ledger", LEDGER, 21n],
      ["Trezor", TREZOR, 22n],
    ]) {
      await fund(firstAddress(root), ada);
      await startAdding(device, "Restore");
      await choose(page, "The phrase was made by", `A ${device}`);
      await alert("ends the protection");
      if (device === "Ledger") await checkScreen(page, "settings-hardware");
      await fill(page, "Recovery phrase", phrase);
      await press("Continue");
      await expectBalance(ada);
    }
  });

  test("an account is watched from its public key", async () => {
    const watched = accountOf(0, "someone else");
    await fund(watched.address, 33n);
    await startAdding("Watched", "Watch only");
    await fill(page, "Account public key", "xpub1nonsense");
    await press("Watch it");
    await alert("");
    await fill(page, "Account public key", watched.key.to_bech32());
    await press("Watch it");
    await expectBalance(33);
    assert.doesNotMatch(await textAt(page, card("Watched")), /Show the phrase|Add an account/);
  });

  test("the connection test checks the network's magic", async () => {
    await openSetting(page, "Networks");
    await press("Add or change a network", "Preprod");
    await fill(page, "URL", world.devnet.koiosUrl);
    await press("Test the connection");
    await alert("reprod");
    await fillCustomNetwork(page, { url: world.devnet.koiosUrl, service: "Koios" });
    await press("Test the connection");
    await waitForText(page, `(magic ${world.devnet.networkMagic})`);
    await checkScreen(page, "settings-network");
    await press("Use this network", "Use the new server");
    await find(page, `//code[.="${world.devnet.koiosUrl}"]`);
    await expectBalance(33);
  });

  test("the gateway is off until chosen, and the lock timer is kept", async () => {
    const gateway = new URL(world.devnet.koiosUrl).origin;
    await openSetting(page, "Privacy and pictures");
    await press("Choose an IPFS gateway");
    await fill(page, "Gateway URL", "no url");
    await press("Use this gateway");
    await alert("https://");
    await checkScreen(page, "settings-gateway");
    await fill(page, "Gateway URL", gateway);
    await press("Use this gateway");
    await waitForText(page, `On, through ${gateway}`);
    await openSetting(page, "Security and backup");
    await choose(page, "Lock after", "4 hours");
    await openSetting(page, "Privacy and pictures");
    await press("Change or turn off", "Turn off");
    await waitForText(page, "Off. Loupe shows only");
    await openSetting(page, "Security and backup");
    await waitForText(page, "Lock after");
    assert.equal(await page.$eval("main select", (select) => select.value), "240");
  });

  test("a backup shows no phrase and no name", async () => {
    await page.evaluate(() => {
      const create = URL.createObjectURL;
      URL.createObjectURL = (blob) => create((window.saved = blob));
      // The file is read here, and kept out of the machine's downloads.
      HTMLAnchorElement.prototype.click = () => {};
    });
    await press("Save a backup");
    await fill(page, "Password", PASSWORD);
    await press("Save the file", "Done");
    backup = await page.evaluate(() => window.saved.text());
    assert.equal(JSON.parse(backup).loupeBackup, 1);
    assert.doesNotMatch(backup, /abandon|Watched/);
  });

  test("after a change, only the new password unlocks", async () => {
    await press("Change the password");
    await fill(page, "Current password", PASSWORD);
    await fill(page, "New password", NEW_PASSWORD);
    await fill(page, "Repeat the new password", NEW_PASSWORD);
    await checkScreen(page, "settings-password");
    await press("Change it", "Done", "Lock");
    await unlock(page, PASSWORD);
    await alert("assword");
    await unlock(page, NEW_PASSWORD);
    await press("Settings");
  });

  test("a removed wallet comes back from the backup", async () => {
    await remove("Ledger", PASSWORD);
    await alert("assword");
    await checkScreen(page, "settings-remove");
    await fill(page, "Password", NEW_PASSWORD);
    await press("Remove the wallet");
    await find(page, `//h1[.="Settings"][not(${card("Ledger")})]`);
    assert.deepEqual(await walletNames(), ["Daily", "Fresh", "Trezor", "Watched"]);

    await openSetting(page, "Security and backup");
    await press("Restore a backup");
    await restoreBackup(backup.slice(0, -20), PASSWORD);
    await alert("cut short");
    await checkScreen(page, "settings-restore");
    await restoreBackup(backup, PASSWORD);
    await waitForText(page, "The wallet “Ledger”, with 1 account");
    await checkScreen(page, "settings-restored");
    await press("Done", "Wallets and accounts");
    await click(page, "View Account 1", card("Ledger"));
    await expectBalance(21);
  });

  test("a forgotten password leads to restoring from the phrase", async () => {
    await press("Lock", "Forgot your password?");
    await waitForText(page, "two ways back in");
    await checkScreen(page, "settings-forgotten");
    await press("Restore from the phrase");
    await fill(page, "Recovery phrase", PHRASE);
    await press("Continue", "Go on without the keys of 3 wallets", "Continue");
    await finishFirstRun(page, world.settings);
    await find(page, SEARCH_HAS_ENDED);
    await press("Settings", "View Account 4");
    assert.deepEqual(await walletNames(), ["Wallet 1"]);
    await expectBalance(14);
  });

  test("what was set aside can be opened or erased", async () => {
    await openSetting(page, "Security and backup");
    await waitForText(page, "sealed under that password");
    await checkScreen(page, "settings-set-aside");
    await press("Open them");
    await fill(page, "The old password", "not the old password");
    await press("Open");
    await waitForText(page, "opens nothing");
    await checkScreen(page, "settings-set-aside-open");
    await press("Back", "Erase them", "I have the phrase of every wallet that I need");
    await fill(page, "Your present password", PASSWORD);
    await checkScreen(page, "settings-set-aside-erase");
    await press("Erase it", "Wallets and accounts");
    await find(page, card("Wallet 1"));
    assert.deepEqual(await walletNames(), ["Wallet 1"]);
    const keys = await page.evaluate(async () => Object.keys(await chrome.storage.local.get(null)));
    assert.deepEqual(
      keys.filter((key) => key.startsWith("formerProfile")),
      [],
    );
  });

  test("removing the last wallet leads to the first run, which takes a Ledger's phrase", async () => {
    await remove("Wallet 1", PASSWORD);
    await press("Restore a wallet");
    await choose(page, "The phrase was made by", "A Ledger");
    await fill(page, "Recovery phrase", LEDGER.phrase);
    await press("Continue");
    await finishFirstRun(page, world.settings);
    await expectBalance(21);
  });

  test("the first run restores a backup", async () => {
    await remove("Wallet 1", PASSWORD);
    await waitForText(page, "See what you sign");
    await press("Restore a backup");
    await restoreBackup(backup, PASSWORD);
    await expectBalance(33);
    await find(page, card("Daily"));
    assert.deepEqual(await walletNames(), ["Daily", "Fresh", "Ledger", "Trezor", "Watched"]);
  });

  test("a page that the popup hands to a tab opens there", async () => {
    const tab = await world.browser.open(world.browser.urlOf("wallet.html#add-wallet"));
    await waitForText(tab, "One password unlocks all");
    await checkScreen(tab, "settings-add");
    await click(tab, "Back");
    await find(tab, '//h1[.="Settings"]');
  });
}
