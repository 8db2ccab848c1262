import { randomBytes } from "node:crypto";
import { encode, type Encodable } from "./cbor.ts";
import { makeOutput, sumAssets, type Output } from "./output.ts";
import { readTransaction, type Transaction } from "./transaction.ts";

const FAUCET_ADDRESS = `60${"fa".repeat(28)}`;

/**
 * A well-formed transaction with these outputs, so that a wallet can check them against its id. It spends a made-up
 * input and is not judged by the ledger, which lets it hand out tokens of any policy.
 */
export function faucetPayment(outputs: Output[]): Transaction {
  const body = new Map<Encodable, Encodable>()
    .set(0, [[randomBytes(32), 0]])
    .set(
      1,
      outputs.map(({ item }) => item),
    )
    .set(2, 0);
  const faucetInput = { ...makeOutput({ address: FAUCET_ADDRESS, assets: {} }), assets: sumAssets(outputs) };
  return { ...readTransaction(encode([body, new Map(), true, null])), faucetInput };
}
