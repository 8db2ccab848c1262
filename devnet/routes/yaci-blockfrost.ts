// Where the routes of Yaci Store's Blockfrost extension differ from Blockfrost's.
import {
  cborBody,
  HttpError,
  orBadRequest,
  textReply,
  withStatus200,
  without,
  type Reply,
  type Request,
  type Routes,
} from "../http/router.ts";
import { findTransaction } from "../ledger/block.ts";
import { toHex } from "../ledger/cbor.ts";
import { inChainOrder } from "../ledger/holdings.ts";
import type { Confirmed } from "../ledger/state.ts";
import type { View } from "../ledger/view.ts";
import { historyRow, range } from "./blockfrost-accounts.ts";
import { blockRoutes } from "./blockfrost-blocks.ts";
import { found, page } from "./blockfrost-paging.ts";
import { accountRow } from "./blockfrost-rows.ts";
import { blockfrostRoutes } from "./blockfrost.ts";
import { answerAsSpring, savedBody, YACI_PREFIX, type YaciOptions } from "./yaci-shared.ts";

export const YACI_BLOCKFROST_PREFIX = `${YACI_PREFIX}/blockfrost`;

const MISSING = /\/(genesis|pools|governance)/;

/** It compares an address as text, so a credential or a malformed address is just one that it has not seen. */
export const isSeenAddress = (text: string, { state }: View): boolean => state.holdings.addresses(text)[0] === text;

function withHeightsOnly(request: Request): Request {
  const query = new URLSearchParams(request.query);
  for (const name of ["from", "to"]) {
    const bound = query.get(name);
    if (bound !== null) query.set(name, bound.replace(/:.*/, ""));
  }
  return { ...request, query };
}

/** It cuts the page by height and hash, and only then looks at places in blocks. So a page can be short. */
function addressHistory(request: Request, address: string, chain: View): object[] {
  const { fromHeight, holds } = range(withHeightsOnly(request));
  const byHash = (a: Confirmed, b: Confirmed): number =>
    a.block.height - b.block.height || (a.tx.id < b.tx.id ? -1 : 1);
  const history = chain.state.holdings.transactions([address], fromHeight).filter(holds).sort(byHash);
  const rows = page(request, history).filter(range(request).holds).sort(inChainOrder);
  return (request.query.get("order") === "desc" ? rows.reverse() : rows).map((row) => historyRow(row, chain));
}

function differences(chain: View, shared: Routes, options: YaciOptions): Routes {
  const routes: Routes = {
    ...shared,
    "GET /addresses/:address/transactions": (request, address) => addressHistory(request, address, chain),
    // It finds an account by its registrations, so funds alone make none.
    "GET /accounts/:stake": (_, stake) => {
      const account = chain.state.accounts.get(stake);
      return accountRow(
        stake,
        found(account?.registered || account?.registrations[0] ? account : undefined),
        chain.state,
      );
    },
    "GET /accounts/:stake/transactions": (request, stake) =>
      shared["GET /accounts/:stake/transactions"]?.(withHeightsOnly(request), stake),
    "GET /accounts/:stake/registrations": (request, stake) =>
      (shared["GET /accounts/:stake/registrations"]?.(request, stake) as object[]).map((row) => ({
        ...row,
        deposit: undefined,
      })),
    "GET /txs/:hash/cbor": (_, hash) => {
      found(findTransaction(hash, chain.state));
      const body = savedBody(hash, chain, options);
      if (!body) throw new HttpError(404, "CBOR data not available. Enable store.transaction.save-cbor=true");
      return { cbor: toHex(body) };
    },
  };
  for (const [pattern, handler] of Object.entries(routes))
    routes[pattern] = (request, ...parts) => {
      const [name = ""] = parts;
      if (pattern.startsWith("GET /addresses/") && !isSeenAddress(name, chain)) return [];
      if (pattern.startsWith("GET /accounts/:stake/") && !chain.state.accounts.has(name)) return [];
      if (pattern.startsWith("GET /blocks/:id"))
        found(chain.state.blocksByHash.get(name) ?? chain.state.blocks[Number(name)]);
      return handler(request, ...parts);
    };
  return routes;
}

export function yaciBlockfrost(chain: View, options: YaciOptions): (request: Request) => Reply {
  const shared = { ...without(blockfrostRoutes(chain), MISSING), ...blockRoutes(chain, { withFailed: true }) };
  return answerAsSpring(
    {
      ...withStatus200(differences(chain, shared, options)),
      "POST /tx/submit": (request) =>
        textReply(
          200,
          orBadRequest(() => chain.submit(cborBody(request))),
        ),
    },
    YACI_BLOCKFROST_PREFIX,
  );
}
