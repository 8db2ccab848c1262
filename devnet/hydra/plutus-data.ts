// Plutus data as Haskell serialises it: lists of indefinite length unless empty, and bytes in chunks of 64.
import { decode, encode, fromHex, Major, tagged, type Encodable, type Item } from "../ledger/cbor.ts";
import { asObject, asText } from "./json.ts";

const CHUNK = 64;
const ANY_CONSTRUCTOR = 102;

const indefinite = (major: number, members: Encodable[]): Item =>
  decode(Buffer.concat([Buffer.of((major << 5) | 31), ...members.map(encode), Buffer.of(0xff)]));

export const list = (members: Encodable[]): Encodable => (members.length > 0 ? indefinite(Major.array, members) : []);

export function bytes(content: Buffer): Encodable {
  if (content.length <= CHUNK) return content;
  const chunk = (_: unknown, index: number): Buffer => content.subarray(index * CHUNK, (index + 1) * CHUNK);
  return indefinite(Major.bytes, Array.from({ length: Math.ceil(content.length / CHUNK) }, chunk));
}

export function constr(index: number, ...fields: Encodable[]): Item {
  if (index > 127) return tagged(ANY_CONSTRUCTOR, [index, list(fields)]);
  return tagged(index < 7 ? 121 + index : 1273 + index, list(fields));
}

export function readConstr(item: Item): { index: number; fields: Item[] } {
  const tag = Number(item.argument);
  if (item.major !== Major.tag || tag < ANY_CONSTRUCTOR) throw new Error("Expected a Plutus constructor");
  if (tag === ANY_CONSTRUCTOR) return { index: Number(item.at(0).at(0).int), fields: item.at(0).at(1).list };
  return { index: tag < 1280 ? tag - 121 : tag - 1273, fields: item.list };
}

const isInteger = ({ major, argument }: Item): boolean =>
  major <= Major.negative || (major === Major.tag && argument < 4n);

function readInteger(item: Item): bigint {
  if (item.major !== Major.tag) return item.int;
  const magnitude = BigInt(`0x0${item.hex}`);
  return item.argument === 2n ? magnitude : -1n - magnitude;
}

/** The same data, whatever its original encoding. */
export function reserialise(item: Item): Encodable {
  if (isInteger(item)) {
    const value = readInteger(item);
    return value >= -(2n ** 64n) && value < 2n ** 64n ? value : item;
  }
  if (item.major === Major.bytes) return bytes(item.bytes);
  if (item.major === Major.array) return list(item.list.map(reserialise));
  if (item.major === Major.map)
    return new Map(item.entries.map(([key, value]) => [decode(encode(reserialise(key))), reserialise(value)]));
  const { index, fields } = readConstr(item);
  return constr(index, ...fields.map(reserialise));
}

/** In cardano-cli's detailed schema. */
export function dataJson(item: Item): object {
  if (isInteger(item)) return { int: readInteger(item) };
  if (item.major === Major.bytes) return { bytes: item.hex };
  if (item.major === Major.array) return { list: item.list.map(dataJson) };
  if (item.major === Major.map) return { map: item.entries.map(([k, v]) => ({ k: dataJson(k), v: dataJson(v) })) };
  const { index, fields } = readConstr(item);
  return { constructor: index, fields: fields.map(dataJson) };
}

export function dataFromJson(value: unknown): Encodable {
  const json = asObject(value, "A datum");
  if (typeof json.int === "number" || typeof json.int === "bigint") return BigInt(json.int);
  if (Array.isArray(json.list)) return list(json.list.map(dataFromJson));
  if (Array.isArray(json.map)) return new Map(json.map.map(({ k, v }) => [dataFromJson(k), dataFromJson(v)]));
  if (Array.isArray(json.fields)) return constr(Number(json.constructor), ...json.fields.map(dataFromJson));
  return bytes(fromHex(asText(json.bytes, "bytes")));
}
