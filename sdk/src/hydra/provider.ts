import { type Asset, HeadCore, messageForListener, transactionEnvelope, type UTxO } from "#core";
import { invalid, object, text, walletError } from "../boundary.ts";
import type { UtxoLike } from "../builder/types.ts";
import { Provider, providerCoreOf } from "../providers.ts";
import type { Wallet } from "../wallet.ts";
import { deposit, draftDeposit } from "./deposit.ts";
import type { HeadStatus, HydraMessage, HydraTransaction } from "./messages.ts";
import type { DepositRequest, HydraOptions } from "./options.ts";
import { type Patience, Session } from "./session.ts";

type Listener = (message: HydraMessage) => unknown;

/** A fetcher and a submitter for a Hydra head, which need no `connect`, and the head's commands, which do. */
export class HydraProvider extends Provider {
  readonly #head: HeadCore;
  readonly #patience: Patience;
  readonly #listeners = new Set<{ listener: Listener }>();
  #session: Session | undefined;

  constructor(options: HydraOptions) {
    const { timeoutMs = 300_000, resendAfterMs = 120_000 } = object(options, "options");
    const head = headCore(options, milliseconds(timeoutMs, "timeoutMs"));
    super(head.provider());
    this.#head = head;
    this.#patience = { timeoutMs, resendAfterMs: milliseconds(resendAfterMs, "resendAfterMs") };
  }

  /** Resolves once the node has greeted us. From then on a dropped connection is made again, until `disconnect`. */
  async connect(): Promise<void> {
    const session = (this.#session ??= new Session(this.#head, this.#patience, (text) => this.#announce(text)));
    try {
      await session.opened;
    } catch (error) {
      if (this.#session === session) this.#session = undefined;
      throw error;
    }
  }

  /** Commands that still wait are rejected. Listeners stay, for the next `connect`. */
  async disconnect(): Promise<void> {
    this.#session?.end();
    this.#session = undefined;
  }

  /** Gives a function that removes the listener. */
  onMessage(listener: (message: HydraMessage) => unknown): () => void {
    if (typeof listener !== "function") throw invalid("The listener must be a function.");
    const entry = { listener };
    this.#listeners.add(entry);
    return () => void this.#listeners.delete(entry);
  }

  /** Undefined while there is no connection. */
  get status(): HeadStatus | undefined {
    return this.#session?.status;
  }

  async fetchStatus(): Promise<HeadStatus> {
    return (await this.#head.state()).status;
  }

  /** Every output of the confirmed snapshot. */
  async fetchHeadUTxOs(): Promise<UTxO[]> {
    return this.#head.utxos();
  }

  async fetchAssetAddresses(unit: string): Promise<{ address: string; quantity: string }[]> {
    return this.#head.assetAddresses(text(unit, "unit"));
  }

  async fetchCollectionAssets(policyId: string): Promise<Asset[]> {
    return this.#head.collectionAssets(text(policyId, "policy id"));
  }

  /** The ids of deposits that have been neither taken by the head nor recovered. */
  async fetchPendingDeposits(): Promise<string[]> {
    return this.#head.pendingDeposits();
  }

  /** A 2.x head is then Open. A 1.x head is Initializing, until every party has committed. */
  async init(): Promise<void> {
    return this.#connected().run({ type: "init" });
  }

  /** Gives the id once the node finds the transaction valid. Unlike `submitTx`, it waits for no snapshot. */
  async newTx(tx: HydraTransaction | string): Promise<string> {
    const transaction = envelope(tx);
    await this.#connected().run({ type: "newTx", tx: transaction });
    return transaction.txId;
  }

  /** Resolves once all the transaction's outputs are on the parent chain. */
  async decommit(tx: HydraTransaction | string): Promise<void> {
    return this.#connected().run({ type: "decommit", tx: envelope(tx) });
  }

  async close(): Promise<void> {
    return this.#connected().run({ type: "close" });
  }

  async contest(): Promise<void> {
    return this.#connected().run({ type: "contest" });
  }

  /** Possible after the message ReadyToFanout. */
  async fanout(): Promise<void> {
    return this.#connected().run({ type: "fanout" });
  }

  /** Only for a 1.x head that is Initializing. */
  async abort(): Promise<void> {
    return this.#connected().run({ type: "abort" });
  }

  /** Takes back a deposit that the head did not take, once its deadline has passed. */
  async recover(depositTxId: string): Promise<void> {
    const id = text(depositTxId, "deposit's id");
    const session = this.#connected();
    return session.run(await this.#head.recovery(id));
  }

  /** Resolves once the head has the funds, with the id of the transaction on the parent chain. */
  async deposit(request: DepositRequest): Promise<string> {
    if (object(request, "options").timeoutMs !== undefined) milliseconds(request.timeoutMs, "timeoutMs");
    const session = this.#connected();
    await session.opened;
    return deposit(this.#head, session, request);
  }

  /** The same as `deposit`. */
  commit(request: DepositRequest): Promise<string> {
    return this.deposit(request);
  }

  /** The node's draft, checked against what was asked. It still needs the wallet's signature. */
  async draftDeposit(request: { wallet: Wallet; utxos: readonly UtxoLike[] }): Promise<string> {
    return draftDeposit(this.#head, object(request, "options").wallet, request.utxos);
  }

  #connected(): Session {
    if (!this.#session) throw walletError(1, "This needs a connection to the node. Call connect() first.");
    return this.#session;
  }

  #announce(text: string): void {
    if (this.#listeners.size === 0) return;
    const message: HydraMessage = messageForListener(text);
    for (const { listener } of [...this.#listeners]) {
      (async () => listener(message))().catch((error) => console.error("A listener of onMessage failed:", error));
    }
  }
}

function headCore({ httpUrl, parent, depositScriptHash }: HydraOptions, timeoutMs: number): HeadCore {
  const scriptHash = depositScriptHash == null ? undefined : text(depositScriptHash, "depositScriptHash");
  const head = new HeadCore(text(httpUrl, "httpUrl"), timeoutMs, scriptHash);
  if (parent == null) return head;
  const parentCore = parent instanceof HydraProvider ? undefined : providerCoreOf(parent);
  if (!parentCore) throw invalid("The parent must be this package's BlockfrostProvider or KoiosProvider.");
  head.setParent(parentCore);
  return head;
}

/** setTimeout takes anything longer for 1 ms. */
function milliseconds(value: unknown, name: string): number {
  if (typeof value !== "number" || !Number.isInteger(value) || value < 1 || value >= 2 ** 31)
    throw invalid(`${name} must be a whole number, from 1 to below 2^31.`);
  return value;
}

function envelope(tx: HydraTransaction | string): ReturnType<typeof transactionEnvelope> {
  const given: HydraTransaction = typeof tx === "string" ? { cborHex: tx } : object(tx, "transaction");
  const [type, description] = (["type", "description"] as const).map((name) =>
    given[name] === undefined ? undefined : text(given[name], name),
  );
  return transactionEnvelope(text(given.cborHex, "transaction"), type, description);
}
