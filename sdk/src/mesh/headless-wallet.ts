// The habits of Mesh that programs rely on, and nothing else of it.
import type { DataSignature } from "#core";
import type { Coin } from "../../../injected/api.ts";
import { text } from "../boundary.ts";
import { textToHex } from "../builder/data.ts";
import { CardanoSigner as StrictSigner } from "../cardano-signer.ts";
import type { Signer } from "../signer.ts";
import { Wallet } from "../wallet.ts";

export class CardanoHeadlessWallet extends Wallet {
  /** An empty list where there is none. */
  override async getCollateral(amount?: Coin | { amount?: Coin }): Promise<string[]> {
    return (await super.getCollateral(amount)) ?? [];
  }

  /** The main address, used or not. It needs no fetcher. */
  override async getUsedAddresses(): Promise<string[]> {
    return [await this.getChangeAddress()];
  }

  /** The main address, used or not. It needs no fetcher. */
  override async getUnusedAddresses(): Promise<string[]> {
    return [await this.getChangeAddress()];
  }

  /** `data` is hex, or else text. An empty address means the main one. */
  override async signData(address: string, data: string): Promise<DataSignature> {
    return super.signData(address || (await this.getChangeAddress()), hexOrText(data));
  }
}

/** Mesh keeps the decoded conveniences in this class. Here every wallet has them. */
export class MeshCardanoHeadlessWallet extends CardanoHeadlessWallet {}

export class CardanoSigner extends StrictSigner {
  /** `data` is hex, or else text. */
  static override async signData(data: string, address: string, signer: Signer): Promise<DataSignature> {
    return StrictSigner.signData(hexOrText(data), address, signer);
  }
}

/** An odd number of hex digits, such as "12345", is text. Mesh would drop the last digit, and sign the rest as bytes. */
function hexOrText(data: string): string {
  if (text(data, "payload").length % 2 === 0 && !/[^0-9a-f]/i.test(data)) return data;
  return textToHex(data);
}
