import { randomBytes, randomInt } from "node:crypto";
import type { FixedTransaction } from "@emurgo/cardano-serialization-lib-nodejs";
import type { UTxO } from "../sdk/src/index.ts";
import { own } from "./freeing.ts";
import { cmlKey, cslKey } from "./keys.ts";
import { cml, csl, type Untyped } from "./libraries.ts";

const OUTPUTS = 14;
const u32 = (value: number): string => `1a${value.toString(16).padStart(8, "0")}`;
const list = (items: string[]): string => (0x80 + items.length).toString(16) + items.join("");

/** Spends `utxos` to 14 new base addresses: 1,036 bytes with three inputs. */
export function newTransaction(utxos: UTxO[]): string {
  const inputs = utxos.map(({ input }) => `825820${input.txHash}0${input.outputIndex}`).sort();
  const outputs = Array.from(
    { length: OUTPUTS },
    () => `82583900${randomBytes(56).toString("hex")}${u32(randomInt(1e6, 2e6))}`,
  );
  return `84a300d90102${list(inputs)}01${list(outputs)}02${u32(210_000)}a0f5f6`;
}

export function cslWitnessSet(tx: FixedTransaction): string {
  const witnesses = own(csl.Vkeywitnesses.new());
  witnesses.add(own(csl.make_vkey_witness(own(tx.transaction_hash()), cslKey)));
  const set = own(csl.TransactionWitnessSet.new());
  set.set_vkeys(witnesses);
  return set.to_hex();
}

export function cmlWitnessSet(body: object): string {
  const witnesses: Untyped = own(cml.VkeywitnessList.new());
  witnesses.add(own(cml.make_vkey_witness(own(cml.hash_transaction(body)), cmlKey)));
  const set = own(cml.TransactionWitnessSet.new());
  set.set_vkeywitnesses(witnesses);
  return set.to_cbor_hex();
}

/** The keys and signatures, whether or not their set is tagged. */
export const witnessesOf = (set: string): string => own(csl.TransactionWitnessSet.from_hex(set)).to_json();
