// Warnings about what could not be checked, or did not hold, and backends that lie.
import assert from "node:assert/strict";
import { test } from "node:test";
import { walletWith } from "../package/built.js";
import { bech32Of } from "../support/keys.js";
import { ADA, coinAt, FEE, fund, hexOf, SHOP, spend } from "../support/transactions.js";
import { assertAlarms, HOME, INDEXERS, onEach, setUp } from "./reviewing.js";

const BYTES = /cbor$/;
const LISTINGS = /utxo/;

const rewriting = (devnet, route, from, to) =>
  devnet.intercept(({ path }, proceed) => {
    if (!route.test(path) || proceed().status !== 200) return undefined;
    return { status: 200, body: JSON.parse(JSON.stringify(proceed().body).replaceAll(from, to)) };
  });
const withholdingBytes = (devnet) =>
  devnet.intercept(({ path }) => {
    if (path.endsWith("/tx_cbor")) return { status: 200, body: [] };
    if (BYTES.test(path)) return { status: 404, body: { status_code: 404, error: "Not Found", message: "Not found" } };
  });

onEach("unresolved-input", async ({ devnet, coin, raises, isQuiet }) => {
  const [unknown, pastTheEnd] = [coinAt("ee".repeat(32), 0, ADA), coinAt(coin.reference.slice(0, 64), 9, ADA)];
  for (const missing of [unknown, pastTheEnd]) {
    const { inputs } = await raises(spend([coin, missing]), ["unresolved-input", "danger"]);
    assert.equal(inputs.find(({ utxo }) => utxo === null).reference, missing.reference);
  }
  await raises(spend(coin, { fields: { 13: [unknown.input] } }), ["unresolved-input", "danger"]);
  await isQuiet(spend([coin, fund(devnet, SHOP)]));
});

onEach(
  "expired",
  async ({ devnet, coin, raises, isQuiet }) => {
    const { slot } = devnet.tip();
    await raises(spend(coin, { fields: { 3: slot } }), ["expired", "caution"]);
    const { validFrom, validUntil } = await isQuiet(spend(coin, { fields: { 8: 0, 3: slot + 600 } }));
    assert.deepEqual([validFrom.slot, validUntil.slot], [0n, BigInt(slot + 600)]);
    assert.equal(Date.parse(validUntil.date), (devnet.systemStart + slot + 600) * 1000);
  },
  INDEXERS,
);

test("expired: a Mesh-style fetcher has no tip, so it takes the network's name", async (t) => {
  const { fetcher, coin, isQuiet } = await setUp(t, "fetcher");
  const until = (slot) => spend(coin, { fields: { 3: slot } }).cbor;
  await isQuiet(until(5));
  const wallet = await walletWith({ fetcher, network: "preview" });
  assertAlarms(await wallet.reviewTx(until(5)), ["expired", "caution"]);
  assertAlarms(await wallet.reviewTx(until(4_000_000_000)));
});

test("a slot too far off for a date is still reviewed", async (t) => {
  const { coin, isQuiet } = await setUp(t);
  for (const slot of [2n ** 43n, 2n ** 53n, 2n ** 64n - 1n])
    assert.deepEqual((await isQuiet(spend(coin, { fields: { 3: slot } }))).validUntil, { slot, date: null });
});

test("unverified-input is only info with a Mesh-style fetcher", async (t) => {
  const { coin, review } = await setUp(t, "fetcher");
  const { warnings, inputs } = await review(spend(coin));
  assert.deepEqual(
    warnings.map(({ code, severity }) => [code, severity]),
    [["unverified-input", "info"]],
  );
  assert.equal(inputs[0].isVerified, false);
});

onEach(
  "a listing with a wrong value or owner changes no figure",
  async ({ devnet, coin, review }) => {
    rewriting(devnet, LISTINGS, `"${100n * ADA}"`, `"${3n * ADA}"`);
    const other = fund(devnet, HOME, 50n * ADA);
    for (const [spent, lie] of [
      [coin, () => {}],
      [other, () => rewriting(devnet, /utxo_info|txs.*utxos/, bech32Of(HOME), bech32Of(SHOP))],
    ]) {
      lie();
      const { net, inputs, warnings } = await review(spend(spent, { pay: 10n * ADA }));
      assert.deepEqual([net, warnings], [{ lovelace: -10n * ADA - FEE }, []]);
      assert.deepEqual([inputs[0].isOurs, inputs[0].isVerified], [true, true]);
    }
  },
  INDEXERS,
);

for (const [title, tamper] of [
  ["altered", (devnet) => rewriting(devnet, BYTES, hexOf(100n * ADA), hexOf(3n * ADA))],
  ["withheld", withholdingBytes],
])
  onEach(
    `unverified-input: the listing lies, and the bytes are ${title}`,
    async ({ devnet, coin, raises, isQuiet }) => {
      const tx = spend(coin, { pay: 10n * ADA });
      rewriting(devnet, LISTINGS, `"${100n * ADA}"`, `"${90n * ADA}"`);
      const stop = tamper(devnet);
      const { inputs } = await raises(tx, ["unverified-input", "caution", "90 ADA"]);
      assert.equal(inputs[0].isVerified, false);
      stop();
      assert.deepEqual((await isQuiet(tx)).net, { lovelace: -10n * ADA - FEE });
    },
    INDEXERS,
  );

onEach(
  "a backend that answers with another transaction's bytes is not believed",
  async ({ devnet, coin, raises }) => {
    const [asked, given] = [coin, fund(devnet, HOME, 3n * ADA)].map(({ reference }) => reference.slice(0, 64));
    rewriting(devnet, BYTES, devnet.txCbor(asked), devnet.txCbor(given));
    assert.deepEqual((await raises(spend(coin), ["unverified-input", "caution"])).net, { lovelace: -FEE });
  },
  INDEXERS,
);
