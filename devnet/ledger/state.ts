import type { Step } from "./certificate.ts";
import type { Output, Script } from "./output.ts";
import { parameters } from "./parameters.ts";
import type { Transaction, Vote } from "./transaction.ts";

export interface Block {
  hash: string;
  height: number;
  slot: number;
  transactions: Transaction[];
}

export interface Confirmed {
  tx: Transaction;
  block: Block;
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
  registrations: { registered: boolean; deposit: bigint; txId: string; block: Block }[];
}

export const unseenAccount = (): Account => ({
  registered: false,
  deposit: 0n,
  rewards: 0n,
  withdrawn: 0n,
  registrations: [],
});

/** What a run of transactions leaves behind. It records and does not judge. Maps are in the chain's order. */
export class State {
  readonly transactions = new Map<string, Confirmed>();
  /** Spent ones too, by reference. */
  readonly outputs = new Map<string, Utxo>();
  readonly accounts = new Map<string, Account>();
  /** Registration certificates by pool id. */
  readonly pools = new Map<string, Buffer>();
  /** Deposits by DRep id. */
  readonly dreps = new Map<string, bigint>();
  readonly proposals = new Map<string, Vote[]>();
  readonly scripts = new Map<string, Script>();
  readonly datums = new Map<string, string>();

  /** Every output that ever matched, spent or not. */
  history(matches: (output: Utxo) => boolean): Utxo[] {
    return [...this.outputs.values()].filter(matches);
  }

  unspent(matches: (output: Utxo) => boolean): Utxo[] {
    return this.history((output) => !output.spentBy && matches(output));
  }

  findUnspent(reference: string): Utxo | undefined {
    const output = this.outputs.get(reference);
    return output?.spentBy ? undefined : output;
  }

  /** The transactions that made or spent a matching output, oldest first. */
  touching(matches: (output: Utxo) => boolean): Confirmed[] {
    const ids = new Set(this.history(matches).flatMap(({ txId, spentBy }) => [txId, spentBy]));
    return [...this.transactions.values()].filter(({ tx }) => ids.has(tx.id));
  }

  /** Makes the account's record if there is none. */
  account(stakeAddress: string): Account {
    const account = this.accounts.get(stakeAddress) ?? unseenAccount();
    this.accounts.set(stakeAddress, account);
    return account;
  }

  apply(tx: Transaction, block: Block): void {
    const confirmed = { tx, block, deposit: 0n };
    this.transactions.set(tx.id, confirmed);
    for (const reference of tx.isValid ? tx.inputs : tx.collateral) {
      const spent = this.outputs.get(reference);
      if (spent) spent.spentBy = tx.id;
    }
    for (const script of tx.scripts) this.scripts.set(script.hash, script);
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
    for (let index = 0; index < tx.proposalCount; index++) this.proposals.set(`${tx.id}#${index}`, []);
    confirmed.deposit += BigInt(tx.proposalCount) * BigInt(parameters.govActionDeposit);
    for (const vote of tx.votes) this.proposals.get(vote.proposal)?.push(vote);
  }

  private addOutput(output: Output, index: number, { tx, block }: Confirmed): void {
    this.outputs.set(`${tx.id}#${index}`, { ...output, txId: tx.id, index, block });
    if (output.address.stakeAddress) this.account(output.address.stakeAddress);
    if (output.script) this.scripts.set(output.script.hash, output.script);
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
        const isNew = !this.pools.has(step.pool);
        this.pools.set(step.pool, step.certificate);
        return isNew ? BigInt(parameters.stakePoolDeposit) : 0n;
      }
      case "registerDrep":
        this.dreps.set(step.drep, step.deposit);
        return step.deposit;
      case "retireDrep": {
        const refund = this.dreps.get(step.drep) ?? 0n;
        this.dreps.delete(step.drep);
        for (const account of this.accounts.values()) if (account.drep === step.drep) account.drep = undefined;
        return -refund;
      }
      default:
        return 0n;
    }
  }
}
