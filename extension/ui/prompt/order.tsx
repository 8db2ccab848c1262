// An order at an exchange or a marketplace.
import type { OrderSummary } from "#background";
import type { VNode } from "preact";
import { Amounts } from "../components/amounts.tsx";
import { Section } from "../components/data.tsx";
import { Icon } from "../components/icon.tsx";
import { Fold, Paged } from "../components/lazy.tsx";
import { Party } from "../components/party.tsx";
import { counted } from "../words.ts";

export function Order({ order, hasTitle }: { order: OrderSummary; hasTitle: boolean }): VNode {
  const { title, gives, asksTitle, asks, asksInWords, paidTo, assurance, strangers, remarks } = order;
  return (
    <div class="placed-order">
      <div class="card flow">
        {hasTitle && <strong>{title}</strong>}
        <Section title="You give">
          <Amounts amounts={gives} />
        </Section>
        {paidTo && (
          <Section title="You get">
            <p class="nothing">
              <Icon name="cross" />
              Nothing
            </p>
          </Section>
        )}
        <Section title={asksTitle}>
          <div class={paidTo ? undefined : "gain"}>
            <Amounts amounts={asks} form={paidTo ? "compact" : "rows"} />
          </div>
          <InWords lines={asksInWords} />
          {paidTo && <Party party={paidTo} />}
        </Section>
        {strangers.map((role, index) => (
          <Section key={index} title={role.title}>
            {role.party && role.party.address !== paidTo?.address && <Party party={role.party} />}
          </Section>
        ))}
        <Payouts payouts={order.payouts} />
      </div>
      {assurance && (
        <p class="assurance">
          <Icon name="check" />
          {assurance}
        </p>
      )}
      {remarks.map((remark) => (
        <small key={remark}>{remark}</small>
      ))}
    </div>
  );
}

function Payouts({ payouts }: Pick<OrderSummary, "payouts">): VNode | null {
  if (payouts.length === 0) return null;
  return (
    <Section title="The sale also pays others, such as the market and the creator">
      <Paged items={payouts}>
        {({ amounts, inWords }, index) => (
          <div key={index}>
            <Amounts amounts={amounts} form="compact" />
            <InWords lines={inWords} />
          </div>
        )}
      </Paged>
      <Fold title={`Show ${counted(payouts.length, "recipient")}`}>
        <Paged items={payouts}>{({ party }, index) => <Party key={index} party={party} />}</Paged>
      </Fold>
    </Section>
  );
}

function InWords({ lines }: { lines: string[] }): VNode {
  return (
    <Paged items={lines}>
      {(line, index) => (
        <p key={index} class="in-words">
          {line}
        </p>
      )}
    </Paged>
  );
}
