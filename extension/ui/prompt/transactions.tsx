import type { BatchReview } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Notice } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { Fold } from "../components/lazy.tsx";
import { useLoad } from "../hooks.ts";
import { counted } from "../words.ts";
import { Question, type SiteRequest, type Warning } from "./question.tsx";
import { Explanation, Figures, NetEffect } from "./review.tsx";

/** Shows the figures as soon as they are known. Approving waits until the scripts have run too. */
export function TransactionsQuestion({ request, count }: { request: SiteRequest; count: number }): VNode {
  const [preview, setPreview] = useState<BatchReview>();
  const review = useLoad(async () => {
    setPreview(await ask({ type: "preview", id: request.id }));
    return ask({ type: "review", id: request.id });
  });
  const batch = review.value ?? preview;
  return (
    <Question
      request={request}
      title={count === 1 ? "Sign this transaction?" : `Sign ${count} transactions?`}
      approve={request.isOwn ? "Sign and send" : count === 1 ? "Sign" : "Sign all"}
      ready={review.value !== undefined}
      warnings={batch && warningsOf(batch)}
      status={preview && !review.value && <Loading of={review}>Finishing the checks…</Loading>}
    >
      {batch ? <Batch request={request} batch={batch} /> : <Loading of={review}>Working out the effect…</Loading>}
    </Question>
  );
}

function Batch({ request: { id: promptId, isOwn }, batch }: { request: SiteRequest; batch: BatchReview }): VNode {
  const [first, second] = batch.transactions;
  if (first && !second) {
    return (
      <>
        <Figures review={first} />
        {isOwn && first.leaves.some(({ unit }) => unit !== "lovelace") && (
          <small>Tokens are counted here in their smallest unit, without decimals.</small>
        )}
        <Explanation promptId={promptId} index={0} review={first} />
      </>
    );
  }
  return (
    <>
      <NetEffect effect={batch} of={batch.transactions} />
      <Notice>
        {isOwn ? "These are sent one after another." : "The site may submit only some of these, so check each one."}
      </Notice>
      {batch.transactions.map((review, index) => (
        <section key={index} class="batch-member stack">
          <h2>
            Transaction {index + 1} of {batch.transactions.length}
          </h2>
          <Figures review={review} />
          <Fold title={foldTitle(review.actions.length)}>
            <Explanation promptId={promptId} index={index} review={review} />
          </Fold>
        </section>
      ))}
    </>
  );
}

const foldTitle = (actions: number): string =>
  actions === 0 ? "Recipients and details" : `Recipients, ${counted(actions, "other action")} and details`;

function warningsOf({ transactions }: BatchReview): Warning[] {
  return transactions.flatMap(({ warnings }, index) =>
    warnings.map((warning) =>
      transactions.length > 1 ? { ...warning, message: `Transaction ${index + 1}: ${warning.message}` } : warning,
    ),
  );
}
