import type { HeadView } from "#background";
import type { VNode } from "preact";
import { Button } from "../components/button.tsx";
import { Notice } from "../components/feedback.tsx";
import type { Load } from "../hooks.ts";
import { dateAndTime } from "../words.ts";
import { Deposits } from "./deposits.tsx";

export type Direction = "moveIn" | "moveOut";

const STATUS_NAMES: Record<HeadView["status"], string> = {
  Idle: "No head is open.",
  Initializing: "The head is being set up.",
  Open: "The head is open.",
  Closed: "The head is closed.",
  FanoutPossible: "The head is closed.",
  FanningOut: "The head is paying out.",
};

function meaningOf({ status, contestationDeadline }: HeadView, chain: string): string {
  switch (status) {
    case "Idle":
      return `Nothing can move until an operator opens one. If one has ended, its funds were paid out on ${chain}.`;
    case "Initializing":
      return "It opens once each node has committed funds, which a node can do only once.";
    case "Open":
      return "Payments settle once all its operators sign.";
    case "Closed": {
      const until = contestationDeadline ? `until ${dateAndTime(contestationDeadline)}` : "for a while";
      return `Nothing can move. Operators can contest its last state ${until}. Then one of them can pay it out on ${chain}.`;
    }
    case "FanoutPossible":
      return `Nothing can move. Your funds return to ${chain} when an operator pays the head out.`;
    case "FanningOut":
      return `Your funds are on their way back to ${chain}.`;
  }
}

interface HeadPanelProps {
  head: Load<HeadView>;
  /** The name of the head's parent. */
  chain: string;
  isWatchOnly: boolean;
  onMove: (direction: Direction) => void;
}

/** What Home adds in a head: its status, the ways in and out, and the deposits that it has not taken in. */
export function HeadPanel({ head, chain, isWatchOnly, onMove }: HeadPanelProps): VNode {
  const status = isWatchOnly || head.error !== undefined ? undefined : head.value?.status;
  return (
    <>
      <div class="head-status" role="status" data-status={head.error === undefined ? head.value?.status : "unknown"}>
        <Status head={head} chain={chain} />
      </div>
      <div class="row">
        <Button disabled={status !== "Open" && status !== "Initializing"} onClick={() => onMove("moveIn")}>
          Move in
        </Button>
        <Button disabled={status !== "Open"} onClick={() => onMove("moveOut")}>
          Move out
        </Button>
      </div>
      {head.value && <Deposits deposits={head.value.deposits} chain={chain} onRecovered={head.reload} />}
    </>
  );
}

function Status({ head: { value, error, trouble }, chain }: Pick<HeadPanelProps, "head" | "chain">): VNode {
  if (error !== undefined)
    return <Notice severity="caution">The head's status is unknown. {trouble ? "" : error}</Notice>;
  if (!value) return <p class="muted">Asking the head's node…</p>;
  return (
    <Notice severity={value.status === "Open" ? "info" : "caution"}>
      <strong>{STATUS_NAMES[value.status]}</strong> {meaningOf(value, chain)}
    </Notice>
  );
}
