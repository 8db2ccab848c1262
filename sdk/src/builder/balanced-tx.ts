import { decodeUtxo, outputsOf, type UTxO, type UTxOInput } from "#core";
import { addressText } from "../addresses.ts";
import { txToJson } from "../decode.ts";

type Purpose = "spend" | "mint" | "cert" | "reward" | "vote" | "propose";

/** What a delayed redeemer is given. Lists are in the ledger's order, and a lookup that finds nothing throws. */
export interface BalancedTx {
  cbor: string;
  fee: bigint;
  inputs: UTxO[];
  referenceInputs: UTxO[];
  outputs: UTxO["output"][];
  /** Stake addresses. */
  withdrawals: string[];
  redeemers: { purpose: Purpose; index: number }[];
  inputIndex(utxo: UTxO | UTxOInput): number;
  referenceInputIndex(utxo: UTxO | UTxOInput): number;
  outputIndex(matches: (output: UTxO["output"]) => boolean): number;
  withdrawalIndex(stakeAddress: string): number;
  redeemerIndex(purpose: Purpose, index: number): number;
}

interface Reference {
  transaction_id: string;
  index: number;
}

export function describeBalanced(cbor: string, utxosHex: string[]): BalancedTx {
  const { body, witness_set } = txToJson(cbor);
  const known = utxosHex.map((utxo) => decodeUtxo(utxo));
  const resolve = (references: Reference[] = []): UTxO[] =>
    references.flatMap(({ transaction_id: txHash, index: outputIndex }) => known.filter(isAt({ txHash, outputIndex })));

  const [inputs, referenceInputs] = [resolve(body.inputs), resolve(body.reference_inputs)];
  const outputs = outputsOf(cbor).map(({ output }) => output);
  const withdrawals: string[] = (body.withdrawals ?? []).map(({ key }: { key: string }) => key);
  const redeemers: BalancedTx["redeemers"] = witness_set.redeemers.map(
    ({ tag, index }: { tag: Purpose; index: string }) => ({ purpose: tag, index: Number(index) }),
  );
  return {
    cbor,
    fee: BigInt(body.fee),
    inputs,
    referenceInputs,
    outputs,
    withdrawals,
    redeemers,
    inputIndex: (utxo) => found("input", inputs.findIndex(isAt(utxo))),
    referenceInputIndex: (utxo) => found("reference input", referenceInputs.findIndex(isAt(utxo))),
    outputIndex: (matches) => found("output", outputs.findIndex(matches)),
    withdrawalIndex: (address) => found("withdrawal", withdrawals.indexOf(addressText(address))),
    redeemerIndex: (purpose, index) =>
      found(
        "redeemer",
        redeemers.findIndex((each) => each.purpose === purpose && each.index === index),
      ),
  };
}

function isAt(wanted: UTxO | UTxOInput): (utxo: UTxO) => boolean {
  const { txHash, outputIndex } = "input" in wanted ? wanted.input : wanted;
  return ({ input }) => input.txHash === txHash && input.outputIndex === outputIndex;
}

function found(what: string, index: number): number {
  if (index < 0) throw new Error(`The transaction has no such ${what}.`);
  return index;
}
