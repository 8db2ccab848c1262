// What a new block costs the extension's real background in a large wallet, against a small one.
import assert from "node:assert/strict";
import { type Devnet, startDevnet } from "../devnet/index.ts";
import { ADA, ADDRESS, unitOf } from "./account.ts";
import { atMost, duration } from "./figures.ts";
import { BLOCK_MS, type Service, SERVICE_NAMES } from "./requests/chain.ts";
import { Extension } from "./requests/clients.ts";
import { median, takeTurns } from "./turns.ts";

const SIZES = [200, 20_000];
const GOAL = 2;
const ROUNDS = { warmUp: 20, counted: 101 };
const OUTPUTS_PER_PAYMENT = 50;
/** Home lists each kind, so both wallets hold as many. */
const KINDS_OF_TOKEN = 10;
/** Enough that the payments which filled the wallets are no longer in any poll. */
const OLD_BLOCKS = 400;
const PAYMENT = 5n * ADA;

interface Cost {
  ms: number;
  fetched: number;
  /** Bytes written to storage, and read from the cache. */
  stored: number;
}

const BLOCKS: Record<string, (devnet: Devnet) => bigint> = {
  "An empty block": (devnet) => (devnet.mintBlock(), 0n),
  "A block with a payment to us": (devnet) => (devnet.fund(ADDRESS, { lovelace: PAYMENT }), PAYMENT),
};

export async function runNewBlock(): Promise<void> {
  for (const service of Object.keys(SERVICE_NAMES) as Service[]) {
    const followers: Follower[] = [];
    try {
      for (const size of SIZES) followers.push(await newFollower(service, size));
      for (const [block, make] of Object.entries(BLOCKS)) {
        console.log(`${block}, from ${SERVICE_NAMES[service]}, at 20,000 outputs against 200 (new-block)`);
        const costs = await takeTurns(followers, ROUNDS, (follower) => follower.follow(make));
        const compare = (what: string, of: (costs: Cost[]) => number, format: (value: number) => string): void => {
          const [small = NaN, large = NaN] = costs.map(of);
          console.log(`  ${what} ${format(large)} | ${format(small)}: ${atMost(large / small, GOAL)}`);
        };
        compare("time", (all) => median(all.map(({ ms }) => ms)), duration);
        // Means, so that a large write now and then counts.
        compare("fetched", (all) => mean(all.map(({ fetched }) => fetched)), bytes);
        compare("stored", (all) => mean(all.map(({ stored }) => stored)), bytes);
        console.log();
      }
    } finally {
      await Promise.all(followers.map(({ devnet }) => devnet.close()));
    }
  }
}

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
const bytes = (count: number): string => `${count.toFixed(0)} B`;

interface Follower {
  devnet: Devnet;
  /** Makes a block, which gives what it paid us, and reads Home. */
  follow(make: (devnet: Devnet) => bigint): Promise<Cost>;
}

async function newFollower(service: Service, size: number): Promise<Follower> {
  const extension = new Extension({ isRemote: true });
  const devnet = await startDevnet({ now: extension.now, logRequests: false });
  const output = (index: number) => ({ lovelace: 3n * ADA, [unitOf(1, index % KINDS_OF_TOKEN)]: 7n });
  const outputs = Array.from({ length: OUTPUTS_PER_PAYMENT }, (_, index) => output(index));
  for (let paid = 0; paid < size; paid += OUTPUTS_PER_PAYMENT) devnet.fund(ADDRESS, outputs);
  for (let count = 0; count < OLD_BLOCKS; count++) devnet.mintBlock();
  await extension.restore(devnet, service);
  await extension.finishRestore();

  let [cost, balance] = [{ ms: 0, fetched: 0, stored: 0 }, BigInt(size) * 3n * ADA];
  devnet.intercept((_request, proceed) => {
    const start = performance.now();
    const { text, body } = proceed();
    cost.fetched += Buffer.byteLength(text ?? JSON.stringify(body) ?? "");
    // The devnet's own work does not count.
    cost.ms -= performance.now() - start;
    return undefined;
  });
  extension.wallet.interceptCall = ({ name, args }: { name: string; args: string[] }, proceed: () => unknown) => {
    if (!["readCache", "writeCache", "write"].includes(name)) return proceed();
    const start = performance.now();
    const read = proceed() as string[] | undefined;
    cost.stored += Buffer.byteLength(read?.join("") ?? args.at(-1) ?? "");
    // Nor does that of the map in IndexedDB's place, which goes through all its keys to find that one is missing.
    cost.ms -= performance.now() - start;
    return read;
  };

  async function follow(make: (devnet: Devnet) => bigint): Promise<Cost> {
    extension.pass(BLOCK_MS);
    balance += make(devnet);
    cost = { ms: 0, fetched: 0, stored: 0 };
    const start = performance.now();
    const read = await extension.openHome();
    cost.ms += performance.now() - start;
    assert.equal(read, balance, "The balance is not the ledger's.");
    assert.ok(cost.fetched > 0, "The read did not ask the backend.");
    return cost;
  }
  return { devnet, follow };
}
