import type { ActivityView, Amount } from "#background";
import type { VNode } from "preact";
import { Figure } from "../components/amounts.tsx";
import { Badge } from "../components/feedback.tsx";
import { Standing, Units } from "../components/token-name.tsx";
import { counted } from "../words.ts";
import { movedNothing } from "./details.tsx";

/** The far end of a row. */
export function Figures({ entry }: { entry: ActivityView }): VNode {
  if (movedNothing(entry)) return <small>Nothing moved</small>;
  return (
    <>
      <NetEffect amounts={entry.leaves} sign="−" />
      <NetEffect amounts={entry.arrives} sign="+" />
      <Aside ada={entry.rewardsWithdrawn}>withdrawn</Aside>
      <Aside ada={entry.deposit}>deposit</Aside>
      <Aside ada={entry.refund}>deposit back</Aside>
      <LeastAsked entry={entry} />
      {entry.status === "inDoubt" && <small>if it goes through</small>}
      {entry.isDoubtful && <Badge tone="caution">Figures in doubt</Badge>}
    </>
  );
}

/** Several tokens are only counted here, and named in the details. */
function NetEffect({ amounts, sign }: { amounts: Amount[]; sign: "+" | "−" }): VNode {
  const ada = amounts.find(({ standing }) => standing === "ada");
  const tokens = amounts.filter((amount) => amount !== ada);
  const [only] = tokens.length === 1 ? tokens : [];
  return (
    <>
      {ada && (
        <strong class={sign === "+" ? "gain" : undefined}>
          <span class="private">{sign + ada.quantity}</span> ADA
        </strong>
      )}
      {only && (
        <>
          <small>
            <Figure of={only} sign={sign} />
          </small>
          <Units of={only} />
          <Standing of={only} />
        </>
      )}
      {tokens.length > 1 && (
        <small>
          {tokens.some(({ standing }) => standing === "lookalike") && (
            <span class="token-mark lookalike">Look-alike</span>
          )}{" "}
          {`${counted(tokens.length, "token")} ${sign === "+" ? "in" : "out"}`}
        </small>
      )}
    </>
  );
}

function Aside({ ada, children }: { ada: string | null; children: string }): VNode | null {
  if (ada === null) return null;
  return (
    <small>
      <span class="private">{ada}</span> ADA {children}
    </small>
  );
}

/** For one open order that asks for one thing which needs no mark. The details have the rest. */
function LeastAsked({ entry: { orders } }: { entry: ActivityView }): VNode | null {
  const [order] = orders.length === 1 ? orders : [];
  const [asked] = order?.asks.length === 1 ? order.asks : [];
  if (!order || !asked || order.paysSomeoneElse || (order.state ?? "waiting") !== "waiting") return null;
  if (asked.lacksDecimals || !["ada", "registered"].includes(asked.standing)) return null;
  return (
    <small>
      for at least <Figure of={asked} />
    </small>
  );
}
