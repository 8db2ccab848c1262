import type { Governance as GovernanceView, Intent } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Card, Copyable } from "../components/data.tsx";
import { Failure } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { goTo, replaceRoute, useRoute } from "../route.ts";
import { useLoadWith } from "../staking/follow.ts";
import { type HalfProps, Step } from "../staking/step.tsx";
import { ChooseVoter } from "./choose-voter.tsx";
import { DRepHeading, DRepProfile, DRepWarning, isDRepId, useDRep } from "./drep.tsx";
import { Proposals } from "./proposals.tsx";
import { VoteForm } from "./vote.tsx";

const STANDING: Record<string, string | undefined> = {
  drep_always_abstain: "Your stake always abstains.",
  drep_always_no_confidence: "Your stake always votes no confidence.",
};

const open = (...place: string[]): void => goTo("staking", "governance", ...place);

export function Governance({ staking, onApprove }: HalfProps): VNode {
  const [, , place, proposalId] = useRoute();
  const governance = useLoadWith(staking, () => ask({ type: "governance" }));
  /** The review ends at the overview. */
  function finish(intent: Intent): void {
    replaceRoute("staking", "governance");
    onApprove(intent);
  }

  const view = governance.value;
  if (place === "delegate") {
    return (
      <Step title="Delegate your votes" onBack={() => open()}>
        <ChooseVoter staking={staking} onApprove={finish} />
        {!staking.isRegistered && (
          <small>A first delegation takes a deposit, which returns when you stop staking.</small>
        )}
      </Step>
    );
  }
  if (place === "vote" && view) {
    const proposal = view.proposals?.find(({ id }) => id === proposalId);
    return (
      <Step title="Vote as a DRep" onBack={() => open()}>
        <VoteForm key={proposal?.id} voter={view.ownDrepId} proposal={proposal} onApprove={finish} />
      </Step>
    );
  }
  return (
    <>
      <YourVotes drep={staking.drep} ownDrepId={view?.ownDrepId} />
      {view ? (
        <>
          <Failure error={governance.error && `This may be out of date. ${governance.error}`} />
          <Proposals
            proposals={view.proposals}
            onVote={view.isDrep === false ? undefined : (id) => (id ? open("vote", id) : open("vote"))}
          />
          <OwnDRep view={view} staking={staking} onApprove={onApprove} />
        </>
      ) : (
        <Loading of={governance}>Reading the proposals…</Loading>
      )}
    </>
  );
}

function YourVotes({ drep, ownDrepId }: { drep: string | null; ownDrepId?: string }): VNode {
  return (
    <Card title="Your votes">
      {drep === null ? (
        <p>
          Your ADA gives you a say in how Cardano changes and spends its treasury. Most people pick a representative, a
          DRep, to vote for them. Your votes are not delegated. They must be before you can withdraw rewards.
        </p>
      ) : (
        <p>
          {STANDING[drep] ?? (drep === ownDrepId ? "You vote for your own stake." : "This DRep votes for your stake.")}
        </p>
      )}
      {isDRepId(drep) && <CurrentDRep key={drep} id={drep} />}
      <Button look={drep === null ? "primary" : "plain"} onClick={() => open("delegate")}>
        {drep === null ? "Delegate votes" : "Change who votes"}
      </Button>
    </Card>
  );
}

function CurrentDRep({ id }: { id: string }): VNode {
  const drep = useDRep(id);
  return (
    <>
      <DRepHeading id={id} drep={drep} />
      <DRepWarning drep={drep} />
      {drep && <DRepProfile drep={drep} />}
      <Copyable what="DRep id" text={id} />
    </>
  );
}

function OwnDRep({ view: { isDrep, ownDrepId }, staking, onApprove }: HalfProps & { view: GovernanceView }): VNode {
  return (
    <Card title="You as a DRep">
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
    </Card>
  );
}
