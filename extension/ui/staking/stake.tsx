import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Button } from "../components/button.tsx";
import { Copyable, Fact, Section } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Disclosure } from "../components/fields.tsx";
import { ChooseVoter } from "../governance/choose-voter.tsx";
import { ChoosePool, CurrentPool } from "./pools.tsx";
import { type HalfProps, Step } from "./step.tsx";

/** Both take the rewards out, which the ledger allows only once the votes are delegated. */
type Goal = "withdraw" | "deregister";
type Place = "overview" | "pools" | Goal;

/** What a vote delegation was the first step of. It outlives this screen, which the review replaces. */
let unfinished: { stakeAddress: string | null; goal: Goal } | undefined;

export function Stake({ staking, onApprove }: HalfProps): VNode {
  const { stakeAddress, isRegistered, rewards, hasRewards, deposit, pools, needsVoteDelegation } = staking;
  const [place, setPlace] = useState<Place>(unfinished?.stakeAddress === stakeAddress ? unfinished.goal : "overview");
  useEffect(() => (unfinished = undefined), []);
  const back = (): void => setPlace("overview");

  if (place === "pools") {
    return (
      <Step title="Choose a pool" onBack={back}>
        <ChoosePool staking={staking} onApprove={onApprove} />
      </Step>
    );
  }
  if (place !== "overview" && needsVoteDelegation) {
    return (
      <Step title="Step 1 of 2: delegate your votes" onBack={back}>
        <p>
          Cardano releases rewards only once you have said who votes for your stake. Any choice will do, and you can
          change it later.
        </p>
        <ChooseVoter
          staking={staking}
          onApprove={(intent) => {
            unfinished = { stakeAddress, goal: place };
            onApprove(intent);
          }}
        />
      </Step>
    );
  }
  if (place === "withdraw" && hasRewards) {
    return (
      <Step title="Step 2 of 2: withdraw" onBack={back}>
        <Notice>Your votes are delegated, so the rewards can be withdrawn.</Notice>
        <Fact name="Rewards">{rewards} ADA</Fact>
        <Button look="primary" onClick={() => onApprove({ kind: "withdraw" })}>
          Withdraw rewards
        </Button>
      </Step>
    );
  }
  if (place === "deregister" && isRegistered) {
    return (
      <Step title="Stop staking" onBack={back}>
        <p>This deregisters your stake key, and ends its delegations to a pool and of votes.</p>
        <Fact name="Deposit returned">{deposit} ADA</Fact>
        <Fact name="Rewards withdrawn">{rewards} ADA</Fact>
        <Notice severity="caution">
          Rewards are paid about two epochs late. Those that you have earned but not yet been paid are lost.
        </Notice>
        <Button look="danger" onClick={() => onApprove({ kind: "deregister" })}>
          Deregister
        </Button>
      </Step>
    );
  }

  return (
    <>
      {isRegistered && (
        <section class="card listed">
          <h2>Rewards</h2>
          <p class="ada" id="rewards">
            {rewards} <span class="unit">ADA</span>
          </p>
          {hasRewards ? (
            <Button
              look="primary"
              onClick={() => (needsVoteDelegation ? setPlace("withdraw") : onApprove({ kind: "withdraw" }))}
            >
              Withdraw rewards
            </Button>
          ) : (
            <small>Nothing to withdraw. A delegation's first rewards come after three or four epochs.</small>
          )}
        </section>
      )}
      <Section title="Your pool">
        {[...new Set(pools)].map((id) => (
          <CurrentPool key={id} id={id} />
        ))}
        {pools.length === 0 && (
          <p>You are not staking. Delegate to a pool to earn rewards: your ADA stays in your wallet, free to spend.</p>
        )}
        {!isRegistered && <p class="muted">A first delegation takes a deposit, which returns when you stop staking.</p>}
        <Button look={pools.length > 0 ? "plain" : "primary"} onClick={() => setPlace("pools")}>
          {pools.length > 0 ? "Change pool" : "Find a pool"}
        </Button>
      </Section>
      {stakeAddress && (
        <Disclosure title="Your stake key">
          <Copyable what="stake address" text={stakeAddress} />
          <Fact name="Status">{isRegistered ? "Registered" : "Not registered"}</Fact>
          {isRegistered && <Fact name="Deposit">{deposit} ADA</Fact>}
        </Disclosure>
      )}
      {isRegistered && <Button onClick={() => setPlace("deregister")}>Stop staking</Button>}
    </>
  );
}
