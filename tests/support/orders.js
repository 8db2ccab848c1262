// Minswap's orders, written field by field. The review knows them by their scripts' hashes, on any network.
import { createHash } from "node:crypto";
import { encode, fromHex, tagged } from "../../devnet/ledger/cbor.ts";
import { base, own } from "./keys.js";
import { ADA, numbered } from "./transactions.js";

const script = (hash) => ({ credential: [1, fromHex(hash)] });
const V1 = script("a65ca58a4e9c755fa830173d2a5caed458ac0c73f97db7faae2e7e3b");
const V2 = script("c3e28c36c3447315ba5a56f33da6a6ddc1770a876a8d9f0cb3a97c4c");
const POOL_POLICY = "f5808c2c990d86da54bfc97d89cee6efa20cd8461616359478d96b4c";

export const ORDER_FEE = 2n * ADA;
export const ORDER_DEPOSIT = 2n * ADA;
/** A party is a payment key, and perhaps a stake key. */
export const US = { payment: own.external(), stake: own.stake() };

export const constructor = (number, ...fields) => tagged(number < 7 ? 121 + number : 1273 + number, fields);
/** The redeemers that spend an order. */
export const FILL = constructor(0);
export const CANCEL = constructor(1);

const credential = ({ credential: [kind, hash] }) => constructor(kind, hash);
const addressData = ({ payment, stake }) =>
  constructor(0, credential(payment), stake ? constructor(0, constructor(0, credential(stake))) : constructor(1));
const assetData = (unit) =>
  constructor(0, ...[unit.slice(0, 56), unit.slice(56)].map((hex) => Buffer.from(hex, "hex")));
const unitOrEmpty = (unit) => (unit === "lovelace" ? "" : unit);

/** A V1 swap for at `least` so much of `unit`. The `sender` cancels it, and gets any refund. */
export function minswapV1({ unit, least, sender = US, receiver = sender, fee = ORDER_FEE }) {
  const step = constructor(0, assetData(unitOrEmpty(unit)), least);
  const datum = constructor(0, addressData(sender), addressData(receiver), constructor(1), step, fee, ORDER_DEPOSIT);
  return { address: base(V1, US.stake), datum };
}

/** A V2 swap in the pool of ADA and `token`: of `amount` lovelace, or of so many tokens if it `sells` them. */
export function minswapV2({ token, amount, least, sells = false, owner = US, fee = ORDER_FEE, ...parties }) {
  const { receiver = owner, refund = owner, canceller = owner.payment } = parties;
  const sha3 = (bytes) => createHash("sha3-256").update(bytes).digest();
  const pool = POOL_POLICY + sha3(Buffer.concat([sha3(""), sha3(fromHex(token))])).toString("hex");
  const step =
    parties.step ?? constructor(0, constructor(sells ? 0 : 1), constructor(0, amount), least, constructor(0));
  const [noDatum, noExpiry] = [constructor(0), constructor(1)];
  const paid = [addressData(refund), noDatum, addressData(receiver), noDatum];
  const datum = constructor(0, constructor(0, canceller.hash), ...paid, assetData(pool), step, fee, noExpiry);
  return { address: base(V2, US.stake), datum };
}

/** The output of an order, with its datum inline. `value` is lovelace, or `[lovelace, tokens]` as the ledger has it. */
export const orderOutput = ({ address, datum }, value) =>
  numbered({ 0: fromHex(address), 1: value, 2: [1, tagged(24, encode(datum))] });
