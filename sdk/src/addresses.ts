import * as core from "#core";
import { flag, invalid, networkIdOf, object, text, toJson, wholeNumber } from "./boundary.ts";

export enum AddressType {
  Enterprise = 0,
  Base = 1,
  Reward = 2,
}

export type WalletAddressType = AddressType.Enterprise | AddressType.Base;

/** Takes bech32, Byron's base58 or hex. */
export function parseAddress(address: string): core.ParsedAddress {
  return core.parseAddress(text(address, "address"));
}

/** Gives bech32. */
export function makeAddress(parts: core.AddressParts): string {
  const { networkId, payment, stake } = object(parts, "address parts");
  return core.makeAddress(
    toJson({ networkId: networkIdOf(networkId), payment: hashOf(payment), stake: hashOf(stake) }),
  );
}

function hashOf(part: core.CredentialHash | undefined): core.CredentialHash | undefined {
  if (part == null) return undefined;
  const { keyHash, scriptHash } = part as Record<string, unknown>;
  if (typeof keyHash === "string" && scriptHash == null) return { keyHash };
  if (typeof scriptHash === "string" && keyHash == null) return { scriptHash };
  throw invalid("A part of an address must be { keyHash } or { scriptHash }, in hex.");
}

/** An account's addresses in bech32, from its public key and chain code alone. */
export function deriveAddresses(accountPublicKey: string, range: core.AddressRange): string[] {
  const checked = {
    ...object(range, "range"),
    networkId: networkIdOf(range.networkId),
    count: wholeNumber(range.count, "count"),
    start: wholeNumber(range.start ?? 0, "start"),
    change: flag(range.change, "change"),
    enterprise: flag(range.enterprise, "enterprise"),
  };
  return core.deriveAddresses(text(accountPublicKey, "account public key"), toJson(checked));
}

export const addressText = (address: string): string => parseAddress(address).text;
