import type { Ballot, Intent, ProposalView } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Radios, TextField } from "../components/fields.tsx";
import { IntentForm } from "../staking/intent-form.tsx";
import { Proposal } from "./proposals.tsx";
import { entryOf, isComplete, NO_RATIONALE, type RationaleDraft, RationaleFields } from "./rationale.tsx";

const BALLOTS = [
  { id: "yes", name: "Yes" },
  { id: "no", name: "No" },
  { id: "abstain", name: "Abstain" },
] as const;

/** By the voter and the proposal. A review replaces this form, and declining it must not cost the user their words. */
const typedRationales = new Map<string, RationaleDraft>();

interface VoteFormProps {
  voter: string;
  /** Without it, an id is to be pasted. */
  proposal?: ProposalView;
  onApprove: (intent: Intent) => void;
}

export function VoteForm({ voter, proposal, onApprove }: VoteFormProps): VNode {
  const draftKey = `${voter} ${proposal?.id ?? ""}`;
  const [action, setAction] = useState(proposal?.id ?? "");
  const [vote, setVote] = useState<Ballot>();
  const [rationale, setRationale] = useState({ ...NO_RATIONALE, ...typedRationales.get(draftKey) });

  function changeRationale(change: Partial<RationaleDraft>): void {
    setRationale((before) => {
      const after = { ...before, ...change };
      // A file's field cannot be filled in again. Words for a pasted id must not go with the next one unasked.
      typedRationales.set(draftKey, { ...after, file: undefined, source: proposal ? after.source : "none" });
      return after;
    });
  }
  const intent =
    vote && isComplete(rationale)
      ? async (): Promise<Intent> => ({ kind: "vote", action, vote, rationale: await entryOf(rationale) })
      : undefined;
  const fields = ["url", "rationale", ...(proposal ? [] : ["action"])];

  return (
    <IntentForm intent={intent} fields={fields} submit="Review the vote" onApprove={onApprove}>
      {proposal ? (
        <div class="card listed">
          <Proposal proposal={proposal} isUnfolded />
        </div>
      ) : (
        <TextField
          label="Proposal id"
          name="action"
          hint="gov_action1…, or hash#index"
          value={action}
          onChange={setAction}
        />
      )}
      <Radios<Ballot> label="Your vote" options={BALLOTS} value={vote} onChange={setVote} />
      <RationaleFields draft={rationale} onChange={changeRationale} />
      <small>Votes are public. Voting again while the proposal is open replaces your vote.</small>
    </IntentForm>
  );
}
