import * as core from "#core";
import { text, toJson } from "./boundary.ts";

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
  return core.makeAddress(toJson(parts));
}

/** An account's addresses in bech32, from its public key and chain code alone. */
export function deriveAddresses(accountPublicKey: string, range: core.AddressRange): string[] {
  return core.deriveAddresses(text(accountPublicKey, "account public key"), toJson(range));
}

export const addressText = (address: string): string => parseAddress(address).text;
