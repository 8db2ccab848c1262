import type { BatchReview } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Loading, Notice } from "../components/feedback.tsx";
import { useLoad } from "../hooks.ts";
import { Question, type SiteRequest, type Warning } from "./question.tsx";
import { NetEffect, TransactionReview } from "./review.tsx";

export function TransactionsQuestion({ request, count }: { request: SiteRequest; count: number }): VNode {
  const review = useLoad(() => ask({ type: "review", id: request.id }));
  return (
    <Question
      request={request}
      title={count === 1 ? "Sign this transaction?" : `Sign ${count} transactions?`}
      approve={count === 1 ? "Sign" : "Sign all"}
      ready={review.value !== undefined}
      warnings={review.value && warningsOf(review.value)}
    >
      {review.value ? <Batch batch={review.value} /> : <Loading of={review}>Working out the effect…</Loading>}
    </Question>
  );
}

function Batch({ batch }: { batch: BatchReview }): VNode {
  const [first, second] = batch.transactions;
  if (first && !second) return <TransactionReview review={first} />;
  return (
    <>
      <NetEffect effect={batch} of={batch.transactions} />
      <Notice>The site may submit only some of these, so check each one.</Notice>
      {batch.transactions.map((review, index) => (
        <section key={index} class="batch-member stack">
          <h2>
            Transaction {index + 1} of {batch.transactions.length}
          </h2>
          <TransactionReview review={review} />
        </section>
      ))}
    </>
  );
}

function warningsOf({ transactions }: BatchReview): Warning[] {
  return transactions.flatMap(({ warnings }, index) =>
    warnings.map(({ severity, message }) => ({
      severity,
      message: transactions.length > 1 ? `Transaction ${index + 1}: ${message}` : message,
    })),
  );
}
