import assert from "node:assert/strict";
import { test } from "node:test";
import { choose, click, find, textAt, until, waitForText } from "../../scripts/lib/browser-page.ts";
import {
  approve,
  approveNext,
  closeNext,
  decline,
  declineNext,
  nextPrompt,
  openPrompts,
} from "../../scripts/lib/browser-prompts.ts";
import { unlock } from "../../scripts/lib/browser-wallet.ts";
import { stopBackground } from "../support/background.js";
import { ADA, inEachBrowser, PASSWORD } from "../support/journey.js";
import { accountOf, payment, textSignedBy } from "../support/payments.js";
import { answered, call, codeOf, hexOf } from "../support/site.js";
import { openSetting } from "./wallet-screens.js";

const account = accountOf(0);
const address = account.address.to_hex();

const readUnlocked = (wallet) =>
  wallet.evaluate(async () => JSON.parse((await chrome.storage.session.get("unlocked")).unlocked ?? "null"));

/** Stands in for waiting: the stored deadline is moved into the past, for a new background to read. */
async function passDeadline({ wallet, browser }) {
  const wake = () => wallet.evaluate(() => chrome.runtime.sendMessage({ from: "screen", request: { type: "status" } }));
  // A fresh background has no write under way that could undo this one, and holds the old deadline in memory.
  await stopBackground(browser);
  await wake();
  const unlocked = JSON.stringify({ ...(await readUnlocked(wallet)), locksAtMs: Date.now() });
  await wallet.evaluate((unlocked) => chrome.storage.session.set({ unlocked }), unlocked);
  // The open screen answers that change with a request, which should not be what wakes the next background.
  await wake();
  await stopBackground(browser);
}

inEachBrowser("Prompts and the lock", (world) => {
  let page, tx;

  test("closing each prompt is a refusal with its code", async () => {
    const closed = (...args) => answered(codeOf(...args), closeNext(world.browser));
    assert.equal(await closed(await world.visit(), "enable"), -3);

    world.devnet.fund(address, { lovelace: 100n * ADA });
    page = await world.connect();
    tx = payment((await call(page, "getUtxos"))[0]);
    assert.equal(await closed(page, "signTx", tx.cbor), 2);
    assert.equal(await closed(page, "signTxs", [{ cbor: tx.cbor }, { cbor: payment(tx.change).cbor }]), 2);
    assert.equal(await closed(page, "signData", address, hexOf("hello")), 3);
  });

  test("prompts open one at a time, in order, and a site may have only eight waiting", async () => {
    const other = await world.connect();
    await page.evaluate((address) => {
      const ask = (index) => window.api.signData(address, `3${index}`).catch((error) => error);
      window.asked = Array.from({ length: 9 }, (_, index) => ask(index));
    }, address);
    const overLimit = await page.evaluate(() => Promise.race(window.asked));
    assert.equal(overLimit.code, -1);
    assert.match(overLimit.info, /limit of 8/);

    const last = codeOf(other, "signData", address, hexOf("another site"));
    const shown = [];
    while (shown.length < 9) {
      const prompt = await nextPrompt(world.browser);
      shown.push(await textAt(prompt, "//pre"));
      assert.deepEqual(await openPrompts(world.browser), [prompt]);
      await decline(prompt);
    }
    assert.deepEqual(shown, [..."01234567", "another site"]);
    const codes = await page.evaluate(async () => (await Promise.all(window.asked)).map(({ code }) => code));
    assert.deepEqual([...codes, await last], [...Array(8).fill(3), -1, 3]);
  });

  test("a site's message stays text", async () => {
    const markup = '<img src="x"><button id="approve">Sign</button>';
    const signing = codeOf(page, "signData", address, hexOf(markup));
    const prompt = await nextPrompt(world.browser);
    assert.equal(await textAt(prompt, "//pre"), markup);
    await answered(signing, decline(prompt));
  });

  test("the origin and the net effect are in view, and gaining focus disables approving", async () => {
    const signing = codeOf(page, "signTx", tx.cbor);
    const prompt = await nextPrompt(world.browser);
    await find(prompt, '//*[@id="approve"][not(@disabled)]');
    const seen = await prompt.evaluate(async () => {
      const bottomOf = (selector) => document.querySelector(selector).getBoundingClientRect().bottom;
      window.dispatchEvent(new Event("focus"));
      await new Promise((resolve) => setTimeout(resolve));
      return {
        inView: Math.max(bottomOf("#origin"), bottomOf(".net-effect")) <= bottomOf("main"),
        disabled: document.querySelector("#approve").disabled,
      };
    });
    assert.deepEqual(seen, { inView: true, disabled: true });
    await answered(signing, decline(prompt));
  });

  test("a danger needs a second step", async () => {
    const signing = call(page, "signTx", payment(tx.change).cbor, true);
    const prompt = await nextPrompt(world.browser);
    await find(prompt, '//main//*[@class="notice danger"]');
    await waitForText(prompt, "These figures leave out funds that Loupe cannot find");
    await click(prompt, "I understand the danger");
    await find(prompt, '//*[@id="approve"][not(@disabled)]');
    await click(prompt, "I understand the danger");
    await find(prompt, '//*[@id="approve"][@disabled]');
    await click(prompt, "I understand the danger");
    assert.equal(await answered(signing, approve(prompt)), "a0");
  });

  test("the account key has a consent of its own", async () => {
    const wanted = { extensions: [{ cip: 104 }] };
    const site = await world.connect(wanted);
    assert.equal(await answered(codeOf(site, "cip104.getAccountPub"), declineNext(world.browser)), -3);
    assert.equal(await answered(codeOf(site, "cip104.getAccountPub"), closeNext(world.browser)), -3);
    const [key, shown] = await Promise.all([call(site, "cip104.getAccountPub"), approveNext(world.browser)]);
    assert.match(shown, /addresses and history .* for ever/);
    assert.equal(key, `5840${account.key.to_hex()}`);
    assert.equal(await call(site, "cip104.getAccountPub"), key);
  });

  test("while locked, a connected site can enable, read and be declined, and a new one must wait", async () => {
    const site = await world.connect();
    await click(world.wallet, "Lock");
    await waitForText(world.wallet, "Loupe is locked");
    const refused = codeOf(await world.visit(), "enable");
    const prompt = await nextPrompt(world.browser);
    await waitForText(prompt, "Unlock to see the request");
    assert.equal(await prompt.$("#approve"), null);
    assert.equal(await answered(refused, decline(prompt)), -3);
    await call(site, "enable");
    assert.equal((await call(site, "getUtxos")).length, 1);
    assert.equal(await answered(codeOf(site, "signTx", tx.cbor), declineNext(world.browser)), 2);
  });

  test("a wrong password says so, and the right one leads on to the request", async () => {
    const signing = call(page, "signData", address, hexOf("hello"));
    const prompt = await nextPrompt(world.browser);
    await unlock(prompt, "not the password");
    assert.match(await textAt(prompt, '//*[@role="alert"]'), /password/i);
    assert.equal(await prompt.$("#approve"), null);
    await unlock(prompt, PASSWORD);
    assert.equal(textSignedBy(account.payment, await answered(signing, approve(prompt))), "hello");
    await find(world.wallet, "//nav");
  });

  test("the lock timer is set as chosen, and its alarm erases the key", async () => {
    await openSetting(world.wallet, "Security and backup");
    const earliest = Date.now() + 60_000;
    await choose(world.wallet, "Lock after", "1 minute");
    const deadline = await until("the new deadline", async () => {
      const { locksAtMs } = await readUnlocked(world.wallet);
      return locksAtMs <= Date.now() + 60_000 && locksAtMs;
    });
    assert.ok(deadline >= earliest);
    // The alarm that wipes the first run's draft may not have rung yet.
    const all = await world.wallet.evaluate(() => chrome.alarms.getAll());
    const alarms = all.filter(({ name }) => name !== "phraseDrafts");
    assert.deepEqual(
      alarms.map(({ scheduledTime }) => Math.round(scheduledTime)),
      [deadline],
    );

    await passDeadline(world);
    await world.wallet.evaluate((name) => chrome.alarms.create(name, { when: Date.now() }), alarms[0].name);
    await waitForText(world.wallet, "Loupe is locked");
    assert.equal(await readUnlocked(world.wallet), null);
  });

  test("past the deadline nothing is signed, even if the alarm has not rung", async () => {
    await unlock(world.wallet, PASSWORD);
    await find(world.wallet, "//nav");
    await passDeadline(world);
    const signing = codeOf(page, "signData", address, "00");
    const prompt = await nextPrompt(world.browser);
    await waitForText(prompt, "Unlock to see the request");
    assert.equal(await answered(signing, decline(prompt)), 3);
  });
});
