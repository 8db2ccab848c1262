import type { PoolView } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Copyable, Fact } from "../components/data.tsx";
import { useLoad } from "../hooks.ts";
import { Directory, GivenName } from "./directory.tsx";
import type { HalfProps } from "./step.tsx";

export function ChoosePool({ staking, onApprove }: HalfProps): VNode {
  return (
    <Directory
      noun="pool"
      hint="By ticker, name or id. Any pool can take any name, so check the id."
      find={(search) => ask({ type: "pools", search })}
      describe={(pool) => (
        <>
          <PoolName pool={pool} />
          <div>
            <Fact name="Margin">{pool.margin}%</Fact>
            <Fact name="Fixed cost">{pool.cost} ADA</Fact>
            <Fact name="Pledge">{pool.pledge} ADA</Fact>
            <Fact name="Stake">{pool.stake} ADA</Fact>
          </div>
        </>
      )}
      current={staking.pools}
      intentFor={(pool) => ({ kind: "delegateStake", pool })}
      onApprove={onApprove}
    />
  );
}

/** The id is enough where the list cannot be read. */
export function CurrentPool({ id }: { id: string }): VNode {
  const pool = useLoad(() => ask({ type: "pools", search: id })).value?.find((found) => found.id === id);
  return (
    <>
      {pool && <PoolName pool={pool} />}
      <Copyable what="pool id" text={id} />
    </>
  );
}

function PoolName({ pool: { ticker, name } }: { pool: PoolView }): VNode {
  if (!ticker && !name) return <p class="muted">A pool with no name</p>;
  return (
    <p>
      {ticker && <GivenName>{ticker}</GivenName>} {name && <GivenName>{name}</GivenName>}
    </p>
  );
}
