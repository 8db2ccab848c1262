import { parseAddress, readAddress, type Address } from "./address.ts";
import { decode, encode, fromHex, hashHex, Major, tagged, toHex, type Encodable, type Item } from "./cbor.ts";
import { parameters } from "./parameters.ts";

/** Quantities by unit: "lovelace", or a policy id and an asset name in hex. */
export type Assets = Record<string, bigint>;

const LANGUAGES = ["timelock", "plutusV1", "plutusV2", "plutusV3"] as const;
export const POLICY_DIGITS = 56;

export interface Script {
  type: (typeof LANGUAGES)[number];
  hash: string;
  bytes: Buffer;
}

export interface Output {
  address: Address;
  assets: Assets & { lovelace: bigint };
  /** Set for an inline datum too, as both services do. */
  datumHash?: string;
  inlineDatum?: string;
  script?: Script;
  item: Item;
}

/** What an output holds besides money, all in hex. */
export interface Attachments {
  inlineDatum?: string;
  datumHash?: string;
  /** A native script's CBOR, or a Plutus script wrapped once as a CBOR byte string. */
  script?: { type: Script["type"]; cbor: string };
}

export interface OutputRequest extends Attachments {
  address: string;
  /** Without `lovelace`, the output gets the minimum. */
  assets: Assets;
}

export function readScript(language: number, item: Item): Script {
  const type = LANGUAGES[language];
  if (!type) throw new Error(`Unknown script language ${language}`);
  const bytes = type === "timelock" ? item.raw : item.bytes;
  return { type, bytes, hash: hashHex(Buffer.concat([Buffer.of(language), bytes]), 28) };
}

function readAssets(value: Item): Output["assets"] {
  if (value.major === Major.uint) return { lovelace: value.int };
  const assets: Output["assets"] = { lovelace: value.at(0).int };
  for (const [policy, names] of value.at(1).entries)
    for (const [name, quantity] of names.entries) assets[policy.hex + name.hex] = quantity.int;
  return assets;
}

export function readOutput(item: Item): Output {
  const isLegacy = item.major === Major.array;
  const [address, value, datum, scriptRef] = [0, 1, 2, 3].map((key) => (isLegacy ? item.list[key] : item.field(key)));
  if (!address || !value) throw new Error("An output needs an address and a value");
  const output: Output = { address: readAddress(address.bytes), assets: readAssets(value), item };
  if (datum && !isLegacy && datum.at(0).int === 1n) {
    output.inlineDatum = datum.at(1).hex;
    output.datumHash = hashHex(datum.at(1).bytes, 32);
  } else if (datum) {
    output.datumHash = (isLegacy ? datum : datum.at(1)).hex;
  }
  if (scriptRef) {
    const script = decode(scriptRef.bytes);
    output.script = readScript(Number(script.at(0).int), script.at(1));
  }
  return output;
}

function writeValue({ lovelace = 0n, ...tokens }: Assets): Encodable {
  const policies = new Map<string, Map<Encodable, Encodable>>();
  for (const [unit, quantity] of Object.entries(tokens)) {
    if (!/^[0-9a-f]{56}([0-9a-f]{2}){0,32}$/.test(unit)) throw new Error(`Not a unit: ${unit}`);
    const policy = unit.slice(0, POLICY_DIGITS);
    policies.set(policy, (policies.get(policy) ?? new Map()).set(fromHex(unit.slice(POLICY_DIGITS)), quantity));
  }
  if (policies.size === 0) return lovelace;
  return [lovelace, new Map([...policies].map(([policy, names]) => [fromHex(policy), names]))];
}

export function makeOutput(request: OutputRequest): Output {
  const { address, assets, inlineDatum, datumHash, script } = request;
  if (assets.lovelace === undefined) {
    const { item } = makeOutput({ ...request, assets: { ...assets, lovelace: 1_000_000n } });
    const lovelace = BigInt((160 + item.raw.length) * parameters.utxoCostPerByte);
    return makeOutput({ ...request, assets: { ...assets, lovelace } });
  }
  if (Object.values(assets).some((quantity) => quantity < 0n)) throw new Error("A quantity cannot be negative");
  const fields = new Map<Encodable, Encodable>().set(0, parseAddress(address).bytes).set(1, writeValue(assets));
  if (inlineDatum) fields.set(2, [1, tagged(24, fromHex(inlineDatum))]);
  else if (datumHash) fields.set(2, [0, fromHex(datumHash)]);
  if (script) {
    const code = script.type === "timelock" ? decode(fromHex(script.cbor)) : fromHex(script.cbor);
    fields.set(3, tagged(24, encode([LANGUAGES.indexOf(script.type), code])));
  }
  return readOutput(decode(encode(fields.size === 2 ? [...fields.values()] : fields)));
}

export function sumAssets(outputs: { assets: Assets }[]): Output["assets"] {
  const total: Output["assets"] = { lovelace: 0n };
  for (const { assets } of outputs)
    for (const [unit, quantity] of Object.entries(assets)) total[unit] = (total[unit] ?? 0n) + quantity;
  return total;
}

/** A native script in cardano-cli's JSON. */
export function nativeScriptJson(script: Item): object {
  const members = (index: number): object[] => script.at(index).list.map(nativeScriptJson);
  const kind = Number(script.at(0).int);
  if (kind === 0) return { type: "sig", keyHash: toHex(script.at(1).bytes) };
  if (kind <= 2) return { type: kind === 1 ? "all" : "any", scripts: members(1) };
  if (kind === 3) return { type: "atLeast", required: Number(script.at(1).int), scripts: members(2) };
  return { type: kind === 4 ? "after" : "before", slot: Number(script.at(1).int) };
}
