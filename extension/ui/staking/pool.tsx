// One pool: who it is, what is wrong with it, and its figures.
import type { PoolView, Staking } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { ask } from "../background.ts";
import { Avatar } from "../components/avatar.tsx";
import { Fact } from "../components/data.tsx";
import { Badge, Notice } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { useLoad } from "../hooks.ts";
import { when } from "./epochs.ts";
import { useLoadWith } from "./follow.ts";
import { GivenName, GivenText, GivenUrl } from "./given.tsx";

/** Undefined until it is read, and where the backend cannot tell. */
export function usePool(id: string, following?: Staking): PoolView | undefined {
  return useLoadWith(following, () => ask({ type: "describePools", ids: [id] })).value?.[0];
}

export function PoolHeading({ id, pool }: { id: string; pool?: PoolView }): VNode {
  return (
    <div class="listed-heading">
      <Avatar seed={id} />
      <div>
        <p>
          {pool?.ticker && <GivenName>{pool.ticker}</GivenName>} {pool?.name && <GivenName>{pool.name}</GivenName>}
          {!pool?.ticker && !pool?.name && <strong>A stake pool</strong>}
        </p>
        {pool && !pool.isRetired && (
          <small>
            {pool.saturation !== null && `${pool.saturation}% saturated · `}
            {pool.margin}% margin
          </small>
        )}
      </div>
    </div>
  );
}

export function PoolFlags({ pool }: { pool: PoolView }): VNode {
  return (
    <p class="flags">
      {pool.retiring && <Badge tone="danger">Retires {when(pool.retiring)}</Badge>}
      {pool.isPledgeMet === false && <Badge tone="danger">Pledge not met</Badge>}
      {pool.isOversaturated && <Badge tone="caution">Oversaturated</Badge>}
    </p>
  );
}

/** For the pool to which the user delegates: the worst that is wrong with it, and what to do. */
export function PoolWarning({ pool }: { pool?: PoolView }): VNode | null {
  const warn = (severity: "caution" | "danger", text: ComponentChildren): VNode => (
    <Notice severity={severity} code="pool">
      {text}
    </Notice>
  );
  if (pool?.isRetired)
    return warn("danger", "Your pool has retired, so you earn nothing. Your ADA is still yours. Choose another pool.");
  if (pool?.retiring)
    return warn("caution", `Your pool retires ${when(pool.retiring)}. Choose another before then to keep earning.`);
  if (pool?.isPledgeMet === false)
    return warn("caution", "Your pool's owners hold less than they pledged. It pays no rewards while that lasts.");
  if (pool?.isOversaturated)
    return warn(
      "caution",
      "Your pool has more stake than it can earn on, so each ADA earns less. Another would pay more.",
    );
  return null;
}

export function PoolTerms({ pool }: { pool: PoolView }): VNode {
  const met = pool.isPledgeMet === null ? "" : pool.isPledgeMet ? ", met" : ", not met";
  return (
    <div>
      <Fact name="Fixed cost">{pool.cost} ADA</Fact>
      <Fact name="Pledge">
        {pool.pledge} ADA{met}
      </Fact>
      <Fact name="Stake">{pool.stake} ADA</Fact>
    </div>
  );
}

/** What takes a request of its own for each pool, so it is read when it is opened. */
export function PoolDetails({ id }: { id: string }): VNode {
  const details = useLoad(() =>
    Promise.all([ask({ type: "describePools", ids: [id] }), ask({ type: "poolReturn", id }).catch(() => null)]),
  );
  if (!details.value) return <Loading of={details}>Reading about the pool…</Loading>;
  const [[pool], recentReturn] = details.value;
  if (!pool) return <p class="muted">This backend tells no more about it.</p>;
  return (
    <>
      <div>
        {recentReturn !== null && <Fact name="Recent return">{recentReturn}% a year</Fact>}
        {pool.isPledgeMet !== null && <Fact name="Pledge met">{pool.isPledgeMet ? "Yes" : "No"}</Fact>}
        {pool.delegators !== null && <Fact name="Delegators">{pool.delegators.toLocaleString("en")}</Fact>}
        {pool.blocks !== null && <Fact name="Blocks made">{pool.blocks.toLocaleString("en")}</Fact>}
      </div>
      <GivenText about="In the pool's own words">{pool.description}</GivenText>
      <GivenUrl about="The homepage that it gives" url={pool.homepage} />
    </>
  );
}
