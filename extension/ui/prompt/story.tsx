// What you give, what you get, and who is paid.
import type { Amount, PartySummary, Summary } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { Amounts } from "../components/amounts.tsx";
import { Section } from "../components/data.tsx";
import { Paged } from "../components/lazy.tsx";
import { Party } from "../components/party.tsx";
import { Datum } from "./datum.tsx";
import { Order } from "./order.tsx";

interface StoryProps {
  summary: Summary;
  /** Change from an unknown input looks like a gift, so such figures must not look sure. */
  isIncomplete?: boolean;
  isOwn?: boolean;
}

export function Story({ summary, isIncomplete = false, isOwn = false }: StoryProps): VNode {
  const { orders, gives, gets, moves, parties } = summary;
  const hasRest = gives.length + gets.length + moves.length + parties.length > 0;
  // Under "You get", "Goes to" would seem to speak of that.
  const paidTitle = gets.length > 0 ? "Who is paid" : "Goes to";
  const also = orders.length > 0 ? " also" : "";
  return (
    <>
      <Paged items={orders} size={20}>
        {(order, index) => <Order key={index} order={order} hasTitle={orders.length > 1} />}
      </Paged>
      {hasRest && (
        <div class={`card flow${isIncomplete ? " incomplete" : ""}`}>
          {isIncomplete && <strong>These figures leave out funds that Loupe cannot find</strong>}
          {moves.map(({ title, amounts, to }, index) => (
            <Listed key={index} title={title} amounts={amounts}>
              {to && <Party party={to} />}
            </Listed>
          ))}
          <Listed title={`You${also} give`} amounts={gives} />
          <Listed title={`You${also} get`} amounts={gets} isGain />
          <Paged items={parties}>
            {(party, index) => <Counterparty key={index} of={party} paidTitle={paidTitle} />}
          </Paged>
        </div>
      )}
      {isOwn && !hasRest && <p class="card">Your funds stay in your wallet. Nobody else is paid.</p>}
    </>
  );
}

interface ListedProps {
  title: string;
  amounts: Amount[];
  isGain?: boolean;
  children?: ComponentChildren;
}

/** A long list runs out of view, so its length is given at the top. */
function Listed({ title, amounts, isGain = false, children }: ListedProps): VNode | null {
  if (amounts.length === 0) return null;
  return (
    <Section title={amounts.length > 2 ? `${title}: ${amounts.length} assets` : title}>
      <div class={isGain ? "gain" : undefined}>
        <Amounts amounts={amounts} />
      </div>
      {children}
    </Section>
  );
}

function Counterparty({ of, paidTitle }: { of: PartySummary; paidTitle: string }): VNode {
  const { party, gains, givesUp, isSoleCounterparty, datums } = of;
  const title = givesUp.length === 0 ? paidTitle : gains.length === 0 ? "Comes from" : "Traded with";
  return (
    <Section title={gains.length + givesUp.length === 0 ? "Also uses" : title}>
      <Party party={party} />
      {!isSoleCounterparty && <Change verb="Gets" amounts={gains} />}
      {!isSoleCounterparty && <Change verb="Gives up" amounts={givesUp} />}
      <Paged items={datums} size={5}>
        {(datum, index) => <Datum key={index} datum={datum} />}
      </Paged>
    </Section>
  );
}

function Change({ verb, amounts }: { verb: string; amounts: Amount[] }): VNode | null {
  if (amounts.length === 0) return null;
  return (
    <div class="party-change">
      <span class="muted">{verb}</span>
      <Amounts amounts={amounts} form="compact" />
    </div>
  );
}
