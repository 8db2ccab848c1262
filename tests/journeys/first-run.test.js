import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { click, fill, find, textAt, until, waitForText } from "../../scripts/lib/browser-page.ts";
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
import { checkScreen } from "../support/screens.js";
import { answered, call, codeOf } from "../support/site.js";
import {
  alertOn,
  goBack,
  inSession,
  reload,
  shownWords,
  tabOpenedBy,
  untilDraftIsWiped,
  untilSessionHas,
} from "./phrase-screens.js";

inEachBrowser(
  "Creating a wallet",
  (world) => {
    let words;

    test("the popup leaves the first run to a tab", async () => {
      const popup = await world.browser.open(world.browser.urlOf("popup.html"));
      assert.doesNotMatch(await waitForText(popup, "Get started"), /Create a new wallet/);
    });

    test("the privacy policy can be read first, and is the one in the docs", async () => {
      await waitForText(world.wallet, "have a pen and paper ready");
      await checkScreen(world.wallet, "first-run-welcome");
      await click(world.wallet, "Privacy policy");
      await waitForText(world.wallet, "Limited Use");
      const plain = (text) =>
        text
          .replace(/^(#+|-) |\*\*/gm, "")
          .replace(/\s+/g, " ")
          .trim();
      const policy = readFileSync(new URL("../../docs/privacy.md", import.meta.url), "utf8");
      assert.equal(plain(await textAt(world.wallet, "//main")), plain(policy));
      await checkScreen(world.wallet, "first-run-privacy");
      await goBack(world.wallet);
    });

    test("the phrase stays the same through Back and a reload, and no step can be skipped", async () => {
      const page = world.wallet;
      words = await writePhraseDown(page);
      assert.equal(words.length, 24);
      await waitForText(page, "Confirm your phrase");
      await goBack(page);
      await reload(page);
      assert.deepEqual(await shownWords(page), words);
      await checkScreen(page, "first-run-write");
      await click(page, "Back");
      await click(page, "Create a new wallet");
      assert.deepEqual(await shownWords(page), words);

      await page.evaluate(() => void (location.hash = "#setup/create/network"));
      await waitForText(page, "Confirm your phrase");
      const lasting = await page.evaluate(async () =>
        JSON.stringify([
          location.href,
          history.state,
          localStorage,
          sessionStorage,
          await chrome.storage.local.get(null),
        ]),
      );
      assert.ok(!lasting.includes(words.slice(0, 2).join(" ")));
    });

    test("the phrase must be confirmed", async () => {
      await confirmPhrase(world.wallet, Array(24).fill("mistake1"));
      assert.match(await alertOn(world.wallet), /Word \d does not match/);
      await checkScreen(world.wallet, "first-run-confirm");
      await confirmPhrase(world.wallet, words);
    });

    test("a short or mistyped password is refused, and a weak one gets a warning", async () => {
      const page = world.wallet;
      await setPassword(page, "abc");
      assert.match(await alertOn(page), /at least 8/);
      await setPassword(page, PASSWORD, `${PASSWORD}!`);
      await alertOn(page, "differ");
      await fill(page, "Password", "P@ssw0rd2024");
      await find(page, '//*[@data-code="weak-password"][contains(., "very common")]');
      await click(page, "Reveal: Password");
      assert.equal(await page.$eval("main input[type=text]", (field) => field.value), "P@ssw0rd2024");
      await checkScreen(page, "first-run-password");
      await setPassword(page, "P@ssw0rd2024");
      await waitForText(page, "Choose a network");
    });

    test("the password is never kept, so a reload asks for it again", async () => {
      const page = world.wallet;
      assert.ok(!(await inSession(page)).includes("P@ssw0rd2024"));
      await reload(page);
      await waitForText(page, "Set a password");
      await setPassword(page, PASSWORD);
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
      await untilDraftIsWiped(world.wallet);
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

    test("words are suggested, and taken by keyboard or by a click", async () => {
      const page = world.wallet;
      const typed = () => page.$eval("textarea", (field) => field.value);
      await fill(page, "Recovery phrase", "aban");
      await find(page, '//button[.="abandon"][@aria-current="true"]');
      await page.keyboard.press("Enter");
      await page.keyboard.type("ab");
      await find(page, '//button[.="ability"]');
      await page.keyboard.press("ArrowDown");
      await checkScreen(page, "first-run-restore");
      await page.keyboard.press("Enter");
      await page.keyboard.type("zo");
      await click(page, "zoo");
      await page.keyboard.type("qq");
      await waitForText(page, "No recovery word starts like that");
      assert.equal(await typed(), "abandon ability zoo qq");

      await untilSessionHas(page, "zoo qq");
      await reload(page);
      await waitForText(page, "4 words so far");
      assert.equal(await typed(), "abandon ability zoo qq");
    });

    test("a passphrase is not kept, and a reload does not go on without it", async () => {
      const page = world.wallet;
      await fill(page, "Recovery phrase", PHRASE);
      await click(page, "My phrase has a passphrase");
      await fill(page, "Passphrase", "second factor");
      await click(page, "Continue");
      await waitForText(page, "Set a password");
      await untilSessionHas(page, 'isChecked\\":true');
      assert.ok(!(await inSession(page)).includes("second factor"));
      await reload(page);
      await waitForText(page, "Your passphrase was not kept");
      await click(page, "Back");
      await until("the typed phrase to go", async () => !(await inSession(page)).includes("abandon"));
    });

    test("closing the first run that enable opened is Refused", async () => {
      const page = await world.visit();
      assert.equal(await call(page, "isEnabled"), false);
      assert.equal(await answered(codeOf(page, "enable"), closeNext(world.browser)), -3);
    });

    test("enable offers the first run in a tab, then asks in its own window", async () => {
      const page = await world.visit();
      const pasted = PHRASE.split(" ")
        .map((word, index) => `${index + 1}. ${word.toUpperCase()}`)
        .join("\n");
      const enabling = call(page, "enable");
      const prompt = await nextPrompt(world.browser);
      await checkScreen(prompt, "first-run-prompt");
      const tab = await tabOpenedBy(world.browser, () => click(prompt, "Get started"));
      await restoreWallet(tab, { ...world.settings, phrase: pasted, passphrase: "second factor" });
      assert.deepEqual(await openPrompts(world.browser), [prompt]);
      assert.equal(await call(page, "isEnabled"), false);
      await answered(enabling, approve(prompt));
      assert.equal(await call(page, "getChangeAddress"), accountOf(0, "second factor").address.to_hex());
    });
  },
  { restore: false },
);
