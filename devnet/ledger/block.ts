// What a block holds, counting the strangers' payments that come first in a busy one.
import type { Block, Confirmed, State } from "./state.ts";
import { EACH_PAYMENT, findStrangersPayment, PAYMENTS_PER_BLOCK, strangersPayments } from "./strangers.ts";

export const strangersIn = ({ busy }: Block): number => (busy ? PAYMENTS_PER_BLOCK : 0);

export function totalsOf(block: Block): { count: number; size: number; output: bigint; fees: bigint } {
  const count = strangersIn(block);
  const { size, output, fee } = EACH_PAYMENT;
  const totals = { count, size: count * size, output: BigInt(count) * output, fees: BigInt(count) * fee };
  for (const tx of block.transactions) {
    totals.count++;
    totals.size += tx.bytes.length;
    totals.fees += tx.fee;
    for (const { assets } of tx.outputs) totals.output += assets.lovelace;
  }
  return totals;
}

export const idsIn = (block: Block): string[] =>
  [...strangersPayments(block), ...block.transactions].map(({ id }) => id);

/** The ids of the transactions in which each address paid or was paid. Those whose script failed count only `withFailed`. */
export function partiesIn(block: Block, state: State, withFailed: boolean): Map<string, string[]> {
  const parties = new Map<string, string[]>();
  const note = (address: string | undefined, id: string): void => {
    if (address === undefined) return;
    const ids = parties.get(address) ?? [];
    if (ids.at(-1) !== id) ids.push(id);
    parties.set(address, ids);
  };
  for (const { id, payer, payees } of strangersPayments(block))
    for (const { text } of [payer, ...payees]) note(text, id);
  for (const tx of block.transactions) {
    if (!tx.isValid && !withFailed) continue;
    const [inputs, outputs] = tx.isValid ? [tx.inputs, tx.outputs] : [tx.collateral, [tx.collateralReturn]];
    const spent = inputs.map((reference) => tx.faucetInput ?? state.outputs.get(reference));
    for (const output of [...spent, ...outputs]) note(output?.address.text, tx.id);
  }
  return parties;
}

/** A stranger's too. */
export function findTransaction(id: string, state: State): Confirmed | undefined {
  const known = state.transactions.get(id);
  if (known) return known;
  const payment = findStrangersPayment(id, state.blocks);
  return payment && { tx: payment.tx, block: payment.block, index: payment.number, deposit: 0n };
}
