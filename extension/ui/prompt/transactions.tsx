import type { BatchReview } from "#background";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Fold } from "../components/lazy.tsx";
import { Loading } from "../components/loading.tsx";
import { useLoad } from "../hooks.ts";
import { Members, Worst } from "./batch.tsx";
import { askForPreview } from "./early.ts";
import { Question, type SiteRequest } from "./question.tsx";
import { Actions, Details, Notes } from "./review.tsx";
import { Story } from "./story.tsx";
import { Tally } from "./tally.tsx";
import type { Warning } from "./warnings.tsx";

const PLACES_NAMED = 5;

/** Shows the figures as soon as they are known. Approving waits until the scripts have run too, and for no name. */
export function TransactionsQuestion({ request, count }: { request: SiteRequest; count: number }): VNode {
  const { id, isOwn } = request;
  const [preview, setPreview] = useState<BatchReview>();
  const review = useLoad(async () => {
    setPreview(await askForPreview(id));
    return ask({ type: "review", id });
  });
  const batch = useNamed(id, review.value) ?? preview;
  return (
    <Question
      request={request}
      title={batch?.summary.headline ?? (count === 1 ? "Sign this transaction?" : `Sign ${count} transactions?`)}
      approve={isOwn ? "Sign and send" : count === 1 ? "Sign" : "Sign all"}
      ready={review.value !== undefined}
      warnings={batch && warningsOf(batch)}
      status={preview && !review.value && <Loading of={review}>Finishing the checks…</Loading>}
      details={batch && <Rest request={request} batch={batch} />}
    >
      {batch ? <Figures batch={batch} isOwn={isOwn} /> : <Loading of={review}>Working out the effect…</Loading>}
    </Question>
  );
}

/** The review again, each time that names and decimals have been looked up. If that fails, it stands as it is. */
function useNamed(id: string, review: BatchReview | undefined): BatchReview | undefined {
  const [named, setNamed] = useState<BatchReview>();
  useEffect(() => {
    async function lookUp(): Promise<void> {
      for (const wanted of ["tokens", "delegates"] as const) {
        const again = await ask({ type: "nameInReview", id, wanted }).catch(() => null);
        if (again) setNamed(again);
      }
    }
    if (review) void lookUp();
  }, [id, review]);
  return named ?? review;
}

function Figures({ batch, isOwn }: { batch: BatchReview; isOwn: boolean }): VNode {
  const { summary, worst, transactions, warnings } = batch;
  const isIncomplete = warnings.some(({ warning }) => warning.code === "unresolved-input");
  return (
    <>
      {worst && <Worst losses={worst} />}
      {worst && <h2>If the site sends all of them</h2>}
      <Story summary={summary} isIncomplete={isIncomplete} isOwn={isOwn} />
      <Tally summary={summary} net={batch} count={transactions.length} />
      <Actions lines={[...new Set(transactions.flatMap(({ actions }) => actions))]} />
      <Notes notes={summary.notes} isOwn={isOwn} />
    </>
  );
}

function Rest({ request, batch: { transactions } }: { request: SiteRequest; batch: BatchReview }): VNode {
  const [first, second] = transactions;
  if (!first || second) return <Members request={request} reviews={transactions} />;
  return (
    <Fold title="Details">
      <Details promptId={request.id} index={0} review={first} />
    </Fold>
  );
}

function warningsOf({ warnings, transactions }: BatchReview): Warning[] {
  const all: Warning[] = warnings.map(({ warning, transactions: places }) => ({
    ...warning,
    where: transactions.length > 1 ? placesInWords(places, transactions.length) : undefined,
  }));
  if (transactions.every(({ signers }) => signers.length === 0))
    all.push({ severity: "info", message: "This account has nothing to sign here: none of its keys is needed." });
  return all;
}

function placesInWords(places: number[], count: number): string {
  if (places.length === count) return "In every transaction";
  const named = places.slice(0, PLACES_NAMED).map((place) => place + 1);
  const rest = places.length > named.length ? ` and ${places.length - named.length} more` : "";
  return `In transaction${places.length > 1 ? "s" : ""} ${named.join(", ")}${rest}`;
}
