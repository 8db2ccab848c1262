import type { ActivityView } from "#background";
import { Fragment, type VNode } from "preact";
import { Badge } from "../components/feedback.tsx";
import { Icon } from "../components/icon.tsx";
import { Fold } from "../components/lazy.tsx";
import { dayOf, groupOf, isUnderWay, timeOf } from "./days.ts";
import { Details } from "./details.tsx";
import { Figures } from "./figures.tsx";
import { Flight, type FlightActions } from "./flight.tsx";
import { iconOf } from "./kinds.ts";
import { OrderStates } from "./order.tsx";

interface EntriesProps extends FlightActions {
  entries: ActivityView[];
  /** Each row then says its own day, and there are no headings. */
  isBrief?: boolean;
}

export function Entries({ entries, ...props }: EntriesProps): VNode {
  const groups = entries.map(groupOf);
  return (
    <ul class="activity" aria-label="Transactions and rewards">
      {entries.map((entry, index) => (
        <Fragment key={entry.id}>
          {!props.isBrief && groups[index] !== groups[index - 1] && (
            <li class="activity-day">
              <h2>{groups[index]}</h2>
            </li>
          )}
          <Entry entry={entry} {...props} />
        </Fragment>
      ))}
    </ul>
  );
}

function Entry({ entry, isBrief, ...actions }: { entry: ActivityView } & Omit<EntriesProps, "entries">): VNode {
  const { id, kind, status, title, date, note, wasSentAgain } = entry;
  const flight = <Flight entry={entry} {...actions} />;
  const needsAttention = !isBrief && (status !== "pending" || wasSentAgain);
  const summary = (
    <>
      <span class="disc">
        <Icon name={iconOf(entry)} />
      </span>
      <span class="activity-ends">
        <span class="activity-text">
          <strong>{title}</strong>
          <span class="activity-remarks">
            {status === "pending" && <Badge tone="caution">{wasSentAgain ? "Waiting, sent again" : "Waiting"}</Badge>}
            {date && !isUnderWay(entry) && <small>{isBrief ? `${dayOf(date)}, ${timeOf(date)}` : timeOf(date)}</small>}
            <OrderStates orders={entry.orders} />
            {note && <Note text={note} />}
          </span>
        </span>
        <span class="activity-figures">
          <Figures entry={entry} />
        </span>
      </span>
    </>
  );
  return (
    <li data-transaction={kind === "reward" ? undefined : id} data-status={status} data-kind={kind}>
      <Fold title={summary}>
        {!needsAttention && flight}
        <Details entry={entry} />
      </Fold>
      {needsAttention && flight}
    </li>
  );
}

/** Boxed, so that no words in it can pass for Loupe's. */
function Note({ text }: { text: string }): VNode {
  return (
    <small class="activity-note" title="A note, in the sender's words">
      <Icon name="note" />
      <span class="for-readers">Note, in the sender's words: </span>
      <bdi>{text}</bdi>
    </small>
  );
}
