import assert from "node:assert/strict";
import { test } from "node:test";
import { click, fill, find, textAt, waitForText } from "../../scripts/lib/browser-page.ts";
import { approve, closeNext, nextPrompt, openPrompts } from "../../scripts/lib/browser-prompts.ts";
import {
  confirmPhrase,
  fillCustomNetwork,
  restoreWallet,
  setPassword,
  writePhraseDown,
} from "../../scripts/lib/browser-wallet.ts";
import { inEachBrowser, PASSWORD, PHRASE } from "../support/journey.js";
import { accountOf } from "../support/payments.js";
import { answered, call, codeOf } from "../support/site.js";

const alertOn = (page, text = "") => textAt(page, `//*[@role="alert"][contains(., "${text}")]`);

inEachBrowser(
  "Creating a wallet",
  (world) => {
    let words;

    test("the popup leaves the first run to a tab", async () => {
      const popup = await world.browser.open(world.browser.urlOf("popup.html"));
      assert.doesNotMatch(await waitForText(popup, "Get started"), /Create a new wallet/);
    });

    test("the phrase must be confirmed", async () => {
      words = await writePhraseDown(world.wallet);
      assert.equal(words.length, 24);
      await confirmPhrase(world.wallet, Array(24).fill("mistake1"));
      assert.match(await alertOn(world.wallet), /Word \d does not match/);
      await confirmPhrase(world.wallet, words);
    });

    test("a weak or mistyped password is refused", async () => {
      await setPassword(world.wallet, "abc");
      assert.match(await alertOn(world.wallet), /password/i);
      await setPassword(world.wallet, PASSWORD, `${PASSWORD}!`);
      await alertOn(world.wallet, "differ");
      await setPassword(world.wallet, PASSWORD);
    });

    test("no network is preselected, and one that does not answer is refused", async () => {
      await find(world.wallet, '//button[.="Finish"][@disabled]');
      assert.equal(await world.wallet.$$eval(":checked", (all) => all.length), 0);
      await fillCustomNetwork(world.wallet, { url: await world.site() });
      await click(world.wallet, "Finish");
      await alertOn(world.wallet);
    });

    test("ends at an empty wallet, with neither phrase nor password in storage", async () => {
      await fillCustomNetwork(world.wallet, world.settings);
      await click(world.wallet, "Finish");
      assert.equal(await textAt(world.wallet, '//*[@id="balance"]'), "0 ADA");
      assert.match(await textAt(world.wallet, "//code"), /^addr_test1/);
      const stored = await world.wallet.evaluate(async () =>
        JSON.stringify([await chrome.storage.local.get(null), await chrome.storage.session.get(null)]),
      );
      assert.ok(stored.includes(world.settings.url));
      assert.ok(!stored.includes(words.slice(0, 2).join(" ")) && !stored.includes(PASSWORD));
    });
  },
  { restore: false },
);

inEachBrowser(
  "Before there is a wallet",
  (world) => {
    test("restoring says what is wrong with a phrase, and that Byron-era funds are not shown", async () => {
      await click(world.wallet, "Restore a wallet");
      await waitForText(world.wallet, "Byron-era");
      const faults = {
        11: "abandon ".repeat(11),
        12: PHRASE.replace("about", "qqqq"),
        checksum: "abandon ".repeat(12),
      };
      let previous;
      for (const [named, phrase] of Object.entries(faults)) {
        await fill(world.wallet, "Recovery phrase", phrase);
        await click(world.wallet, "Continue");
        previous = await textAt(world.wallet, `//*[@role="alert"][normalize-space()!="${previous}"]`);
        assert.ok(previous.includes(named), previous);
        assert.doesNotMatch(previous, /abandon|qqqq/);
      }
    });

    test("closing the first run that enable opened is Refused", async () => {
      const page = await world.visit();
      assert.equal(await call(page, "isEnabled"), false);
      assert.equal(await answered(codeOf(page, "enable"), closeNext(world.browser)), -3);
    });

    test("enable opens the first run, then asks in the same window", async () => {
      const page = await world.visit();
      const pasted = PHRASE.split(" ")
        .map((word, index) => `${index + 1}. ${word.toUpperCase()}`)
        .join("\n");
      const enabling = call(page, "enable");
      const prompt = await nextPrompt(world.browser);
      await restoreWallet(prompt, { ...world.settings, phrase: pasted, passphrase: "second factor" });
      assert.deepEqual(await openPrompts(world.browser), [prompt]);
      assert.equal(await call(page, "isEnabled"), false);
      await answered(enabling, approve(prompt));
      assert.equal(await call(page, "getChangeAddress"), accountOf(0, "second factor").address.to_hex());
    });
  },
  { restore: false },
);
