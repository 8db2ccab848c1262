import * as core from "#core";
import { invalid, text } from "../boundary.ts";
import type { Data } from "./types.ts";

/** Plutus data as CBOR hex. */
export const encodeData = (data: Data): string => core.encodeData(data);

/** Integers come back as bigint, and bytes as hex. */
export const decodeData = (cbor: string): Data => core.decodeData(cbor);

export const dataHash = (data: Data): string => core.dataHash(data);

/** Text as the hex of its UTF-8, for Plutus data and asset names. */
export function textToHex(value: string): string {
  return Array.from(new TextEncoder().encode(text(value, "text")), (byte) => byte.toString(16).padStart(2, "0")).join(
    "",
  );
}

/** Follows a path into data: a position in a constructor's fields or in a list, or a key in a map. */
export function readField(data: Data, path: readonly (number | bigint | string)[]): Data {
  if (!Array.isArray(path)) throw invalid("The path must be a list of positions and keys.");
  // Through the core and back, so that each kind of data has one form.
  let node = decodeData(encodeData(data));
  for (const [depth, step] of path.entries()) {
    const next = childOf(node, step);
    if (next === undefined) throw invalid(`The data has nothing at [${path.slice(0, depth + 1).join(", ")}].`);
    node = next;
  }
  return node;
}

function childOf(node: Data, step: number | bigint | string): Data | undefined {
  if (node instanceof Map) return node.get(typeof step === "number" && Number.isInteger(step) ? BigInt(step) : step);
  const items = typeof node === "object" && "fields" in node ? node.fields : node;
  return Array.isArray(items) && typeof step !== "string" ? items[Number(step)] : undefined;
}
