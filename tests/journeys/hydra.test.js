import assert from "node:assert/strict";
import { after, test } from "node:test";
import { choose, click, fill, find, textAt, until, waitForText } from "../../scripts/lib/browser-page.ts";
import { pressOk, readBalance } from "../../scripts/lib/browser-playground.ts";
import { approve, approveNext, nextPrompt } from "../../scripts/lib/browser-prompts.ts";
import { startPlayground } from "../../scripts/lib/playground.ts";
import { approveOwn } from "../support/approval.js";
import { ADA, inEachBrowser } from "../support/journey.js";
import { accountOf, STRANGER } from "../support/payments.js";
import { checkScreen } from "../support/screens.js";
import { call } from "../support/site.js";
import { approveForOutcome, entry, fillPayment, notice, refreshUntil, openSetting } from "./wallet-screens.js";

const address = accountOf(0).address.to_bech32();
const GOLD = "ab".repeat(28) + Buffer.from("gold").toString("hex");
const BANNER = /Hydra head ·\s+Café\s+· on Devnet 42/;
const withStatus = (status) => `//*[@data-status="${status}"]`;

inEachBrowser("A Hydra head", (world) => {
  let head, playground;
  after(() => Promise.all([head?.close(), playground?.close()]));

  test("is added only after the user has accepted the risks", async () => {
    const { wallet, devnet } = world;
    devnet.fund(address, { lovelace: 500n * ADA, [GOLD]: 900n });
    devnet.describeToken(GOLD, { name: "Gold", ticker: "GLD", decimals: 2 });
    head = await devnet.startHead({ version: "2.3.0" });
    await openSetting(wallet, "Networks");
    await click(wallet, "Add a head");
    assert.match(await waitForText(wallet, "Before you add a head"), /take or freeze[^]*stall[^]*close the head/);
    await find(wallet, '//button[.="Continue"][@disabled]');
    await checkScreen(wallet, "head-trust");
    await click(wallet, "I trust its operators with what I move in");
    await click(wallet, "Continue");

    await fill(wallet, "Name", "Café");
    await fill(wallet, "URL", devnet.url);
    await click(wallet, "Add the head");
    await find(wallet, '//*[@role="alert"]');
    await checkScreen(wallet, "head-add");
    await fill(wallet, "URL", head.url);
    await click(wallet, "Add the head");
    await click(wallet, "Home");
    assert.match(await textAt(wallet, withStatus("Idle")), /No head is open/);
    assert.match(await textAt(wallet, "//header"), BANNER);
    assert.deepEqual((await textAt(wallet, "//nav")).split(/\s+/), ["Home", "Activity", "Sites", "Settings"]);
    await find(wallet, '//button[.="Move in"][@disabled]');
    await checkScreen(wallet, "head-idle");
  });

  test("takes in ADA and a token", async () => {
    const { wallet } = world;
    head.open();
    head.holdDeposits();
    await refreshUntil(wallet, withStatus("Open"));
    await click(wallet, "Move in");
    await fill(wallet, "ADA", "100");
    await click(wallet, "Add a token");
    await (await find(wallet, `//button[@data-unit="${GOLD}"]`)).click();
    await fill(wallet, "Amount", "2.5");
    await find(wallet, '//button[.="Review"][not(@disabled)]');
    await checkScreen(wallet, "head-move-in");
    await click(wallet, "Review");
    await waitForText(wallet, "Move 100 ADA and 2.5 GLD into the head");
    await find(wallet, '//*[@id="approve"][not(@disabled)]');
    await checkScreen(wallet, "head-deposit-review");
    await approveOwn(wallet);

    await refreshUntil(wallet, "//*[@data-deposit]");
    assert.match(await textAt(wallet, "//*[@data-deposit]"), /100 ADA[^]*Waiting/);
    head.releaseDeposits();
    await refreshUntil(wallet, '//*[@id="balance"][.="100 ADA"]');
    assert.deepEqual(head.balance(address), { lovelace: 100n * ADA, [GOLD]: 250n });
    await checkScreen(wallet, "head-home");
  });

  test("carries a payment from Send, and lists it in Activity", async () => {
    await click(world.wallet, "Send");
    await fill(world.wallet, "Address", STRANGER);
    await fill(world.wallet, "ADA", "7");
    await click(world.wallet, "Review");
    const [id] = await approveOwn(world.wallet, () => waitForText(world.wallet, "It is in the head"));
    assert.equal(head.balance(STRANGER).lovelace, 7n * ADA);
    await click(world.wallet, "Activity");
    assert.match(await textAt(world.wallet, entry(id, "confirmed")), /Sent[^]*−7 ADA/);
    await checkScreen(world.wallet, "head-activity");
  });

  test("carries the playground's payment, under a prompt that names the head", async () => {
    playground = await startPlayground({ devnetUrl: world.devnet.url });
    const page = await world.browser.open(playground.url);
    await pressOk(page, "connect", async () => assert.match(await approveNext(world.browser), BANNER));
    const txId = await pressOk(page, "pay", async () => {
      const prompt = await nextPrompt(world.browser);
      await find(prompt, '//*[@id="approve"][not(@disabled)]');
      await checkScreen(prompt, "head-prompt");
      assert.match(await approve(prompt), BANNER);
    });
    assert.equal(head.balance(STRANGER).lovelace, 17n * ADA);
    assert.equal(world.devnet.isOnChain(txId), false);
    assert.equal(await readBalance(page), head.balance(address).lovelace);
    const onParent = world.devnet.balance(address).lovelace;
    await assert.rejects(pressOk(page, "faucet"), /connected to a Hydra head/);
    assert.equal(world.devnet.balance(address).lovelace, onParent);

    await call(page, "enable");
    await page.evaluate(() => window.api.experimental.on("networkChange", (id) => (window.movedTo = { id })));
    await click(world.wallet, "Sites");
    await choose(world.wallet, "Network", "Devnet", "//main");
    await click(world.wallet, "Move");
    assert.deepEqual(await until("the event", () => page.evaluate(() => window.movedTo)), { id: 0 });
    await find(page, `//*[@id="balance"][@data-lovelace="${onParent}"]`);
  });

  test("pays out to the parent", async () => {
    const { wallet, devnet } = world;
    const before = devnet.balance(address).lovelace;
    await click(wallet, "Home");
    await click(wallet, "Move out");
    await fill(wallet, "ADA", "30");
    await click(wallet, "Review");
    await waitForText(wallet, "Move 30 ADA out of the head");
    await find(wallet, '//*[@id="approve"][not(@disabled)]');
    await checkScreen(wallet, "head-leave-review");
    await approveOwn(wallet);
    await until("the payout", async () => devnet.balance(address).lovelace === before + 30n * ADA);
  });

  test("shows a payment whose reply is lost as in doubt, until the node is back", async (t) => {
    const { wallet } = world;
    const before = head.balance(STRANGER).lovelace;
    let isSent = false;
    const stop = head.intercept(async ({ method, path }, proceed) => {
      if (isSent) return { status: 503, mishap: "lost" };
      isSent = method === "POST" && path === "/transaction";
      return isSent ? { ...(await proceed()), mishap: "lost" } : undefined;
    });
    t.after(stop);
    await fillPayment(wallet, "3");
    await click(wallet, "Review");
    assert.equal(await approveForOutcome(wallet), "It may still arrive");
    await click(wallet, "Open Activity");
    const id = await (await find(wallet, withStatus("inDoubt"))).evaluate(({ dataset }) => dataset.transaction);
    await find(wallet, notice("offline"));
    stop();
    await refreshUntil(wallet, entry(id, "confirmed"));
    assert.equal(head.balance(STRANGER).lovelace, before + 3n * ADA);
    await click(wallet, "Home");
  });

  test("gives back a deposit that it did not take in", async () => {
    const { wallet, devnet } = world;
    head.holdDeposits();
    await click(wallet, "Move in");
    await fill(wallet, "ADA", "20");
    await click(wallet, "Review");
    await approveOwn(wallet);
    const before = devnet.balance(address).lovelace;
    devnet.advanceTime(86_400);
    await refreshUntil(wallet, '//button[.="Recover"]');
    await (await find(wallet, "//*[@data-deposit]")).scrollIntoView();
    await checkScreen(wallet, "head-recover");
    await click(wallet, "Recover");
    await waitForText(wallet, "has paid your deposit back");
    assert.equal(devnet.balance(address).lovelace, before + 20n * ADA);
  });

  test("says when it is closed or its node is down, and is removed with a warning", async () => {
    const { wallet } = world;
    head.closeWithOldSnapshot();
    await refreshUntil(wallet, withStatus("Closed"));
    assert.match(await textAt(wallet, withStatus("Closed")), /Nothing can move.* until .*\d/);
    for (const name of ["Send", "Tidy up", "Move in", "Move out"])
      await find(wallet, `//button[.="${name}"][@disabled]`);
    await checkScreen(wallet, "head-closed");

    await head.close();
    await refreshUntil(wallet, withStatus("unknown"));
    await find(wallet, '//button[.="Move out"][@disabled]');
    await checkScreen(wallet, "head-offline");

    await openSetting(wallet, "Networks");
    await (await find(wallet, '//*[@aria-label="Remove the head Café"]')).scrollIntoView();
    await checkScreen(wallet, "head-settings");
    await click(wallet, "Remove the head Café");
    await waitForText(wallet, "stays in it");
    await checkScreen(wallet, "head-remove");
    await click(wallet, "Remove the head");
    await find(wallet, '//nav[contains(., "Staking")]');
    await find(wallet, '//header[contains(., "Devnet 42")][not(contains(., "Hydra"))]');
  });
});
