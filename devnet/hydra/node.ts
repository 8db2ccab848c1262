// A hydra-node that is its head's only party: the head's life from Init to Fanout.
import { randomBytes } from "node:crypto";
import { toHex } from "../ledger/cbor.ts";
import type { Chain } from "../ledger/chain.ts";
import { makeOutput } from "../ledger/output.ts";
import type { Transaction } from "../ledger/transaction.ts";
import { Deposits } from "./deposits.ts";
import type { Draft } from "./draft.ts";
import { Events } from "./events.ts";
import { initialOutputs, observeCommit, type Initial } from "./initial.ts";
import { NodeWallet } from "./node-wallet.ts";
import { OpenHead } from "./open-head.ts";
import { Parent, protocolTx, type Observer } from "./parent.ts";
import { isV1, type Settings } from "./settings.ts";
import { visibleUtxos } from "./snapshot.ts";
import { outputsOf, type Utxos } from "./utxos.ts";
import { timeJson, txJson, utxosJson } from "./wire.ts";

export type Status = "Idle" | "Initializing" | "Open" | "Closed" | "FanoutPossible";

export interface HeadState {
  id: string;
  seed: string;
  /** Until a 1.x head opens. */
  initial?: Initial;
  commit?: { reference: string; utxos: Utxos };
  /** From when it opens, and after it closes too. */
  open?: OpenHead;
  closed?: { deadline: number; isReady: boolean; contestAt?: number };
}

const CONTEST_DELAY_MILLISECONDS = 1000;

const randomHex = (length: number): string => toHex(randomBytes(length));
const newHead = (): HeadState => ({ id: randomHex(28), seed: randomHex(34) });

export class HydraNode implements Observer {
  readonly party = { vkey: randomHex(32) };
  readonly wallet: NodeWallet;
  readonly parent: Parent;
  readonly events = new Events(() => this.parent.now);
  readonly deposits = new Deposits(this);
  readonly draftAlterations = new Set<(draft: Draft) => void>();
  head?: HeadState;
  snapshotsHeld = false;
  private closeTxId?: string;

  constructor(
    chain: Chain,
    readonly settings: Settings,
  ) {
    this.wallet = new NodeWallet(chain);
    this.parent = new Parent(chain, this);
  }

  get status(): Status {
    if (this.head?.closed) return this.head.closed.isReady ? "FanoutPossible" : "Closed";
    if (this.head?.open) return "Open";
    return this.head ? "Initializing" : "Idle";
  }

  /** No snapshot may follow the one that a close has taken to the chain. */
  get isClosing(): boolean {
    return this.status !== "Open" || this.parent.chain.pending.transactions.has(this.closeTxId ?? "");
  }

  /** The confirmed outputs, or nothing if there is no head. */
  get utxos(): Utxos | undefined {
    if (!this.head) return undefined;
    return this.head.open ? visibleUtxos(this.head.open.snapshot) : (this.head.commit?.utxos ?? new Map());
  }

  init(): void {
    const head = newHead();
    const outputs = isV1(this.settings) ? initialOutputs(head.id, this.wallet.keyHash) : [];
    this.parent.post("init", protocolTx([], outputs), (tx) => {
      if (this.head) return;
      if (!isV1(this.settings)) return this.open(head);
      this.head = {
        ...head,
        initial: { reference: `${tx.id}#0`, scriptReference: `${tx.id}#1`, utxos: outputsOf(tx) },
      };
      this.events.record("HeadIsInitializing", { headId: head.id, parties: [this.party] });
    });
  }

  open({ id, seed, commit }: HeadState = this.head ?? newHead()): void {
    const utxos = commit?.utxos ?? new Map();
    this.closeTxId = undefined;
    this.head = { id, seed, open: new OpenHead(this, id, utxos) };
    const fields = isV1(this.settings) ? { utxo: utxosJson(utxos) } : { parties: [this.party] };
    this.events.record("HeadIsOpen", { headId: id, ...fields });
  }

  abort(head: HeadState, initial: Initial): void {
    const utxos: Utxos = head.commit?.utxos ?? new Map();
    const spent = head.commit?.reference ?? initial.reference;
    const tx = protocolTx([spent], [...utxos.values()]);
    // A commit or the collection got there first.
    if (!this.parent.chain.pending.findUnspent(spent))
      return this.events.announce({
        tag: "PostTxOnChainFailed",
        postChainTx: { tag: "AbortTx", utxo: utxosJson(utxos), headSeed: head.seed },
        postTxError: { tag: "FailedToPostTx", failureReason: "BadInputsUTxO", failingTx: txJson(tx) },
      });
    this.parent.post("abort", tx, () => {
      this.head = undefined;
      this.events.record("HeadIsAborted", { headId: head.id, utxo: utxosJson(utxos) });
    });
  }

  /** A node that sees its head closed with an older snapshot contests by itself. */
  close(head: HeadState, open: OpenHead, snapshotNumber = open.snapshot.number): void {
    if (this.isClosing) return;
    const tx = protocolTx([], []);
    this.closeTxId = tx.id;
    this.parent.post("close", tx, () => {
      const deadline = this.parent.now + 1000 * this.settings.contestationSeconds;
      const isStale = snapshotNumber < open.snapshot.number;
      head.closed = {
        deadline,
        isReady: false,
        contestAt: isStale ? this.parent.now + CONTEST_DELAY_MILLISECONDS : undefined,
      };
      this.events.record("HeadIsClosed", { headId: head.id, snapshotNumber, contestationDeadline: timeJson(deadline) });
    });
  }

  fanOut({ id: headId, seed }: HeadState, { snapshot }: OpenHead, deadline: number): void {
    const utxos = visibleUtxos(snapshot);
    // A 2.x node reports every output of the fanout, its own change too.
    const change = isV1(this.settings) ? [] : [makeOutput({ address: this.wallet.address, assets: {} })];
    const tx = protocolTx([], [...utxos.values(), ...change]);
    if (this.parent.now <= deadline)
      return this.events.announce({
        tag: "PostTxOnChainFailed",
        postChainTx: {
          tag: "FanoutTx",
          utxo: utxosJson(snapshot.utxos),
          utxoToCommit: snapshot.toCommit ? utxosJson(snapshot.toCommit) : null,
          utxoToDecommit: null,
          utxoForProof: isV1(this.settings) ? undefined : utxosJson(utxos),
          headSeed: seed,
          contestationDeadline: timeJson(deadline),
        },
        postTxError: { tag: "FailedToPostTx", failureReason: "OutsideValidityIntervalUTxO", failingTx: txJson(tx) },
      });
    this.parent.post("fanout", tx, () => {
      this.head = undefined;
      const field = isV1(this.settings) ? "utxo" : "finalizedUTxO";
      this.events.record("HeadIsFinalized", { headId, [field]: utxosJson(outputsOf(tx)) });
    });
  }

  sawTransaction(tx: Transaction): void {
    this.deposits.observe(tx);
    const { head } = this;
    const commit = head?.initial && observeCommit(tx, head.initial);
    if (!head || !commit) return;
    head.commit = commit;
    this.events.record("Committed", { headId: head.id, party: this.party, utxo: utxosJson(commit.utxos) });
    this.parent.post("collect", protocolTx([commit.reference], []), () => this.head === head && this.open(head));
  }

  tick(): void {
    this.deposits.tick();
    const { id: headId, open, closed } = this.head ?? {};
    open?.advance();
    if (!open || !closed) return;
    if (closed.contestAt !== undefined) {
      if (this.parent.now < closed.contestAt) return;
      this.parent.post("contest", protocolTx([], []), () => {
        closed.contestAt = undefined;
        const contestationDeadline = timeJson(closed.deadline);
        this.events.record("HeadIsContested", { headId, snapshotNumber: open.snapshot.number, contestationDeadline });
      });
    } else if (!closed.isReady && this.parent.now > closed.deadline) {
      closed.isReady = true;
      this.events.record("ReadyToFanout", { headId });
    }
  }
}
