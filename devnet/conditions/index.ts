// The ways in which a real network is less kind than a chain in memory.
import type { Chain } from "../ledger/chain.ts";
import { seededRandom } from "../ledger/random.ts";
import { Replica } from "../ledger/replica.ts";
import type { View } from "../ledger/view.ts";
import type { Quotas } from "./limits.ts";

export interface Conditions {
  /** Daily quotas: true for the free tiers', or sizes to put in their place. */
  quotas?: boolean | Partial<Quotas>;
  rateLimits?: boolean;
  /** Milliseconds added to each request: half on its way there, and half on the reply's way back. */
  delay?: number;
  /** How many blocks behind each server is. A reply comes wholly from one. */
  lag?: number[];
  /** How a request finds its server. */
  pick?: "turn" | "random";
  /** For `pick: "random"` and `dropShare`. */
  seed?: number;
  /** Strangers' payments fill each new block. */
  busy?: boolean;
  /** This many of the next valid submissions are accepted and then lost. */
  dropNext?: number;
  /** So is this share, from 0 to 1, of the rest. */
  dropShare?: number;
  /** Every connection is cut. */
  down?: boolean;
}

/** All off. */
export const KIND: Readonly<Required<Conditions>> = {
  quotas: false,
  rateLimits: false,
  delay: 0,
  lag: [0],
  pick: "turn",
  seed: 0,
  busy: false,
  dropNext: 0,
  dropShare: 0,
  down: false,
};

/** A free tier on an ordinary day. */
export const UNKIND: Readonly<Conditions> = {
  quotas: true,
  rateLimits: true,
  delay: 20,
  lag: [0, 1, 2],
  pick: "random",
  busy: true,
};

const isCount = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= 0;

function check(conditions: Required<Conditions>): void {
  const { quotas, delay, lag, pick, dropNext, dropShare } = conditions;
  const sizes = typeof quotas === "object" ? Object.values(quotas) : [];
  const unknown = Object.keys(conditions).find((name) => !(name in KIND));
  if (unknown) throw new Error(`There is no condition named ${unknown}`);
  if (![...sizes, ...lag, dropNext].every(isCount))
    throw new Error("Quotas, lag and dropNext are whole numbers from 0");
  if (!(delay >= 0)) throw new Error("A delay cannot be negative");
  if (!(dropShare >= 0 && dropShare <= 1)) throw new Error("dropShare is a fraction from 0 to 1");
  if (pick !== "turn" && pick !== "random") throw new Error('pick is "turn" or "random"');
}

/** Holds the conditions, and applies those that concern the chain. */
export class Network {
  conditions = { ...KIND };
  private readonly replicas = new Map<number, Replica>();
  private turn = 0;
  // Two sequences, so that the number of reads does not decide which transaction is lost.
  private serverDice = seededRandom(0);
  private lossDice = seededRandom(~0);

  constructor(private readonly chain: Chain) {
    chain.loses = () => {
      if (this.conditions.dropNext === 0) return this.lossDice() < this.conditions.dropShare;
      this.conditions.dropNext--;
      return true;
    };
  }

  /** Conditions that are not named stay as they are, and one given as `undefined` goes off. */
  set(changes: Conditions): void {
    const named = Object.entries(changes).map(([name, value]) => [name, value ?? KIND[name as keyof Conditions]]);
    const conditions: Required<Conditions> = { ...this.conditions, ...Object.fromEntries(named) };
    check(conditions);
    this.conditions = conditions;
    this.chain.busy = conditions.busy;
    if ("lag" in changes) this.turn = 0;
    if ("seed" in changes)
      [this.serverDice, this.lossDice] = [seededRandom(conditions.seed), seededRandom(~conditions.seed)];
  }

  /** The server that answers the next request. */
  nextServer(): View {
    const { lag, pick } = this.conditions;
    const behind = lag[pick === "turn" ? this.turn++ % lag.length : Math.floor(this.serverDice() * lag.length)];
    if (!behind) return this.chain;
    const replica = this.replicas.get(behind) ?? new Replica(this.chain, behind);
    this.replicas.set(behind, replica);
    return replica.catchUp();
  }
}
