// What a test can do to the chain, and read from it, without going through HTTP.
import { randomBytes } from "node:crypto";
import { drepIdOf, parseAddress, parseStakeAddress, poolIdOf, type Credential } from "./ledger/address.ts";
import { encode, fromHex, tagged, toHex } from "./ledger/cbor.ts";
import { STANDING_DREPS } from "./ledger/certificate.ts";
import type { Chain } from "./ledger/chain.ts";
import { faucetPayment } from "./ledger/faucet.ts";
import { makeOutput, sumAssets, type Assets, type Attachments, type OutputRequest } from "./ledger/output.ts";
import { parameters } from "./ledger/parameters.ts";
import { unseenAccount, type Account, type Utxo } from "./ledger/state.ts";
import type { Vote } from "./ledger/transaction.ts";

const randomHex = (length: number): string => toHex(randomBytes(length));

export interface UtxoView extends Pick<Utxo, "txId" | "index" | "assets" | "datumHash" | "inlineDatum"> {
  address: string;
  scriptHash?: string;
  /** The output's original bytes. */
  cbor: string;
}

function view({ txId, index, address, assets, datumHash, inlineDatum, script, item }: Utxo): UtxoView {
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

/** Addresses may be bech32 or hex. */
export class Controls {
  constructor(private readonly chain: Chain) {}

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

  /** Gives the ids of the transactions undone. They do not return to the mempool. */
  rollBack(blocks = 1): string[] {
    return this.chain.rollBack(blocks).map(({ id }) => id);
  }

  /** Drops what expires, and makes an empty block so that the tip shows the new time. */
  advanceTime(seconds: number): void {
    this.chain.clock.advance(seconds);
    this.chain.keepInMempool(this.chain.mempool);
    this.chain.mint(0);
  }

  /** Registers the account if need be. `delegation` holds a pool's and a DRep's id. */
  setRewards(stakeAddress: string, rewards: bigint, delegation: Pick<Account, "pool" | "drep"> = {}): void {
    const name = parseStakeAddress(stakeAddress);
    const { pool, drep } = delegation;
    if (pool && !this.chain.state.pools.has(pool)) throw new Error(`Unknown pool ${pool}`);
    if (drep && !STANDING_DREPS.includes(drep) && !this.chain.state.dreps.has(drep))
      throw new Error(`Unknown DRep ${drep}`);
    const deposit = BigInt(parameters.stakeAddressDeposit);
    this.chain.seed((state) => Object.assign(state.account(name), { registered: true, deposit, rewards }, delegation));
    this.chain.mint(0);
  }

  seedPool(hash = randomHex(28)): { id: string; hash: string } {
    const [id, operator, margin] = [poolIdOf(hash), fromHex(hash), tagged(30, [1, 100])];
    const rewardAccount = fromHex(`e0${hash}`);
    const certificate = encode([
      3,
      operator,
      randomBytes(32),
      0,
      parameters.minPoolCost,
      margin,
      rewardAccount,
      [operator],
      [],
      null,
    ]);
    this.chain.seed((state) => state.pools.set(id, certificate));
    return { id, hash };
  }

  seedDrep(hash = randomHex(28), type: Credential["type"] = "key"): { id: string; hash: string } {
    const id = drepIdOf({ type, hash });
    this.chain.seed((state) => state.dreps.set(id, BigInt(parameters.dRepDeposit)));
    return { id, hash };
  }

  seedProposal(txId = randomHex(32), index = 0): { txId: string; index: number } {
    this.chain.seed((state) => state.proposals.set(`${txId}#${index}`, []));
    return { txId, index };
  }

  /** Confirmed and unspent, at one address or at all. */
  utxos(address?: string): UtxoView[] {
    const wanted = address === undefined ? undefined : parseAddress(address).text;
    return this.chain.state.unspent((output) => !wanted || output.address.text === wanted).map(view);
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

  account(stakeAddress: string): Omit<Account, "registrations"> {
    const account = this.chain.state.accounts.get(parseStakeAddress(stakeAddress)) ?? unseenAccount();
    const { registered, deposit, rewards, withdrawn, pool, drep } = account;
    return { registered, deposit, rewards, withdrawn, pool, drep };
  }

  dreps(): string[] {
    return [...this.chain.state.dreps.keys()];
  }

  votes({ txId, index }: { txId: string; index: number }): Vote[] {
    return [...(this.chain.state.proposals.get(`${txId}#${index}`) ?? [])];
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
