import assert from "node:assert/strict";
import { test } from "node:test";
import { failing, requestsDuring, SUBMIT } from "../following/setting.js";
import { SERVICES, startWallet } from "../support/headless.js";
import { CANCEL, FILL } from "../support/orders.js";
import { coinAt, fund, spend as spendCoins } from "../support/transactions.js";
import { LOCKED, placeOrder, restOf, swapOf } from "./orders.js";
import { ADA, OTHER, OWN, stranger, unitOf } from "./wallet.js";

const DEMO = unitOf("demo");
const TERMS = { unit: DEMO, least: 1_912_400_000n };
const HOUR_MS = 3_600_000;
const ASKS_IF_SPENT = /\/utxo_info$|\/txs\/\w+\/utxos$/;

const proceeds = (quantity, address = OWN) => ({ address, assets: { lovelace: 2n * ADA, [DEMO]: quantity } });
const words = (amounts) => amounts.map(({ quantity, label }) => `${quantity} ${label}`);

async function startTrading(t, service) {
  const { devnet, wallet, site } = await startWallet(t, { service });
  devnet.fund(OTHER, { [DEMO]: 1n });
  devnet.describeToken(DEMO, { name: "Demo Token", ticker: "DEMO", decimals: 6 });
  async function row(id, { page = 0, request = "activity", now = true } = {}) {
    const { entries } = await wallet.screen(request, request === "activity" ? { page, now } : { page });
    return entries.find((entry) => entry.id === id);
  }
  const spend = (order, redeemer, outputs) => devnet.spendFromScripts([{ ...order, redeemer }], outputs);
  const status = async ({ txId }, options) => (await row(txId, options)).orders[0];
  const stateOf = async (order, options) => (await status(order, options)).state;
  return { devnet, wallet, site, row, spend, status, stateOf };
}

for (const service of SERVICES) {
  test(`an order waits, is filled, and waits again after a rollback, on ${service}`, async (t) => {
    const { devnet, wallet, row, spend, status, stateOf } = await startTrading(t, service);
    const order = placeOrder(devnet, TERMS);
    const { title, state, gives, asks, came } = await status(order);
    assert.deepEqual(
      [title, state, words(gives), words(asks), came],
      ["Swap on Minswap", "waiting", ["500 ADA"], ["1,912.4 DEMO"], []],
    );
    const routine = await requestsDuring(wallet, () => status(order, { now: false }));
    assert.ok(!routine.some((path) => ASKS_IF_SPENT.test(path)), routine.join());

    const fill = spend(order, FILL, [proceeds(1_920_000_000n), proceeds(5n, OTHER)]);
    assert.equal((await row(fill)).settles, "Swap filled on Minswap");
    wallet.restartBackground();
    const cached = await status(order, { request: "cachedActivity" });
    assert.deepEqual([cached.state, words(cached.came)], ["filled", ["2 ADA", "1,920 DEMO"]]);
    const settled = await requestsDuring(wallet, () => status(order));
    assert.ok(!settled.some((path) => ASKS_IF_SPENT.test(path) || /cbor/.test(path)), settled.join());

    devnet.rollBack(1);
    assert.equal(await stateOf(order), "waiting");
    const cancel = spend(order, CANCEL, [{ address: OWN, assets: { lovelace: LOCKED } }]);
    assert.equal(await stateOf(order), "cancelled");
    assert.equal((await row(cancel)).settles, "Swap cancelled on Minswap");
  });

  test(`an order and its fill are matched across pages, on ${service}`, async (t) => {
    const { devnet, row, spend, stateOf } = await startTrading(t, service);
    const order = placeOrder(devnet, TERMS);
    for (let count = 0; count < 45; count++) devnet.fund(OWN, { lovelace: 2n * ADA });
    const fill = spend(order, FILL, [proceeds(1_920_000_000n)]);
    assert.equal((await row(fill)).settles, "Swap filled on Minswap");
    assert.equal(await stateOf(order, { page: 2 }), "filled");
  });

  test(`an order that ends outside the history is not left waiting, on ${service}`, async (t) => {
    const { devnet, wallet, spend, status, stateOf } = await startTrading(t, service);
    const order = placeOrder(devnet, { ...TERMS, receiver: { payment: stranger.external() } });
    assert.equal((await status(order)).paysSomeoneElse, true);
    spend(order, FILL, [proceeds(1_920_000_000n, OTHER)]);
    assert.equal(await stateOf(order), "closed");
    devnet.rollBack(1);
    assert.equal(await stateOf(order), "waiting");
    spend(order, FILL, [proceeds(1_920_000_000n, OTHER)]);
    assert.equal(await stateOf(order), "closed");
    wallet.clock.advance(HOUR_MS);
    await status(order);
    const later = await requestsDuring(wallet, async () => assert.equal(await stateOf(order), "closed"));
    assert.ok(!later.some((path) => ASKS_IF_SPENT.test(path)), later.join());
  });
}

test("a partial fill is followed to its end, and a refund is no fill", async (t) => {
  const { devnet, row, spend, status, stateOf } = await startTrading(t, "koios");
  const order = placeOrder(devnet, TERMS);
  const part = spend(order, FILL, [restOf(TERMS, 304n * ADA), proceeds(800_000_000n)]);
  assert.equal(await stateOf(order), "partlyFilled");
  assert.equal((await row(part)).settles, "Swap partly filled on Minswap");
  const refund = spend({ txId: part, index: 0 }, FILL, [{ address: OWN, assets: { lovelace: 302n * ADA } }]);
  const { state, explanation, came } = await status(order);
  assert.deepEqual([state, words(came)], ["refunded", ["304 ADA", "800 DEMO"]]);
  assert.equal(explanation, "Part was filled, and the rest was given back unfilled.");
  assert.equal((await row(refund)).settles, "Swap refunded on Minswap");
});

test("an order has no state until it is on chain, and an unknown one where the backend cannot say", async (t) => {
  const { devnet, site, spend, status, stateOf } = await startTrading(t, "koios");
  const tx = swapOf(devnet, TERMS);
  const order = { txId: tx.id, index: 0 };
  await site.call("getBalance");
  devnet.holdBlocks();
  await site.call("submitTx", tx.cbor);
  const { title, state } = await status(order);
  assert.deepEqual([title, state], ["Swap on Minswap", null]);
  devnet.releaseBlocks();
  const stop = failing(devnet, ASKS_IF_SPENT, 400);
  assert.equal(await stateOf(order), "unknown");
  stop();
  assert.equal(await stateOf(order), "waiting");
  devnet.withholdBytes(spend(order, FILL, [proceeds(1_920_000_000n)]));
  assert.equal(await stateOf(order), "unknown");
});

test("an order is being cancelled while the cancellation is on its way", async (t) => {
  const { devnet, site, stateOf } = await startTrading(t, "koios");
  const order = placeOrder(devnet, TERMS);
  const cancel = spendCoins([coinAt(order.txId, 0, LOCKED), fund(devnet)]);
  assert.equal(await stateOf(order), "waiting");
  failing(devnet, SUBMIT, 504);
  await assert.rejects(site.call("submitTx", cancel.cbor));
  assert.equal(await stateOf(order), "cancelling");
});
