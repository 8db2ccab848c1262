// The transactions that a dApp or another device would write.
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { fromHex, toHex } from "../../../devnet/ledger/cbor.ts";
import { ADA, FEE, nativeScript, numbered, SHOP, transaction } from "../../support/transactions.js";
import { sum } from "./model.js";
import { ACCOUNTS } from "./system.js";

const POLICY_DIGITS = 56;

/** Counts from the newest, so that a shrunk run keeps picking what was just made. */
export const pick = (list, choice) => list.at(-1 - (choice % list.length));
export const isWorthSpending = ({ assets }) => assets.lovelace >= 10n * ADA;

export function ownToken(owner) {
  const policy = nativeScript([0, ACCOUNTS[owner].places.main.key.hash]);
  return { policy, unit: `${toHex(policy.hash)}01` };
}

/** Each policy here has one token. */
const bundleOf = (tokens) =>
  new Map(
    Object.entries(tokens)
      .filter(([, quantity]) => quantity !== 0n)
      .map(([unit, quantity]) => [
        fromHex(unit.slice(0, POLICY_DIGITS)),
        new Map([[fromHex(unit.slice(POLICY_DIGITS)), quantity]]),
      ]),
  );

/** Spends a coin of the account in view: pays the shop, mints or burns, and returns the rest to the place `changeAt`. */
export function write(model, coin, { changeAt = "main", mints = 0n, expires } = {}) {
  const { policy, unit } = ownToken(model.account);
  const paid = 2n * ADA + ++model.serial;
  const { lovelace, ...tokens } = sum([coin, { assets: { lovelace: -paid - FEE, [unit]: mints } }]);
  const change = CSL.Address.from_bech32(ACCOUNTS[model.account].places[changeAt].address).to_hex();
  const [id, index] = coin.reference.split("#");
  const bundle = bundleOf(tokens);
  const body = {
    0: [[fromHex(id), Number(index)]],
    1: [
      [fromHex(SHOP), paid],
      [fromHex(change), bundle.size > 0 ? [lovelace, bundle] : lovelace],
    ],
    2: FEE,
    ...(expires && { 3: expires }),
    ...(mints !== 0n && { 9: bundleOf({ [unit]: mints }) }),
  };
  return transaction(numbered(body), mints === 0n ? {} : { 1: [policy.rule] });
}
