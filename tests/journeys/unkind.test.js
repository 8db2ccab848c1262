import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { UNKIND } from "../../devnet/index.ts";
import { click, find, textAt, waitForText } from "../../scripts/lib/browser-page.ts";
import { approve, approveNext, nextPrompt, readReview } from "../../scripts/lib/browser-prompts.ts";
import { openWallet, restoreWallet, unlock } from "../../scripts/lib/browser-wallet.ts";
import { approveOwn } from "../support/approval.js";
import { stopBackground } from "../support/background.js";
import { ADA, inEachBrowser, PASSWORD } from "../support/journey.js";
import { bech32Of, own } from "../support/keys.js";
import { accountOf, payment, STRANGER, textSignedBy, withWitnesses } from "../support/payments.js";
import { checkScreen } from "../support/screens.js";
import { answered, call, codeOf, hexOf } from "../support/site.js";
import { approveForOutcome, balanceOf, entry, fillPayment, has, notice, refreshUntil } from "./wallet-screens.js";

const ADDRESSES = Array.from({ length: 60 }, (_, index) => own.address(own.external(index)));
const COIN = "a1".repeat(28) + hexOf("coin");
const REQUESTS_TO_FIRST_BALANCE = 12;
const INTERNAL_ERROR = -2;
const AGE = /read (under a minute|\d+ minutes?) ago/i;

/** Keeps back every request after the first `count`, until `allow` raises that. */
function ration(devnet, count) {
  let [seen, waiting] = [0, []];
  devnet.intercept(async ({ method }) => {
    if (method === "OPTIONS") return;
    const turn = ++seen;
    while (turn > count) await new Promise((resolve) => waiting.push(resolve));
  });
  return function allow(more) {
    count = more;
    waiting.splice(0).forEach((wake) => wake());
  };
}

function declareTests(world) {
  let site, unspent, doubted;
  const mint = (count) => Array.from({ length: count }, () => world.devnet.mintBlock());
  const letServersCatchUp = () => mint(Math.max(...UNKIND.lag));
  const paid = () => world.devnet.balance(STRANGER).lovelace;
  const held = () => ADDRESSES.reduce((sum, address) => sum + world.devnet.balance(address).lovelace, 0n);

  async function send(ada) {
    await fillPayment(world.wallet, ada);
    await click(world.wallet, "Review");
    const [id] = await approveOwn(world.wallet);
    await click(world.wallet, "Activity");
    return id;
  }

  test("a restore of 60 addresses shows a balance within 12 requests, and then its progress", async (t) => {
    const { devnet, wallet, settings } = world;
    // Before the block that pays it, so that every server that has the token has its name.
    devnet.describeToken(COIN, { name: "Harbour Coin", ticker: "HRB", decimals: 2 });
    devnet.fundOutputs(ADDRESSES.map((address) => ({ address, assets: { lovelace: 20n * ADA } })));
    devnet.fund(ADDRESSES[0], { lovelace: 2n * ADA, [COIN]: 1250n });
    devnet.setConditions(UNKIND);
    letServersCatchUp();
    const allow = ration(devnet, REQUESTS_TO_FIRST_BALANCE);
    t.after(() => allow(Infinity));

    // Under this name Loupe takes it for a remote backend, and spares its quota.
    await restoreWallet(wallet, { ...settings, url: settings.url.replace("127.0.0.1", "devnet.test") });
    assert.match(await textAt(wallet, '//*[@data-partial="true"]'), /so far[^]*1,202 ADA[^]*Still being checked/);
    allow(70);
    await find(wallet, '//label[contains(., "Checking your addresses")]/progress[@value > 0]');
    await checkScreen(wallet, "home-restoring");
    allow(Infinity);
    await find(wallet, balanceOf(held()));
    await find(wallet, `//li[@data-unit="${COIN}"][contains(., "HRB")][contains(., "12.5")]`);
    await find(wallet, '//main[not(.//progress)][not(contains(., "other accounts"))]');
  });

  test("a dApp connects and pays", async () => {
    site = await world.connect();
    const utxos = (await call(site, "getUtxos")).filter((utxo) => !utxo.includes(COIN.slice(0, 56)));
    const tx = payment(utxos[0]);
    const witnesses = await answered(call(site, "signTx", tx.cbor), approveNext(world.browser));
    assert.equal(await call(site, "submitTx", withWitnesses(tx, witnesses)), tx.id);
    letServersCatchUp();
    await click(world.wallet, "Activity");
    await refreshUntil(world.wallet, entry(tx.id, "confirmed"));
    assert.equal(paid(), 2n * ADA);
  });

  test("a payment that the network drops is sent again, and Activity says so", async () => {
    const { devnet, wallet } = world;
    devnet.setConditions({ dropNext: 1 });
    const id = await send("7");
    assert.match(await textAt(wallet, entry(id, "pending")), /Waiting/);
    devnet.holdBlocks();
    mint(9);
    assert.deepEqual(devnet.mempool(), []);
    await refreshUntil(wallet, `${entry(id, "pending")}[contains(., "sent the same transaction again")]`);
    await checkScreen(wallet, "activity-sent-again");
    devnet.releaseBlocks();
    letServersCatchUp();
    await refreshUntil(wallet, entry(id, "confirmed"));
    assert.equal(paid(), 9n * ADA);
  });

  test("a dropped payment can be cancelled, and then reads as having moved nothing", async () => {
    const { devnet, wallet } = world;
    devnet.setConditions({ dropNext: 1 });
    const id = await send("11");
    await (await find(wallet, `${entry(id, "pending")}//summary`)).click();
    await click(wallet, "Cancel this transaction");
    await waitForText(wallet, "Cancels the earlier transaction");
    await find(wallet, '//*[@id="approve"][not(@disabled)]');
    await checkScreen(wallet, "cancel-review");
    const [cancellation] = await approveOwn(wallet);
    letServersCatchUp();
    await refreshUntil(wallet, `${entry(cancellation, "confirmed")}/..${entry(id, "failed")}`);
    await (await find(wallet, `${entry(id)}//summary`)).click();
    const shown = await textAt(wallet, `${entry(id)}[contains(., "Would have left")]`);
    assert.match(shown, /Failed[^]*Nothing moved[^]*It was cancelled/);
    assert.doesNotMatch(shown, /−/);
    await checkScreen(wallet, "activity-failed");
    await click(wallet, "Dismiss");
    await find(wallet, `//main[not(.${entry(id)})]`);
    assert.equal(paid(), 9n * ADA);
  });

  test("a payment whose reply is lost with the backend is in doubt", async (t) => {
    const { devnet, wallet } = world;
    const loseReply = ({ method, path }, proceed) => {
      if (method !== "POST" || !path.endsWith("/tx/submit")) return undefined;
      devnet.setConditions({ down: true });
      return { ...proceed(), mishap: "lost" };
    };
    t.after(devnet.intercept(loseReply));
    const before = await call(site, "getUtxos");
    await fillPayment(wallet, "13");
    await click(wallet, "Review");
    assert.equal(await approveForOutcome(wallet), "It may still arrive");
    await checkScreen(wallet, "send-in-doubt");
    await click(wallet, "Open Activity");
    const row = await find(wallet, '//li[@data-status="inDoubt"][contains(., "Do not make the payment again")]');
    doubted = await row.evaluate(({ dataset }) => dataset.transaction);
    assert.ok(devnet.isOnChain(doubted));
    unspent = before.find((utxo) => {
      const hasOnlyItsFirst = (address) => devnet.balance(address).lovelace === 20n * ADA && utxo.includes(address);
      return ADDRESSES.some(hasOnlyItsFirst);
    });
  });

  test("with no backend, a site gets no balance, but has addresses and signatures", async () => {
    const { browser } = world;
    assert.equal(await codeOf(site, "getBalance"), INTERNAL_ERROR);
    await stopBackground(browser);
    assert.equal(await codeOf(site, "getBalance"), INTERNAL_ERROR);
    assert.deepEqual((await call(site, "getUsedAddresses")).toSorted(), ADDRESSES.toSorted());
    const signature = await answered(call(site, "signData", ADDRESSES[0], hexOf("offline")), approveNext(browser));
    assert.equal(textSignedBy(accountOf(0).payment, signature), "offline");

    const tx = payment(unspent, 3n * ADA);
    async function readAndApprove() {
      const prompt = await nextPrompt(browser);
      assert.deepEqual(await readReview(prompt), { net: { lovelace: -3_200_000n }, warnings: ["offline"] });
      await approve(prompt);
    }
    assert.notEqual(withWitnesses(tx, await answered(call(site, "signTx", tx.cbor), readAndApprove())), tx.cbor);
  });

  test("after a restart with no backend, the screens open from the cache and say their age", async () => {
    await world.browser.restart();
    const wallet = (world.wallet = await openWallet(world.browser));
    await unlock(wallet, PASSWORD);
    async function saysItsAge(name) {
      const said = await textAt(wallet, notice("offline"));
      assert.match(said, /^Loupe cannot reach the network\./);
      assert.match(said, AGE);
      assert.doesNotMatch(said, /fetch|Blockfrost/i);
      await checkScreen(wallet, `offline-${name}`);
    }
    await saysItsAge("home");
    await find(wallet, balanceOf(held() + 13n * ADA + feeOf(doubted)));
    assert.match(await textAt(wallet, `//li[@data-unit="${COIN}"]`), /^Harbour Coin\s+HRB\s+12\.5$/);

    await click(wallet, "Receive");
    await saysItsAge("receive");
    await waitForText(wallet, bech32Of(ADDRESSES[0]));
    await waitForText(wallet, "Used addresses (60)");
    await click(wallet, "Back");

    await click(wallet, "Send");
    await click(wallet, "Add a token");
    await (await find(wallet, `//button[@data-unit="${COIN}"][contains(., "12.5")]`)).click();
    await find(wallet, `//*[@data-draft]//*[@data-unit="${COIN}"]`);
    await saysItsAge("send");
    await click(wallet, "Back");

    await click(wallet, "Open Activity", notice("in-doubt"));
    await saysItsAge("activity");
    await find(wallet, entry(doubted, "inDoubt"));
    assert.equal((await wallet.$$("li[data-status=confirmed]")).length, 5);
  });

  const feeOf = (id) => BigInt(CSL.Transaction.from_hex(world.devnet.txCbor(id)).body().fee().to_str());

  test("once the backend is back, the balance is right and nothing was paid twice", async () => {
    const { devnet, wallet } = world;
    devnet.setConditions({ down: false });
    // Enough for anything that Loupe still thought unsent to be sent again.
    mint(9);
    await click(wallet, "Try again");
    await refreshUntil(wallet, entry(doubted, "confirmed"));
    await click(wallet, "Home");
    await find(wallet, balanceOf(held()));
    assert.equal(await has(wallet, `${notice("in-doubt")} | ${notice("offline")}`), false);
    assert.equal(paid(), 22n * ADA);
    assert.deepEqual(devnet.mempool(), []);
  });
}

inEachBrowser("On an unkind network", declareTests, { restore: false });
