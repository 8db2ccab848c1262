import type { Intent } from "#background";
import type { VNode } from "preact";
import { Button } from "../components/button.tsx";
import { Fact } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { ChooseVoter } from "../governance/choose-voter.tsx";
import { goTo, replaceRoute, useRoute } from "../route.ts";
import { Overview } from "./overview.tsx";
import { ChoosePool } from "./pools.tsx";
import { type HalfProps, Step } from "./step.tsx";

const back = (): void => goTo("staking");

export function Stake({ staking, onApprove }: HalfProps): VNode {
  const { isRegistered, rewards, hasRewards, deposit, needsVoteDelegation } = staking;
  const [, place] = useRoute();
  /** For a last step: the review ends at the overview. */
  function finish(intent: Intent): void {
    replaceRoute("staking");
    onApprove(intent);
  }

  if (place === "pools") {
    return (
      <Step title="Choose a pool" onBack={back}>
        <ChoosePool staking={staking} onApprove={finish} />
      </Step>
    );
  }
  // Both take the rewards out, which the ledger allows only once the votes are delegated.
  if ((place === "withdraw" || place === "stop") && needsVoteDelegation) {
    return (
      <Step title="Step 1 of 2: delegate your votes" onBack={back}>
        <p>
          Cardano releases rewards only once you have said who votes for your stake. Any choice will do, and you can
          change it later.
        </p>
        <ChooseVoter staking={staking} onApprove={onApprove} />
      </Step>
    );
  }
  if (place === "withdraw" && hasRewards) {
    return (
      <Step title="Step 2 of 2: withdraw" onBack={back}>
        <Notice>Your votes are delegated, so the rewards can be withdrawn.</Notice>
        <Fact name="Rewards">
          <span class="private">{rewards} ADA</span>
        </Fact>
        <Button look="primary" onClick={() => finish({ kind: "withdraw" })}>
          Withdraw rewards
        </Button>
      </Step>
    );
  }
  if (place === "stop" && isRegistered) {
    return (
      <Step title="Stop staking" onBack={back}>
        <p>This deregisters your stake key, and ends its delegations to a pool and of votes.</p>
        <Fact name="Deposit returned">
          <span class="private">{deposit} ADA</span>
        </Fact>
        <Fact name="Rewards withdrawn">
          <span class="private">{rewards} ADA</span>
        </Fact>
        <Notice severity="caution">
          Rewards are paid about two epochs late. Those that you have earned but not yet been paid are lost.
        </Notice>
        <Button look="danger" onClick={() => finish({ kind: "deregister" })}>
          Deregister
        </Button>
      </Step>
    );
  }
  return <Overview staking={staking} onApprove={onApprove} />;
}
