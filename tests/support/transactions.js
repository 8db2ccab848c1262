// Transactions written field by field, and an outside library's reading of what the wallet returns.
import assert from "node:assert/strict";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { decode, encode, fromHex, hashHex, toHex } from "../../devnet/ledger/cbor.ts";
import { enterprise, own, strangerKey } from "./keys.js";

export const ADA = 1_000_000n;
export const FEE = 400_000n;
export const SHOP = enterprise(strangerKey());

export const numbered = (record) => new Map(Object.entries(record).map(([key, value]) => [Number(key), value]));
/** CBOR that is to be written just as it is spelled here. */
export const raw = (hex) => decode(fromHex(hex));
export const hexOf = (value) => toHex(encode(value));

/** Pays an address from the faucet, and gives the coin: an output's `input`, its `reference` and its `lovelace`. */
export function fund(devnet, address = own.address(), lovelace = 100n * ADA, attachments) {
  return coinAt(devnet.fund(address, { lovelace }, attachments), 0, lovelace);
}

export const coinAt = (txId, index, lovelace) => ({
  input: [fromHex(txId), index],
  reference: `${txId}#${index}`,
  lovelace,
});

export function transaction(body, witnesses = {}, auxiliary = null, isValid = true) {
  return { id: hashHex(encode(body), 32), cbor: hexOf([body, numbered(witnesses), isValid, auxiliary]) };
}

/**
 * Spends coins, and returns the `change` to an address. `pay` goes to the shop, and `gain` is what withdrawals and
 * deposits add. `fields` and `witnesses` are by their keys in the ledger's CDDL.
 */
export function spend(coins, { to = own.address(), pay, gain = 0n, fee = FEE, fields, witnesses, auxiliary } = {}) {
  const spent = [coins].flat();
  const left = spent.reduce((sum, coin) => sum + coin.lovelace, gain - fee - (pay ?? 0n));
  const outputs = [[fromHex(to), left], ...(pay ? [[fromHex(SHOP), pay]] : [])];
  const body = numbered({ 0: spent.map((coin) => coin.input), 1: outputs, 2: fee, ...fields });
  const tx = transaction(body, witnesses, auxiliary);
  return { ...tx, change: coinAt(tx.id, 0, left) };
}

/** A native script, which can stand for a key in an address. */
export function nativeScript(rule) {
  const hash = fromHex(hashHex(Buffer.concat([Buffer.of(0), encode(rule)]), 28));
  return { rule, hash, credential: [1, hash], attachment: { script: { type: "timelock", cbor: hexOf(rule) } } };
}

const witnessBy = (tx, key) => CSL.make_vkey_witness(CSL.TransactionHash.from_hex(tx.id), key.secret).to_hex();
const witnessesIn = (set) => raw(set).field(0)?.list ?? [];

/** The transaction with more signatures: those of keys, and those in witness sets. No other byte changes. */
export function signed(tx, ...signers) {
  const [body, set, ...rest] = raw(tx.cbor).list;
  const added = signers.flatMap((each) => (each.secret ? [raw(witnessBy(tx, each))] : witnessesIn(each)));
  const fields = new Map(set.entries.map(([key, value]) => [Number(key.int), value]));
  fields.set(0, [...(fields.get(0)?.list ?? []), ...added]);
  return { ...tx, cbor: hexOf([body, fields, ...rest]) };
}

/** The set holds one witness by each of these keys, with the outside library's bytes, and nothing else. */
export function assertSignedBy(set, tx, keys) {
  assert.equal(raw(set).entries.length, Math.min(keys.length, 1), "only key witnesses are returned");
  assert.deepEqual(
    witnessesIn(set)
      .map((witness) => toHex(witness.raw))
      .sort(),
    keys.map((key) => witnessBy(tx, key)).sort(),
  );
}

function assetsOf(value) {
  const { coin, multiasset } = JSON.parse(value.to_json());
  const tokens = Object.entries(multiasset ?? {}).flatMap(([policy, names]) =>
    Object.entries(names).map(([name, quantity]) => [policy + name, BigInt(quantity)]),
  );
  return { lovelace: BigInt(coin), ...Object.fromEntries(tokens) };
}

/** Quantities by unit. */
export const readValue = (hex) => assetsOf(CSL.Value.from_hex(hex));

export function readUtxo(hex) {
  const utxo = CSL.TransactionUnspentOutput.from_hex(hex);
  const assets = assetsOf(utxo.output().amount());
  return { ...coinAt(utxo.input().transaction_id().to_hex(), utxo.input().index(), assets.lovelace), assets };
}

export const balanceOf = async (site) => readValue(await site.call("getBalance"));

/** The wallet lists exactly these coins, and its balance is their sum. */
export async function assertHolds(site, coins) {
  const references = (list) => list.map((coin) => coin.reference).sort();
  assert.deepEqual(references((await site.call("getUtxos")).map(readUtxo)), references(coins));
  assert.equal(
    (await balanceOf(site)).lovelace,
    coins.reduce((sum, coin) => sum + coin.lovelace, 0n),
  );
}
