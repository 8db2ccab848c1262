import * as core from "#core";
import { text } from "../boundary.ts";

/** What a transaction will add to the chain, for a later one to spend. */
export const outputsOf = (tx: string): core.UTxO[] => core.outputsOf(tx);

/** Splices the signatures of a witness set into a transaction. */
export const addWitnesses = (tx: string, witnessSet: string): string =>
  core.addWitnesses(text(tx, "transaction"), text(witnessSet, "witness set"));

/** Takes the metadata out, so that others can sign without seeing it. The id stays the same. */
export function maskMetadata(tx: string): { tx: string; metadata: string } {
  const [masked = "", metadata = ""] = core.maskMetadata(tx);
  return { tx: masked, metadata };
}

/** Puts back what `maskMetadata` took out, and keeps the signatures added since. */
export const restoreMetadata = (tx: string, metadata: string): string => core.restoreMetadata(tx, metadata);
