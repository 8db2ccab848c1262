import type { Staking } from "#background";
import type { VNode } from "preact";
import { useChainLoad } from "../backend/chain-load.ts";
import { ask } from "../background.ts";
import { Button, LinkButton } from "../components/button.tsx";
import { Card, Fact } from "../components/data.tsx";
import { Empty } from "../components/feedback.tsx";
import { isDRepId, WarningOfDRep } from "../governance/drep.tsx";
import { goTo } from "../route.ts";
import { PoolHeading, PoolWarning, usePool } from "./pool.tsx";
import { RewardsByEpoch } from "./rewards.tsx";

/** For the dashboard, which keys it by the account and the network. A Hydra head has no staking. */
export function StakingCard({ onOpen = () => goTo("staking") }: { onOpen?: () => void }): VNode {
  // Home has just read the account, so this reading is never urgent.
  const { value: staking, error } = useChainLoad({ fresh: () => ask({ type: "staking" }) });
  return (
    <Card title="Staking" action={<LinkButton onClick={onOpen}>Manage</LinkButton>}>
      {staking ? (
        <Standing staking={staking} />
      ) : (
        <p class="muted">{error === undefined ? "Reading the chain…" : "Staking cannot be read just now."}</p>
      )}
    </Card>
  );
}

function Standing({ staking }: { staking: Staking }): VNode {
  const [pool] = staking.pools;
  return (
    <>
      {pool ? (
        <Pool key={pool} id={pool} />
      ) : (
        <Empty
          icon="staking"
          title="Not staking yet"
          action={<Button onClick={() => goTo("staking", "pools")}>Start staking</Button>}
        >
          Earn rewards on your ADA. It stays in your wallet.
        </Empty>
      )}
      {isDRepId(staking.drep) && <WarningOfDRep key={staking.drep} id={staking.drep} />}
      {staking.isRegistered && (
        <>
          <RewardsByEpoch staking={staking} />
          <Fact name="To withdraw">
            <span class="private">{staking.rewards} ADA</span>
          </Fact>
        </>
      )}
    </>
  );
}

function Pool({ id }: { id: string }): VNode {
  const pool = usePool(id);
  return (
    <>
      <PoolHeading id={id} pool={pool} />
      <PoolWarning pool={pool} />
    </>
  );
}
