// What the services work out about a pool or a DRep.
import { epochOf } from "./clock.ts";
import { readPoolTerms } from "./governance.ts";
import { parameters } from "./parameters.ts";
import type { Drep, Pool, State } from "./state.ts";

export const MAX_SUPPLY = 45e15;

export interface PoolFigures {
  stake: bigint;
  /** Of all ADA. */
  share: number;
  saturation: number;
  livePledge: bigint;
  delegators: number;
  blocks: number;
}

export function poolFigures(id: string, pool: Pool, state: State): PoolFigures {
  const own = state.delegatedTo(id);
  const stake = own.stake + (pool.stake ?? 0n);
  const owners = readPoolTerms(pool.certificate).owners.filter((owner) => state.accounts.get(owner)?.pool === id);
  return {
    stake,
    share: Number(stake) / MAX_SUPPLY,
    saturation: (Number(stake) / MAX_SUPPLY) * parameters.stakePoolTargetNum,
    livePledge: owners.reduce((sum, owner) => sum + state.holdings.lovelace(owner), pool.livePledge ?? 0n),
    delegators: own.count + (pool.delegators ?? 0),
    blocks: (pool.history ?? []).reduce((sum, { blocks }) => sum + blocks, 0),
  };
}

export function poolStatus({ retiringEpoch }: Pool, slot: number): "registered" | "retiring" | "retired" {
  if (retiringEpoch === undefined) return "registered";
  return retiringEpoch > epochOf(slot) ? "retiring" : "retired";
}

export const lastActiveEpoch = ({ activeSlot }: Drep): number => epochOf(activeSlot) + parameters.dRepActivity;

export const isInactive = (drep: Drep, slot: number): boolean => !drep.retired && lastActiveEpoch(drep) < epochOf(slot);
