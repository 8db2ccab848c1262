// Mesh's wrappers around whichever wallet a page finds in `window.cardano`.
import { addWitnesses, type DataSignature } from "#core";
import type { Extension } from "../../../injected/api.ts";
import { invalid, object, text } from "../boundary.ts";
import { Conveniences } from "../conveniences.ts";

export interface ICardanoWallet {
  getExtensions(): Promise<Extension[]>;
  getNetworkId(): Promise<number>;
  getUtxos(): Promise<string[]>;
  getCollateral(): Promise<string[]>;
  getBalance(): Promise<string>;
  getUsedAddresses(): Promise<string[]>;
  getUnusedAddresses(): Promise<string[]>;
  getChangeAddress(): Promise<string>;
  getRewardAddresses(): Promise<string[]>;
  signTx(tx: string, partialSign: boolean): Promise<string>;
  signData(address: string, data: string): Promise<DataSignature>;
  submitTx(tx: string): Promise<string>;
}

export type Cardano = Record<
  string,
  {
    name: string;
    icon: string;
    apiVersion: string;
    supportedExtensions?: Extension[];
    enable(options?: { extensions: Extension[] }): Promise<ICardanoWallet>;
  }
>;

const installed = (): Cardano => ((globalThis.window ?? globalThis) as { cardano?: Cardano }).cardano ?? {};

export class CardanoBrowserWallet extends Conveniences implements ICardanoWallet {
  constructor(public walletInstance: ICardanoWallet) {
    super();
    object(walletInstance, "wallet");
  }

  static getInstalledWallets(): { id: string; name: string; icon: string; version: string }[] {
    return Object.entries(installed())
      .filter(([, wallet]) => wallet?.name && wallet.icon && wallet.apiVersion)
      .map(([id, { name, icon, apiVersion }]) => ({ id, name, icon, version: apiVersion }));
  }

  static async enable(walletName: string, extensions: Extension[] = []): Promise<CardanoBrowserWallet> {
    const wallet = installed()[text(walletName, "wallet's name")];
    if (typeof wallet?.enable !== "function") throw invalid("No wallet of that name is in window.cardano.");
    return new this(await (extensions.length > 0 ? wallet.enable({ extensions }) : wallet.enable()));
  }

  getExtensions(): Promise<Extension[]> {
    return this.walletInstance.getExtensions();
  }

  getNetworkId(): Promise<number> {
    return this.walletInstance.getNetworkId();
  }

  async getUtxos(): Promise<string[]> {
    return (await this.walletInstance.getUtxos()) ?? [];
  }

  async getCollateral(): Promise<string[]> {
    return (await this.walletInstance.getCollateral()) ?? [];
  }

  getBalance(): Promise<string> {
    return this.walletInstance.getBalance();
  }

  getUsedAddresses(): Promise<string[]> {
    return this.walletInstance.getUsedAddresses();
  }

  getUnusedAddresses(): Promise<string[]> {
    return this.walletInstance.getUnusedAddresses();
  }

  getChangeAddress(): Promise<string> {
    return this.walletInstance.getChangeAddress();
  }

  getRewardAddresses(): Promise<string[]> {
    return this.walletInstance.getRewardAddresses();
  }

  signTx(tx: string, partialSign = false): Promise<string> {
    return this.walletInstance.signTx(tx, partialSign);
  }

  async signTxReturnFullTx(tx: string, partialSign = false): Promise<string> {
    return addWitnesses(text(tx, "transaction"), text(await this.signTx(tx, partialSign), "witness set"));
  }

  signData(address: string, data: string): Promise<DataSignature> {
    return this.walletInstance.signData(address, data);
  }

  submitTx(tx: string): Promise<string> {
    return this.walletInstance.submitTx(tx);
  }
}

/** Mesh keeps the decoded conveniences in this class. Here its parent has them too. */
export class MeshCardanoBrowserWallet extends CardanoBrowserWallet {}
