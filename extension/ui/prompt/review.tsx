import type { TxReview } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { Amounts, Copyable, Fact, Section } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Disclosure } from "../components/fields.tsx";

interface NetEffectProps {
  effect: Pick<TxReview, "leaves" | "arrives">;
  /** The transactions that it is the effect of. */
  of: TxReview[];
  children?: ComponentChildren;
}

export function NetEffect({ effect: { leaves, arrives }, of, children }: NetEffectProps): VNode {
  const total = of.length > 1 ? ", in total" : "";
  // Change from an unknown input looks like a gift, so such figures must not look sure.
  const isIncomplete = of.some(({ warnings }) => warnings.some(({ code }) => code === "unresolved-input"));
  // A long list runs out of view, so its length is given at the top.
  const titled = (title: string, { length }: unknown[]): string =>
    `${title}${total}${length > 2 ? `: ${length} assets` : ""}`;
  return (
    <div class={`card stack net-effect${isIncomplete ? " incomplete" : ""}`}>
      {isIncomplete && <strong>These figures leave out an unknown input</strong>}
      {leaves.length > 0 && (
        <Section title={titled("Leaves your wallet", leaves)}>
          <Amounts amounts={leaves} sign="−" />
        </Section>
      )}
      {arrives.length > 0 && (
        <div class="arrives">
          <Section title={titled("Arrives in your wallet", arrives)}>
            <Amounts amounts={arrives} sign="+" />
          </Section>
        </div>
      )}
      {leaves.length + arrives.length === 0 && <p>Nothing leaves your wallet, and nothing arrives{total}.</p>}
      {children}
    </div>
  );
}

/** The net effect first, then what explains it. */
export function TransactionReview({ review }: { review: TxReview }): VNode {
  const { id, fee, collateral, actions, recipients, signers } = review;
  return (
    <>
      <NetEffect effect={review} of={[review]}>
        <div class="costs">
          <Fact name="Network fee">{fee} ADA</Fact>
          {collateral != null && <Fact name="At risk as collateral">{collateral} ADA</Fact>}
          <small>Any part of the fee that you pay is counted above.</small>
        </div>
      </NetEffect>
      {signers.length === 0 && (
        <Notice severity="caution">None of this account's keys can sign this transaction.</Notice>
      )}
      <Lines title="What else it does" lines={actions} />
      {recipients.length > 0 && (
        <Section title="Goes to">
          {recipients.map(({ address, amounts }, index) => (
            <div key={index} class="recipient">
              <Amounts amounts={amounts} />
              <code>{address}</code>
            </div>
          ))}
        </Section>
      )}
      <Disclosure title="Keys and details">
        <Lines title="Signed with" lines={signers} />
        <Section title="Transaction id">
          <Copyable what="transaction id" text={id} />
        </Section>
      </Disclosure>
    </>
  );
}

function Lines({ title, lines }: { title: string; lines: string[] }): VNode | null {
  if (lines.length === 0) return null;
  return (
    <Section title={title}>
      <ul class="lines">
        {lines.map((line, index) => (
          <li key={index}>{line}</li>
        ))}
      </ul>
    </Section>
  );
}
