// Where the account stands: its rewards and its pool, or what staking is.
import type { Staking } from "#background";
import type { VNode } from "preact";
import { Button } from "../components/button.tsx";
import { Card, Copyable, Fact, Points } from "../components/data.tsx";
import { Disclosure } from "../components/fields.tsx";
import { Fold } from "../components/lazy.tsx";
import { isDRepId, WarningOfDRep } from "../governance/drep.tsx";
import { goTo } from "../route.ts";
import { PoolDetails, PoolHeading, PoolTerms, PoolWarning, usePool } from "./pool.tsx";
import { RewardsByEpoch } from "./rewards.tsx";
import type { HalfProps } from "./step.tsx";

const findPool = (): void => goTo("staking", "pools");

export function Overview({ staking, onApprove }: HalfProps): VNode {
  const { stakeAddress, isRegistered, deposit, pools } = staking;
  return (
    <>
      {isDRepId(staking.drep) && <WarningOfDRep key={staking.drep} id={staking.drep} />}
      <div class="staking-cards">
        {pools.length === 0 ? (
          <Invitation isRegistered={isRegistered} />
        ) : (
          <Card title="Your pool">
            {[...new Set(pools)].map((id) => (
              <CurrentPool key={id} id={id} staking={staking} />
            ))}
            <Button onClick={findPool}>Change pool</Button>
          </Card>
        )}
        {isRegistered && <Rewards staking={staking} onApprove={onApprove} />}
      </div>
      {stakeAddress && (
        <Disclosure title="Your stake key">
          <Copyable what="stake address" text={stakeAddress} />
          <Fact name="Status">{isRegistered ? "Registered" : "Not registered"}</Fact>
          {isRegistered && (
            <Fact name="Deposit">
              <span class="private">{deposit} ADA</span>
            </Fact>
          )}
        </Disclosure>
      )}
      {isRegistered && <Button onClick={() => goTo("staking", "stop")}>Stop staking</Button>}
    </>
  );
}

function Invitation({ isRegistered }: { isRegistered: boolean }): VNode {
  return (
    <Card title="Earn rewards on your ADA">
      <p>You are not staking. Choose a pool, one of the servers that run Cardano, and you share in what it earns.</p>
      <Points
        points={[
          ["wallet", "Your ADA stays in your wallet, free to spend. The pool cannot touch it."],
          ["calendar", "Rewards come each epoch, which is five days on mainnet. The first take three or four."],
          ["undo", "You can change pool, or stop, at any time."],
        ]}
      />
      {!isRegistered && <small>A first delegation takes a deposit, which returns when you stop staking.</small>}
      <Button look="primary" onClick={findPool}>
        Find a pool
      </Button>
    </Card>
  );
}

/** The id is enough where the backend tells no more. */
function CurrentPool({ id, staking }: { id: string; staking: Staking }): VNode {
  const pool = usePool(id, staking);
  return (
    <>
      <PoolHeading id={id} pool={pool} />
      <PoolWarning pool={pool} />
      {pool && !pool.isRetired && (
        <Fold title="More about it">
          <PoolTerms pool={pool} />
          <PoolDetails id={id} />
        </Fold>
      )}
      <Copyable what="pool id" text={id} />
    </>
  );
}

function Rewards({ staking, onApprove }: HalfProps): VNode {
  const { rewards, hasRewards, needsVoteDelegation } = staking;
  const withdraw = (): void => (needsVoteDelegation ? goTo("staking", "withdraw") : onApprove({ kind: "withdraw" }));
  return (
    <Card title="Rewards">
      <p class="rewards-figure tabular" id="rewards">
        <span class="private">{rewards}</span> <small>ADA</small>
      </p>
      {hasRewards ? (
        <>
          <small>They count toward your stake, and do not expire. Withdraw them to spend them.</small>
          <Button look="primary" onClick={withdraw}>
            Withdraw rewards
          </Button>
        </>
      ) : (
        <small>Nothing to withdraw. A delegation's first rewards come after three or four epochs.</small>
      )}
      <RewardsByEpoch staking={staking} withTotal />
    </Card>
  );
}
