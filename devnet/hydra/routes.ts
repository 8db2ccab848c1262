// The node's HTTP API. Its errors are bare JSON strings, or tagged objects.
import { dispatch, HttpError, orBadRequest, type Reply, type Request, type Routes } from "../http/router.ts";
import { parameters } from "../ledger/parameters.ts";
import { execute, readTxId, type Command } from "./commands.ts";
import { draftCommit, draftDeposit, readDraftRequest } from "./draft.ts";
import type { Message } from "./events.ts";
import { parseExact, type Json } from "./json.ts";
import { zeroFeeParameters } from "./ledger.ts";
import type { HydraNode } from "./node.ts";
import { Refusal } from "./refusal.ts";
import { isV1 } from "./settings.ts";
import { confirmedSnapshotJson } from "./snapshot.ts";
import { headState, seenSnapshot } from "./views.ts";
import { readTxJson, txJson, utxosJson } from "./wire.ts";

/** A promise only if the outcome is not known at once. */
export type Answer = Reply | Promise<Reply>;

const USERS_FAULTS = ["UnsupportedLegacyOutput", "DepositTooLow"];

const reply = (status: number, body: unknown): Reply => ({ status, body });
const orNotFound = (body: unknown): Reply => (body ? reply(200, body) : reply(404, ""));
const readBody = <T>({ body }: Request, read: (json: unknown) => T): T =>
  orBadRequest(() => read(parseExact(body.toString())));
const inner = (message: Message, field: string): Json => (message[field] ?? {}) as Json;
const failed = (message: Message, tag: string): boolean =>
  message.tag === "CommandFailed" && inner(message, "clientInput").tag === tag;

/** Gives the reply for the first message that `settle` has one for, or a 202 with `lateTag` when time is up. */
function outcome(
  node: HydraNode,
  command: Command,
  lateTag: string,
  settle: (message: Message) => Reply | undefined,
): Answer {
  const { events, settings } = node;
  let known: Reply | undefined;
  const later = new Promise<Reply>((resolve) => {
    const finish = (result: Reply | undefined): void => {
      if (!result) return;
      clearTimeout(timer);
      events.listeners.delete(listener);
      resolve((known = result));
    };
    const listener = (message: Message): void => finish(settle(message));
    const late = reply(202, { tag: lateTag, timeout: `Timed out after ${settings.timeoutSeconds} seconds` });
    const timer = setTimeout(() => finish(late), 1000 * settings.timeoutSeconds).unref();
    events.listeners.add(listener);
  });
  execute(node, command);
  return known ?? later;
}

function commit(node: HydraNode, request: Request): Reply {
  const wanted = readBody(request, readDraftRequest);
  const { head, status, settings } = node;
  try {
    if (head?.initial) return reply(200, txJson(draftCommit(node, head.id, head.initial, wanted)));
    if (head && status === "Open") return reply(200, txJson(draftDeposit(node, head.id, wanted)));
    return reply(400, isV1(settings) ? { tag: "FailedToDraftTxNotInitializing" } : "Head is not open");
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const isUsers = USERS_FAULTS.includes(error.reason.tag) || (isV1(settings) && status === "Open");
    return reply(isUsers ? 400 : 500, error.reason);
  }
}

/** `TxValid` comes before the snapshot and ends the wait, so the usual answer is 202. */
function submit(node: HydraNode, request: Request): Answer {
  const tx = readBody(request, readTxJson);
  return outcome(node, { tag: "NewTx", tx }, "SubmitTxSubmitted", (message) => {
    if (message.tag === "TxValid" && message.transactionId === tx.id) return reply(202, { tag: "SubmitTxSubmitted" });
    if (message.tag === "TxInvalid" && inner(message, "transaction").txId === tx.id)
      return reply(400, { tag: "SubmitTxInvalid", validationError: inner(message, "validationError").reason });
    const { confirmed = [], number } = inner(message, "snapshot");
    const isConfirmed = (confirmed as Json[]).some(({ txId }) => txId === tx.id);
    return isConfirmed ? reply(200, { tag: "SubmitTxConfirmed", snapshotNumber: number }) : undefined;
  });
}

function decommit(node: HydraNode, request: Request): Answer {
  return outcome(node, { tag: "Decommit", tx: readBody(request, readTxJson) }, "DecommitSubmitted", (message) => {
    if (message.tag === "DecommitFinalized") return reply(200, "OK");
    if (message.tag === "DecommitInvalid") return reply(400, "Decommit invalid");
    return failed(message, "Decommit") ? reply(400, "Decommit failed") : undefined;
  });
}

/** The id may be in JSON's quotes. A failure on the parent chain does not end the wait. */
function recover(node: HydraNode, id: string): Answer {
  const recoverTxId = orBadRequest(() => readTxId(decodeURIComponent(id).replace(/^"(.*)"$/, "$1")));
  return outcome(node, { tag: "Recover", recoverTxId }, "RecoverSubmitted", ({ tag }) =>
    tag === "CommitRecovered" ? reply(200, "OK") : undefined,
  );
}

function submitToParent(node: HydraNode, request: Request): Reply {
  const tx = readBody(request, readTxJson);
  try {
    node.parent.chain.accept(tx);
    return reply(200, { tag: "TransactionSubmitted" });
  } catch (error) {
    return reply(400, { tag: "FailedToPostTx", failureReason: (error as Error).message, failingTx: txJson(tx) });
  }
}

export function hydraRoutes(node: HydraNode): (request: Request) => Answer {
  const { settings } = node;
  const routes: Routes<Answer> = {
    "GET /head": () => reply(200, headState(node)),
    "GET /snapshot": () => orNotFound(node.head?.open && confirmedSnapshotJson(node.head.open.snapshot, settings)),
    "GET /snapshot/utxo": () => orNotFound(node.utxos && utxosJson(node.utxos)),
    "GET /snapshot/last-seen": () => reply(200, seenSnapshot(node)),
    "GET /protocol-parameters": () => reply(200, settings.zeroFees ? zeroFeeParameters : parameters),
    "GET /commits": () => reply(200, [...node.deposits.pending.keys()].reverse()),
    "DELETE /commits/:id": (_, id) => recover(node, id),
    "POST /commit": (request) => commit(node, request),
    "POST /transaction": (request) => submit(node, request),
    "POST /decommit": (request) => decommit(node, request),
    "POST /cardano-transaction": (request) => submitToParent(node, request),
  };
  return (request) => {
    try {
      return dispatch(routes, "", request, new HttpError(400, "Resource not found"));
    } catch (error) {
      if (error instanceof HttpError) return reply(error.status, error.message);
      throw error;
    }
  };
}
