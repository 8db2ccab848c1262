import type { ProposalView, VoteView } from "#background";
import type { VNode } from "preact";
import { Button } from "../components/button.tsx";
import { Section } from "../components/data.tsx";
import { Badge } from "../components/feedback.tsx";
import { Fold, Paged } from "../components/lazy.tsx";
import { when } from "../staking/epochs.ts";
import { GivenName, GivenText, GivenUrl } from "../staking/given.tsx";

const VOTED = { yes: "voted yes", no: "voted no", abstain: "abstained" };

interface ProposalsProps {
  /** Null where the backend has no list. */
  proposals: ProposalView[] | null;
  /** Given no id, one is to be pasted. Absent for someone who cannot vote. */
  onVote?: (id?: string) => void;
}

export function Proposals({ proposals, onVote }: ProposalsProps): VNode {
  return (
    <Section title="Open proposals">
      {proposals === null && <p class="muted">This backend has no list of proposals.</p>}
      {proposals?.length === 0 && <p class="muted">No proposal is open.</p>}
      <ul class="directory">
        <Paged items={proposals ?? []} size={6} as="li">
          {(proposal) => (
            <li key={proposal.id} class="card listed" data-id={proposal.id}>
              <Proposal proposal={proposal} />
              {onVote && (
                <button type="button" class="button" aria-describedby={proposal.id} onClick={() => onVote(proposal.id)}>
                  {proposal.ownVote ? "Change your vote" : "Vote"}
                </button>
              )}
            </li>
          )}
        </Paged>
      </ul>
      {onVote && <Button onClick={() => onVote()}>Vote by a proposal's id</Button>}
    </Section>
  );
}

export function Proposal({ proposal, isUnfolded }: { proposal: ProposalView; isUnfolded?: boolean }): VNode {
  const { id, kind, title, summary, url, closes, ownVote, drepVote } = proposal;
  return (
    <>
      {title && (
        <p>
          <GivenName>{title}</GivenName>
        </p>
      )}
      <p class="muted">
        {kind}
        {closes && ` · closes ${when(closes)}`}
      </p>
      <Cast who="You" vote={ownVote} />
      <Cast who="Your DRep" vote={drepVote} />
      {(summary ?? url) && (
        <Fold title="What it proposes" startsOpen={isUnfolded}>
          <GivenText about="In the proposer's own words">{summary}</GivenText>
          <GivenUrl about="Where the proposer says the whole text is" url={url} />
        </Fold>
      )}
      <code id={id}>{id}</code>
    </>
  );
}

function Cast({ who, vote }: { who: string; vote: VoteView | null }): VNode | null {
  if (!vote) return null;
  return (
    <>
      <Badge tone="accent">
        {who} {VOTED[vote.vote]}
        {vote.isPending && ", waiting for a block"}
      </Badge>
      <GivenUrl about="The rationale is at" url={vote.rationaleUrl} />
    </>
  );
}
