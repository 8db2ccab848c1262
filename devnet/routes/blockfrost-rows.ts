// The ledger's records in Blockfrost's JSON.
import type { View } from "../ledger/view.ts";
import { totalsOf } from "../ledger/block.ts";
import { epochOf } from "../ledger/clock.ts";
import { sumAssets, type Assets, type Output } from "../ledger/output.ts";
import { EPOCH_SLOTS } from "../ledger/parameters.ts";
import type { Account, Block, Confirmed, State, Utxo } from "../ledger/state.ts";
import { splitReference } from "../ledger/transaction.ts";

const amountRows = (assets: Assets): object[] =>
  Object.entries(assets).map(([unit, quantity]) => ({ unit, quantity: String(quantity) }));

export const outputRow = (output: Output, index: number): object => ({
  address: output.address.text,
  amount: amountRows(output.assets),
  output_index: index,
  data_hash: output.datumHash ?? null,
  inline_datum: output.inlineDatum ?? null,
  reference_script_hash: output.script?.hash ?? null,
});

export const utxoRow = (utxo: Utxo): object => ({
  ...outputRow(utxo, utxo.index),
  tx_hash: utxo.txId,
  tx_index: utxo.index,
  block: utxo.block.hash,
});

export function blockRow(block: Block, { clock, state: { blocks }, tip }: View): object {
  const [{ hash, height, slot }, { count, size, output, fees }] = [block, totalsOf(block)];
  return {
    hash,
    height,
    slot,
    time: clock.timeOf(slot),
    epoch: epochOf(slot),
    epoch_slot: slot % EPOCH_SLOTS,
    slot_leader: "devnet",
    size,
    tx_count: count,
    // Sums over no transactions are null in SQL.
    output: count > 0 ? String(output) : null,
    fees: count > 0 ? String(fees) : null,
    block_vrf: null,
    op_cert: null,
    op_cert_counter: null,
    previous_block: blocks[height - 1]?.hash ?? null,
    next_block: blocks[height + 1]?.hash ?? null,
    confirmations: tip.height - height,
  };
}

export function accountRow(stakeAddress: string, account: Account, state: State): object {
  const lovelace = state.holdings.lovelace(stakeAddress);
  return {
    stake_address: stakeAddress,
    active: account.pool !== undefined,
    registered: account.registered,
    active_epoch: account.registered ? epochOf(account.registrations.at(-1)?.block.slot ?? 0) : null,
    controlled_amount: String(lovelace + account.rewards),
    rewards_sum: String(account.rewards + account.withdrawn),
    withdrawals_sum: String(account.withdrawn),
    reserves_sum: "0",
    treasury_sum: "0",
    withdrawable_amount: String(account.rewards),
    pool_id: account.pool ?? null,
    drep_id: account.drep ?? null,
  };
}

export const blockPlace = ({ height, slot }: Block, { clock }: View): object => ({
  block_height: height,
  block_time: clock.timeOf(slot),
});

export function txRow({ tx, block, index, deposit }: Confirmed, chain: View): object {
  const count = (...kinds: string[]): number => tx.steps.filter(({ kind }) => kinds.includes(kind)).length;
  return {
    hash: tx.id,
    block: block.hash,
    ...blockPlace(block, chain),
    slot: block.slot,
    index,
    output_amount: amountRows(sumAssets(tx.outputs)),
    fees: String(tx.fee),
    deposit: String(deposit),
    treasury_donation: String(tx.donation),
    size: tx.bytes.length,
    invalid_before: tx.validFrom?.toString() ?? null,
    invalid_hereafter: tx.validUntil?.toString() ?? null,
    utxo_count: tx.inputs.length + tx.outputs.length,
    withdrawal_count: tx.withdrawals.size,
    mir_cert_count: 0,
    delegation_count: count("delegateStake"),
    stake_cert_count: count("register", "deregister"),
    pool_update_count: count("registerPool"),
    pool_retire_count: count("retirePool"),
    asset_mint_or_burn_count: Object.keys(tx.mint).length,
    redeemer_count: tx.redeemerCount,
    valid_contract: tx.isValid,
  };
}

/** Collateral and reference entries are mixed in with the rest, and told apart only by flags. */
export function txUtxosRow({ tx }: Confirmed, state: State): object {
  const inputRows = (references: string[], flags: object = {}): object[] =>
    references.flatMap((reference) => {
      const output = tx.faucetInput ?? state.outputs.get(reference);
      const { txId, index } = splitReference(reference);
      return output
        ? [{ ...outputRow(output, index), tx_hash: txId, collateral: false, reference: false, ...flags }]
        : [];
    });
  const outputs = (tx.isValid ? tx.outputs : []).map((output, index) => ({
    ...outputRow(output, index),
    collateral: false,
    consumed_by_tx: state.outputs.get(`${tx.id}#${index}`)?.spentBy ?? null,
  }));
  if (tx.collateralReturn)
    outputs.push({ ...outputRow(tx.collateralReturn, tx.outputs.length), collateral: true, consumed_by_tx: null });
  const inputs = [
    ...inputRows(tx.isValid ? tx.inputs : []),
    ...inputRows(tx.collateral, { collateral: true }),
    ...inputRows(tx.referenceInputs, { reference: true }),
  ];
  return { hash: tx.id, inputs, outputs };
}
