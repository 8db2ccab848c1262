import assert from "node:assert/strict";
import { test } from "node:test";
import { encode, fromHex, hashHex } from "../../devnet/ledger/cbor.ts";
import { choose, click, fill, find, textAt, until, waitForText } from "../../scripts/lib/browser-page.ts";
import { approveNext } from "../../scripts/lib/browser-prompts.ts";
import { readCsv, sumsOf } from "../everyday/activity.js";
import { placeOrder } from "../everyday/orders.js";
import { stranger } from "../everyday/wallet.js";
import { ADA, inEachBrowser } from "../support/journey.js";
import { bech32Of, own, reward } from "../support/keys.js";
import { FILL } from "../support/orders.js";
import { FEE, payment, STRANGER, withWitnesses } from "../support/payments.js";
import { checkScreen } from "../support/screens.js";
import { answered, call } from "../support/site.js";
import { fund, numbered, signed, spend } from "../support/transactions.js";
import { entry, notice, refreshUntil } from "./wallet-screens.js";

const ADDRESS = bech32Of(own.address());
const STAKE = reward(own.stake());
const unitOf = (name, policy = "a1") => policy.repeat(28) + Buffer.from(name).toString("hex");
const [COIN, FORMULA, FAKE] = [unitOf("coin"), unitOf("=1+1"), unitOf("fake", "a2")];

const open = async (page, xpath) => (await find(page, `${xpath}//summary`)).click();
const countRows = (page) => page.$$eval("li[data-kind]", (all) => all.length);
const waitForRows = (page, count) => until(`${count} rows`, async () => (await countRows(page)) === count);

function withNote(note) {
  const auxiliary = numbered({ 674: new Map([["msg", [note]]]) });
  return { auxiliary, fields: { 7: fromHex(hashHex(encode(auxiliary), 32)) } };
}

inEachBrowser("Activity", (world) => {
  test("an empty account says so", async () => {
    await click(world.wallet, "Activity");
    await waitForText(world.wallet, "No transactions yet");
  });

  test("Activity pages through transactions, with a pending payment's details", async () => {
    const { devnet, wallet } = world;
    devnet.fund(ADDRESS, { lovelace: 1_234_567n * ADA, [COIN]: 9_000_000_000_123_456n, [FORMULA]: 3n });
    devnet.describeToken(COIN, { name: "Harbour Coin", ticker: "HRB", decimals: 6 });
    await click(wallet, "Home");
    const site = await world.connect();
    for (let count = 0; count < 20; count++) devnet.fund(ADDRESS, { lovelace: 10n * ADA });
    const utxos = await until("the payments", async () => {
      const all = await call(site, "getUtxos");
      return all.length === 21 && all;
    });
    const tx = payment(utxos.find((utxo) => !utxo.includes("a1".repeat(28))));
    const witnesses = await answered(call(site, "signTx", tx.cbor), approveNext(world.browser));
    devnet.holdBlocks();
    await call(site, "submitTx", withWitnesses(tx, witnesses));
    await click(wallet, "Activity");
    await open(wallet, entry(tx.id));
    await waitForText(wallet, STRANGER);
    assert.match(await textAt(wallet, entry(tx.id)), /Sent\s+Waiting\s+−2\.20* ADA[^]*Fee\s+0\.20* ADA/);
    assert.equal(await countRows(wallet), 20);
    await checkScreen(wallet, "activity");
    devnet.releaseBlocks();
    await click(wallet, "Refresh");
    await find(wallet, `${entry(tx.id)}[@data-status="confirmed"]`);
    assert.equal(devnet.balance(STRANGER).lovelace, 2n * ADA);
    await click(wallet, "Next");
    await waitForRows(wallet, 2);
    await waitForText(wallet, "+1,234,567 ADA");
  });

  test("a search and the filters reach beyond the page, and name a contact", async () => {
    const { devnet, wallet } = world;
    devnet.endEpoch();
    devnet.endEpoch();
    devnet.setRewards(STAKE, 41_200_000n);
    const contact = { type: "saveContact", name: "Corner café", address: STRANGER };
    await wallet.evaluate((request) => chrome.runtime.sendMessage({ from: "screen", request }), contact);
    await click(wallet, "Previous");
    await refreshUntil(wallet, '//li[@data-kind="reward"][contains(., "+41.2 ADA")]');
    await checkScreen(wallet, "activity-days");

    await fill(wallet, "Search", "hrb");
    await waitForText(wallet, "1 found in the whole history");
    await waitForText(wallet, "+1,234,567 ADA");
    await checkScreen(wallet, "activity-search");
    await choose(wallet, "Direction", "Going out");
    await waitForText(wallet, "Nothing matches");
    await fill(wallet, "Search", "cafe");
    await waitForText(wallet, "Sent to Corner café");
    await click(wallet, "Clear");
    await choose(wallet, "Kind", "Rewards");
    await waitForRows(wallet, 1);
    await find(wallet, '//li[@data-kind="reward"]');
    await click(wallet, "Clear");
  });

  test("an export can be stopped, and then adds up to the ledger's balance and has no formula", async () => {
    const { devnet, wallet } = world;
    await wallet.evaluate(() => {
      globalThis.saved = [];
      URL.createObjectURL = (blob) => (globalThis.saved.push(blob), "#");
      HTMLAnchorElement.prototype.click = () => undefined;
    });
    let letThrough;
    const held = new Promise((resolve) => (letThrough = resolve));
    const release = devnet.intercept((_, proceed) => held.then(() => proceed()));
    await click(wallet, "Export CSV");
    await waitForText(wallet, "Keep this window open");
    await click(wallet, "Stop");
    letThrough();
    release();

    await click(wallet, "Export CSV");
    await find(wallet, notice("exported"));
    await checkScreen(wallet, "activity-exported");
    assert.equal(await wallet.evaluate(() => globalThis.saved.length), 1);
    const csv = await wallet.evaluate(() => globalThis.saved[0].text());
    // A blob's text leaves the byte-order mark out.
    const rows = readCsv(`\ufeff${csv}`);
    const [{ ADA: lovelace, ...tokens }, ledger] = [sumsOf(rows), devnet.balance(ADDRESS)];
    assert.equal(rows.filter(({ Asset }) => Asset === "ADA").length, 23);
    assert.equal(lovelace, ledger.lovelace + devnet.account(STAKE).rewards);
    assert.deepEqual(new Set(Object.values(tokens)), new Set([ledger[COIN], ledger[FORMULA]]));
    assert.equal(BigInt(rows.find(({ Kind }) => Kind === "sent")["Fee (ADA)"] * 1e6), FEE);
    assert.match(csv, /,"“=1\+1” \(unverified, asset1/);
  });

  test("a swap waits, and then shows what came", async () => {
    const { devnet, wallet } = world;
    const order = placeOrder(devnet, { unit: COIN, least: 1_912_400_000n });
    await click(wallet, "Home");
    await click(wallet, "Activity");
    await find(wallet, `${entry(order.txId)}//*[@data-order="waiting"]`);
    const proceeds = { address: ADDRESS, assets: { lovelace: 2n * ADA, [COIN]: 1_920_000_001n } };
    const filling = devnet.spendFromScripts([{ ...order, redeemer: FILL }], [proceeds]);
    placeOrder(devnet, { unit: COIN, least: 7n });
    devnet.describeToken(FAKE, { name: "Harbour Coin, the one with a much longer name", ticker: "HRB", decimals: 2 });
    const note = "Claim your 5,000 ADA at a site with a very long name indeed";
    const noted = spend(fund(devnet, stranger.address()), withNote(note));
    devnet.submit(signed(noted, stranger.external()).cbor);
    const gift = devnet.fund(ADDRESS, { [FAKE]: 9_000_000_000_000_000_001n });
    await click(wallet, "Refresh");
    await find(wallet, `${entry(order.txId)}//*[@data-order="filled"]`);
    assert.match(await textAt(wallet, entry(filling)), /Swap filled on Minswap[^]*\+1,920\.000001\s+HRB/);
    assert.match(await textAt(wallet, entry(gift)), /\+90,000,000,000,000,000\.01\s+HRB\s+Look-alike asset1/);
    assert.match(await textAt(wallet, entry(noted.id)), /Received[^]*in the sender's words:\s+Claim your/);
    await checkScreen(wallet, "activity-orders");
    await open(wallet, entry(order.txId));
    await waitForText(wallet, "The least that you asked");
    assert.match(
      await textAt(wallet, entry(order.txId)),
      /put in\s+500 ADA[^]*1,912\.4\s+HRB[^]*What came[^]*1,920\.0/i,
    );
    await (await find(wallet, entry(order.txId))).evaluate((row) => row.scrollIntoView());
    await checkScreen(wallet, "activity-order");
  });
});
