import type { Intent, PoolOrder, PoolView } from "#background";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Disclosure, type Option, Select } from "../components/fields.tsx";
import { Fold } from "../components/lazy.tsx";
import { Directory, DirectoryEntry } from "./directory.tsx";
import { PoolDetails, PoolFlags, PoolHeading, PoolTerms } from "./pool.tsx";
import type { HalfProps } from "./step.tsx";

const ORDERS: Option<PoolOrder>[] = [
  { id: "mostPledge", name: "Largest pledge" },
  { id: "leastMargin", name: "Lowest margin" },
  { id: "leastCost", name: "Lowest fixed cost" },
  { id: "mostStake", name: "Most stake" },
  { id: "leastStake", name: "Least saturated" },
];

const TERMS = [
  ["Saturation", "How full the pool is. Above 100%, everyone in it earns less."],
  [
    "Fixed cost",
    "What the operator takes from the whole pool's rewards in each epoch. It weighs more in a small pool.",
  ],
  ["Margin", "The operator's share of the rewards that are left. Neither fee touches your own ADA."],
  ["Pledge", "What its owners promise to keep in it. If they fall short, nobody in it is paid for that epoch."],
  ["Stake", "All that is delegated to it. A small pool makes blocks seldom, so its rewards come unevenly."],
  ["Blocks made", "Since it began. A pool earns only by making blocks."],
  ["Recent return", "What it paid its delegators in up to 12 epochs, as a yearly rate. It is no promise."],
];

const intentFor = (pool: string): Intent => ({ kind: "delegateStake", pool });

export function ChoosePool(props: HalfProps): VNode {
  const [order, setOrder] = useState<PoolOrder>("mostPledge");
  return (
    <>
      <Disclosure title="How to choose">
        <p>Look for a pool under 100% saturation, with its pledge met and low fees. You can change at any time.</p>
        <dl class="glossary">
          {TERMS.map(([term, meaning]) => (
            <div key={term}>
              <dt>{term}</dt>
              <dd>{meaning}</dd>
            </div>
          ))}
        </dl>
      </Disclosure>
      <Directory<PoolView, PoolOrder>
        noun="pool"
        hint="By ticker, name, id or link. Any pool can take any name, so check the id."
        order={order}
        find={(search, order) => ask({ type: "pools", search, order })}
        tools={<Select label="Sort by" options={ORDERS} value={order} onChange={setOrder} />}
        page={(pools) => <PoolPage key={pools.map(({ id }) => id).join()} pools={pools} {...props} />}
        intentFor={intentFor}
        onApprove={props.onApprove}
      />
    </>
  );
}

/** So that a page which the next key replaces costs no request. */
const SETTLING_MS = 400;

/** Where the backend's list lacks the live figures, those of a page are read together. */
function PoolPage({ pools, staking, onApprove }: HalfProps & { pools: PoolView[] }): VNode {
  const [described, setDescribed] = useState<PoolView[]>([]);
  useEffect(() => {
    const ids = pools.filter(({ saturation }) => saturation === null).map(({ id }) => id);
    if (ids.length === 0) return;
    // If it fails, the list's own figures stay.
    const read = (): void => void ask({ type: "describePools", ids }).then(setDescribed, () => undefined);
    const timer = setTimeout(read, SETTLING_MS);
    return () => clearTimeout(timer);
  }, []);
  return (
    <>
      {pools
        .map((listed) => described.find(({ id }) => id === listed.id) ?? listed)
        .map((pool) => (
          <DirectoryEntry
            key={pool.id}
            id={pool.id}
            current={staking.pools.includes(pool.id) ? "Your current pool" : undefined}
            onDelegate={() => onApprove(intentFor(pool.id))}
          >
            <PoolHeading id={pool.id} pool={pool} />
            <PoolFlags pool={pool} />
            <PoolTerms pool={pool} />
            <Fold title="More about it">
              <PoolDetails id={pool.id} />
            </Fold>
          </DirectoryEntry>
        ))}
    </>
  );
}
