import { encode, fromHex, type Encodable } from "./cbor.ts";
import type { Output } from "./output.ts";
import { readTransaction, type Transaction } from "./transaction.ts";

export interface ScriptInput {
  txId: string;
  index: number;
  redeemer: Encodable;
}

/** A transaction that spends from scripts which the devnet does not have, such as an exchange's. Nothing judges it. */
export function scriptSpend(inputs: ScriptInput[], outputs: Output[]): Transaction {
  const sorted = inputs.toSorted((one, other) => one.txId.localeCompare(other.txId) || one.index - other.index);
  const body = new Map<Encodable, Encodable>()
    .set(
      0,
      sorted.map(({ txId, index }) => [fromHex(txId), index]),
    )
    .set(
      1,
      outputs.map(({ item }) => item),
    )
    .set(2, 0);
  const redeemers = sorted.map(({ redeemer }, index) => [0, index, redeemer, [10_000, 1_000_000]]);
  return { ...readTransaction(encode([body, new Map([[5, redeemers]]), true, null])), unsigned: true };
}
