// An order of the wallet's own, on the devnet.
import { own } from "../support/keys.js";
import { minswapV1, orderOutput } from "../support/orders.js";
import { ADA, FEE, fund, numbered, signed, transaction } from "../support/transactions.js";
import { encode, toHex } from "../../devnet/ledger/cbor.ts";

/** 500 ADA to trade, the fee and the deposit. */
export const LOCKED = 504n * ADA;

/** The signed transaction that swaps 500 ADA, from a coin of its own. The order is its only output. */
export function swapOf(devnet, terms) {
  const coin = fund(devnet, own.address(), LOCKED + FEE);
  const body = numbered({ 0: [coin.input], 1: [orderOutput(minswapV1(terms), LOCKED)], 2: FEE });
  return signed(transaction(body), own.external());
}

/** Gives the order's reference. */
export const placeOrder = (devnet, terms) => ({ txId: devnet.submit(swapOf(devnet, terms).cbor), index: 0 });

/** What a partial fill leaves at the exchange. */
export function restOf(terms, lovelace) {
  const { address, datum } = minswapV1(terms);
  return { address, assets: { lovelace }, inlineDatum: toHex(encode(datum)) };
}
