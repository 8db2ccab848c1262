import type { Json } from "./json.ts";

/** Why the node could not make a transaction for the parent chain: a `PostTxError`. */
export class Refusal extends Error {
  constructor(readonly reason: Json & { tag: string }) {
    super(reason.tag);
  }
}
