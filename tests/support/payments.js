// Plain payments and checks on what the wallet returns, made with an outside library.
import MS from "@emurgo/cardano-message-signing-nodejs";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { ADA } from "./journey.js";

export const FEE = 200_000n;
export const STRANGER = CSL.Address.from_hex(`60${"5a".repeat(28)}`).to_bech32();

const coin = (lovelace) => CSL.BigNum.from_str(String(lovelace));
export const valueHex = (lovelace) => CSL.Value.new(coin(lovelace)).to_hex();
export const lovelaceOf = (value) => BigInt(CSL.Value.from_hex(value).coin().to_str());
export const lovelaceIn = (utxo) => lovelaceOf(CSL.TransactionUnspentOutput.from_hex(utxo).output().amount().to_hex());

/** The public keys and first addresses that an account of the tests' phrase, whose entropy is all zeros, must have. */
export function accountOf(index, passphrase = "") {
  const entropy = Buffer.alloc(16);
  const key = [1852, 1815, index]
    .reduce(
      (parent, step) => parent.derive(2 ** 31 + step),
      CSL.Bip32PrivateKey.from_bip39_entropy(entropy, Buffer.from(passphrase)),
    )
    .to_public();
  const [payment, stake, drep] = [0, 2, 3].map((role) => key.derive(role).derive(0).to_raw_key());
  const [spends, stakes] = [payment, stake].map((each) => CSL.Credential.from_keyhash(each.hash()));
  const address = CSL.BaseAddress.new(0, spends, stakes).to_address();
  return { key, payment, stake, drep, address, rewardAddress: CSL.RewardAddress.new(0, stakes).to_address() };
}

/** Pays the stranger from one output. `change` is the output that comes back, in the form that getUtxos gives. */
export function payment(utxoHex, lovelace = 2n * ADA) {
  const utxo = CSL.TransactionUnspentOutput.from_hex(utxoHex);
  const change = CSL.TransactionOutput.new(
    utxo.output().address(),
    CSL.Value.new(coin(lovelaceIn(utxoHex) - lovelace - FEE)),
  );
  const [inputs, outputs] = [CSL.TransactionInputs.new(), CSL.TransactionOutputs.new()];
  inputs.add(utxo.input());
  outputs.add(CSL.TransactionOutput.new(CSL.Address.from_bech32(STRANGER), CSL.Value.new(coin(lovelace))));
  outputs.add(change);
  const tx = CSL.FixedTransaction.new_from_body_bytes(
    CSL.TransactionBody.new_tx_body(inputs, outputs, coin(FEE)).to_bytes(),
  );
  const id = tx.transaction_hash();
  return {
    cbor: tx.to_hex(),
    id: id.to_hex(),
    change: CSL.TransactionUnspentOutput.new(CSL.TransactionInput.new(id, 1), change).to_hex(),
  };
}

export function withWitnesses({ cbor }, witnessSet) {
  const tx = CSL.FixedTransaction.from_hex(cbor);
  const witnesses = CSL.TransactionWitnessSet.from_hex(witnessSet).vkeys();
  for (let index = 0; index < witnesses.len(); index++) tx.add_vkey_witness(witnesses.get(index));
  return tx.to_hex();
}

/** The text that a signData result signs, or undefined if that key did not sign it. */
export function textSignedBy(publicKey, { signature }) {
  const cose = MS.COSESign1.from_bytes(Buffer.from(signature, "hex"));
  const valid = publicKey.verify(cose.signed_data().to_bytes(), CSL.Ed25519Signature.from_bytes(cose.signature()));
  return valid ? Buffer.from(cose.payload()).toString() : undefined;
}
