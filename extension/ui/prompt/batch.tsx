// What a prompt adds for several transactions.
import type { Amount, TxReview } from "#background";
import type { VNode } from "preact";
import { Amounts } from "../components/amounts.tsx";
import { Section } from "../components/data.tsx";
import { Fold } from "../components/lazy.tsx";
import type { SiteRequest } from "./question.tsx";
import { Actions, Details } from "./review.tsx";
import { Story } from "./story.tsx";
import { Tally } from "./tally.tsx";

export function Worst({ losses }: { losses: Amount[] }): VNode {
  return (
    <div class="card worst">
      <Section title={losses.length > 0 ? "At worst, you lose" : "At worst"}>
        {losses.length > 0 ? <Amounts amounts={losses} /> : <strong>You get nothing, and lose nothing</strong>}
      </Section>
      <p>The site can send some of these and drop the rest. What it drops, you do not get.</p>
    </div>
  );
}

export function Members({ request, reviews }: { request: SiteRequest; reviews: TxReview[] }): VNode {
  return (
    <>
      <small>{request.isOwn ? "They are sent one after another." : "The site may send only some of them."}</small>
      <Fold title={`The ${reviews.length} transactions, one by one`}>
        {reviews.map((review, index) => (
          <div key={index} class="batch-member">
            <Fold title={`${index + 1}. ${review.summary?.headline}`}>
              {review.summary && <Story summary={review.summary} />}
              {review.summary && <Tally summary={review.summary} net={review} count={1} />}
              <Actions lines={review.actions} />
              <Details promptId={request.id} index={index} review={review} />
            </Fold>
          </div>
        ))}
      </Fold>
    </>
  );
}
