import { type Asset, HeadCore, type UTxO } from "#core";
import { invalid, object, text } from "../boundary.ts";
import type { UtxoLike } from "../builder/types.ts";
import { txId } from "../decode.ts";
import { Provider, providerCoreOf } from "../providers.ts";
import type { Wallet } from "../wallet.ts";
import * as commands from "./commands.ts";
import { deposit, draftDeposit } from "./deposit.ts";
import { notSent } from "./errors.ts";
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
    const session = (this.#session ??= new Session(this.#head.socketUrl(), this.#patience, (message) =>
      this.#announce(message),
    ));
    try {
      await session.opened;
    } catch (error) {
      session.end("The node could not be reached");
      if (this.#session === session) this.#session = undefined;
      throw error;
    }
  }

  /** Commands that still wait are rejected. Listeners stay, for the next `connect`. */
  async disconnect(): Promise<void> {
    this.#session?.end("disconnect() was called");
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
    return this.#connected().run(commands.init());
  }

  /** Gives the id once the node finds the transaction valid. Unlike `submitTx`, it waits for no snapshot. */
  async newTx(tx: HydraTransaction | string): Promise<string> {
    const transaction = envelope(tx);
    const id = commands.idOf(transaction);
    await this.#connected().run(commands.newTx(transaction, async () => (await this.fetchUTxOs(id)).length > 0));
    return id;
  }

  /** Resolves once all the transaction's outputs are on the parent chain. */
  async decommit(tx: HydraTransaction | string): Promise<void> {
    return this.#connected().run(commands.decommit(envelope(tx)));
  }

  async close(): Promise<void> {
    return this.#connected().run(commands.close());
  }

  async contest(): Promise<void> {
    return this.#connected().run(commands.contest());
  }

  /** Possible after the message ReadyToFanout. */
  async fanout(): Promise<void> {
    return this.#connected().run(commands.fanout());
  }

  /** Only for a 1.x head that is Initializing. */
  async abort(): Promise<void> {
    return this.#connected().run(commands.abort());
  }

  /** Takes back a deposit that the head did not take, once its deadline has passed. */
  async recover(depositTxId: string): Promise<void> {
    const id = text(depositTxId, "deposit's id").toLowerCase();
    const session = this.#connected();
    const isGone = async (): Promise<boolean> => !(await this.fetchPendingDeposits()).includes(id);
    // A node does not answer at all about a deposit that it does not know. If it is down, the command waits.
    if (await isGone().catch(() => false)) throw notSent("The node knows no pending deposit with that id.");
    return session.run(commands.recover(id, isGone));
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
    if (!this.#session) throw notSent("This needs a connection to the node. Call connect() first.");
    return this.#session;
  }

  #announce(message: HydraMessage): void {
    if (message.tag === "SnapshotConfirmed") {
      try {
        for (const tx of message.snapshot.confirmed) this.#head.noteConfirmed(commands.idOf(tx));
      } catch {
        // submitTx also reads the snapshots over HTTP.
      }
    }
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

function envelope(tx: HydraTransaction | string): HydraTransaction {
  const given: HydraTransaction = typeof tx === "string" ? { cborHex: tx } : object(tx, "transaction");
  const { cborHex, type = "Tx ConwayEra", description = "" } = given;
  return { type: text(type, "type"), description: text(description, "description"), cborHex, txId: txId(cborHex) };
}
