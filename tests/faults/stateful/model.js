// The chain and the wallet as plain lists, by the rules of docs/chain.md. It shares no code with either.
//
// A transaction is { id, spends, makes, expires?, stake? }. It `spends` references and `makes` coins, each
// { reference, owner, address, assets }, where the owner is an account's number or undefined.
// Its `stake` is { owner, registers?, pool?, drep?, withdraws?, deregisters? }.

const UNREGISTERED = { isRegistered: false, rewards: 0n, pool: undefined, drep: undefined };

export function sum(coins) {
  const total = { lovelace: 0n };
  for (const [unit, quantity] of coins.flatMap(({ assets }) => Object.entries(assets)))
    total[unit] = (total[unit] ?? 0n) + quantity;
  return total;
}

function stakeAfter(stake, { registers, pool, drep, withdraws, deregisters }) {
  // A rollback can undo the withdrawal that a pending deregistration counted on. The rewards are then still there.
  const rewards = withdraws === undefined ? stake.rewards : 0n;
  if (deregisters) return { ...UNREGISTERED, rewards };
  return {
    isRegistered: stake.isRegistered || Boolean(registers),
    rewards,
    pool: pool ?? stake.pool,
    drep: drep ?? stake.drep,
  };
}

class State {
  constructor(coins = [], stakes = [UNREGISTERED, UNREGISTERED]) {
    Object.assign(this, { coins, stakes });
  }

  after(transactions) {
    let { coins, stakes } = this;
    for (const { spends = [], makes = [], stake, reward } of transactions) {
      coins = [...coins.filter(({ reference }) => !spends.includes(reference)), ...makes];
      if (stake) stakes = stakes.with(stake.owner, stakeAfter(stakes[stake.owner], stake));
      if (reward) stakes = stakes.with(reward.owner, { ...stakes[reward.owner], rewards: reward.lovelace });
    }
    return new State(coins, stakes);
  }

  coinsOf(owner) {
    return this.coins.filter((coin) => coin.owner === owner);
  }

  hasInputsOf({ spends }) {
    return spends.every((input) => this.coins.some(({ reference }) => reference === input));
  }

  allows(tx, slot) {
    if (!this.hasInputsOf(tx) || slot >= tx.expires) return false;
    if (!tx.stake) return true;
    const { owner, registers, withdraws, deregisters } = tx.stake;
    const { isRegistered, rewards, drep } = this.stakes[owner];
    if (isRegistered === Boolean(registers)) return false;
    return withdraws === undefined ? !deregisters || rewards === 0n : withdraws === rewards && drep !== undefined;
  }

  /** Those of `transactions` that `stays` keeps, each judged after the earlier ones that it kept. */
  sift(transactions, stays) {
    return transactions.reduce((kept, tx) => (stays(tx, this.after(kept)) ? [...kept, tx] : kept), []);
  }
}

export class Model {
  /** What no rollback can reach. */
  settled = new State();
  settledIds = [];
  /** Each block since, as a list of transactions. */
  blocks = [];
  mempool = [];
  /** For each account, all that a node ever took from it. */
  journal = [[], []];
  /** Of those, the ones that count though they are not on chain, and the ids of those that it last saw there. */
  sent = [[], []];
  confirmed = [[], []];
  /** The account in view. */
  account = 0;
  isHolding = false;
  /** What makes each amount differ from every other. */
  serial = 0n;

  get chain() {
    return this.settled.after(this.blocks.flat());
  }

  /** What the node judges a new transaction on. */
  get node() {
    return this.chain.after(this.mempool);
  }

  /** What the wallet must show: the chain, and on top of it what the account in view has sent. */
  get wallet() {
    const state = this.chain.after(this.sent[this.account]);
    return { coins: state.coinsOf(this.account), stake: state.stakes[this.account] };
  }

  mint(count) {
    this.blocks.push(this.mempool.splice(0, count));
  }

  settle(...events) {
    this.settledIds.push(...this.blocks.flat().map(({ id }) => id));
    [this.settled, this.blocks] = [this.chain.after(events), []];
  }

  /** A node drops what no longer fits the chain. */
  siftMempool(slot, dropped = []) {
    this.mempool = this.chain.sift(this.mempool, (tx, state) => !dropped.includes(tx.id) && state.allows(tx, slot));
  }

  /** What the node took counts at once, in the place of any that spends one of its inputs. */
  send(tx) {
    const isRival = (other) => other.spends.some((input) => tx.spends.includes(input));
    this.sent[this.account] = [...this.sent[this.account].filter((other) => !isRival(other)), tx];
    if (!this.journal[this.account].includes(tx)) this.journal[this.account].push(tx);
  }

  /** The wallet learns a transaction's fate only when it reads the chain. One that is rolled back counts again. */
  look(tipSlot) {
    const [all, chain] = [this.journal[this.account], [...this.settledIds, ...this.blocks.flat().map(({ id }) => id)]];
    const isCandidate = (tx) => this.sent[this.account].includes(tx) || this.confirmed[this.account].includes(tx.id);
    // One that has confirmed has lost its inputs too.
    const counts = (tx, state) => state.hasInputsOf(tx) && !(tipSlot + 1 >= tx.expires);
    this.sent[this.account] = this.chain.sift(all.filter(isCandidate), counts);
    this.confirmed[this.account] = all.map(({ id }) => id).filter((id) => chain.includes(id));
  }
}
