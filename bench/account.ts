// The account that the extension's jobs use, and its outputs as the ledger and CSL see them.
import assert from "node:assert/strict";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import type { UtxoView } from "../devnet/controls.ts";
import { decode, encode, type Encodable, fromHex, toHex } from "../devnet/ledger/cbor.ts";
import { type Assets, makeOutput, POLICY_DIGITS, sumAssets } from "../devnet/ledger/output.ts";
import { fromTests } from "./test-support.ts";

const payments = await fromTests("support/payments.js");
export const ADDRESS: string = payments.accountOf(0).address.to_bech32();
export const STRANGER: string = payments.STRANGER;
export const ADA = 1_000_000n;
export const FEE = 200_000n;

export function assetsOf(value: CSL.Value): Assets {
  const { coin, multiasset } = value.to_js_value() as { coin: string; multiasset?: Record<string, object> };
  const tokens = Object.entries(multiasset ?? {}).flatMap(([policy, names]) =>
    Object.entries(names).map(([name, quantity]) => [policy + name, BigInt(quantity)]),
  );
  value.free();
  return { lovelace: BigInt(coin), ...Object.fromEntries(tokens) };
}

/** Reads an amount as the screens show it. */
export function lovelaceOf(ada: string): bigint {
  const [whole = "", fraction = ""] = ada.replaceAll(",", "").split(".");
  return BigInt(whole + fraction.padEnd(6, "0"));
}

export function checkBalance(balance: string, utxos: UtxoView[]): void {
  assert.deepEqual(assetsOf(CSL.Value.from_hex(balance)), { ...sumAssets(utxos) }, "The balance is not the ledger's.");
}

/** As `getUtxos` gives it. */
export function utxoHex({ txId, index, cbor }: UtxoView): string {
  return toHex(encode([[fromHex(txId), index], decode(fromHex(cbor))]));
}

/** Pays all that these outputs hold, less the fee, to a stranger. */
export function spendAll(utxos: UtxoView[]): string {
  const held = sumAssets(utxos);
  const { item } = makeOutput({ address: STRANGER, assets: { ...held, lovelace: (held.lovelace ?? 0n) - FEE } });
  const inputs = utxos.map(({ txId, index }) => [fromHex(txId), index]);
  return toHex(
    encode([new Map<Encodable, Encodable>().set(0, inputs).set(1, [item]).set(2, FEE), new Map(), true, null]),
  );
}

export function unitOf(policy: number, name: number): string {
  return policy.toString(16).padStart(POLICY_DIGITS, "0") + toHex(Buffer.from(`Token${name}`));
}
