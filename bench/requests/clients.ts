// The extension and the package, each doing what its user does.
import assert from "node:assert/strict";
import type { ActivityPage, BatchReview, Home } from "#background";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import type { Devnet } from "../../devnet/index.ts";
import { ADA, assetsOf, lovelaceOf, STRANGER } from "../account.ts";
import type { Untyped } from "../libraries.ts";
import { fromTests } from "../test-support.ts";
import type { Service } from "./chain.ts";

const { asRemote, HeadlessWallet, networkOf, PASSWORD, PHRASE } = await fromTests("support/headless.js");

/** Longer than an answer to the user is kept, so each step of a payment may ask again. */
const THINKING_MS = 10_000;

/** Gives the balance, in lovelace. */
export type Read = () => Promise<bigint>;

export interface Client {
  /** The clock that the devnet must share. */
  now(): number;
  pass(ms: number): void;
  /** Ends at the first balance that the user sees. */
  restore(devnet: Devnet, service: Service): Promise<bigint>;
  finishRestore: Read;
  /** Each way to read the balance. */
  reads: Read[];
  /** Builds, signs and submits, and gives the transaction's id. */
  pay(): Promise<string>;
  /** Gives the number of inputs that were checked against their transactions, if it says. */
  review(tx: string): Promise<number | undefined>;
}

const lovelaceIn = (value: string): bigint => assetsOf(CSL.Value.from_hex(value)).lovelace ?? 0n;

export class Extension implements Client {
  readonly wallet: Untyped = new HeadlessWallet();
  readonly #isRemote: boolean;
  #site: Untyped;

  constructor({ isRemote }: { isRemote: boolean }) {
    this.#isRemote = isRemote;
  }

  now = (): number => this.wallet.clock.now();
  pass = (ms: number): void => this.wallet.clock.advance(ms);

  async restore(devnet: Devnet, service: Service, token?: string): Promise<bigint> {
    const local = networkOf(devnet, service, token);
    const network = this.#isRemote ? asRemote(local) : local;
    this.wallet.fetch = devnet.fetch;
    await this.wallet.screen("setUp", { phrase: PHRASE, passphrase: "", password: PASSWORD, network, restored: true });
    const first: Home | null = await this.wallet.screen("firstLook");
    return first ? lovelaceOf(first.ada) : this.openHome();
  }

  finishRestore: Read = async () => {
    const balance = await this.openHome();
    // As the wallet's screen does, once it shows the balance.
    while (!(await this.wallet.screen("readPastPayees")));
    await this.wallet.screen("setLockMinutes", { minutes: 24 * 60 });
    this.#site = await this.wallet.connect();
    return balance;
  };

  openHome: Read = async () => lovelaceOf((await this.wallet.screen("home", { now: true })).ada);
  getBalance: Read = async () => lovelaceIn(await this.#site.call("getBalance"));
  reads = [this.openHome, this.getBalance];

  async openActivity(): Promise<void> {
    const { entries }: ActivityPage = await this.wallet.screen("activity", { page: 0, now: true });
    assert.ok(entries.length > 0 && entries.every(({ status }) => status === "confirmed"), "Activity is wrong.");
  }

  async pay(): Promise<string> {
    const intent = { kind: "send", recipients: [{ address: STRANGER, ada: "5", tokens: [] }], note: "" };
    this.pass(THINKING_MS);
    const id = await this.wallet.screen("prepare", { intent });
    await this.wallet.screen("review", { id });
    this.pass(THINKING_MS);
    return (await this.wallet.screen("answer", { id, approve: true }))[0];
  }

  async review(tx: string): Promise<number | undefined> {
    await this.#site.approve("signTx", tx);
    const { transactions }: BatchReview = this.#site.review;
    return transactions[0]?.inputs.filter(({ isVerified }) => isVerified).length;
  }
}

/** It asks its backend at every read, so no time need pass. */
export class Package implements Client {
  #wallet: Untyped;

  now = Date.now;
  pass(): void {}

  async restore(devnet: Devnet, service: Service): Promise<bigint> {
    const { loupe, walletWith } = await fromTests("package/built.js");
    const provider =
      service === "koios"
        ? new loupe.KoiosProvider(devnet.koiosUrl)
        : new loupe.BlockfrostProvider(devnet.blockfrostUrl);
    this.#wallet = await walletWith({ fetcher: provider, submitter: provider });
    return (this.#restored = await this.getBalance());
  }

  #restored = 0n;
  finishRestore: Read = async () => this.#restored;
  getBalance: Read = async () => lovelaceIn(await this.#wallet.getBalance());
  reads = [this.getBalance];

  async pay(): Promise<string> {
    const tx = await this.#wallet
      .newTx()
      .payTo(STRANGER, 5n * ADA)
      .complete();
    return this.#wallet.submitTx(await this.#wallet.signTxReturnFullTx(tx));
  }

  async review(tx: string): Promise<undefined> {
    assert.equal(
      CSL.TransactionWitnessSet.from_hex(await this.#wallet.signTx(tx))
        .vkeys()
        ?.len(),
      1,
    );
  }
}
