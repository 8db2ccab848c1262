import { strangersIn } from "./block.ts";
import type { Item } from "./cbor.ts";
import type { Anchor, Step } from "./certificate.ts";
import { Holdings } from "./holdings.ts";
import type { Output, Script } from "./output.ts";
import { parameters } from "./parameters.ts";
import type { Transaction, Vote } from "./transaction.ts";

export interface Block {
  hash: string;
  height: number;
  slot: number;
  transactions: Transaction[];
  /** Strangers' payments fill it, ahead of `transactions`. */
  busy: boolean;
}

export interface Confirmed {
  tx: Transaction;
  block: Block;
  /** Its place in the block. */
  index: number;
  /** Deposits paid, less those refunded. */
  deposit: bigint;
}

export interface Utxo extends Output {
  txId: string;
  index: number;
  block: Block;
  spentBy?: string;
}

export interface Account {
  registered: boolean;
  deposit: bigint;
  rewards: bigint;
  withdrawn: bigint;
  pool?: string;
  drep?: string;
  /** What it was paid, by the epoch in which that became spendable. */
  earnings: { epoch: number; amount: bigint; pool?: string }[];
  registrations: { registered: boolean; deposit: bigint; txId: string; block: Block }[];
}

export interface Pool {
  /** Its latest registration, made in `slot`. */
  certificate: Buffer;
  slot: number;
  retiringEpoch?: number;
  /** What its metadata file would say. Only a seed has this, since the devnet fetches nothing. */
  ticker?: string;
  name?: string;
  description?: string;
  homepage?: string;
  /** A seed's too: what accounts that the devnet lacks add to its figures, and its past. */
  stake?: bigint;
  livePledge?: bigint;
  delegators?: number;
  history?: PoolEpoch[];
}

export interface PoolEpoch {
  epoch: number;
  blocks: number;
  stake: bigint;
  /** What its delegators got, and what its operator did. */
  rewards: bigint;
  fees: bigint;
}

export interface Drep {
  deposit: bigint;
  retired: boolean;
  registeredSlot: number;
  activeSlot: number;
  anchor?: Anchor;
  /** What a seed's anchor would lead to. */
  document?: object;
}

export interface Proposal {
  procedure: Item;
  slot: number;
  votes: (Vote & { txId: string; block: Block })[];
  /** What a seed's anchor would lead to. */
  document?: object;
  closed?: { outcome: Outcome; epoch: number };
}

export type Outcome = "ratified" | "dropped" | "expired";

export interface Token {
  first: Confirmed;
  supply: bigint;
  mints: number;
  burns: number;
  /** That of the latest mint that had any. */
  metadata?: Item;
}

export interface TokenDescription {
  name?: string;
  ticker?: string;
  decimals?: number;
  /** A PNG in Base64. */
  logo?: string;
  /** A URI. */
  image?: string;
  /** Further CIP-25 fields beside the image, such as a description and attributes. */
  fields?: Record<string, unknown>;
}

export const unseenAccount = (): Account => ({
  registered: false,
  deposit: 0n,
  rewards: 0n,
  withdrawn: 0n,
  earnings: [],
  registrations: [],
});

function amend<T extends object>(records: Map<string, T>, id: string, change: Partial<T>): void {
  const record = records.get(id);
  if (record) Object.assign(record, change);
}

/** What a run of transactions leaves behind. It records and does not judge. Maps are in the chain's order. */
export class State {
  /** By height. */
  readonly blocks: Block[] = [];
  readonly blocksByHash = new Map<string, Block>();
  readonly holdings = new Holdings();
  readonly transactions = new Map<string, Confirmed>();
  /** Spent ones too, by reference. */
  readonly outputs = new Map<string, Utxo>();
  readonly accounts = new Map<string, Account>();
  readonly pools = new Map<string, Pool>();
  /** Retired ones too. */
  readonly dreps = new Map<string, Drep>();
  readonly proposals = new Map<string, Proposal>();
  readonly tokens = new Map<string, Token>();
  readonly descriptions = new Map<string, TokenDescription>();
  readonly scripts = new Map<string, Script>();
  readonly datums = new Map<string, string>();

  /** By hash: the transaction that first showed the script. */
  readonly scriptOrigins = new Map<string, string>();
  /** By unit, in the chain's order. */
  private readonly tokenOutputs = new Map<string, Set<Utxo>>();

  /** Scans the whole chain, which `holdings` and `unspentWith` do not. */
  unspent(matches: (output: Utxo) => boolean): Utxo[] {
    return [...this.outputs.values()].filter((output) => !output.spentBy && matches(output));
  }

  unspentWith(unit: string): Utxo[] {
    return [...(this.tokenOutputs.get(unit) ?? [])];
  }

  findUnspent(reference: string): Utxo | undefined {
    const output = this.outputs.get(reference);
    return output?.spentBy ? undefined : output;
  }

  registeredDreps(): Map<string, Drep> {
    return new Map([...this.dreps].filter(([, { retired }]) => !retired));
  }

  /** How many accounts delegate to this pool or DRep, and the lovelace that they hold now. */
  delegatedTo(id: string): { count: number; stake: bigint } {
    const delegators = new Map([...this.accounts].filter(([, { pool, drep }]) => pool === id || drep === id));
    let stake = 0n;
    for (const [stakeAddress, { rewards }] of delegators) stake += rewards + this.holdings.lovelace(stakeAddress);
    return { count: delegators.size, stake };
  }

  /** Makes the account's record if there is none. */
  account(stakeAddress: string): Account {
    const account = this.accounts.get(stakeAddress) ?? unseenAccount();
    this.accounts.set(stakeAddress, account);
    return account;
  }

  addBlock(block: Block): void {
    this.blocks.push(block);
    this.blocksByHash.set(block.hash, block);
    block.transactions.forEach((tx, index) => this.apply(tx, block, strangersIn(block) + index));
  }

  apply(tx: Transaction, block: Block, index = 0): void {
    const confirmed = { tx, block, index, deposit: 0n };
    this.transactions.set(tx.id, confirmed);
    for (const reference of tx.isValid ? tx.inputs : tx.collateral) {
      const spent = this.outputs.get(reference);
      if (!spent) continue;
      spent.spentBy = tx.id;
      this.holdings.spend(spent, confirmed);
      for (const unit in spent.assets) this.tokenOutputs.get(unit)?.delete(spent);
    }
    for (const script of tx.scripts) this.addScript(script, tx);
    for (const [hash, datum] of tx.datums) this.datums.set(hash, datum);
    if (!tx.isValid) {
      if (tx.collateralReturn) this.addOutput(tx.collateralReturn, tx.outputs.length, confirmed);
      return;
    }
    tx.outputs.forEach((output, index) => this.addOutput(output, index, confirmed));
    for (const [stakeAddress, amount] of tx.withdrawals) {
      this.account(stakeAddress).rewards -= amount;
      this.account(stakeAddress).withdrawn += amount;
    }
    for (const step of tx.steps) confirmed.deposit += this.applyStep(step, confirmed);
    tx.proposals.forEach((procedure, index) =>
      this.proposals.set(`${tx.id}#${index}`, { procedure, slot: block.slot, votes: [] }),
    );
    confirmed.deposit += BigInt(tx.proposals.length) * BigInt(parameters.govActionDeposit);
    for (const vote of tx.votes) {
      this.proposals.get(vote.proposal)?.votes.push({ ...vote, txId: tx.id, block });
      amend(this.dreps, vote.voter, { activeSlot: block.slot });
    }
    this.recordMints(confirmed);
  }

  /** The faucet's tokens come from nowhere, so they count as minted. */
  private recordMints(confirmed: Confirmed): void {
    const { faucetInput, byHydraNode, mint, metadata } = confirmed.tx;
    if (byHydraNode) return;
    for (const [unit, quantity] of Object.entries(faucetInput?.assets ?? mint)) {
      if (unit === "lovelace") continue;
      const token = this.tokens.get(unit) ?? { first: confirmed, supply: 0n, mints: 0, burns: 0 };
      this.tokens.set(unit, token);
      token.supply += quantity;
      token[quantity < 0n ? "burns" : "mints"]++;
      if (quantity > 0n && metadata) token.metadata = metadata;
    }
  }

  private addScript(script: Script, { id }: Transaction): void {
    if (!this.scripts.has(script.hash)) this.scriptOrigins.set(script.hash, id);
    this.scripts.set(script.hash, script);
  }

  private addOutput(output: Output, index: number, confirmed: Confirmed): void {
    const { tx, block } = confirmed;
    const utxo = { ...output, txId: tx.id, index, block };
    this.outputs.set(`${tx.id}#${index}`, utxo);
    this.holdings.add(utxo, confirmed);
    for (const unit in utxo.assets)
      if (unit !== "lovelace") this.tokenOutputs.set(unit, (this.tokenOutputs.get(unit) ?? new Set<Utxo>()).add(utxo));
    if (output.address.stakeAddress) this.account(output.address.stakeAddress);
    if (output.script) this.addScript(output.script, tx);
    if (output.datumHash && output.inlineDatum) this.datums.set(output.datumHash, output.inlineDatum);
  }

  /** Gives the deposit paid, negative for a refund. */
  private applyStep(step: Step, { tx, block }: Confirmed): bigint {
    switch (step.kind) {
      case "register":
      case "deregister": {
        const account = this.account(step.account);
        const [registered, before] = [step.kind === "register", account.deposit];
        const deposit = step.kind === "register" ? step.deposit : 0n;
        Object.assign(account, { registered, deposit, pool: undefined, drep: undefined });
        account.registrations.push({ registered, deposit, txId: tx.id, block });
        return deposit - before;
      }
      case "delegateStake":
        this.account(step.account).pool = step.pool;
        return 0n;
      case "delegateVote":
        this.account(step.account).drep = step.drep;
        return 0n;
      case "registerPool": {
        const known = this.pools.get(step.pool);
        const { certificate } = step;
        this.pools.set(step.pool, { ...known, certificate, slot: block.slot, retiringEpoch: undefined });
        return known ? 0n : BigInt(parameters.stakePoolDeposit);
      }
      case "retirePool":
        amend(this.pools, step.pool, { retiringEpoch: step.epoch });
        return 0n;
      case "registerDrep":
        this.dreps.set(step.drep, {
          deposit: step.deposit,
          anchor: step.anchor,
          retired: false,
          registeredSlot: block.slot,
          activeSlot: block.slot,
        });
        return step.deposit;
      case "updateDrep":
        amend(this.dreps, step.drep, { anchor: step.anchor, activeSlot: block.slot });
        return 0n;
      case "retireDrep": {
        const refund = this.dreps.get(step.drep)?.deposit ?? 0n;
        amend(this.dreps, step.drep, { retired: true, deposit: 0n, activeSlot: block.slot });
        for (const account of this.accounts.values()) if (account.drep === step.drep) account.drep = undefined;
        return -refund;
      }
    }
  }
}
