import type { CredentialHash } from "#core";
import { AddressType, makeAddress, parseAddress } from "../addresses.ts";
import { invalid } from "../boundary.ts";

export enum CredentialType {
  KeyHash = 0,
  ScriptHash = 1,
}

export interface Credential {
  type: CredentialType;
  hash: string;
}

export class CardanoAddress {
  constructor(
    public addressType: AddressType,
    public networkId: number,
    public paymentCredential: Credential,
    public stakeCredential?: Credential,
  ) {
    if (addressType === AddressType.Base) this.#stake();
  }

  getAddressBech32(): string {
    if (typeof this.addressType !== "number" || !(this.addressType in AddressType))
      throw invalid("The address type must be one of AddressType.");
    return makeAddress({
      networkId: this.networkId,
      payment: this.addressType === AddressType.Reward ? undefined : hashOf(this.paymentCredential),
      stake: this.addressType === AddressType.Enterprise ? undefined : this.#stake(),
    });
  }

  getAddressHex(): string {
    return parseAddress(this.getAddressBech32()).hex;
  }

  #stake(): CredentialHash {
    if (!this.stakeCredential) throw invalid("No stake credential was given, and this kind of address needs one.");
    return hashOf(this.stakeCredential);
  }
}

function hashOf(credential: Credential): CredentialHash {
  if (credential?.type === CredentialType.KeyHash) return { keyHash: credential.hash };
  if (credential?.type === CredentialType.ScriptHash) return { scriptHash: credential.hash };
  throw invalid("A credential is { type, hash }, with a type from CredentialType.");
}
