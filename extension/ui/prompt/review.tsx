import type { BoundView, TxReview } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { Amounts } from "../components/amounts.tsx";
import { Fact, Section } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Fold, Paged } from "../components/lazy.tsx";
import { dateAndTime } from "../words.ts";
import { Inspection, type Reviewed } from "./inspection.tsx";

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

/** The net effect, with the costs that are part of it or could come on top. */
export function Figures({ review }: { review: TxReview }): VNode {
  const { fee, deposit, refund, collateral, signers } = review;
  return (
    <>
      <NetEffect effect={review} of={[review]}>
        <div class="costs">
          <Fact name="Network fee">{fee} ADA</Fact>
          {deposit != null && <Fact name="Deposit">{deposit} ADA</Fact>}
          {refund != null && <Fact name="Deposit refunded">{refund} ADA</Fact>}
          <small>Your part of {(deposit ?? refund) == null ? "the fee" : "these"} is counted above.</small>
        </div>
        {collateral.length > 0 && (
          <div class="costs collateral">
            <Fact name="Collateral, lost if a script fails">
              <Amounts amounts={collateral} />
            </Fact>
          </div>
        )}
      </NetEffect>
      {signers.length === 0 && (
        <Notice severity="caution">None of this account's keys can sign this transaction.</Notice>
      )}
    </>
  );
}

/** What explains the figures. */
export function Explanation(reviewed: Reviewed): VNode {
  const { actions, recipients, signers, validFrom, validUntil } = reviewed.review;
  return (
    <>
      {recipients.length > 0 && (
        <Section title={recipients.length > 1 ? `Goes to ${recipients.length} outputs` : "Goes to"}>
          <Paged items={recipients}>
            {({ address, amounts }, index) => (
              <div key={index} class="recipient">
                <Amounts amounts={amounts} />
                <code>{address}</code>
              </div>
            )}
          </Paged>
        </Section>
      )}
      <Lines title="What else it does" lines={actions} />

      <div>
        {validFrom && <Fact name="Valid from">{dateOf(validFrom)}</Fact>}
        <Fact name="Valid until">{validUntil ? dateOf(validUntil) : "No time limit"}</Fact>
      </div>

      <Lines title="Signed with" lines={signers} />
      <Fold title="Inputs, scripts and raw data">
        <Inspection {...reviewed} />
      </Fold>
    </>
  );
}

function dateOf({ slot, date }: BoundView): string {
  return date == null ? `Slot ${slot}` : dateAndTime(date);
}

function Lines({ title, lines }: { title: string; lines: string[] }): VNode | null {
  if (lines.length === 0) return null;
  return (
    <Section title={title}>
      <ul class="lines">
        <Paged items={lines} size={100} as="li">
          {(line, index) => <li key={index}>{line}</li>}
        </Paged>
      </ul>
    </Section>
  );
}
