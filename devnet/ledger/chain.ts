import { randomBytes } from "node:crypto";
import { toHex } from "./cbor.ts";
import type { Clock } from "./clock.ts";
import { checkExtraRules } from "./rules.ts";
import { checkWithScalus } from "./scalus.ts";
import { State, type Block } from "./state.ts";
import { readTransaction, type Transaction } from "./transaction.ts";

/** A change that no transaction made, such as a reward. */
export type Seed = (state: State) => void;

/** Wallets count a transaction's lifetime from the tip, so an idle chain must not fall far behind the clock. */
const LONGEST_GAP_SLOTS = 600;

/** Blocks, the mempool, and the state after each. */
export class Chain {
  /** After the last block: what the routes serve. */
  state = new State();
  tip: Block;
  mempool: Transaction[] = [];
  holding = false;
  /** After the mempool too: what a new transaction is judged on. */
  pending = new State();
  /** Each is told of every new block, and may submit transactions. */
  readonly watchers = new Set<(block: Block) => void>();
  /** The ids of transactions whose bytes the services deny having. */
  readonly withheld = new Set<string>();
  /** Whether strangers fill each new block. */
  busy = false;
  /** Asked once for each valid submission: whether the node loses it after accepting it. */
  loses = (): boolean => false;
  /** Grows at its end, and is replaced by a rollback. */
  events: (Block | Seed)[] = [];

  constructor(
    readonly clock: Clock,
    readonly networkMagic: number,
  ) {
    this.tip = this.mint();
    this.mint();
  }

  /** Gives the transaction's id, or throws why it is refused. */
  submit(bytes: Buffer): string {
    let tx: Transaction;
    try {
      tx = readTransaction(bytes);
    } catch (cause) {
      throw new Error(`DeserialiseFailure: ${(cause as Error).message}`, { cause });
    }
    this.check(tx);
    if (!this.loses()) this.admit(tx);
    return tx.id;
  }

  accept(tx: Transaction): string {
    this.check(tx);
    this.admit(tx);
    return tx.id;
  }

  /** Makes a block of the mempool's first `count` transactions. */
  mint(count = Infinity): Block {
    this.expire();
    const block = this.makeBlock(this.state.blocks.length, this.mempool.splice(0, count));
    this.tip = block;
    this.events.push(block);
    play(block, this.state);
    for (const watcher of this.watchers) watcher(block);
    return block;
  }

  /** Drops what has expired, and what builds on it. */
  private expire(): void {
    const { slot } = this.clock;
    if (this.mempool.some(({ validUntil }) => validUntil !== undefined && validUntil <= slot))
      this.keepInMempool(this.mempool);
  }

  keepUpWithClock(): void {
    if (!this.holding && this.clock.slot - this.tip.slot > LONGEST_GAP_SLOTS) this.mint();
  }

  seed(change: Seed): void {
    this.events.push(change);
    change(this.state);
    if (this.mempool.length > 0) this.keepInMempool(this.mempool);
    else change(this.pending);
  }

  /** Forgets the last blocks and their transactions. Seeds stay. */
  rollBack(count: number): Transaction[] {
    const tip = this.state.blocks[this.tip.height - count];
    if (!tip || count < 0) throw new Error(`Cannot roll back ${count} blocks from height ${this.tip.height}`);
    const undone = this.state.blocks.slice(tip.height + 1);
    this.tip = tip;
    this.events = this.events.filter((event) => typeof event === "function" || event.height <= tip.height);
    this.state = this.replay();
    this.keepInMempool(this.mempool);
    return undone.flatMap((block) => block.transactions);
  }

  /** The mempool becomes those of `candidates` that are still valid. */
  keepInMempool(candidates: Transaction[]): void {
    this.mempool = [];
    this.pending = this.replay();
    for (const tx of candidates) {
      try {
        this.check(tx);
      } catch {
        // As in a node, one that expired or lost its parent just goes.
        continue;
      }
      this.enqueue(tx);
    }
  }

  private check(tx: Transaction): void {
    if (tx.faucetInput || tx.byHydraNode) return;
    if (tx.unsigned) {
      const gone = tx.collateral.find((reference) => !this.pending.findUnspent(reference));
      if (gone) throw new Error(`BadInputsUTxO: ${gone} is spent or unknown`);
      return;
    }
    checkExtraRules(tx, this.pending);
    checkWithScalus(tx, this.pending, this.clock);
  }

  private admit(tx: Transaction): void {
    this.enqueue(tx);
    if (!this.holding) this.mint();
  }

  private enqueue(tx: Transaction): void {
    this.mempool.push(tx);
    this.pending.apply(tx, this.tip);
  }

  private replay(): State {
    const state = new State();
    for (const event of this.events) play(event, state);
    return state;
  }

  private makeBlock(height: number, transactions: Transaction[]): Block {
    return {
      hash: toHex(randomBytes(32)),
      height,
      slot: height === 0 ? 0 : this.clock.slot,
      transactions,
      busy: this.busy,
    };
  }
}

export function play(event: Block | Seed, state: State): void {
  if (typeof event === "function") event(state);
  else state.addBlock(event);
}
