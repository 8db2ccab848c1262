// JSON whose integers stay exact: a node writes quantities as bare numbers, which can exceed 2^53.
import { randomUUID } from "node:crypto";

const MARK = randomUUID();
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const MARKED = new RegExp(`"${MARK}(-?\\d+)"`, "g");

export type Json = Record<string, unknown>;

/** An integer too large for a number comes as a `bigint`. */
export function parseExact(text: string): unknown {
  // Marking could make a malformed text well-formed.
  JSON.parse(text);
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${MARK}${token}"` : token,
  );
  return JSON.parse(marked, (_, value) =>
    typeof value === "string" && value.startsWith(MARK) ? BigInt(value.slice(MARK.length)) : value,
  );
}

export const stringifyExact = (value: unknown): string =>
  JSON.stringify(value ?? null, (_, each) => (typeof each === "bigint" ? MARK + each : each)).replace(MARKED, "$1");

export function asObject(value: unknown, name: string): Json {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw new Error(`${name} must be an object`);
  return value as Json;
}

export function asText(value: unknown, name: string): string {
  if (typeof value !== "string") throw new Error(`${name} must be a string`);
  return value;
}
