// The phase before a 1.x head opens. The node's initial output holds its participation token, and a commit spends it.
import { decode, encode, fromHex, toHex } from "../ledger/cbor.ts";
import { makeOutput, type Output } from "../ledger/output.ts";
import type { Transaction } from "../ledger/transaction.ts";
import { readCommits } from "./commits.ts";
import { COMMIT_VALIDATOR, scriptAddress } from "./settings.ts";
import type { Utxos } from "./utxos.ts";

/** In place of the real initial validator. The node's signature on a draft is what guards the output. */
const ALWAYS_SUCCEEDS = { type: "plutusV3", cbor: "450101002499" } as const;

export interface Initial {
  reference: string;
  scriptReference: string;
  /** Both of those. */
  utxos: Utxos;
}

/** The initial output, and one that publishes its script. */
export function initialOutputs(headId: string, keyHash: string): Output[] {
  const published = makeOutput({ address: scriptAddress("00".repeat(28)), assets: {}, script: ALWAYS_SUCCEEDS });
  const address = scriptAddress(published.script?.hash ?? "");
  return [
    makeOutput({ address, assets: { [headId + keyHash]: 1n }, inlineDatum: toHex(encode(fromHex(headId))) }),
    published,
  ];
}

/** What the transaction commits to this head, if it is a commit. */
export function observeCommit(tx: Transaction, initial: Initial): { reference: string; utxos: Utxos } | undefined {
  const index = tx.outputs.findIndex(({ address }) => address.payment?.hash === COMMIT_VALIDATOR);
  const datum = tx.outputs[index]?.inlineDatum;
  if (!datum || !tx.inputs.includes(initial.reference)) return undefined;
  try {
    return { reference: `${tx.id}#${index}`, utxos: readCommits(decode(fromHex(datum)).at(0).at(1)) };
  } catch {
    return undefined;
  }
}
