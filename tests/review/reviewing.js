// A wallet on a devnet, through each kind of backend, and the checks that the review's tests share.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { fetcherOver } from "../builder/chain.js";
import { devnetFor, loupe, walletWith } from "../package/built.js";
import { own } from "../support/keys.js";
import { ADA, FEE, fund, hexOf, numbered, raw, transaction } from "../support/transactions.js";

export const HOME = own.address();
export const INDEXERS = ["blockfrost", "koios"];

const FETCHERS = {
  blockfrost: (devnet) => new loupe.BlockfrostProvider(devnet.blockfrostUrl),
  koios: (devnet) => new loupe.KoiosProvider(devnet.koiosUrl),
  fetcher: fetcherOver,
};

/** The wallet holds one `coin` of 100 ADA. */
export async function setUp(t, backend = "blockfrost") {
  const devnet = await devnetFor(t);
  const coin = fund(devnet);
  const fetcher = FETCHERS[backend](devnet);
  const wallet = await walletWith({ fetcher });
  const review = (tx) => wallet.reviewTx(tx.cbor ?? tx);

  /** Of all above `info`, the review has just these: `[code, severity, ...its addresses or parts of its message]`. */
  async function raises(tx, ...expected) {
    const result = await review(tx);
    assertAlarms(result, ...expected);
    return result;
  }
  return { devnet, backend, fetcher, wallet, coin, review, raises, isQuiet: (tx) => raises(tx) };
}

export const alarmsOf = ({ warnings }) => warnings.filter(({ severity }) => severity !== "info");

export function assertAlarms(review, ...expected) {
  const alarms = alarmsOf(review);
  assert.deepEqual(
    alarms.map(({ code, severity }) => [code, severity]),
    expected.map((each) => each.slice(0, 2)),
  );
  for (const [index, [, , ...parts]] of expected.entries())
    for (const part of parts) {
      const { message, addresses } = alarms[index];
      assert.ok(message.includes(part) || addresses.includes(part), `"${part}" in: ${message} ${addresses}`);
    }
  for (const { message } of review.warnings) assert.doesNotMatch(message, /[a-z0-9]{50}|utxo|datum|redeemer|slot/i);
}

/** Runs the test once through each backend. */
export function onEach(title, body, backends = Object.keys(FETCHERS)) {
  describe(title, () => {
    for (const backend of backends) test(backend, async (t) => body(await setUp(t, backend)));
  });
}

export const unitOf = (policyByte, name) => policyByte.repeat(28) + Buffer.from(name).toString("hex");

export function output(address, lovelace, tokens = {}) {
  const policies = new Map();
  for (const [unit, quantity] of Object.entries(tokens)) {
    const policy = unit.slice(0, 56);
    policies.set(policy, new Map([...(policies.get(policy) ?? []), [fromHex(unit.slice(56)), quantity]]));
  }
  const assets = new Map([...policies].map(([policy, names]) => [fromHex(policy), names]));
  return [fromHex(address), assets.size > 0 ? [lovelace, assets] : lovelace];
}

export const paying = (coins, outputs, fields, witnesses) =>
  transaction(numbered({ 0: coins.map(({ input }) => input), 1: outputs, 2: FEE, ...fields }), witnesses);

/** Pays `lovelace` from a coin to any address, with the change to the wallet. */
export const payment = (coin, address, lovelace = 10n * ADA) =>
  paying([coin], [output(address, lovelace), output(HOME, coin.lovelace - lovelace - FEE)]);

/** The same body, and so the same signature, with other witnesses. A field set to `undefined` is left out. */
export function withWitnesses(tx, fields) {
  const [body, set, ...rest] = raw(tx).list;
  const merged = { ...Object.fromEntries(set.entries.map(([key, value]) => [key.int, value])), ...fields };
  const kept = Object.entries(merged).filter(([, value]) => value !== undefined);
  return hexOf([body, numbered(Object.fromEntries(kept)), ...rest]);
}
