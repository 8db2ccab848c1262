// What the chain says about a token: its holders, and its metadata under CIP-25 and CIP-68.
import { isUtf8 } from "node:buffer";
import { toBech32, type Address } from "./address.ts";
import { decode, fromHex, hashHex, Major, type Item } from "./cbor.ts";
import { POLICY_DIGITS } from "./output.ts";
import type { State } from "./state.ts";

/** CIP-67's prefixes of an asset's name. */
export const LABELS = { 100: "000643b0", 222: "000de140", 333: "0014df10", 444: "001bc280" } as const;
const USER_LABELS = [222, 333, 444] as const;
export type UserLabel = (typeof USER_LABELS)[number];

export const splitUnit = (unit: string): [policy: string, name: string] => [
  unit.slice(0, POLICY_DIGITS),
  unit.slice(POLICY_DIGITS),
];

export const fingerprintOf = (unit: string): string => toBech32("asset", fromHex(hashHex(fromHex(unit), 20)));

/** In the order of each one's oldest unspent output. */
export function holdersOf(unit: string, state: State): { address: Address; quantity: bigint }[] {
  const holders = new Map<string, { address: Address; quantity: bigint }>();
  for (const { address, assets } of state.unspentWith(unit)) {
    const quantity = (holders.get(address.text)?.quantity ?? 0n) + (assets[unit] ?? 0n);
    holders.set(address.text, { address, quantity });
  }
  return [...holders.values()];
}

/** As db-sync stores metadata, which both services pass on. */
function metadataJson(item: Item): unknown {
  if (item.major === Major.text) return item.text;
  if (item.major === Major.bytes) return `0x${item.hex}`;
  if (item.major === Major.array) return item.list.map(metadataJson);
  if (item.major !== Major.map) return Number(item.int);
  const keyOf = (json: unknown): string => (typeof json === "string" ? json : JSON.stringify(json));
  return Object.fromEntries(item.entries.map(([key, value]) => [keyOf(metadataJson(key)), metadataJson(value)]));
}

/** A string in metadata holds 64 bytes, so a longer one comes as a list. */
function inPieces(text: string): string | string[] {
  const pieces = [""];
  for (const character of text) {
    if (Buffer.byteLength(pieces.at(-1) + character) > 64) pieces.push("");
    pieces[pieces.length - 1] += character;
  }
  return pieces.length > 1 ? pieces : text;
}

/** All labels of the minting transaction's metadata. A described image stands in for it. */
export function mintMetadata(unit: string, state: State): unknown {
  const { name, image, fields: further } = state.descriptions.get(unit) ?? {};
  if (image === undefined) {
    const metadata = state.tokens.get(unit)?.metadata;
    return metadata && metadataJson(metadata);
  }
  const [policy, assetName] = splitUnit(unit);
  const [bytes, fields] = [fromHex(assetName), { name, image: inPieces(image), ...further }];
  if (isUtf8(bytes)) return { 721: { [policy]: { [bytes.toString()]: fields } } };
  return { 721: { [`0x${policy}`]: { [`0x${assetName}`]: fields }, version: 2 } };
}

function member(json: unknown, key: string): object | undefined {
  const value: unknown = Object.entries(json ?? {}).find(([name]) => name === key)?.[1];
  return typeof value === "object" && value !== null && !Array.isArray(value) ? value : undefined;
}

/** Version 1 names the policy and the asset with text, version 2 with bytes. */
export function cip25Of(unit: string, state: State): { version: number; fields: object } | undefined {
  const [policy, name] = splitUnit(unit);
  const policies = member(mintMetadata(unit, state), "721");
  const byText = member(member(policies, policy), fromHex(name).toString());
  const fields = byText ?? member(member(policies, `0x${policy}`), `0x${name}`);
  return fields && { version: byText ? 1 : 2, fields };
}

/** The datum beside a user token's reference token, whatever its shape. */
export function referenceDatumOf(unit: string, state: State): { label: UserLabel; datum: Item } | undefined {
  const [policy, name] = splitUnit(unit);
  const label = USER_LABELS.find((each) => name.startsWith(LABELS[each]));
  if (!label) return undefined;
  const reference = policy + LABELS[100] + name.slice(LABELS[label].length);
  const cbor = state.datums.get(state.unspentWith(reference).at(-1)?.datumHash ?? "");
  return cbor ? { label, datum: decode(fromHex(cbor)) } : undefined;
}

/** The token registry's entry, which always has a name and a description. A name and an image alone make none. */
export function registryEntry(unit: string, state: State): Record<string, string | number | null> | null {
  const { name, ticker, decimals, logo, image } = state.descriptions.get(unit) ?? {};
  if ((ticker ?? decimals ?? logo ?? (image === undefined ? name : undefined)) === undefined) return null;
  return {
    name: name ?? ticker ?? "",
    description: "",
    ticker: ticker ?? null,
    url: null,
    logo: logo ?? null,
    decimals: decimals ?? null,
  };
}
