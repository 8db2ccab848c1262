// Mainnet's orders from the test data, as parts of a transaction.
import { readFileSync } from "node:fs";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { fromHex, hashHex, tagged } from "../../devnet/ledger/cbor.ts";
import { dataPath } from "../support/data.js";
import { ADA, numbered, raw } from "../support/transactions.js";

export const realOrders = () => JSON.parse(readFileSync(dataPath("orders", "real.json"), "utf8"));

export const quantities = (record) =>
  Object.fromEntries(Object.entries(record).map(([unit, quantity]) => [unit, BigInt(quantity)]));

/** The hashes of the keys that the order pays in the end, in hex. */
export function makerOf({ expected }) {
  const address = CSL.Address.from_bech32((expected.next ?? expected).receiver).to_hex();
  return { payment: address.slice(2, 58), stake: address.slice(58) || undefined };
}

function valueOf({ lovelace, ...tokens }) {
  const policies = {};
  for (const [unit, quantity] of Object.entries(tokens))
    (policies[unit.slice(0, 56)] ??= new Map()).set(fromHex(unit.slice(56)), quantity);
  const assets = new Map(Object.entries(policies).map(([policy, names]) => [fromHex(policy), names]));
  return assets.size > 0 ? [lovelace, assets] : lovelace;
}

/** The datum travels as it did on chain. One that `alter` has changed no longer fits the metadata, and is a witness. */
export function placementOf(real, alter = (hex) => hex) {
  const hashOf = (hex) => hashHex(fromHex(hex), 32);
  const next = real.nextDatum && alter(real.nextDatum);
  const datum = next ? alter(real.datum).replace(hashOf(real.nextDatum), hashOf(next)) : alter(real.datum);
  const locked = real.value ? quantities(real.value) : { lovelace: 5n * ADA };
  const isInline = real.datumIn === "inline";
  const attached = isInline ? [1, tagged(24, fromHex(datum))] : [0, fromHex(hashOf(datum))];
  const output = numbered({ 0: CSL.Address.from_bech32(real.address).to_bytes(), 1: valueOf(locked), 2: attached });

  const placement = { output, locked, witnesses: {}, metadata: null };
  if (real.metadata && datum === real.datum) return { ...placement, metadata: raw(real.metadata) };
  if (!next) return isInline ? placement : { ...placement, witnesses: { 4: [raw(datum)] } };
  const pieces = next.match(/.{1,62}/g).map(fromHex);
  return { ...placement, metadata: numbered({ 103251: new Map([[fromHex(hashOf(next)), pieces]]) }) };
}
