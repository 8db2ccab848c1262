// What a dApp sees. Addresses, values, outputs, transactions and keys are hex.

export interface Extension {
  cip: number;
}

export interface Paginate {
  page: number;
  limit: number;
}

export interface DataSignature {
  signature: string;
  key: string;
}

export interface TxToSign {
  cbor: string;
  partialSign?: boolean;
}

export interface BalanceDetails {
  spendable: string;
  rewards: string;
  deposits: string;
}

/** A list as it stood at one moment, in pages counted from 0. */
export interface Pages extends AsyncIterable<string[]> {
  numPages: number;
  getPage: (page: number) => Promise<string[]>;
}

export interface WalletEvents {
  accountChange: (addresses: string[]) => void;
  networkChange: (networkId: number) => void;
  disconnect: () => void;
}

export type Subscribe = <Name extends keyof WalletEvents>(event: Name, listener: WalletEvents[Name]) => void;

export type Coin = string | number | bigint;
type GetCollateral = (amount?: Coin | { amount?: Coin }) => Promise<string[] | null>;
type SignData = (signer: string, payload: string) => Promise<DataSignature>;
type SignTxs = (txs: TxToSign[] | string[], partialSign?: boolean) => Promise<string[]>;
type Paginated = (limit: number) => Promise<Pages> & AsyncIterable<string[]>;

export interface WalletApi {
  getExtensions: () => Promise<Extension[]>;
  getNetworkId: () => Promise<number>;
  getUtxos: (amount?: string, paginate?: Paginate) => Promise<string[] | null>;
  getCollateral: GetCollateral;
  getBalance: () => Promise<string>;
  getUsedAddresses: (paginate?: Paginate) => Promise<string[]>;
  getUnusedAddresses: () => Promise<string[]>;
  getChangeAddress: () => Promise<string>;
  getRewardAddresses: () => Promise<string[]>;
  signTx: (tx: string, partialSign?: boolean) => Promise<string>;
  signTxs: SignTxs;
  signData: SignData;
  submitTx: (tx: string) => Promise<string>;
  cip95: {
    getPubDRepKey: () => Promise<string>;
    getRegisteredPubStakeKeys: () => Promise<string[]>;
    getUnregisteredPubStakeKeys: () => Promise<string[]>;
    signData: SignData;
  };
  cip103: { signTxs: SignTxs; submitTxs: (txs: string[]) => Promise<string[]> };
  cip104?: { getAccountPub: () => Promise<string> };
  cip142: { getNetworkMagic: () => Promise<number> };
  experimental: {
    getCollateral: GetCollateral;
    signTxs: SignTxs;
    getBalanceDetails: () => Promise<BalanceDetails>;
    paginateUtxos: Paginated;
    paginateUsedAddresses: Paginated;
    on: Subscribe;
    off: Subscribe;
  };
}

/** An entry of `window.cardano`. */
export interface Provider {
  name: string;
  icon: string;
  apiVersion: string;
  supportedExtensions: Extension[];
  isEnabled: () => Promise<boolean>;
  enable: (options?: { extensions?: Extension[] }) => Promise<WalletApi>;
}
