// A client's commands, and the states in which a node takes each.
import type { Transaction } from "../ledger/transaction.ts";
import { asObject, asText, type Json } from "./json.ts";
import type { HydraNode } from "./node.ts";
import { isV1, type Settings } from "./settings.ts";
import { headState } from "./views.ts";
import { readTxJson, txJson } from "./wire.ts";

export type Command =
  | { tag: "Init" | "Abort" | "Close" | "SafeClose" | "Contest" | "Fanout" }
  | { tag: "NewTx" | "Decommit"; tx: Transaction }
  | { tag: "Recover"; recoverTxId: string };

export function readTxId(value: unknown): string {
  if (!/^[0-9a-f]{64}$/i.test(asText(value, "A transaction id"))) throw new Error("A transaction id has 64 hex digits");
  return String(value).toLowerCase();
}

export function readCommand(value: unknown, settings: Settings): Command {
  const { tag, transaction, decommitTx, recoverTxId } = asObject(value, "A command");
  if (tag === "NewTx") return { tag, tx: readTxJson(transaction) };
  if (tag === "Decommit") return { tag, tx: readTxJson(decommitTx) };
  if (tag === "Recover") return { tag, recoverTxId: readTxId(recoverTxId) };
  if (tag === "Init" || tag === "Close" || tag === "SafeClose" || tag === "Contest" || tag === "Fanout") return { tag };
  if (tag === "Abort" && isV1(settings)) return { tag };
  throw new Error(`Unknown command ${String(tag)}`);
}

function commandJson(command: Command): Json {
  if (!("tx" in command)) return command;
  return { tag: command.tag, [command.tag === "NewTx" ? "transaction" : "decommitTx"]: txJson(command.tx) };
}

/** `Contest` fails in every state, as it does on a real node. */
export function execute(node: HydraNode, command: Command): void {
  node.parent.step(() => {
    const { head } = node;
    const open = head?.closed ? undefined : head?.open;
    if (command.tag === "Init" && !head) node.init();
    else if (command.tag === "Abort" && head?.initial) node.abort(head, head.initial);
    else if (command.tag === "NewTx" && open) open.newTx(command.tx);
    else if (command.tag === "Decommit" && open) open.requestDecommit(command.tx);
    else if (command.tag === "Recover") node.deposits.recover(command.recoverTxId);
    else if ((command.tag === "Close" || command.tag === "SafeClose") && head && open) node.close(head, open);
    else if (command.tag === "Fanout" && head?.open && head.closed) node.fanOut(head, head.open, head.closed.deadline);
    else node.events.announce({ tag: "CommandFailed", clientInput: commandJson(command), state: headState(node) });
  });
}
