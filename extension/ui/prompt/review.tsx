import type { TxReview } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { Amounts, Copyable, Fact, Section } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Disclosure } from "../components/fields.tsx";

interface NetEffectProps {
  effect: Pick<TxReview, "leaves" | "arrives">;
  isTotal?: boolean;
  children?: ComponentChildren;
}

export function NetEffect({ effect: { leaves, arrives }, isTotal, children }: NetEffectProps): VNode {
  const total = isTotal ? ", in total" : "";
  return (
    <div class="card stack net-effect">
      {leaves.length > 0 && (
        <Section title={`Leaves your wallet${total}`}>
          <Amounts amounts={leaves} sign="−" />
        </Section>
      )}
      {arrives.length > 0 && (
        <div class="arrives">
          <Section title={`Arrives in your wallet${total}`}>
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
      <NetEffect effect={review}>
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
