// For each command: what is sent, and which of the node's messages answer it.
import { invalid } from "../boundary.ts";
import { txId } from "../decode.ts";
import { failed, type HydraError } from "./errors.ts";
import type { ClientInput, HeadStatus, HydraMessage, HydraTransaction } from "./messages.ts";

/** "received": the node has the command, and its end is still to come. */
export type Verdict = "done" | "received" | HydraError | undefined;

export interface NodeState {
  status: HeadStatus;
  version: string;
  party: string | undefined;
}

export interface Command {
  name: string;
  /** Without one, nothing is sent and the outcome is only watched for. */
  input?: ClientInput;
  /** The head's ledger answers it, with no block to wait for. */
  isOffChain?: boolean;
  /** Called just before the first sending, which a verdict prevents. */
  prepare?(node: NodeState): Verdict;
  /** `status` is set if the message tells the head's status, and is surely newer than the command. */
  judge(message: HydraMessage, status: HeadStatus | undefined): Verdict;
  /** Asks over HTTP, since a node may have rotated the answer out of its history. */
  hasTakenEffect?(): Promise<boolean>;
  /** What to add to a time-out's error. */
  hint?: string;
}

export const idOf = (tx: HydraTransaction): string => tx.txId ?? txId(tx.cborHex);

function subjectOf({ transaction, decommitTx, recoverTxId }: ClientInput): string | undefined {
  const tx = transaction ?? decommitTx;
  return tx ? idOf(tx) : recoverTxId;
}

/** The refusals that quote the command. A node sends most of them to all its clients. */
export function refusalOf(input: ClientInput, message: HydraMessage): HydraError | undefined {
  const refused = (reason: string): HydraError => failed(`The node refused ${input.tag}: ${reason}`, message.tag);
  if (message.tag === "InvalidInput")
    return message.input === JSON.stringify(input) ? refused(message.reason) : undefined;
  if (message.tag !== "CommandFailed" && message.tag !== "RejectedInputBecauseUnsynced") return undefined;
  if (message.clientInput.tag !== input.tag || subjectOf(message.clientInput) !== subjectOf(input)) return undefined;
  return message.tag === "CommandFailed"
    ? refused(`it cannot be done while the head is ${message.state?.tag ?? "in this state"}.`)
    : refused(`it is out of sync with the chain, by ${message.drift} seconds.`);
}

/** Why the node could not post a transaction of this kind, if that is what the message says. */
function postingFailure(message: HydraMessage, kind: RegExp): HydraError | undefined {
  if (message.tag !== "PostTxOnChainFailed" || !kind.test(message.postChainTx.tag)) return undefined;
  const { tag, failureReason, reason } = message.postTxError;
  // Another party has posted that step, and the fan-out goes on.
  if (tag === "StalePartialFanoutTx") return undefined;
  const detail = failureReason ?? reason;
  return failed(
    `The node could not post ${message.postChainTx.tag}: ${tag}${detail ? `: ${detail}` : "."}`,
    message.tag,
  );
}

/** A command that is done once the head has left the statuses `from`. */
function transition(tag: string, from: HeadStatus[], check?: (node: NodeState) => Verdict): Command {
  let wasPossible = false;
  return {
    name: tag,
    input: { tag },
    prepare(node) {
      wasPossible = from.includes(node.status);
      return check?.(node);
    },
    judge: (message, status) =>
      wasPossible && status && !from.includes(status) ? "done" : postingFailure(message, new RegExp(`${tag}Tx$`)),
  };
}

export const init = (): Command =>
  transition("Init", ["Idle"], ({ status }) => (status === "Open" || status === "Initializing" ? "done" : undefined));

export const close = (): Command => transition("Close", ["Open"]);

export const fanout = (): Command => transition("Fanout", ["Closed", "FanoutPossible", "FanningOut"]);

export function abort(): Command {
  const command = transition("Abort", ["Initializing"], ({ version }) =>
    Number.parseInt(version) >= 2
      ? invalid(`hydra-node ${version} has no Abort: since 2.0.0 a head opens at once. Use close().`)
      : undefined,
  );
  return {
    ...command,
    judge(message, status) {
      const verdict = command.judge(message, status);
      return verdict === "done" && status !== "Idle" ? failed("The head opened before it could be aborted.") : verdict;
    },
  };
}

export const contest = (): Command => ({
  name: "Contest",
  input: { tag: "Contest" },
  judge: (message, status) =>
    status && message.tag === "HeadIsContested" ? "done" : postingFailure(message, /^ContestTx$/),
});

export function newTx(transaction: HydraTransaction, hasTakenEffect: () => Promise<boolean>): Command {
  const id = idOf(transaction);
  return {
    name: "NewTx",
    input: { tag: "NewTx", transaction },
    isOffChain: true,
    hasTakenEffect,
    judge(message) {
      if (message.tag === "TxValid" && message.transactionId === id) return "done";
      if (message.tag === "TxInvalid" && idOf(message.transaction) === id)
        return failed(`The head rejected the transaction: ${message.validationError.reason}`, message.tag);
      return undefined;
    },
  };
}

export function decommit(decommitTx: HydraTransaction): Command {
  const id = idOf(decommitTx);
  // DecommitFinalized names no transaction, but a head has one decommit at a time.
  let isApproved = false;
  let isReceived = false;
  return {
    name: "Decommit",
    input: { tag: "Decommit", decommitTx },
    isOffChain: true,
    judge(message, status) {
      if (message.tag === "DecommitApproved") isApproved = message.decommitTxId === id;
      if (message.tag === "DecommitFinalized" && isApproved) return "done";
      if (message.tag === "DecommitRequested" && idOf(message.decommitTx) === id) isReceived = true;
      if (message.tag === "DecommitInvalid" && idOf(message.decommitTx) === id && !isReceived) {
        const why = message.decommitInvalidReason;
        if (why.tag === "DecommitTxInvalid")
          return failed(`The head rejected the decommit: ${why.validationError.reason}`, message.tag);
        if (why.otherDecommitTxId !== id)
          return failed(`Another decommit is in flight: ${why.otherDecommitTxId}.`, message.tag);
        isReceived = true;
      }
      if (!isReceived && !isApproved) return undefined;
      if (status && status !== "Open") return failed("The head was closed before the decommit was finalized.");
      // Every party posts it and only one can succeed, so this failure is not the end.
      this.hint = postingFailure(message, /^DecrementTx$/)?.info ?? this.hint;
      return "received";
    },
  };
}

export const recover = (id: string, hasTakenEffect: () => Promise<boolean>): Command => ({
  name: "Recover",
  input: { tag: "Recover", recoverTxId: id },
  hasTakenEffect,
  judge(message) {
    if (message.tag === "CommitRecovered" && message.recoveredTxId === id) return "done";
    const isOurs = message.tag === "PostTxOnChainFailed" && message.postChainTx.recoverTxId === id;
    return isOurs ? postingFailure(message, /^RecoverTx$/) : undefined;
  },
});

export const awaitDeposit = (id: string): Command => ({
  name: "the deposit",
  judge(message, status) {
    if (message.tag === "CommitFinalized" && message.depositTxId === id) return "done";
    if (message.tag === "DepositExpired" && message.depositTxId === id)
      return failed(`The head did not take the deposit in time. Its deadline is ${message.deadline}.`, message.tag);
    if (status && status !== "Open") return failed("The head was closed before it took the deposit.");
    if (message.tag === "PostTxOnChainFailed" && message.postChainTx.depositTxId === id)
      this.hint = postingFailure(message, /^IncrementTx$/)?.info;
    return undefined;
  },
});

/** The one commit that a party of a 1.x head makes before it opens. */
export function awaitCommit(currentHeadId: string | undefined): Command {
  let ourParty: string | undefined;
  return {
    name: "the commit",
    prepare({ party }) {
      ourParty = party;
      return undefined;
    },
    judge(message, status) {
      if (message.tag === "Committed" && message.headId === currentHeadId && message.party.vkey === ourParty)
        return "done";
      if (status === "Idle") return failed("The head was aborted before it took the commit.");
      return status && status !== "Initializing" ? "done" : undefined;
    },
  };
}
