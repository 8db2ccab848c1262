// Deposits on the parent chain, from when the node sees one until the head takes it in or it is recovered.
import { decode, fromHex, toHex } from "../ledger/cbor.ts";
import { sumAssets } from "../ledger/output.ts";
import type { Transaction } from "../ledger/transaction.ts";
import { readCommits } from "./commits.ts";
import type { HydraNode } from "./node.ts";
import { protocolTx } from "./parent.ts";
import { DEPOSIT_VALIDATORS, isV1, scriptAddress } from "./settings.ts";
import { difference, type Utxos } from "./utxos.ts";
import { timeJson, txJson, utxosJson } from "./wire.ts";

export interface Deposit {
  txId: string;
  reference: string;
  headId: string;
  /** In Unix milliseconds. */
  deadline: number;
  utxos: Utxos;
  status: "inactive" | "active" | "expired";
}

/** A node passes over a deposit that has no upper bound, or whose datum does not add up to its value. */
function readDeposit(tx: Transaction, address: string): Deposit | undefined {
  const index = tx.outputs.findIndex((output) => toHex(output.address.bytes) === address);
  const output = tx.outputs[index];
  if (!output?.inlineDatum || tx.validUntil === undefined) return undefined;
  try {
    const fields = decode(fromHex(output.inlineDatum)).at(0);
    const [headId, deadline, utxos] = [fields.at(0).hex, Number(fields.at(1).int), readCommits(fields.at(2))];
    if (Object.values(difference(output.assets, sumAssets([...utxos.values()]))).some(Boolean)) return undefined;
    // Both throw on what could not be reported later.
    utxosJson(utxos);
    timeJson(deadline);
    return { txId: tx.id, reference: `${tx.id}#${index}`, headId, deadline, utxos, status: "inactive" };
  } catch {
    return undefined;
  }
}

export class Deposits {
  /** By transaction id, oldest first. */
  readonly pending = new Map<string, Deposit>();
  held = false;

  constructor(private readonly node: HydraNode) {}

  /** A 1.x node records the deposits of every head. */
  observe(tx: Transaction): void {
    const { settings, head, events } = this.node;
    const deposit = readDeposit(tx, scriptAddress(DEPOSIT_VALIDATORS[settings.version]));
    if (!deposit || !(isV1(settings) || deposit.headId === head?.id)) return;
    const { headId, txId, utxos, deadline } = deposit;
    this.pending.set(txId, deposit);
    events.record("CommitRecorded", {
      headId,
      utxoToCommit: utxosJson(utxos),
      pendingDeposit: txId,
      deadline: timeJson(deadline),
    });
  }

  tick(): void {
    const { parent, settings, events } = this.node;
    for (const deposit of this.pending.values()) {
      const { headId, txId, deadline, status } = deposit;
      if (parent.now > deadline - 1000 * settings.depositSeconds) deposit.status = "expired";
      else if (!this.held) deposit.status = "active";
      if (deposit.status === status) continue;
      const fields = { headId, depositTxId: txId, deadline: timeJson(deadline), chainTime: timeJson(parent.now) };
      events.record(deposit.status === "active" ? "DepositActivated" : "DepositExpired", fields);
    }
  }

  nextFor(headId: string): Deposit | undefined {
    return [...this.pending.values()].find(
      (each) => each.headId === headId && each.status === "active" && each.utxos.size > 0,
    );
  }

  /** A node says nothing at all about a deposit that it does not know. */
  recover(recoverTxId: string): void {
    const { parent, events } = this.node;
    const deposit = this.pending.get(recoverTxId);
    if (!deposit) return;
    const { headId, reference, utxos, deadline } = deposit;
    const tx = protocolTx([reference], [...utxos.values()]);
    const isSpent = !parent.chain.pending.findUnspent(reference);
    if (isSpent || parent.now <= deadline)
      return events.announce({
        tag: "PostTxOnChainFailed",
        postChainTx: {
          tag: "RecoverTx",
          headId,
          recoverTxId,
          recoverUTxO: utxosJson(utxos),
          deadline: parent.chain.clock.slot,
        },
        postTxError: {
          tag: "ScriptFailedInWallet",
          redeemerPtr: "ConwaySpending (AsIx 0)",
          failureReason: isSpent ? "The deposit is spent" : "The deposit's deadline has not been reached",
          failingTx: txJson(tx),
        },
      });
    parent.post(`recover ${recoverTxId}`, tx, () => {
      this.pending.delete(recoverTxId);
      events.record("CommitRecovered", { headId, recoveredUTxO: utxosJson(utxos), recoveredTxId: recoverTxId });
    });
  }
}
