// Addresses and stake accounts at Blockfrost.
import { HttpError, orBadRequest, type Request, type Routes } from "../http/router.ts";
import { fromBech32, parseAddress, parseStakeAddress, poolIdOf } from "../ledger/address.ts";
import { toHex } from "../ledger/cbor.ts";
import type { Account, Confirmed } from "../ledger/state.ts";
import type { View } from "../ledger/view.ts";
import { found, page } from "./blockfrost-paging.ts";
import { accountRow, blockPlace, utxoRow } from "./blockfrost-rows.ts";

/** The key under which an address or a payment credential has its holdings. */
export function holdingsKey(text: string): string {
  if (/^(addr_vkh|script)1/.test(text)) return toHex(fromBech32(text));
  if (parseAddress(text).text !== text || /^(addr1|stake)/.test(text))
    throw new Error("Invalid address for this network or malformed address format.");
  return text;
}

/** `from` and `to` are `height[:index]`, and both are inclusive. */
export function range({ query }: Request): { fromHeight: number; holds: (confirmed: Confirmed) => boolean } {
  const read = (name: string): number[] => {
    const text = query.get(name);
    const parts = text?.split(":").map(Number) ?? [];
    if (text !== null && (!/^\d+(:\d+)?$/.test(text) || parts.some((part) => part >= 2 ** 31)))
      throw new HttpError(400, "Invalid (malformed or out of range) from/to parameter(s).");
    return parts;
  };
  const [[fromHeight = 0, fromIndex = 0], [toHeight = Infinity, toIndex = Infinity]] = [read("from"), read("to")];
  return {
    fromHeight,
    holds: ({ block: { height }, index }) =>
      (height - fromHeight || index - fromIndex) >= 0 && (height - toHeight || index - toIndex) <= 0,
  };
}

export const historyRow = ({ tx, block, index }: Confirmed, chain: View): object => ({
  tx_hash: tx.id,
  tx_index: index,
  ...blockPlace(block, chain),
});

export function addressRoutes(chain: View): Routes {
  /** An address that never had an output is a 404, and one that is empty now is an empty list. */
  const seen = (text: string): string => {
    const key = orBadRequest(() => holdingsKey(text));
    return found(chain.state.holdings.has(key) ? key : undefined);
  };
  const unspent = (address: string) => chain.state.holdings.unspent(seen(address));
  return {
    "GET /addresses/:address/utxos": (request, address) => page(request, unspent(address)).map(utxoRow),
    "GET /addresses/:address/utxos/:unit": (request, address, unit) =>
      page(
        request,
        unspent(address).filter(({ assets }) => unit in assets),
      ).map(utxoRow),
    "GET /addresses/:address/transactions": (request, address) => {
      const { fromHeight, holds } = range(request);
      const history = chain.state.holdings.transactions([seen(address)], fromHeight).filter(holds);
      return page(request, history).map((confirmed) => historyRow(confirmed, chain));
    },
  };
}

export function accountRoutes(chain: View): Routes {
  const account = (stake: string): Account => {
    orBadRequest(() => parseStakeAddress(stake));
    return found(chain.state.accounts.get(stake));
  };
  const seen = (stake: string): string => account(stake) && stake;
  return {
    "GET /accounts/:stake": (_, stake) => accountRow(stake, account(stake), chain.state),
    "GET /accounts/:stake/utxos": (request, stake) =>
      page(request, chain.state.holdings.unspent(seen(stake))).map(utxoRow),
    "GET /accounts/:stake/addresses": (request, stake) =>
      page(request, chain.state.holdings.addresses(seen(stake))).map((address) => ({ address })),
    // One row for each transaction and address, so a hash can repeat.
    "GET /accounts/:stake/transactions": (request, stake) => {
      const { fromHeight, holds } = range(request);
      const moves = chain.state.holdings.moves(seen(stake), fromHeight).filter(({ by }) => holds(by));
      const distinct = new Map(moves.map((move) => [move.by.tx.id + move.output.address.text, move]));
      return page(request, [...distinct.values()]).map(({ by, output }) => ({
        address: output.address.text,
        ...historyRow(by, chain),
      }));
    },
    "GET /accounts/:stake/rewards": (request, stake) =>
      page(request, account(stake).earnings).map(({ epoch, amount, pool }) => ({
        epoch: Math.max(epoch - 2, 0),
        amount: String(amount),
        pool_id: pool ?? poolIdOf("00".repeat(28)),
        type: "member",
      })),
    "GET /accounts/:stake/registrations": (request, stake) =>
      page(request, account(stake).registrations).map(({ registered, deposit, txId, block }) => ({
        tx_hash: txId,
        action: registered ? "registered" : "deregistered",
        deposit: registered ? String(deposit) : null,
        tx_slot: block.slot,
        ...blockPlace(block, chain),
      })),
  };
}
