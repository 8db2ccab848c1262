import { type BatchReview, type DataSignature, DraftCore, type TxReview, type UTxO, type WalletCore } from "#core";
import type { Coin, Extension, Paginate, TxToSign, WalletApi } from "../../injected/api.ts";
import { createApi, SUPPORTED_EXTENSIONS } from "../../injected/provider.ts";
import { encodeArguments } from "../../injected/transport.ts";
import { InMemoryBip32, type ISecretManager, type Mnemonic } from "./bip32.ts";
import { invalid, object } from "./boundary.ts";
import { TxBuilder } from "./builder/tx-builder.ts";
import { Conveniences } from "./conveniences.ts";
import { evaluate } from "./evaluator.ts";
import {
  type AddressSource,
  cliCredential,
  type CliKey,
  type CredentialSource,
  openWallet,
  type WalletOptions,
} from "./wallet-sources.ts";

export interface WalletConfig extends WalletOptions {
  addressSource: AddressSource;
}

export interface CredentialSources {
  paymentCredentialSource: CredentialSource;
  stakeCredentialSource?: CredentialSource;
  drepCredentialSource?: CredentialSource;
}

export interface CliKeys {
  paymentSkey: CliKey;
  stakeSkey?: CliKey;
  drepSkey?: CliKey;
}

/** `Wallet` or a subclass, so that each factory makes the class that it is called on. */
type Kind<Made> = { prototype: Made } | undefined;

const cores = new WeakMap<object, WalletCore>();

export function coreOf(wallet: Wallet): WalletCore {
  const core = cores.get(wallet);
  if (!core) throw invalid("A Wallet is needed. Is an await missing?");
  return core;
}

/** Every method of the connector, with the extension's results and errors. It signs without asking. */
export class Wallet extends Conveniences {
  readonly #core: WalletCore;
  readonly cip95: WalletApi["cip95"];
  readonly cip103: WalletApi["cip103"];
  readonly cip104: NonNullable<WalletApi["cip104"]>;
  readonly cip142: WalletApi["cip142"];
  readonly experimental: WalletApi["experimental"];

  /** @internal */
  constructor(core: WalletCore) {
    super();
    this.#core = core;
    cores.set(this, core);
    const method =
      <Result>(name: string) =>
      (...args: unknown[]) =>
        this.#call<Result>(name, args);
    // The account and the network never change, so there is no event to tell of.
    const api = createApi(method, SUPPORTED_EXTENSIONS, { on() {}, off() {} });
    ({ cip95: this.cip95, cip103: this.cip103, cip142: this.cip142, experimental: this.experimental } = api);
    this.cip104 = { getAccountPub: method("cip104.getAccountPub") };
  }

  static async create<Made extends Wallet = Wallet>(this: Kind<Made>, config: WalletConfig): Promise<Made> {
    return make(this, object(config, "options").addressSource, config);
  }

  /** `password` is the phrase's optional passphrase. */
  static async fromMnemonic<Made extends Wallet = Wallet>(
    this: Kind<Made>,
    options: WalletOptions & { mnemonic: Mnemonic; password?: string },
  ): Promise<Made> {
    const { mnemonic, password } = object(options, "options");
    return make(this, managedBy(await InMemoryBip32.fromMnemonic(mnemonic, password)), options);
  }

  static async fromBip32Root<Made extends Wallet = Wallet>(
    this: Kind<Made>,
    options: WalletOptions & { bech32: string },
  ): Promise<Made> {
    return make(this, managedBy(InMemoryBip32.fromBech32(object(options, "options").bech32)), options);
  }

  static async fromBip32RootHex<Made extends Wallet = Wallet>(
    this: Kind<Made>,
    options: WalletOptions & { hex: string },
  ): Promise<Made> {
    return make(this, managedBy(InMemoryBip32.fromKeyHex(object(options, "options").hex)), options);
  }

  static async fromCredentialSources<Made extends Wallet = Wallet>(
    this: Kind<Made>,
    options: WalletOptions & CredentialSources,
  ): Promise<Made> {
    const { paymentCredentialSource, stakeCredentialSource, drepCredentialSource } = object(options, "options");
    return make(this, credentials(paymentCredentialSource, stakeCredentialSource, drepCredentialSource), options);
  }

  static async fromCliKeys<Made extends Wallet = Wallet>(
    this: Kind<Made>,
    options: WalletOptions & CliKeys,
  ): Promise<Made> {
    const { paymentSkey, stakeSkey, drepSkey } = object(options, "options");
    const [stake, drep] = [stakeSkey, drepSkey].map((key) => (key == null ? undefined : cliCredential(key)));
    return make(this, credentials(cliCredential(paymentSkey), stake, drep), options);
  }

  async getExtensions(): Promise<Extension[]> {
    return SUPPORTED_EXTENSIONS.map(({ cip }) => ({ cip }));
  }

  getNetworkId(): Promise<number> {
    return this.#call("getNetworkId", []);
  }

  getUtxos(amount?: undefined, paginate?: Paginate): Promise<string[]>;
  getUtxos(amount?: string, paginate?: Paginate): Promise<string[] | null>;
  getUtxos(amount?: string, paginate?: Paginate): Promise<string[] | null> {
    return this.#call("getUtxos", [amount, paginate]);
  }

  getCollateral(amount?: Coin | { amount?: Coin }): Promise<string[] | null> {
    return this.#call("getCollateral", [amount]);
  }

  getBalance(): Promise<string> {
    return this.#call("getBalance", []);
  }

  getUsedAddresses(paginate?: Paginate): Promise<string[]> {
    return this.#call("getUsedAddresses", [paginate]);
  }

  getUnusedAddresses(): Promise<string[]> {
    return this.#call("getUnusedAddresses", []);
  }

  getChangeAddress(): Promise<string> {
    return this.#call("getChangeAddress", []);
  }

  getRewardAddresses(): Promise<string[]> {
    return this.#call("getRewardAddresses", []);
  }

  signTx(tx: string, partialSign?: boolean): Promise<string> {
    return this.#call("signTx", [tx, partialSign]);
  }

  /** Like `signTx`, but gives the transaction with the signatures spliced in. */
  signTxReturnFullTx(tx: string, partialSign?: boolean): Promise<string> {
    return this.#call("signTx", [tx, partialSign], true);
  }

  signTxs(txs: TxToSign[] | string[], partialSign?: boolean): Promise<string[]> {
    return this.#call("signTxs", [txs, partialSign]);
  }

  /** `payload` is hex. */
  signData(address: string, payload: string): Promise<DataSignature> {
    return this.#call("signData", [address, payload]);
  }

  submitTx(tx: string): Promise<string> {
    return this.#call("submitTx", [tx]);
  }

  submitTxs(txs: string[]): Promise<string[]> {
    return this.#call("submitTxs", [txs]);
  }

  /** What signing would do to this wallet's money, with warnings. It signs nothing. */
  async reviewTx(tx: string): Promise<TxReview> {
    return (await this.#core.review("signTx", encodeArguments([tx, true], invalid), evaluate)).transactions[0];
  }

  /** The same for a batch, in which a transaction may spend the outputs of those before it. */
  async reviewTxs(txs: string[]): Promise<BatchReview> {
    return this.#core.review("signTxs", encodeArguments([txs, true], invalid), evaluate);
  }

  /** A builder that pays from this wallet, and sends the change back to it. */
  newTx(): TxBuilder {
    return new TxBuilder(DraftCore.ofWallet(this.#core));
  }

  fetchAccountUtxos(): Promise<UTxO[]> {
    return this.getUtxosMesh();
  }

  async #call<Result>(method: string, args: unknown[], wholeTransaction = false): Promise<Result> {
    return this.#core.call(method, encodeArguments(args, invalid), wholeTransaction);
  }
}

async function make<Made>(kind: Kind<Made>, source: AddressSource, options: WalletOptions): Promise<Made> {
  const Class = (typeof kind === "function" ? kind : Wallet) as unknown as new (core: WalletCore) => Made;
  return new Class(await openWallet(source, options));
}

const managedBy = (secretManager: ISecretManager): AddressSource => ({ type: "secretManager", secretManager });

function credentials(
  paymentCredential: CredentialSource,
  stakeCredential?: CredentialSource,
  drepCredential?: CredentialSource,
): AddressSource {
  return { type: "credentials", paymentCredential, stakeCredential, drepCredential };
}
