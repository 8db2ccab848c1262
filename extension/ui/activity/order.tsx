import type { OrderState, OrderStatus } from "#background";
import type { VNode } from "preact";
import { Amounts } from "../components/amounts.tsx";
import { Section } from "../components/data.tsx";
import { Badge, Notice } from "../components/feedback.tsx";

const STATES: Record<OrderState, string> = {
  waiting: "Waiting to be filled",
  partlyFilled: "Partly filled",
  cancelling: "Being cancelled",
  filled: "Filled",
  cancelled: "Cancelled",
  refunded: "Refunded",
  closed: "Ended elsewhere",
  unknown: "Outcome unknown",
};

const ENDED: OrderState[] = ["filled", "cancelled", "refunded"];

/** Each state once, for a row's summary. */
export function OrderStates({ orders }: { orders: OrderStatus[] }): VNode {
  const states = new Set(orders.flatMap(({ state }) => state ?? []));
  return (
    <>
      {[...states].map((state) => (
        <span key={state} data-order={state}>
          <Badge tone={ENDED.includes(state) ? "plain" : "caution"}>{STATES[state]}</Badge>
        </span>
      ))}
    </>
  );
}

export function Order({ order }: { order: OrderStatus }): VNode {
  const { title, state, explanation, gives, asks, hasUnnamedAsks, paysSomeoneElse, came, isShared } = order;
  return (
    <div class="card stack activity-order">
      <p>
        <strong>{state ? `${title}: ${STATES[state].toLowerCase()}` : title}</strong>
        {explanation && <small>{explanation}</small>}
      </p>
      {paysSomeoneElse && <Notice severity="caution">This order pays someone else.</Notice>}
      <Section title="You put in">
        <Amounts amounts={gives} />
      </Section>
      {(asks.length > 0 || hasUnnamedAsks) && (
        <Section title="The least that you asked">
          <Amounts amounts={asks} />
          {hasUnnamedAsks && <small>It sets a minimum of something that it does not name.</small>}
        </Section>
      )}
      {came.length > 0 && (
        <Section title="What came, with any deposit">
          <Amounts amounts={came} />
          {isShared && <small>This came in several payments at once. Some of it may be for another order.</small>}
        </Section>
      )}
    </div>
  );
}
