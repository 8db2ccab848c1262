// What a test can do to the chain, and read from it, without going through HTTP.
import { randomBytes } from "node:crypto";
import { drepIdOf, parseAddress, parseStakeAddress, poolIdOf, type Credential } from "./ledger/address.ts";
import { fromHex, toHex } from "./ledger/cbor.ts";
import { STANDING_DREPS } from "./ledger/certificate.ts";
import type { Chain } from "./ledger/chain.ts";
import { epochOf } from "./ledger/clock.ts";
import { failedScript } from "./ledger/failed-script.ts";
import { faucetPayment } from "./ledger/faucet.ts";
import { infoProposal, madeUpAnchor, poolCertificate } from "./ledger/governance.ts";
import { makeOutput, sumAssets, type Assets, type Attachments, type OutputRequest } from "./ledger/output.ts";
import { EPOCH_SLOTS, parameters } from "./ledger/parameters.ts";
import { scriptSpend, type ScriptInput } from "./ledger/script-spend.ts";
import {
  unseenAccount,
  type Account,
  type Outcome,
  type Pool,
  type TokenDescription,
  type Utxo,
} from "./ledger/state.ts";
import { LABELS } from "./ledger/token.ts";
import type { Vote } from "./ledger/transaction.ts";
import type { Gateway } from "./routes/ipfs.ts";

const HANDLE_POLICY = "f0ff48bbb7bbe9d59a40f1ce90e9e9d0ff5002ec48f232b49ca0fb9a";

const randomHex = (length: number): string => toHex(randomBytes(length));

export interface PoolSeed extends Omit<Pool, "certificate" | "slot"> {
  hash?: string;
  /** From 0 to 1. */
  margin?: number;
  cost?: bigint;
  pledge?: bigint;
}

type Reference = Pick<Utxo, "txId" | "index">;

export interface ScriptFailure {
  collateral: Reference[];
  /** What it would have spent and made, had its script passed. */
  inputs?: Reference[];
  outputs?: OutputRequest[];
  /** The lovelace lost: 1 ADA by default. */
  forfeit?: bigint;
  /** Gets the rest of the collateral. The first collateral's address by default. */
  returnTo?: string;
}

export interface UtxoView extends Pick<Utxo, "txId" | "index" | "assets" | "datumHash" | "inlineDatum"> {
  address: string;
  scriptHash?: string;
  /** The output's original bytes. */
  cbor: string;
}

export function view({
  txId,
  index,
  address,
  assets,
  datumHash,
  inlineDatum,
  script,
  item,
}: Omit<Utxo, "block">): UtxoView {
  return {
    txId,
    index,
    address: address.text,
    assets: { ...assets },
    datumHash,
    inlineDatum,
    scriptHash: script?.hash,
    cbor: toHex(item.raw),
  };
}

/** A fall, which no chain has, is taken off the latest earnings, so that they still add up. */
function changeRewards(account: Account, amount: bigint, epoch: number): void {
  account.rewards += amount;
  let last = { epoch, amount, pool: account.pool };
  while (last.amount < 0n) {
    const earlier = account.earnings.pop();
    if (!earlier) return;
    last = { epoch: earlier.epoch, amount: earlier.amount + last.amount, pool: earlier.pool };
  }
  if (last.amount > 0n) account.earnings.push(last);
}

/** Addresses may be bech32 or hex. */
export class Controls {
  constructor(
    private readonly chain: Chain,
    private readonly gateway: Gateway,
  ) {}

  /** Pays one output, or one for each member of a list, and gives the transaction's id. */
  fund(address: string, assets: Assets | Assets[], attachments: Attachments = {}): string {
    return this.fundOutputs([assets].flat().map((each) => ({ address, assets: each, ...attachments })));
  }

  fundOutputs(outputs: OutputRequest[]): string {
    return this.chain.accept(faucetPayment(outputs.map(makeOutput)));
  }

  /** Gives the transaction's id, or throws the ledger's reason. */
  submit(cborHex: string): string {
    return this.chain.submit(fromHex(cborHex));
  }

  /** Makes a transaction whose script failed, without anyone's keys, and gives its id. */
  failScript({ collateral, inputs = [], outputs = [], forfeit = 1_000_000n, returnTo }: ScriptFailure): string {
    const find = ({ txId, index }: Reference): Utxo => {
      const output = this.chain.pending.findUnspent(`${txId}#${index}`);
      if (!output) throw new Error(`BadInputsUTxO: ${txId}#${index} is spent or unknown`);
      return output;
    };
    if (!collateral[0]) throw new Error("NoCollateralInputs: a script needs collateral");
    return this.chain.accept(
      failedScript({
        collateral: collateral.map(find),
        inputs: inputs.map(find),
        outputs: outputs.map(makeOutput),
        forfeit,
        returnTo: returnTo ?? find(collateral[0]).address.text,
      }),
    );
  }

  /** Spends outputs as if their scripts had passed, and gives the transaction's id. It need not balance. */
  spendFromScripts(inputs: ScriptInput[], outputs: OutputRequest[]): string {
    const gone = inputs.find(({ txId, index }) => !this.chain.pending.findUnspent(`${txId}#${index}`));
    if (gone) throw new Error(`BadInputsUTxO: ${gone.txId}#${gone.index} is spent or unknown`);
    return this.chain.accept(scriptSpend(inputs, outputs.map(makeOutput)));
  }

  /** From now on the services deny having this transaction's bytes. */
  withholdBytes(txId: string): void {
    this.chain.withheld.add(txId);
  }

  /** From now on transactions wait in the mempool, the faucet's too. */
  holdBlocks(): void {
    this.chain.holding = true;
  }

  /** Mints what waits, and goes back to a block for each transaction. */
  releaseBlocks(): void {
    this.chain.holding = false;
    if (this.chain.mempool.length > 0) this.chain.mint();
  }

  /** Makes a block, possibly empty, of all that waits or the first `count`. Gives their ids. */
  mintBlock(count?: number): string[] {
    return this.chain.mint(count).transactions.map(({ id }) => id);
  }

  /** Drops these waiting transactions, or all, and those that build on them. */
  dropPending(txIds = this.mempool()): void {
    this.chain.keepInMempool(this.chain.mempool.filter(({ id }) => !txIds.includes(id)));
  }

  /**
   * Gives the ids of the transactions undone, which do not return to the mempool. A node only ever switches to a longer
   * chain, so one more empty block than were undone follows, unless `replace` is false.
   */
  rollBack(blocks = 1, { replace = true } = {}): string[] {
    const undone = this.chain.rollBack(blocks).map(({ id }) => id);
    if (replace) for (let count = 0; count <= blocks; count++) this.chain.mint(0);
    return undone;
  }

  /** Drops what expires, and makes an empty block so that the tip shows the new time. */
  advanceTime(seconds: number): void {
    this.chain.clock.advance(seconds);
    this.chain.mint(0);
  }

  /** Moves to the next epoch's first slot, adds these rewards to registered accounts, and makes an empty block. */
  endEpoch(rewards: Record<string, bigint> = {}): void {
    const earned = Object.entries(rewards).map(([account, amount]) => [parseStakeAddress(account), amount] as const);
    for (const [account, amount] of earned) {
      if (!this.account(account).registered) throw new Error(`Only a registered account earns rewards: ${account}`);
      if (amount < 0n) throw new Error("A reward cannot be negative");
    }
    this.chain.clock.advance(EPOCH_SLOTS - (this.slot() % EPOCH_SLOTS));
    const epoch = epochOf(this.slot());
    this.chain.seed(({ accounts }) => {
      for (const [name, amount] of earned) {
        const account = accounts.get(name);
        // A rollback may have undone the registration.
        if (account?.registered) changeRewards(account, amount, epoch);
      }
    });
    this.chain.mint(0);
  }

  /** Registers the account if need be. `delegation` holds a pool's and a DRep's id. */
  setRewards(stakeAddress: string, rewards: bigint, delegation: Pick<Account, "pool" | "drep"> = {}): void {
    const name = parseStakeAddress(stakeAddress);
    const { pool, drep } = delegation;
    if (pool && !this.chain.state.pools.has(pool)) throw new Error(`Unknown pool ${pool}`);
    if (drep && !STANDING_DREPS.includes(drep) && !this.chain.state.registeredDreps().has(drep))
      throw new Error(`Unknown DRep ${drep}`);
    const deposit = BigInt(parameters.stakeAddressDeposit);
    const epoch = epochOf(this.slot());
    this.chain.seed((state) => {
      const account = Object.assign(state.account(name), { registered: true, deposit }, delegation);
      changeRewards(account, rewards - account.rewards, epoch);
    });
    this.chain.mint(0);
  }

  seedPool(seed: PoolSeed = {}): { id: string; hash: string } {
    const { hash = randomHex(28), margin = 0.01, pledge = 0n, cost = BigInt(parameters.minPoolCost), ...rest } = seed;
    const certificate = poolCertificate({ hash, margin, cost, pledge }, (seed.ticker ?? seed.name) !== undefined);
    const [id, slot] = [poolIdOf(hash), this.slot()];
    this.chain.seed((state) => state.pools.set(id, { certificate, slot, livePledge: pledge, ...rest }));
    return { id, hash };
  }

  /** It has retired once that epoch has begun. Its delegators stay listed as such, as they do at the services. */
  retirePool(id: string, retiringEpoch = epochOf(this.slot())): void {
    if (!this.chain.state.pools.has(id)) throw new Error(`Unknown pool ${id}`);
    this.chain.seed(({ pools }) => Object.assign(pools.get(id) ?? {}, { retiringEpoch }));
  }

  /** `body` is that of its profile (CIP-119). */
  seedDrep(hash = randomHex(28), type: Credential["type"] = "key", body?: object): { id: string; hash: string } {
    const [id, slot, deposit] = [drepIdOf({ type, hash }), this.slot(), BigInt(parameters.dRepDeposit)];
    const [url, digest] = madeUpAnchor();
    const profile = body && { anchor: { url, hash: toHex(digest) }, document: { body } };
    this.chain.seed((state) =>
      state.dreps.set(id, { deposit, retired: false, registeredSlot: slot, activeSlot: slot, ...profile }),
    );
    return { id, hash };
  }

  /** Its delegators stay listed as such, as they may at the services. */
  retireDrep(id: string): void {
    if (!this.chain.state.dreps.has(id)) throw new Error(`Unknown DRep ${id}`);
    this.chain.seed(({ dreps }) => Object.assign(dreps.get(id) ?? {}, { retired: true, deposit: 0n }));
  }

  /** An info action. `body` is that of its text (CIP-108). */
  seedProposal(txId = randomHex(32), index = 0, body?: object): { txId: string; index: number } {
    const [procedure, slot, document] = [infoProposal(), this.slot(), body && { body }];
    this.chain.seed((state) => state.proposals.set(`${txId}#${index}`, { procedure, slot, votes: [], document }));
    return { txId, index };
  }

  /** Closes it in the current epoch. It stays in the services' lists, and takes no more votes. */
  closeProposal({ txId, index }: Reference, outcome: Outcome): void {
    const [reference, closed] = [`${txId}#${index}`, { outcome, epoch: epochOf(this.slot()) }];
    if (!this.chain.state.proposals.has(reference)) throw new Error(`Unknown proposal ${reference}`);
    if (!["ratified", "dropped", "expired"].includes(outcome)) throw new Error(`Not an outcome: ${outcome}`);
    this.chain.seed(({ proposals }) => Object.assign(proposals.get(reference) ?? {}, { closed }));
  }

  /** Replaces the token's registry entry. An `image`, with the `name`, is served as its CIP-25 metadata. */
  describeToken(unit: string, description: TokenDescription): void {
    const copy = { ...description };
    this.chain.seed((state) => state.descriptions.set(unit, copy));
  }

  /** Pays a new ADA Handle token, and gives the transaction's id. */
  giveHandle(name: string, address: string): string {
    return this.fund(address, { [HANDLE_POLICY + LABELS[222] + toHex(Buffer.from(name.replace(/^\$/, "")))]: 1n });
  }

  /** Gives the `ipfs://` URI under which the devnet's gateway serves it. */
  addPicture(bytes: Uint8Array, type: string): string {
    return `ipfs://${this.gateway.add(bytes, type)}`;
  }

  /** Confirmed and unspent, at one address or at all. */
  utxos(address?: string): UtxoView[] {
    const { state } = this.chain;
    return (address === undefined ? state.unspent(() => true) : state.holdings.unspent(parseAddress(address).text)).map(
      view,
    );
  }

  balance(address: string): Assets {
    return sumAssets(this.utxos(address));
  }

  isOnChain(txId: string): boolean {
    return this.chain.state.transactions.has(txId);
  }

  txCbor(txId: string): string | undefined {
    return this.chain.state.transactions.get(txId)?.tx.bytes.toString("hex");
  }

  mempool(): string[] {
    return this.chain.mempool.map(({ id }) => id);
  }

  account(stakeAddress: string): Omit<Account, "registrations" | "earnings"> {
    const account = this.chain.state.accounts.get(parseStakeAddress(stakeAddress)) ?? unseenAccount();
    const { registered, deposit, rewards, withdrawn, pool, drep } = account;
    return { registered, deposit, rewards, withdrawn, pool, drep };
  }

  dreps(): string[] {
    return [...this.chain.state.registeredDreps().keys()];
  }

  votes({ txId, index }: { txId: string; index: number }): Vote[] {
    const votes = this.chain.state.proposals.get(`${txId}#${index}`)?.votes ?? [];
    return votes.map(({ role, voter, proposal, choice, anchor }) => ({ role, voter, proposal, choice, anchor }));
  }

  tip(): { hash: string; height: number; slot: number } {
    const { hash, height, slot } = this.chain.tip;
    return { hash, height, slot };
  }

  /** The clock's slot, which may be later than the tip's. */
  slot(): number {
    return this.chain.clock.slot;
  }
}
