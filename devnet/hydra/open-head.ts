// What happens inside an open head: transactions, snapshots, and funds on their way in or out.
import { splitReference, type Transaction } from "../ledger/transaction.ts";
import type { Deposit } from "./deposits.ts";
import type { Json } from "./json.ts";
import { checkInHead } from "./ledger.ts";
import type { HydraNode } from "./node.ts";
import { protocolTx } from "./parent.ts";
import { signaturesJson, snapshotJson, type Snapshot } from "./snapshot.ts";
import { outputsOf, union, type Utxos } from "./utxos.ts";
import { txJson, utxosJson } from "./wire.ts";

/** A node retries a transaction that does not apply, so a snapshot can overtake the refusal of one sent twice. */
const RETRY_MILLISECONDS = 500;

export class OpenHead {
  /** The latest confirmed. */
  snapshot: Snapshot;
  /** With the transactions that wait for a snapshot applied. */
  readonly local: Utxos;
  waiting: Transaction[] = [];
  /** Counts the increments and decrements on the parent chain. */
  version = 0;
  deposit?: Deposit;
  decommit?: { tx: Transaction; isApproved: boolean };

  constructor(
    private readonly node: HydraNode,
    private readonly headId: string,
    utxos: Utxos,
  ) {
    this.local = union(utxos);
    this.snapshot = { headId, number: 0, version: 0, confirmed: [], utxos };
  }

  newTx(tx: Transaction): void {
    const validationError = this.validate(tx);
    if (!validationError) return this.accept(tx);
    const refuse = (): void =>
      this.record("TxInvalid", { utxo: utxosJson(this.local), transaction: txJson(tx), validationError });
    if (this.waiting.some(({ id }) => id === tx.id)) setTimeout(refuse, RETRY_MILLISECONDS).unref();
    else refuse();
  }

  /** Applies it unjudged. */
  accept(tx: Transaction): void {
    this.spend(tx);
    for (const [reference, output] of outputsOf(tx)) this.local.set(reference, output);
    this.waiting.push(tx);
    this.record("TxValid", { transactionId: tx.id });
    this.advance();
  }

  requestDecommit(tx: Transaction): void {
    const decommitTx = txJson(tx);
    const refuse = (decommitInvalidReason: Json): void =>
      this.record("DecommitInvalid", { decommitTx, decommitInvalidReason });
    if (this.decommit) return refuse({ tag: "DecommitAlreadyInFlight", otherDecommitTxId: this.decommit.tx.id });
    const validationError = this.validate(tx);
    if (validationError) return refuse({ tag: "DecommitTxInvalid", localUTxO: utxosJson(this.local), validationError });
    this.spend(tx);
    this.decommit = { tx, isApproved: false };
    this.record("DecommitRequested", { decommitTx, utxoToDecommit: utxosJson(outputsOf(tx)) });
    this.advance();
  }

  /** Confirms a snapshot if there is anything for one. Only one deposit or decommit is under way at a time. */
  advance(): void {
    if (this.node.snapshotsHeld || this.node.isClosing) return;
    if (this.decommit && !this.decommit.isApproved && !this.deposit) return this.approveDecommit(this.decommit.tx);
    const deposit = this.deposit || this.decommit ? undefined : this.node.deposits.nextFor(this.headId);
    if (deposit) this.approveDeposit(deposit);
    else if (this.waiting.length > 0) this.confirm();
  }

  private approveDeposit(deposit: Deposit): void {
    this.deposit = deposit;
    this.confirm();
    this.record("CommitApproved", { utxoToCommit: utxosJson(deposit.utxos) });
    this.node.parent.post("increment", protocolTx([deposit.reference], []), () => {
      for (const [reference, output] of deposit.utxos) this.local.set(reference, output);
      this.node.deposits.pending.delete(deposit.txId);
      this.deposit = undefined;
      this.version++;
      this.record("CommitFinalized", { depositTxId: deposit.txId });
    });
  }

  private approveDecommit(tx: Transaction): void {
    this.decommit = { tx, isApproved: true };
    this.confirm();
    this.record("DecommitApproved", { decommitTxId: tx.id, utxoToDecommit: utxosJson(outputsOf(tx)) });
    this.node.parent.post("decrement", protocolTx([], [...outputsOf(tx).values()]), (payment) => {
      this.decommit = undefined;
      this.version++;
      // A node files these under the decrement's two inputs, so the keys mean nothing and a third output is left out.
      const keys = [0, 1].map((index) => `${splitReference(payment.inputs[0] ?? "").txId}#${index}`);
      const distributed: Utxos = new Map(payment.outputs.slice(0, 2).map((output, at) => [keys[at] ?? "", output]));
      this.record("DecommitFinalized", { distributedUTxO: utxosJson(distributed) });
    });
  }

  private confirm(): void {
    this.snapshot = {
      headId: this.headId,
      number: this.snapshot.number + 1,
      version: this.version,
      confirmed: this.waiting.splice(0),
      utxos: union(this.local),
      toCommit: this.deposit?.utxos,
      toDecommit: this.decommit?.isApproved ? outputsOf(this.decommit.tx) : undefined,
    };
    const snapshot = snapshotJson(this.snapshot, this.node.settings);
    this.record("SnapshotConfirmed", { snapshot, signatures: signaturesJson(this.snapshot) });
  }

  private validate(tx: Transaction): { reason: string } | undefined {
    try {
      checkInHead(tx, this.local, this.node.parent.chain.clock, this.node.settings.zeroFees);
      return undefined;
    } catch (error) {
      return { reason: (error as Error).message };
    }
  }

  private spend(tx: Transaction): void {
    for (const reference of tx.isValid ? tx.inputs : tx.collateral) this.local.delete(reference);
  }

  private record(tag: string, fields: Json): void {
    this.node.events.record(tag, { headId: this.headId, ...fields });
  }
}
