// The test wallet's keys and addresses, worked out without the wallet.
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { parseAddress } from "../../devnet/ledger/address.ts";
import { decode } from "../../devnet/ledger/cbor.ts";

const HARDENED = 0x80000000;
/** The entropy of the phrase that the browser tests restore. */
const ENTROPY = new Uint8Array(16);

const account = CSL.Bip32PrivateKey.from_bip39_entropy(ENTROPY, new Uint8Array())
  .derive(HARDENED + 1852)
  .derive(HARDENED + 1815)
  .derive(HARDENED)
  .to_public();
const keyHash = (role, index = 0) => account.derive(role).derive(index).to_raw_key().hash().to_hex();

export const keys = { payment: keyHash(0), stake: keyHash(2), drep: keyHash(3) };
export const address = parseAddress(`00${keys.payment}${keys.stake}`).text;
export const stakeAddress = parseAddress(`e0${keys.stake}`).text;

const paymentKeys = new Set([0, 1].flatMap((role) => Array.from({ length: 40 }, (_, index) => keyHash(role, index))));
export const isOwn = (text) => paymentKeys.has(parseAddress(text).payment.hash);
export const ownUtxos = (devnet) => devnet.utxos().filter((utxo) => isOwn(utxo.address));

/** Whose signatures a transaction carries, in alphabetical order. Payment keys count as one. */
export function signersOf(tx) {
  const hashes = decode(tx.bytes)
    .at(1)
    .field(0)
    .list.map((witness) => CSL.PublicKey.from_bytes(witness.at(0).bytes).hash().to_hex());
  const role = (hash) =>
    paymentKeys.has(hash) ? "payment" : (Object.keys(keys).find((name) => keys[name] === hash) ?? "other");
  return [...new Set(hashes.map(role))].sort();
}
