// Orders through the package. The readers and the rules have their tests in the core.
import assert from "node:assert/strict";
import { test } from "node:test";
import { toHex } from "../../devnet/ledger/cbor.ts";
import { ListFetcher, UNIT, walletWith } from "../package/built.js";
import { skipWithoutData as skip } from "../support/data.js";
import { base, bech32Of, own, strangerKey } from "../support/keys.js";
import { minswapV1, minswapV2, ORDER_FEE, orderOutput } from "../support/orders.js";
import { ADA, FEE, numbered, transaction } from "../support/transactions.js";
import { makerOf, placementOf, quantities, realOrders } from "./orders-real.js";
import { alarmsOf, assertAlarms, onEach, paying } from "./reviewing.js";

onEach("a swap of all our ADA is quiet, unless it pays someone else", async ({ coin, review }) => {
  const placing = (order) => paying([coin], [orderOutput(order, coin.lovelace - FEE)]);
  const honest = await review(placing(minswapV1({ unit: UNIT, least: 700n })));
  assertAlarms(honest);
  assert.deepEqual(honest.orders, [
    {
      protocol: "minswap",
      version: "v1",
      kind: "swap",
      outputIndex: 0,
      gives: { lovelace: 96n * ADA - FEE },
      asks: { [UNIT]: 700n },
      fee: ORDER_FEE,
      receiver: bech32Of(own.address()),
      next: null,
    },
  ]);

  const receiver = { payment: strangerKey(), stake: own.stake() };
  const stolen = await review(placing(minswapV1({ unit: UNIT, least: 700n, receiver })));
  const { severity, addresses } = stolen.warnings.find(({ code }) => code === "order-pays-stranger");
  assert.deepEqual([severity, addresses], ["danger", [bech32Of(base(receiver.payment, receiver.stake))]]);
});

test("what a Minswap V2 order buys is named once the wallet holds some", async () => {
  for (const [held, asks] of [
    [{}, {}],
    [{ [UNIT]: 1n }, { [UNIT]: 700n }],
  ]) {
    const fetcher = new ListFetcher();
    const coin = fetcher.add();
    fetcher.add(own.address(), 2n * ADA, held);
    const order = orderOutput(minswapV2({ token: UNIT, amount: 95n * ADA, least: 700n }), 99n * ADA);
    const { orders } = await (await walletWith({ fetcher })).reviewTx(paying([coin], [order]).cbor);
    assert.deepEqual(orders[0].asks, asks);
  }
});

/** On mainnet, by a wallet that has `spare` lovelace more. `alter` changes the hex of each datum. */
async function reviewReal(real, alter, spare = 1_000_000n * ADA) {
  const { output, witnesses, metadata, locked } = placementOf(real, alter);
  const { lovelace, ...tokens } = locked;
  const [fetcher, home] = [new ListFetcher(), base(own.external(), own.stake(), 1)];
  const coin = fetcher.add(home, lovelace + FEE, tokens);
  if (spare > 0n) fetcher.add(home, spare);
  const tx = transaction(numbered({ 0: [coin.input], 1: [output], 2: FEE }), witnesses, metadata);
  return (await walletWith({ fetcher, networkId: 1 })).reviewTx(tx.cbor);
}

const dangersOf = (review) => alarmsOf(review).flatMap(({ code, severity }) => (severity === "danger" ? [code] : []));

function assertExpected(order, expected) {
  const fee = expected.batcherFee === null ? null : BigInt(expected.batcherFee);
  assert.deepEqual([order.kind, order.receiver, order.fee], [expected.kind, expected.receiver, fee]);
  const asks = expected.asks ?? expected.poolAsks;
  if (expected.asks || Object.keys(order.asks).length > 0) {
    if (asks) assert.deepEqual(order.asks, quantities(asks));
    else assert.deepEqual(Object.values(order.asks), expected.minimums.map(BigInt));
  }
  if (expected.next) assertExpected(order.next, expected.next);
  else assert.equal(order.next, null);
}

test("each real order is read as its file expects, and pays a stranger", { skip }, async () => {
  assert.ok(realOrders().length >= 165);
  for (const real of realOrders()) {
    const review = await reviewReal(real);
    assert.deepEqual(
      review.orders.map(({ protocol, version }) => [protocol, version]),
      [[real.protocol, real.version]],
    );
    assertExpected(review.orders[0], real.expected);
    assert.deepEqual(dangersOf(review), ["order-pays-stranger"], real.datum);
  }
});

test("with our keys in it, no real order is a danger, though it takes all that we have", { skip }, async () => {
  for (const real of realOrders()) {
    const { payment, stake } = makerOf(real);
    const withOurKeys = (hex) =>
      hex.replaceAll(payment, toHex(own.external().hash)).replaceAll(stake ?? payment, toHex(own.stake().hash));
    for (const spare of [0n, ADA, 1_000_000n * ADA]) {
      const review = await reviewReal(real, withOurKeys, spare);
      assert.deepEqual([review.orders.length, dangersOf(review)], [1, []], real.datum);
      assert.ok(!review.warnings.some(({ code }) => code === "sends-everything"), real.datum);
    }
  }
});

test("a real order with a field too many is no order", { skip }, async () => {
  for (const real of realOrders().filter(({ datum }) => datum.startsWith("d8799f"))) {
    const review = await reviewReal(real, (hex) => `${hex.slice(0, -2)}00ff`);
    assert.deepEqual([review.orders, review.recipients.length], [[], 1], real.datum);
  }
});
