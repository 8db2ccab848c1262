// Where Dolos's routes differ from Blockfrost's.
import { dispatch, HttpError, textReply, without, type Reply, type Request, type Routes } from "../http/router.ts";
import type { View } from "../ledger/view.ts";
import { blockRoutes } from "./blockfrost-blocks.ts";
import { found, pageBounds } from "./blockfrost-paging.ts";
import { BLOCKFROST_PREFIX, blockfrostRoutes } from "./blockfrost.ts";

const MISSING = /\/utils\/|\/governance\/(proposals|dreps$)/;
const NOT_FOUND_IS_EMPTY = /^\/(txs\/|assets\/[^/]+$|governance\/)/;
const SCANNED = /^\/(addresses\/[^/]+\/transactions|accounts\/[^/]+\/(transactions|addresses|registrations))$/;
const MOST_ROWS_SCANNED = 3000;

const empty = (status: number): Reply => ({ status, text: "" });

export function dolos(chain: View): (request: Request) => Reply {
  const shared: Routes = { ...without(blockfrostRoutes(chain), MISSING), ...blockRoutes(chain, { withFailed: true }) };
  const routes: Routes = {
    ...shared,
    "GET /accounts/:stake/utxos": (request, stake) =>
      /^stake_test1/.test(stake) && !chain.state.accounts.has(stake)
        ? []
        : shared["GET /accounts/:stake/utxos"]?.(request, stake),
  };
  const unknownRoute = new HttpError(404, "No such route");
  /** Its own chain starts at height 1. */
  const lacks = (height: number): boolean => height < 1 || height > chain.tip.height;

  function submit({ headers, body }: Request): Reply {
    try {
      return headers["content-type"] === "application/cbor" ? textReply(200, chain.submit(body)) : empty(400);
    } catch {
      // It gives no reason, so a duplicate looks like any other refusal.
      return empty(400);
    }
  }

  return (request) => {
    const path = request.path.slice(BLOCKFROST_PREFIX.length);
    if (request.method === "POST" && path === "/tx/submit") return submit(request);
    const height = Number(/^\/blocks\/(\d{1,63})(\/|$)/.exec(path)?.[1]);
    if (height > chain.tip.height) throw new HttpError(400, "Missing, out of range or malformed block number.");
    if (height === 0) found(undefined);
    if (SCANNED.test(path) && pageBounds(request)[1] > MOST_ROWS_SCANNED)
      throw new HttpError(400, "pagination scan limit exceeded, reduce page number or count");
    const bounds = ["from", "to"].map((name) => parseInt(request.query.get(name) ?? ""));
    if (path.endsWith("/transactions") && bounds.some(lacks)) {
      // It looks for an account before the bounds, and for an address after them.
      const stake = /^\/accounts\/([^/]+)/.exec(path)?.[1];
      if (stake) found(chain.state.accounts.get(stake));
      return empty(400);
    }
    try {
      return { status: 200, body: dispatch(routes, BLOCKFROST_PREFIX, request, unknownRoute) };
    } catch (error) {
      const isNotFound = error instanceof HttpError && error.status === 404;
      if (error === unknownRoute || (isNotFound && NOT_FOUND_IS_EMPTY.test(path))) return empty(404);
      throw error;
    }
  };
}
