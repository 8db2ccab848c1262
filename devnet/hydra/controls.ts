// What a test can do to the head, and read from it, without going through its API.
import { view, type UtxoView } from "../controls.ts";
import { parseAddress } from "../ledger/address.ts";
import { faucetPayment } from "../ledger/faucet.ts";
import { makeOutput, sumAssets, type Assets, type Attachments } from "../ledger/output.ts";
import { splitReference } from "../ledger/transaction.ts";
import type { Draft } from "./draft.ts";
import type { HeadState, HydraNode, Status } from "./node.ts";
import type { OpenHead } from "./open-head.ts";
import type { CommandHook, Sockets } from "./sockets.ts";

function untilStopped<T>(members: Set<T>, member: T): () => void {
  members.add(member);
  return () => void members.delete(member);
}

export class HeadControls {
  readonly version: string;
  /** The node's own address on the parent chain, which gives a draft's fee and gets its last output. */
  readonly nodeAddress: string;
  /** Every WebSocket message received: parsed, or the text if it is not JSON. */
  readonly commands: unknown[];
  /** The text of each of the node's messages, once and whole, even if no client was there. */
  readonly sent: string[];

  constructor(
    private readonly node: HydraNode,
    private readonly sockets: Sockets,
  ) {
    this.version = node.settings.version;
    this.nodeAddress = node.wallet.address;
    this.commands = sockets.commands;
    this.sent = sockets.sent;
  }

  status(): Status {
    return this.node.status;
  }

  id(): string | undefined {
    return this.node.head?.id;
  }

  /** In the confirmed snapshot, at one address or at all. */
  utxos(address?: string): UtxoView[] {
    const wanted = address === undefined ? undefined : parseAddress(address).text;
    return [...(this.node.utxos ?? [])]
      .filter(([, output]) => !wanted || output.address.text === wanted)
      .map(([reference, output]) => view({ ...output, ...splitReference(reference) }));
  }

  balance(address: string): Assets {
    return sumAssets(this.utxos(address));
  }

  /** Goes straight to an open head, with no transaction on the parent chain. */
  open(): void {
    if (this.node.head?.open) throw new Error(`The head is ${this.status()}`);
    this.node.open();
  }

  /** Pays one output, or one for each member of a list, from nowhere. Gives the transaction's id. */
  fund(address: string, assets: Assets | Assets[], attachments: Attachments = {}): string {
    const tx = faucetPayment([assets].flat().map((each) => makeOutput({ address, assets: each, ...attachments })));
    this.node.parent.step(() => this.whileOpen().open.accept(tx));
    return tx.id;
  }

  /** From now on transactions are valid but not confirmed, and deposits and decommits are not approved. */
  holdSnapshots(): void {
    this.node.snapshotsHeld = true;
  }

  releaseSnapshots(): void {
    this.node.snapshotsHeld = false;
    this.node.parent.step(() => this.node.tick());
  }

  /** From now on deposits are recorded but not taken in. */
  holdDeposits(): void {
    this.node.deposits.held = true;
  }

  releaseDeposits(): void {
    this.node.deposits.held = false;
    this.node.parent.step(() => this.node.tick());
  }

  /** Closes as a peer would with the snapshot before the latest. The node contests in the next slot. */
  closeWithOldSnapshot(): void {
    const { head, open } = this.whileOpen();
    if (open.snapshot.number === 0) throw new Error("The head has no older snapshot");
    this.node.parent.step(() => this.node.close(head, open, open.snapshot.number - 1));
  }

  /** Changes each draft before the node balances and signs it, until the function that it gives is called. */
  alterDraft(alter: (draft: Draft) => void): () => void {
    return untilStopped(this.node.draftAlterations, alter);
  }

  /** Sees each well-formed WebSocket command first, until the function that it gives is called. */
  onCommand(hook: CommandHook): () => void {
    return untilStopped(this.sockets.hooks, hook);
  }

  /** Cuts every WebSocket, with no closing handshake. */
  dropConnections(): void {
    this.sockets.dropAll();
  }

  /** Of new WebSockets. HTTP still answers: `intercept` can fail that. */
  refuseConnections(refusing = true): void {
    this.sockets.refusing = refusing;
  }

  /** Sends any text to every WebSocket. It is not added to `sent`. */
  send(text: string): void {
    this.sockets.sendToAll(text);
  }

  private whileOpen(): { head: HeadState; open: OpenHead } {
    const { head } = this.node;
    if (!head?.open || head.closed) throw new Error(`The head is ${this.status()}, not Open`);
    return { head, open: head.open };
  }
}
