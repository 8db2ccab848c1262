// The routes of Yaci Store's own API that a wallet needs.
import {
  cborBody,
  HttpError,
  integerQuery,
  orBadRequest,
  textReply,
  withStatus200,
  type Reply,
  type Request,
  type Routes,
} from "../http/router.ts";
import { toHex } from "../ledger/cbor.ts";
import { epochOf } from "../ledger/clock.ts";
import type { Block, Utxo } from "../ledger/state.ts";
import type { View } from "../ledger/view.ts";
import { holdingsKey } from "./blockfrost-accounts.ts";
import { page } from "./blockfrost-paging.ts";
import { blockRow, outputRow } from "./blockfrost-rows.ts";
import { blockfrostParameters } from "./parameters.ts";
import { isSeenAddress } from "./yaci-blockfrost.ts";
import { answerAsSpring, savedBody, YACI_PREFIX, type YaciOptions } from "./yaci-shared.ts";

const AS_NUMBERS = /^(committee_m|gov_action_|drep_)/;
const parameters = Object.fromEntries(
  Object.entries(blockfrostParameters).map(([name, value]) => [name, AS_NUMBERS.test(name) ? Number(value) : value]),
);

/** Ten rows and newest first unless told otherwise. Pages 0 and 1 are both the first. */
function yaciPage<T>(request: Request, rows: T[]): T[] {
  const number = String(Math.max(integerQuery(request, "page", 0, 0), 1));
  const query = new URLSearchParams({ count: "10", order: "desc", ...Object.fromEntries(request.query), page: number });
  return page({ ...request, query }, rows);
}

function listRoutes(chain: View): Routes {
  const place = ({ height, slot }: Block): object => ({ block_number: height, block_time: chain.clock.timeOf(slot) });
  const utxoRow = (utxo: Utxo): object => ({
    tx_hash: utxo.txId,
    ...outputRow(utxo, utxo.index),
    epoch: epochOf(utxo.block.slot),
    ...place(utxo.block),
  });
  const unspent = (text: string): Utxo[] => {
    if (text.startsWith("addr_vkh")) return chain.state.holdings.unspent(orBadRequest(() => holdingsKey(text)));
    return text.startsWith("stake") || isSeenAddress(text, chain) ? chain.state.holdings.unspent(text) : [];
  };
  return {
    "GET /addresses/:address/utxos": (request, address) => yaciPage(request, unspent(address)).map(utxoRow),
    "GET /addresses/:address/utxos/:unit": (request, address, unit) =>
      yaciPage(
        request,
        unspent(address).filter(({ assets }) => unit in assets),
      ).map(utxoRow),
    "GET /addresses/:address/transactions": (request, address) =>
      yaciPage(request, chain.state.holdings.transactions(isSeenAddress(address, chain) ? [address] : [])).map(
        ({ tx, block }) => ({ tx_hash: tx.id, block_height: block.height, ...place(block) }),
      ),
  };
}

export function yaci(chain: View, options: YaciOptions): (request: Request) => Reply {
  const blockReply = (block?: Block): Reply =>
    block ? { status: 200, body: { ...blockRow(block, chain), number: block.height } } : { status: 404, text: "" };
  const body = (hash: string): Buffer => {
    const bytes = savedBody(hash, chain, options);
    if (bytes) return bytes;
    throw new HttpError(404, "Transaction CBOR data not found. Make sure store.transaction.save-cbor=true is enabled.");
  };
  return answerAsSpring(
    {
      ...withStatus200(listRoutes(chain)),
      "GET /blocks/latest": () => blockReply(chain.tip),
      "GET /blocks/:id": (_, id) => blockReply(chain.state.blocksByHash.get(id) ?? chain.state.blocks[Number(id)]),
      "GET /epochs/latest/parameters": () => ({ status: 200, body: { epoch: epochOf(chain.tip.slot), ...parameters } }),
      // Written as text, because its amounts are bare numbers of any size.
      "GET /accounts/:stake": (_, stake) => {
        const { rewards = 0n, pool = null } = chain.state.accounts.get(stake) ?? {};
        const amounts = `"controlled_amount":${chain.state.holdings.lovelace(stake) + rewards},"withdrawable_amount":${rewards}`;
        return {
          status: 200,
          text: `{"stake_address":${JSON.stringify(stake)},${amounts},"pool_id":${JSON.stringify(pool)}}`,
        };
      },
      "GET /txs/:hash/cbor": (_, hash) => ({
        status: 200,
        text: body(hash),
        headers: { "content-type": "application/octet-stream" },
      }),
      "GET /txs/:hash/cbor/hex": (_, hash) => ({ status: 200, body: { cborHex: toHex(body(hash)) } }),
      "POST /tx/submit": (request) => {
        const bytes = cborBody(request);
        try {
          return { status: 202, body: chain.submit(bytes) };
        } catch (error) {
          return textReply(400, (error as Error).message);
        }
      },
    },
    YACI_PREFIX,
  );
}
