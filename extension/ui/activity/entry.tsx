import type { ActivityView, Amount } from "#background";
import type { VNode } from "preact";
import { Figure } from "../components/amounts.tsx";
import { Icon, type IconName } from "../components/icon.tsx";
import { Fold } from "../components/lazy.tsx";
import { Standing, Units } from "../components/token-name.tsx";
import { counted } from "../words.ts";
import { Details, movedNothing, STATUSES } from "./details.tsx";
import { Flight, type FlightActions } from "./flight.tsx";
import { OrderStates } from "./order.tsx";

const DATES = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

function whenOf({ status, date, wasSentAgain }: ActivityView): string {
  if (status === "pending") return wasSentAgain ? "Waiting, sent again" : "Waiting";
  return date ? DATES.format(new Date(date)) : STATUSES[status];
}

function kindOf(entry: ActivityView): [IconName, string] {
  const { status, tookCollateral, leaves, arrives, parties, actions, orders, settles } = entry;
  if (status === "unreadable") return ["info", "Unreadable"];
  if (status === "inDoubt") return ["warning", "In doubt"];
  if (status === "failed") return tookCollateral ? ["warning", "Collateral taken"] : ["cross", "Failed"];
  if (orders[0]) return ["refresh", orders.length === 1 ? orders[0].title : counted(orders.length, "order")];
  if (settles) return ["receive", settles];
  if (actions.length > 0) return ["staking", "Transaction"];
  if (leaves.length === 0) return arrives.length > 0 ? ["receive", "Received"] : ["activity", "No change"];
  if (arrives.length > 0) return ["refresh", "Sent and received"];
  if (!parties[0]) return ["tidy", "Within this account"];
  return ["send", parties.length === 1 && parties[0].name ? `Sent to ${parties[0].name}` : "Sent"];
}

/** Several tokens are only counted here, and named in the details. */
function NetEffect({ amounts, sign }: { amounts: Amount[]; sign: "+" | "−" }): VNode {
  const ada = amounts.find(({ standing }) => standing === "ada");
  const tokens = amounts.filter((amount) => amount !== ada);
  const [only] = tokens.length === 1 ? tokens : [];
  return (
    <>
      {ada && <span class={sign === "+" ? "ada gain" : "ada"}>{`${sign}${ada.quantity} ADA`}</span>}
      {only && (
        <>
          <span class={sign === "+" ? "gain" : undefined}>
            <Figure of={only} sign={sign} />
          </span>
          <Units of={only} />
          <Standing of={only} />
        </>
      )}
      {tokens.length > 1 && (
        <small>
          {tokens.some(({ standing }) => standing === "lookalike") && (
            <span class="token-mark lookalike">Look-alike</span>
          )}{" "}
          {`${counted(tokens.length, "asset")} ${sign === "+" ? "in" : "out"}`}
        </small>
      )}
    </>
  );
}

export function Entry({ entry, ...actions }: { entry: ActivityView } & FlightActions): VNode {
  const flight = <Flight entry={entry} {...actions} />;
  const needsAttention = entry.status !== "pending" || entry.wasSentAgain;
  const [icon, kind] = kindOf(entry);
  const summary = (
    <>
      <span class="thumbnail">
        <Icon name={icon} />
      </span>
      <span class="row-ends">
        <span class="two-lines">
          <strong>{kind}</strong>
          <small class={entry.status}>{whenOf(entry)}</small>
          <OrderStates orders={entry.orders} />
        </span>
        <span class="two-lines">
          {movedNothing(entry) ? (
            <small>Nothing moved</small>
          ) : (
            <>
              <NetEffect amounts={entry.leaves} sign="−" />
              <NetEffect amounts={entry.arrives} sign="+" />
            </>
          )}
          {entry.status === "inDoubt" && <small class="pending">if it goes through</small>}
          {entry.isDoubtful && <small class="pending">Figures in doubt</small>}
        </span>
      </span>
    </>
  );
  return (
    <li data-transaction={entry.id} data-status={entry.status}>
      <Fold title={summary}>
        {!needsAttention && flight}
        <Details entry={entry} />
      </Fold>
      {needsAttention && flight}
    </li>
  );
}
