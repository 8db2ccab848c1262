import { base58, bech32 } from "@scure/base";
import { fromHex, toHex, type Item } from "./cbor.ts";

export interface Credential {
  type: "key" | "script";
  hash: string;
}

export interface Address {
  /** Bech32, or Base58 for a Byron address. */
  text: string;
  bytes: Buffer;
  payment?: Credential;
  /** The reward address of its stake credential. */
  stakeAddress?: string;
}

const BYRON = 8;
const isRewardType = (type: number): boolean => type >= 14;

export const toBech32 = (prefix: string, bytes: Uint8Array): string =>
  bech32.encode(prefix, bech32.toWords(bytes), false);

export const fromBech32 = (text: string): Buffer => Buffer.from(bech32.decodeToBytes(text).bytes);

const credential = (isScript: boolean, hash: Buffer): Credential => ({
  type: isScript ? "script" : "key",
  hash: toHex(hash),
});

/** A one-byte header, whose `scriptBit` is set for a script, and the hash. */
const withHeader = (header: number, scriptBit: number, { type, hash }: Credential): Buffer =>
  Buffer.concat([Buffer.of(type === "script" ? header | scriptBit : header), fromHex(hash)]);

export const readCredential = (item: Item): Credential => credential(item.at(0).int === 1n, item.at(1).bytes);

export const stakeAddressOf = (stake: Credential): string => toBech32("stake_test", withHeader(0xe0, 0x10, stake));

/** The CIP-129 id. */
export const drepIdOf = (drep: Credential): string => toBech32("drep", withHeader(0x22, 0x01, drep));

/** The CIP-129 id of a DRep named in that form, in CIP-105's, or in hex. */
export function parseDrepId(text: string): string {
  const bytes = /^drep(_script)?1/.test(text) ? fromBech32(text) : fromHex(text);
  if (bytes.length === 28) return drepIdOf(credential(text.startsWith("drep_script"), bytes));
  if (bytes.length === 29 && bytes.readUInt8() >> 1 === 0x11) return toBech32("drep", bytes);
  throw new Error(`Not a DRep id: ${text}`);
}

export const poolIdOf = (hash: string): string => toBech32("pool", fromHex(hash));

export function credentialOf(stakeAddressOrDrepId: string): Credential {
  const bytes = fromBech32(stakeAddressOrDrepId);
  const scriptBit = stakeAddressOrDrepId.startsWith("drep") ? 0x01 : 0x10;
  return credential((bytes.readUInt8() & scriptBit) !== 0, bytes.subarray(1));
}

export function readAddress(bytes: Buffer): Address {
  if (bytes.length < 29) throw new Error("An address has at least 29 bytes");
  const type = bytes.readUInt8() >> 4;
  if (type === BYRON) return { text: base58.encode(bytes), bytes };
  const suffix = (bytes.readUInt8() & 0x0f) === 1 ? "" : "_test";
  const text = toBech32((isRewardType(type) ? "stake" : "addr") + suffix, bytes);
  if (isRewardType(type)) return { text, bytes, stakeAddress: text };
  const payment = credential((type & 1) !== 0, bytes.subarray(1, 29));
  const stakeAddress = type < 4 ? stakeAddressOf(credential((type & 2) !== 0, bytes.subarray(29, 57))) : undefined;
  return { text, bytes, payment, stakeAddress };
}

/** Reads bech32, hex or Base58. */
export function parseAddress(text: string): Address {
  try {
    if (/^(addr|stake)(_test)?1/.test(text)) return readAddress(fromBech32(text));
    if (/^[0-9a-f]+$/i.test(text)) return readAddress(fromHex(text));
    const address = readAddress(Buffer.from(base58.decode(text)));
    if (address.text === text) return address;
  } catch (cause) {
    throw new Error(`Not an address: ${text}`, { cause });
  }
  throw new Error(`Not an address: ${text}`);
}

export function parseStakeAddress(text: string): string {
  const address = parseAddress(text);
  if (!address.text.startsWith("stake_test1")) throw new Error(`Not a test network's stake address: ${text}`);
  return address.text;
}
