import { HttpError, type Routes } from "../http/router.ts";
import { idsIn, partiesIn } from "../ledger/block.ts";
import type { Block } from "../ledger/state.ts";
import type { View } from "../ledger/view.ts";
import { found, page, pageBounds } from "./blockfrost-paging.ts";
import { blockRow } from "./blockfrost-rows.ts";

function findBlock(id: string, { state }: View): Block {
  if (/^\d+$/.test(id) && id.length !== 64) {
    if (Number(id) >= 2 ** 31) throw new HttpError(400, "Missing, out of range or malformed block number.");
    return found(state.blocks[Number(id)]);
  }
  if (!/^[0-9a-f]{64}$/i.test(id)) throw new HttpError(400, "Missing or malformed block hash.");
  return found(state.blocksByHash.get(id));
}

/** Blockfrost leaves failed scripts out of a block's addresses. Other servers list them, `withFailed`. */
export function blockRoutes(chain: View, { withFailed = false } = {}): Routes {
  const rows = (start: number, end: number): object[] =>
    chain.state.blocks.slice(Math.max(start, 0), Math.max(end, 0)).map((block) => blockRow(block, chain));
  return {
    "GET /blocks/latest": () => blockRow(chain.tip, chain),
    "GET /blocks/latest/txs": (request) => page(request, idsIn(chain.tip)),
    "GET /blocks/:id": (_, id) => blockRow(findBlock(id, chain), chain),
    "GET /blocks/:id/next": (request, id) => {
      const [[start, end], { height }] = [pageBounds(request), findBlock(id, chain)];
      return rows(height + 1 + start, height + 1 + end);
    },
    // The pages run backwards from the block, and each is oldest first.
    "GET /blocks/:id/previous": (request, id) => {
      const [[start, end], { height }] = [pageBounds(request), findBlock(id, chain)];
      return rows(height - end, height - start);
    },
    "GET /blocks/:id/txs": (request, id) => page(request, idsIn(findBlock(id, chain))),
    "GET /blocks/:id/addresses": (request, id) => {
      const parties = partiesIn(findBlock(id, chain), chain.state, withFailed);
      return [...parties.keys()]
        .sort()
        .slice(...pageBounds(request))
        .map((address) => ({ address, transactions: parties.get(address)?.map((tx_hash) => ({ tx_hash })) }));
    },
  };
}
