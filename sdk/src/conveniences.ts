import { type Asset, decodeUtxo, decodeValue, type UTxO } from "#core";
import { addressText } from "./addresses.ts";

/** Mesh's decoded forms of what CIP-30 gives as hex. */
export abstract class Conveniences {
  abstract getUtxos(): Promise<string[] | null>;
  abstract getCollateral(): Promise<string[] | null>;
  abstract getBalance(): Promise<string>;
  abstract getUsedAddresses(): Promise<string[]>;
  abstract getUnusedAddresses(): Promise<string[]>;
  abstract getRewardAddresses(): Promise<string[]>;
  abstract getChangeAddress(): Promise<string>;

  async getUtxosMesh(): Promise<UTxO[]> {
    return ((await this.getUtxos()) ?? []).map((utxo) => decodeUtxo(utxo));
  }

  async getCollateralMesh(): Promise<UTxO[]> {
    return ((await this.getCollateral()) ?? []).map((utxo) => decodeUtxo(utxo));
  }

  async getBalanceMesh(): Promise<Asset[]> {
    return decodeValue(await this.getBalance());
  }

  async getUsedAddressesBech32(): Promise<string[]> {
    return (await this.getUsedAddresses()).map(addressText);
  }

  async getUnusedAddressesBech32(): Promise<string[]> {
    return (await this.getUnusedAddresses()).map(addressText);
  }

  async getRewardAddressesBech32(): Promise<string[]> {
    return (await this.getRewardAddresses()).map(addressText);
  }

  async getChangeAddressBech32(): Promise<string> {
    return addressText(await this.getChangeAddress());
  }
}
