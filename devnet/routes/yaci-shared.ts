// What Yaci Store's two APIs have in common.
import { dispatch, HttpError, type Reply, type Request, type Routes } from "../http/router.ts";
import { findTransaction } from "../ledger/block.ts";
import { decode } from "../ledger/cbor.ts";
import type { View } from "../ledger/view.ts";

/** Its own prefix is the same as Koios's, so the devnet puts a name in front. */
export const YACI_PREFIX = "/yaci/api/v1";

export interface YaciOptions {
  /** Yaci Store's `store.transaction.save-cbor`. Off by default, as there. */
  yaciSavesCbor?: boolean;
}

/** It keeps a transaction's body, and nothing of the rest. */
export function savedBody(hash: string, chain: View, { yaciSavesCbor }: YaciOptions): Buffer | undefined {
  const confirmed = yaciSavesCbor && !chain.withheld.has(hash) && findTransaction(hash, chain.state);
  return confirmed ? decode(confirmed.tx.bytes).at(0).raw : undefined;
}

/** A route that does not exist gets Spring's own error, not Blockfrost's. */
export function answerAsSpring(routes: Routes<Reply>, prefix: string): (request: Request) => Reply {
  const unknownRoute = new HttpError(404, "No such route");
  return (request) => {
    try {
      return dispatch(routes, prefix, request, unknownRoute);
    } catch (error) {
      if (error !== unknownRoute) throw error;
      const detail = `No endpoint ${request.method} ${request.path}.`;
      return {
        status: 404,
        body: { type: "about:blank", title: "Not Found", status: 404, detail, instance: request.path },
        headers: { "content-type": "application/problem+json" },
      };
    }
  };
}
