import { randomInt } from "node:crypto";
import type { Value } from "@emurgo/cardano-serialization-lib-nodejs";
import type { Asset, Fetcher, UTxO } from "../sdk/src/index.ts";
import { own } from "./freeing.ts";
import { address, bytes, randomHex } from "./keys.ts";
import { cml, csl, type Untyped } from "./libraries.ts";

const POLICY_DIGITS = 56;
const UNITS = Array.from({ length: 10 }, () => randomHex(28)).flatMap((policy) =>
  Array.from({ length: 5 }, () => policy + randomHex(8)),
);

/** The wallet's outputs, of 2 to 20 ADA. Every fourth also holds one of 50 tokens. */
export function newUtxos(count: number): UTxO[] {
  return Array.from({ length: count }, (_, index) => {
    const amount = [{ unit: "lovelace", quantity: String(randomInt(2e6, 20e6)) }];
    if (index % 4 === 3)
      amount.push({ unit: UNITS[randomInt(UNITS.length)] as string, quantity: String(randomInt(1, 1e6)) });
    return { input: { txHash: randomHex(32), outputIndex: index % 3 }, output: { address, amount } };
  });
}

/** A Mesh-style fetcher that answers from memory. */
export class MemoryFetcher implements Fetcher {
  utxos: UTxO[] = [];

  async fetchAddressUTxOs(owner: string): Promise<UTxO[]> {
    return owner === address ? this.utxos : [];
  }

  async fetchUTxOs(txHash: string): Promise<UTxO[]> {
    return this.utxos.filter(({ input }) => input.txHash === txHash);
  }
}

/** One entry for each unit. Lovelace comes first, as it does in every amount here. */
export function total(amounts: Asset[]): Asset[] {
  const sums = new Map([["lovelace", 0n]]);
  for (const { unit, quantity } of amounts) sums.set(unit, (sums.get(unit) ?? 0n) + BigInt(quantity));
  return [...sums].map(([unit, sum]) => ({ unit, quantity: String(sum) }));
}

export function cslValue([lovelace, ...tokens]: Asset[]): Value {
  const coin = own(csl.BigNum.from_str(lovelace?.quantity ?? "0"));
  if (tokens.length === 0) return own(csl.Value.new(coin));
  const assets = own(csl.MultiAsset.new());
  for (const { unit, quantity } of tokens)
    assets.set_asset(
      own(csl.ScriptHash.from_hex(unit.slice(0, POLICY_DIGITS))),
      own(csl.AssetName.new(bytes(unit.slice(POLICY_DIGITS)))),
      own(csl.BigNum.from_str(quantity)),
    );
  return own(csl.Value.new_with_assets(coin, assets));
}

export function cmlValue([lovelace, ...tokens]: Asset[]): Untyped {
  const coin = BigInt(lovelace?.quantity ?? 0);
  if (tokens.length === 0) return own(cml.Value.from_coin(coin));
  const assets = own(cml.MultiAsset.new());
  for (const { unit, quantity } of tokens)
    assets.set(
      own(cml.ScriptHash.from_hex(unit.slice(0, POLICY_DIGITS))),
      own(cml.AssetName.from_hex(unit.slice(POLICY_DIGITS))),
      BigInt(quantity),
    );
  return own(cml.Value.new(coin, assets));
}
