import type { Ballot, Intent, ProposalView } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Section } from "../components/data.tsx";
import { Radios, TextField } from "../components/fields.tsx";
import { Paged } from "../components/lazy.tsx";
import { GivenName, IntentForm } from "../staking/directory.tsx";
import { Button } from "../components/button.tsx";

const BALLOTS = [
  { id: "yes", name: "Yes" },
  { id: "no", name: "No" },
  { id: "abstain", name: "Abstain" },
] as const;

interface ProposalsProps {
  /** Null where the backend has no list. */
  proposals: ProposalView[] | null;
  /** Given no proposal, its id is to be pasted. Absent for someone who cannot vote. */
  onVote?: (proposal?: ProposalView) => void;
}

export function Proposals({ proposals, onVote }: ProposalsProps): VNode {
  return (
    <Section title="Proposals">
      {proposals === null && <p class="muted">This backend has no list of proposals.</p>}
      {proposals?.length === 0 && <p class="muted">No proposal is open.</p>}
      {onVote && !!proposals?.length && <small>The latest come first. Some backends list closed ones too.</small>}
      <ul class="stack">
        <Paged items={proposals ?? []} size={5} as="li">
          {(proposal) => (
            <li key={proposal.id} class="card listed" data-id={proposal.id}>
              <Proposal proposal={proposal} />
              {onVote && (
                <button type="button" class="button" aria-describedby={proposal.id} onClick={() => onVote(proposal)}>
                  Vote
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

function Proposal({ proposal: { id, kind, title } }: { proposal: ProposalView }): VNode {
  return (
    <>
      <strong>{kind}</strong>
      {title && (
        <p>
          <GivenName>{title}</GivenName>
        </p>
      )}
      <code id={id}>{id}</code>
    </>
  );
}

export function VoteForm({
  proposal,
  onApprove,
}: {
  proposal?: ProposalView;
  onApprove: (intent: Intent) => void;
}): VNode {
  const [action, setAction] = useState(proposal?.id ?? "");
  const [vote, setVote] = useState<Ballot>();
  return (
    <IntentForm intent={vote && { kind: "vote", action, vote }} submit="Review the vote" onApprove={onApprove}>
      {proposal ? (
        <div class="card listed">
          <Proposal proposal={proposal} />
        </div>
      ) : (
        <TextField label="Proposal id" hint="gov_action1…, or hash#index" value={action} onChange={setAction} />
      )}
      <Radios<Ballot> label="Your vote" options={BALLOTS} value={vote} onChange={setVote} />
      <small>Votes are public. Voting again while the proposal is open replaces your vote.</small>
    </IntentForm>
  );
}
