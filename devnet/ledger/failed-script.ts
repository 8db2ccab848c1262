import { randomBytes } from "node:crypto";
import { encode, fromHex, type Encodable } from "./cbor.ts";
import { makeOutput, sumAssets, type Output } from "./output.ts";
import type { Utxo } from "./state.ts";
import { readTransaction, type Transaction } from "./transaction.ts";

const ALWAYS_FAILS = fromHex("450101002601");

export interface FailedScript {
  collateral: Utxo[];
  /** These stay unspent, and `outputs` never come to be. */
  inputs: Utxo[];
  outputs: Output[];
  /** The lovelace lost. The rest of the collateral goes to `returnTo`. */
  forfeit: bigint;
  returnTo: string;
}

/** A transaction that admits a failing script. Nobody signs it, so that a test needs no wallet's keys. */
export function failedScript({ collateral, inputs, outputs, forfeit, returnTo }: FailedScript): Transaction {
  const references = (utxos: Utxo[]): Encodable[] => utxos.map(({ txId, index }) => [fromHex(txId), index]);
  const pledged = sumAssets(collateral);
  const rest = { ...pledged, lovelace: pledged.lovelace - forfeit };
  const body = new Map<Encodable, Encodable>()
    .set(0, [[randomBytes(32), 0], ...references(inputs)])
    .set(
      1,
      outputs.map(({ item }) => item),
    )
    .set(2, (forfeit * 2n) / 3n)
    .set(13, references(collateral));
  if (Object.values(rest).some(Boolean)) body.set(16, makeOutput({ address: returnTo, assets: rest }).item);
  body.set(17, forfeit);
  const witnesses = new Map<Encodable, Encodable>().set(5, [[0, 0, 0, [10_000, 1_000_000]]]).set(7, [ALWAYS_FAILS]);
  return { ...readTransaction(encode([body, witnesses, false, null])), unsigned: true };
}
