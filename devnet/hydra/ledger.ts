// The head's ledger. Scalus's fees cannot be set to zero, so it is shown a stand-in that pays a large fee from padded
// inputs. That gets as far as the signatures. Those, and the Plutus scripts, are then run on the real bytes.
import { decode, encode, type Encodable, type Item } from "../ledger/cbor.ts";
import type { Clock } from "../ledger/clock.ts";
import { checkSignaturesAndNetwork, withMoreLovelace } from "../ledger/closing-account.ts";
import { parameters } from "../ledger/parameters.ts";
import { BAD_SIGNATURES, refusalOnOutputs } from "../ledger/scalus.ts";
import { readTransaction, writeReference, type Transaction } from "../ledger/transaction.ts";
import { measured, readRedeemers } from "./redeemers.ts";
import type { Utxos } from "./utxos.ts";

const MORE_FEE = 100_000_000n;
const MORE_COLLATERAL = (MORE_FEE * BigInt(parameters.collateralPercentage)) / 100n;

export const zeroFeeParameters = {
  ...parameters,
  txFeePerByte: 0,
  txFeeFixed: 0,
  minFeeRefScriptCostPerByte: 0,
  executionUnitPrices: { priceMemory: 0, priceSteps: 0 },
};

export const fieldsOf = (map: Item): Map<Encodable, Encodable> =>
  new Map(map.entries.map(([key, value]) => [Number(key.int), value]));

function refusalOfStandIn(tx: Transaction, utxos: Utxos, clock: Clock): string | undefined {
  const whole = decode(tx.bytes);
  const body = fieldsOf(whole.at(0)).set(2, tx.fee + MORE_FEE);
  const padded = new Map<string, Item>();
  const pad = (reference: string, shownAs: string, more: bigint): string => {
    const output = utxos.get(reference);
    if (!output) throw new Error(`BadInputsUTxO: ${reference} is spent or unknown`);
    padded.set(shownAs, withMoreLovelace(output, more));
    return shownAs;
  };
  if (tx.inputs[0]) pad(tx.inputs[0], tx.inputs[0], MORE_FEE);
  // Under other names, since an output can be both spent and collateral.
  const collateral = tx.collateral.map((reference, index) =>
    pad(reference, `${"00".repeat(32)}#${index}`, index === 0 ? MORE_COLLATERAL : 0n),
  );
  if (collateral.length > 0) body.set(13, collateral.map(writeReference));
  const total = whole.at(0).field(17);
  if (total) body.set(17, total.int + MORE_COLLATERAL);
  const standIn = readTransaction(encode([body, ...whole.list.slice(1)]));
  return refusalOnOutputs(standIn, (reference) => padded.get(reference) ?? utxos.get(reference)?.item, clock);
}

function scriptFailure(tx: Transaction, utxos: Utxos, clock: Clock): string | undefined {
  if (tx.redeemerCount === 0) return undefined;
  const declared = readRedeemers(decode(tx.bytes).at(1));
  try {
    const needed = measured(declared, tx, utxos, clock);
    const fits = declared.every(
      ({ memory, steps }, at) => needed[at] && needed[at].memory <= memory && needed[at].steps <= steps,
    );
    return fits ? undefined : "A script is over its budget";
  } catch (error) {
    return (error as Error).message;
  }
}

/** Throws the reason for refusing the transaction. */
export function checkInHead(tx: Transaction, utxos: Utxos, clock: Clock, zeroFees: boolean): void {
  if (!zeroFees) {
    const refusal = refusalOnOutputs(tx, (reference) => utxos.get(reference)?.item, clock);
    if (refusal !== undefined) throw new Error(refusal);
    return;
  }
  const refusal = refusalOfStandIn(tx, utxos, clock);
  if (refusal !== undefined && !refusal.startsWith(BAD_SIGNATURES)) throw new Error(refusal);
  checkSignaturesAndNetwork(tx);
  const failure = scriptFailure(tx, utxos, clock);
  if (tx.isValid !== (failure === undefined))
    throw new Error(`ValidationTagMismatch: ${failure ?? "the transaction admits a failure, but no script fails"}`);
}
