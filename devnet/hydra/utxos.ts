import type { Assets, Output } from "../ledger/output.ts";
import { splitReference, type Transaction } from "../ledger/transaction.ts";

/** By reference. */
export type Utxos = Map<string, Output>;

export function byLedgerOrder(first: string, second: string): number {
  const [a, b] = [splitReference(first), splitReference(second)];
  return a.txId === b.txId ? a.index - b.index : a.txId < b.txId ? -1 : 1;
}

export const inLedgerOrder = (utxos: Utxos): [string, Output][] => [...utxos].sort(([a], [b]) => byLedgerOrder(a, b));

export const outputsOf = ({ id, outputs, isValid, collateralReturn }: Transaction): Utxos =>
  new Map(
    isValid
      ? outputs.map((output, index) => [`${id}#${index}`, output])
      : collateralReturn && [[`${id}#${outputs.length}`, collateralReturn]],
  );

export const union = (...sets: (Utxos | undefined)[]): Utxos => new Map(sets.flatMap((set) => [...(set ?? [])]));

/** Without the tokens of which nothing is left. */
export function difference(from: Assets, taken: Assets): Assets {
  const units = Object.keys({ ...from, ...taken });
  const left = units.map((unit) => [unit, (from[unit] ?? 0n) - (taken[unit] ?? 0n)] as const);
  return Object.fromEntries(left.filter(([unit, quantity]) => unit === "lovelace" || quantity !== 0n));
}
