// CBOR hex as CIP-116 JSON, in which every integer that can pass 32 bits is a string.
import * as core from "#core";
import { text } from "./boundary.ts";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- CIP-116's schema is the description of this.
export type Cip116Json = Record<string, any>;

export const txToJson = (cbor: string): Cip116Json => JSON.parse(core.txToJson(text(cbor, "transaction")));
export const utxoToJson = (cbor: string): Cip116Json => JSON.parse(core.utxoToJson(text(cbor, "UTxO")));
export const valueToJson = (cbor: string): Cip116Json => JSON.parse(core.valueToJson(text(cbor, "value")));
export const plutusDataToJson = (cbor: string): Cip116Json =>
  JSON.parse(core.plutusDataToJson(text(cbor, "Plutus data")));

/** The hash of the body's bytes. */
export const txId = (cbor: string): string => core.txId(text(cbor, "transaction"));
