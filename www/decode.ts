// Turns the API's hex into something to read.
import * as COSE from "@emurgo/cardano-message-signing-browser";
import * as CSL from "@emurgo/cardano-serialization-lib-browser";
import { hex } from "@scure/base";
import type { DataSignature } from "../injected/api.ts";

const COSE_PUBLIC_KEY = COSE.Label.new_int(COSE.Int.new_i32(-2));

export const textToHex = (text: string): string => hex.encode(new TextEncoder().encode(text));

export const decodeAddress = (address: string): string => CSL.Address.from_hex(address).to_bech32();

export const decodeKey = (key: string): { hash: string } => ({ hash: CSL.PublicKey.from_hex(key).hash().to_hex() });

export const decodeWitnesses = (witnessSet: string): object => ({
  signatures: CSL.TransactionWitnessSet.from_hex(witnessSet).to_js_value().vkeys ?? [],
});

export function decodeValue(value: string): { lovelace: string; tokens?: unknown } {
  const { coin, multiasset } = JSON.parse(CSL.Value.from_hex(value).to_json());
  return { lovelace: coin, tokens: multiasset ?? undefined };
}

export function decodeUtxo(cbor: string): object {
  const utxo = CSL.TransactionUnspentOutput.from_hex(cbor);
  const [input, output] = [utxo.input(), utxo.output()];
  return {
    output: `${input.transaction_id().to_hex()}#${input.index()}`,
    address: output.address().to_bech32(),
    ...decodeValue(output.amount().to_hex()),
    datum: output.plutus_data()?.to_hex(),
    datumHash: output.data_hash()?.to_hex(),
    script: output.script_ref()?.to_hex(),
  };
}

/** The key's 64 bytes come last, with or without a CBOR head before them. */
export const decodeAccountKey = (key: string): object => ({
  publicKey: key.slice(-128, -64),
  chainCode: key.slice(-64),
});

export function decodeDataSignature({ signature, key }: DataSignature): {
  verified: boolean;
  signer: string;
  payload: string;
  publicKey: string;
} {
  const message = COSE.COSESign1.from_bytes(hex.decode(signature));
  const keyBytes = COSE.COSEKey.from_bytes(hex.decode(key)).header(COSE_PUBLIC_KEY)?.as_bytes();
  const signer = message
    .headers()
    .protected()
    .deserialized_headers()
    .header(COSE.Label.new_text("address"))
    ?.as_bytes();
  if (!keyBytes || !signer) throw new Error("The signature lacks its public key or its address.");
  const publicKey = CSL.PublicKey.from_bytes(keyBytes);
  const isDrepHash = signer.length === 28;
  return {
    verified: publicKey.verify(message.signed_data().to_bytes(), CSL.Ed25519Signature.from_bytes(message.signature())),
    signer: isDrepHash ? hex.encode(signer) : decodeAddress(hex.encode(signer)),
    payload: new TextDecoder().decode(message.payload()),
    publicKey: publicKey.to_hex(),
  };
}
