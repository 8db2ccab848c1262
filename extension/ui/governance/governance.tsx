import type { Governance as GovernanceView, ProposalView } from "#background";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Copyable, Section } from "../components/data.tsx";
import { Failure } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { useLoad } from "../hooks.ts";
import { type HalfProps, Step } from "../staking/step.tsx";
import { ChooseVoter } from "./choose-voter.tsx";
import { Proposals, VoteForm } from "./vote.tsx";

const STANDING: Record<string, string | undefined> = {
  drep_always_abstain: "Your stake always abstains.",
  drep_always_no_confidence: "Your stake always votes no confidence.",
};

type Place = "overview" | "delegate" | { proposal?: ProposalView };

export function Governance({ staking, onApprove }: HalfProps): VNode {
  const [place, setPlace] = useState<Place>("overview");
  const governance = useLoad(() => ask({ type: "governance" }));
  // Read again whenever the account is, so that one Refresh serves both.
  const first = useRef(staking);
  useEffect(() => {
    if (staking !== first.current) governance.reload();
  }, [staking]);
  const back = (): void => setPlace("overview");

  if (place === "delegate") {
    return (
      <Step title="Delegate your votes" onBack={back}>
        <ChooseVoter staking={staking} onApprove={onApprove} />
        {!staking.isRegistered && (
          <small>A first delegation takes a deposit, which returns when you stop staking.</small>
        )}
      </Step>
    );
  }
  if (place !== "overview") {
    return (
      <Step title="Vote as a DRep" onBack={back}>
        <VoteForm proposal={place.proposal} onApprove={onApprove} />
      </Step>
    );
  }

  const { drep } = staking;
  const view = governance.value;
  return (
    <>
      <Section title="Your votes">
        {drep === null ? (
          <p>Your votes are not delegated. They must be before you can withdraw rewards.</p>
        ) : (
          <p>
            {STANDING[drep] ??
              (drep === view?.ownDrepId ? "You vote for your own stake." : "This DRep votes for your stake.")}
          </p>
        )}
        {drep !== null && !STANDING[drep] && <Copyable what="DRep id" text={drep} />}
        <Button look={drep === null ? "primary" : "plain"} onClick={() => setPlace("delegate")}>
          {drep === null ? "Delegate votes" : "Change who votes"}
        </Button>
      </Section>
      {view ? (
        <>
          <Failure error={governance.error && `This may be out of date. ${governance.error}`} />
          <Proposals
            proposals={view.proposals}
            onVote={view.isDrep === false ? undefined : (proposal) => setPlace({ proposal })}
          />
          <OwnDRep view={view} staking={staking} onApprove={onApprove} />
        </>
      ) : (
        <Loading of={governance}>Reading the proposals…</Loading>
      )}
    </>
  );
}

function OwnDRep({ view: { isDrep, ownDrepId }, staking, onApprove }: HalfProps & { view: GovernanceView }): VNode {
  return (
    <Section title="You as a DRep">
      <p>
        {isDrep === true &&
          "You are a registered DRep. Retiring returns your deposit, and ends all delegations to you."}
        {isDrep === false &&
          "Register to vote on proposals yourself. It takes a deposit, which returns when you retire."}
        {isDrep === null &&
          "This backend cannot tell whether you are registered. The chain refuses what does not apply."}
      </p>
      {isDrep !== false && <Copyable what="your DRep id" text={ownDrepId} />}
      {isDrep !== true && <Button onClick={() => onApprove({ kind: "registerDrep" })}>Register as a DRep</Button>}
      {isDrep !== false && staking.drep !== ownDrepId && (
        <Button onClick={() => onApprove({ kind: "delegateVotes", drep: ownDrepId })}>
          Delegate my votes to myself
        </Button>
      )}
      {isDrep !== false && <Button onClick={() => onApprove({ kind: "retireDrep" })}>Retire as a DRep</Button>}
    </Section>
  );
}
