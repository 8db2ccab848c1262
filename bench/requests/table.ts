// Counts the requests that reach the devnet for each thing that a user does. The tests hold these to their goals.
import assert from "node:assert/strict";
import type { Devnet } from "../../devnet/index.ts";
import { ADA, spendAll } from "../account.ts";
import { addressAt, BLOCK_MS, chainWith, ledgerLovelace, type Service } from "./chain.ts";
import { type Client, Extension, Package, type Read } from "./clients.ts";

export const SIZES = [60, 600] as const;
export type Size = (typeof SIZES)[number];

export const CLIENTS = {
  remote: (): Client => new Extension({ isRemote: true }),
  loopback: (): Client => new Extension({ isRemote: false }),
  package: (): Client => new Package(),
};
export type ClientName = keyof typeof CLIENTS;

export const ROWS = {
  empty: "A read after an empty block",
  incoming: "A read after one incoming payment",
  pay: "Build, sign and submit a payment, when warm",
  review: "Review 200 inputs whose transactions we hold",
  firstBalance: "A restore, up to the first balance shown",
  reopen: "Home or Activity opened again",
  restore: "A restore, to its end",
};
export type Row = keyof typeof ROWS;

export interface Cell {
  /** Each one's method and path, from the dearest of the row's cases. */
  requests: string[];
  goal?: number;
}
export type Column = Partial<Record<Row, Cell>>;

const REVIEWED_INPUTS = 200;
const ALLOWANCE_AT_600 = 10;
/** Past the longest spacing of polls, so that a site's read is not answered from the last one. */
const PAST_ANY_POLL_MS = 6 * 60_000;

export async function countRequests(name: ClientName, service: Service, size: Size): Promise<Column> {
  const client = CLIENTS[name]();
  const devnet = await chainWith(size, { now: client.now });
  try {
    return await new Counter(client, devnet, size).column(service);
  } finally {
    await devnet.close();
  }
}

const dearest = (cases: string[][]): string[] =>
  cases.reduce((one, other) => (other.length > one.length ? other : one));

class Counter {
  constructor(
    readonly client: Client,
    readonly devnet: Devnet,
    readonly size: Size,
  ) {}

  async column(service: Service): Promise<Column> {
    const { client, devnet, size } = this;
    const first = await this.#during(() => this.#check(() => client.restore(devnet, service)));
    const rest = await this.#during(() => this.#check(client.finishRestore));
    const allowance = size === 600 ? ALLOWANCE_AT_600 : 0;
    const column: Column = {
      restore: { requests: [...first, ...rest] },
      empty: { requests: await this.#afterEmptyBlocks(), goal: 3 + allowance },
      incoming: { requests: await this.#afterPayments(), goal: 8 + allowance },
      pay: { requests: await this.#paying(), goal: 6 + allowance },
    };
    if (size === 600) return column;
    if (client instanceof Extension) {
      column.firstBalance = { requests: first, goal: 12 };
      column.reopen = await this.#reopening(client);
    }
    return { ...column, review: { requests: await this.#reviewing(), goal: 3 } };
  }

  async #afterEmptyBlocks(): Promise<string[]> {
    const cases = [];
    for (const read of this.client.reads) cases.push(await this.#readAfter(() => this.devnet.mintBlock(), read));
    return dearest(cases);
  }

  /** To a used address, and to a new one, which brings a key into the gap. */
  async #afterPayments(): Promise<string[]> {
    const cases = [];
    for (const [turn, read] of this.client.reads.entries())
      for (const index of [turn, this.size + turn])
        cases.push(await this.#readAfter(() => this.devnet.fund(addressAt(index), { lovelace: 7n * ADA }), read));
    return dearest(cases);
  }

  /** The first payment counts too, though it must fetch the parameters. */
  async #paying(): Promise<string[]> {
    const cases = [];
    for (let turn = 0; turn < 2; turn++) {
      cases.push(await this.#during(async () => assert.ok(this.devnet.isOnChain(await this.client.pay()))));
      await this.#catchUp();
    }
    return dearest(cases);
  }

  /** One poll is what Home's read costs when nothing has happened. */
  async #reopening(extension: Extension): Promise<Cell> {
    await extension.openActivity();
    const afterBlock = (work: () => Promise<unknown>): Promise<string[]> => {
      extension.pass(BLOCK_MS);
      this.devnet.mintBlock();
      return this.#during(work);
    };
    const poll = await afterBlock(extension.openHome);
    const cases = [];
    for (const open of [() => this.#check(extension.openHome), () => extension.openActivity()]) {
      cases.push(await afterBlock(open));
      extension.wallet.restartBackground();
      cases.push(await afterBlock(open));
    }
    return { requests: dearest(cases), goal: poll.length };
  }

  /** Each input has a transaction of its own, which arrived while the wallet followed the chain. */
  async #reviewing(): Promise<string[]> {
    const { client, devnet } = this;
    devnet.holdBlocks();
    const ids = Array.from({ length: REVIEWED_INPUTS }, () => devnet.fund(addressAt(0), { lovelace: 2n * ADA }));
    devnet.mintBlock();
    await this.#catchUp();
    const tx = spendAll(devnet.utxos(addressAt(0)).filter(({ txId }) => ids.includes(txId)));
    client.pass(BLOCK_MS);
    return this.#during(async () => assert.equal((await client.review(tx)) ?? REVIEWED_INPUTS, REVIEWED_INPUTS));
  }

  #catchUp(): Promise<string[]> {
    return this.#readAfter(() => {}, this.client.reads[0] as Read);
  }

  async #readAfter(change: () => void, read: Read): Promise<string[]> {
    this.client.pass(PAST_ANY_POLL_MS);
    change();
    const requests = await this.#during(() => this.#check(read));
    assert.ok(requests.length > 0, "The read did not ask the backend.");
    return requests;
  }

  async #check(read: Read): Promise<void> {
    assert.equal(await read(), ledgerLovelace(this.devnet), "The balance is not the ledger's.");
  }

  async #during(work: () => Promise<unknown>): Promise<string[]> {
    const before = this.devnet.requests.length;
    await work();
    return this.devnet.requests.slice(before).map(({ method, path }) => `${method} ${path}`);
  }
}
