// The node's view of the parent chain: it reads blocks, and posts the protocol's own transactions.
import { encode, type Encodable } from "../ledger/cbor.ts";
import type { Chain } from "../ledger/chain.ts";
import { faucetPayment } from "../ledger/faucet.ts";
import type { Output } from "../ledger/output.ts";
import type { Block } from "../ledger/state.ts";
import { readTransaction, writeReference, type Transaction } from "../ledger/transaction.ts";

export interface Observer {
  sawTransaction(tx: Transaction): void;
  /** After each block, and as time passes. */
  tick(): void;
}

const TICK_MILLISECONDS = 250;

/** Without inputs it spends a made-up one, which stands for the head's own output. */
export function protocolTx(inputs: string[], outputs: Output[]): Transaction {
  if (inputs.length === 0) return { ...faucetPayment(outputs), byHydraNode: true };
  const body = new Map<Encodable, Encodable>()
    .set(0, inputs.map(writeReference))
    .set(
      1,
      outputs.map(({ item }) => item),
    )
    .set(2, 0);
  return { ...readTransaction(encode([body, new Map(), true, null])), byHydraNode: true };
}

export class Parent {
  private readonly posted = new Map<string, { txId: string; landed: (tx: Transaction) => void }>();
  private readonly unread: Block[] = [];
  private busy = false;
  private readonly timer: NodeJS.Timeout;

  constructor(
    readonly chain: Chain,
    private readonly observer: Observer,
  ) {
    chain.watchers.add(this.watch);
    this.timer = setInterval(() => this.step(() => observer.tick()), TICK_MILLISECONDS).unref();
  }

  /** The chain's time, in Unix milliseconds. */
  get now(): number {
    return this.chain.clock.timeOf(this.chain.clock.slot) * 1000;
  }

  /** Calls `landed` once a block holds it. Does nothing while one of the same `name` is in the mempool. */
  post(name: string, tx: Transaction, landed: (tx: Transaction) => void): void {
    if (this.chain.mempool.some(({ id }) => id === this.posted.get(name)?.txId)) return;
    this.posted.set(name, { txId: tx.id, landed });
    this.chain.accept(tx);
  }

  /** Blocks that `work` causes are read only after it, so that the node does one thing at a time. */
  step<Result>(work: () => Result): Result {
    if (this.busy) return work();
    this.busy = true;
    try {
      const result = work();
      for (let block; (block = this.unread.shift());) this.read(block);
      return result;
    } finally {
      this.busy = false;
    }
  }

  close(): void {
    clearInterval(this.timer);
    this.chain.watchers.delete(this.watch);
  }

  private readonly watch = (block: Block): void => void this.step(() => this.unread.push(block));

  private read({ transactions }: Block): void {
    for (const tx of transactions) {
      const [name, own] = [...this.posted].find(([, { txId }]) => txId === tx.id) ?? [];
      if (name) this.posted.delete(name);
      if (own) own.landed(tx);
      else if (tx.isValid) this.observer.sawTransaction(tx);
    }
    this.observer.tick();
  }
}
