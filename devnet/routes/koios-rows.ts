// The ledger's records in Koios's JSON.
import { poolIdOf, toBech32 } from "../ledger/address.ts";
import { totalsOf } from "../ledger/block.ts";
import { decode, fromHex, Major, toHex, type Item } from "../ledger/cbor.ts";
import type { View } from "../ledger/view.ts";
import { epochOf } from "../ledger/clock.ts";
import { nativeScriptJson, POLICY_DIGITS, type Assets, type Script } from "../ledger/output.ts";
import { EPOCH_SLOTS, parameters } from "../ledger/parameters.ts";
import type { Account, Block, State, Utxo } from "../ledger/state.ts";
import { fingerprintOf } from "../ledger/token.ts";
import type { Row } from "./postgrest.ts";

export const blockPlace = ({ height, slot }: Block, { clock }: View): Row => ({
  epoch_no: epochOf(slot),
  block_height: height,
  block_time: clock.timeOf(slot),
});

const PRODUCER = { pool: poolIdOf("de".repeat(28)), vrf_key: toBech32("vrf_vk", Buffer.alloc(32, 0xde)) };

export function blockRow(block: Block, chain: View): Row {
  const [{ hash, slot, height }, { count, size }] = [block, totalsOf(block)];
  return {
    hash,
    abs_slot: slot,
    epoch_slot: slot % EPOCH_SLOTS,
    ...blockPlace(block, chain),
    block_size: size,
    tx_count: count,
    ...PRODUCER,
    proto_major: parameters.protocolVersion.major,
    proto_minor: parameters.protocolVersion.minor,
    op_cert_counter: 0,
    parent_hash: chain.state.blocks[height - 1]?.hash ?? "00".repeat(32),
  };
}

const assetRows = (assets: Assets, state: State): Row[] =>
  Object.entries(assets)
    .filter(([unit]) => unit !== "lovelace")
    .map(([unit, quantity]) => ({
      policy_id: unit.slice(0, POLICY_DIGITS),
      asset_name: unit.slice(POLICY_DIGITS),
      fingerprint: fingerprintOf(unit),
      decimals: state.descriptions.get(unit)?.decimals ?? 0,
      quantity: String(quantity),
    }));

/** Plutus data in cardano-cli's JSON. Large integers lose digits here, so clients read the bytes beside it. */
export function dataJson(data: Item): object {
  if (data.major === Major.bytes) return { bytes: data.hex };
  if (data.major === Major.array) return { list: data.list.map(dataJson) };
  if (data.major === Major.map) return { map: data.entries.map(([k, v]) => ({ k: dataJson(k), v: dataJson(v) })) };
  if (data.major !== Major.tag) return { int: Number(data.int) };
  const tag = Number(data.argument);
  if (tag === 2 || tag === 3)
    return { int: Number(tag === 2 ? BigInt(`0x0${data.hex}`) : -1n - BigInt(`0x0${data.hex}`)) };
  if (tag === 102) return { constructor: Number(data.at(0).at(0).int), fields: data.at(0).at(1).list.map(dataJson) };
  return { constructor: tag < 1280 ? tag - 121 : tag - 1280 + 7, fields: data.list.map(dataJson) };
}

const scriptRow = ({ hash, type, bytes }: Script): Row => ({
  hash,
  type,
  size: bytes.length,
  bytes: toHex(bytes),
  value: type === "timelock" ? nativeScriptJson(decode(bytes)) : null,
});

/** Unless `extended`, tokens, inline datums and scripts are left out, and the output looks like plain ADA. */
export function utxoRow(utxo: Utxo, extended: boolean, chain: View): Row {
  const { address, inlineDatum, script } = utxo;
  return {
    tx_hash: utxo.txId,
    tx_index: utxo.index,
    address: address.text,
    value: String(utxo.assets.lovelace),
    stake_address: address.stakeAddress ?? null,
    payment_cred: address.payment?.hash ?? null,
    ...blockPlace(utxo.block, chain),
    datum_hash: utxo.datumHash ?? null,
    inline_datum:
      extended && inlineDatum ? { bytes: inlineDatum, value: dataJson(decode(fromHex(inlineDatum))) } : null,
    reference_script: extended && script ? scriptRow(script) : null,
    // Fingerprints are slow to make, and most rows of a large wallet are not on the page.
    get asset_list() {
      return extended ? assetRows(utxo.assets, chain.state) : null;
    },
    is_spent: utxo.spentBy !== undefined,
  };
}

export function accountRow(stakeAddress: string, account: Account, state: State): Row {
  const lovelace = state.holdings.lovelace(stakeAddress);
  return {
    stake_address: stakeAddress,
    status: account.registered ? "registered" : "not registered",
    delegated_drep: account.drep ?? null,
    delegated_pool: account.pool ?? null,
    total_balance: String(lovelace + account.rewards),
    utxo: String(lovelace),
    rewards: String(account.rewards + account.withdrawn),
    withdrawals: String(account.withdrawn),
    rewards_available: String(account.rewards),
    deposit: String(account.deposit),
    reserves: "0",
    treasury: "0",
    // The service spells it so, though its specification has a hyphen.
    proposal_refund: "0",
  };
}
