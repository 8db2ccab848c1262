// Pools, DReps and proposals at Blockfrost.
import { HttpError, orBadRequest, type Request, type Routes } from "../http/router.ts";
import { credentialOf, fromBech32, parseDrepId, readAddress } from "../ledger/address.ts";
import { toHex } from "../ledger/cbor.ts";
import type { View } from "../ledger/view.ts";
import { epochOf } from "../ledger/clock.ts";
import { actionKindOf, actionTagOf, proposalEpochs, proposalIdOf, readPoolTerms } from "../ledger/governance.ts";
import { parameters } from "../ledger/parameters.ts";
import type { Drep, Pool, Proposal, State } from "../ledger/state.ts";
import { splitReference } from "../ledger/transaction.ts";
import { found, page } from "./blockfrost-paging.ts";

const ACTION_KINDS = [
  "parameter_change",
  "hard_fork_initiation",
  "treasury_withdrawals",
  "no_confidence",
  "new_committee",
  "new_constitution",
  "info_action",
];

const SATURATING_STAKE = 45e15 / parameters.stakePoolTargetNum;

function poolRow(id: string, { certificate, ticker, name }: Pool, state: State): object {
  const { hash, pledge, cost, margin, anchor } = readPoolTerms(certificate);
  const { stake } = state.delegatedTo(id);
  return {
    pool_id: id,
    hex: hash,
    active_stake: String(stake),
    live_stake: String(stake),
    live_saturation: Number(stake) / SATURATING_STAKE,
    blocks_minted: 0,
    declared_pledge: String(pledge),
    margin_cost: margin,
    fixed_cost: String(cost),
    metadata: anchor
      ? { ...anchor, ticker: ticker ?? null, name: name ?? null, description: null, homepage: null }
      : null,
  };
}

const drepRow = (id: string, { retired, activeSlot }: Drep, state: State) => ({
  drep_id: id,
  hex: toHex(fromBech32(id)),
  amount: String(state.delegatedTo(id).stake),
  has_script: credentialOf(id).type === "script",
  retired,
  expired: false,
  last_active_epoch: epochOf(activeSlot),
});

function choice({ query }: Request, name: string, allowed: string[]): string | null {
  const value = query.get(name);
  if (value !== null && !allowed.includes(value))
    throw new HttpError(400, `querystring/${name} must be ${allowed.join(" or ")}`);
  return value;
}

function drepList(request: Request, state: State): object[] {
  let rows = [...state.dreps].map(([id, drep]) => ({
    ...drepRow(id, drep, state),
    metadata: drep.anchor ? { ...drep.anchor, json_metadata: null, bytes: null } : null,
  }));
  for (const flag of ["retired", "expired"] as const) {
    const wanted = choice(request, flag, ["true", "false"]);
    if (wanted) rows = rows.filter((row) => String(row[flag]) === wanted);
  }
  if (choice(request, "order_by", ["amount"])) rows.sort((a, b) => Number(BigInt(a.amount) - BigInt(b.amount)));
  return page(request, rows);
}

const proposalRow = (reference: string, { procedure }: Proposal): object => ({
  id: proposalIdOf(reference),
  tx_hash: splitReference(reference).txId,
  cert_index: splitReference(reference).index,
  governance_type: ACTION_KINDS[actionKindOf(procedure)],
});

export const governanceRoutes = (chain: View): Routes => ({
  "GET /pools/extended": (request) =>
    page(request, [...chain.state.pools]).map(([id, pool]) => poolRow(id, pool, chain.state)),
  "GET /governance/dreps": (request) => drepList(request, chain.state),
  "GET /governance/dreps/:id": (_, text) => {
    const id = orBadRequest(() => parseDrepId(text));
    const drep = found(chain.state.dreps.get(id));
    return { ...drepRow(id, drep, chain.state), active: !drep.retired, active_epoch: epochOf(drep.registeredSlot) };
  },
  "GET /governance/proposals": (request) =>
    page(request, [...chain.state.proposals]).map(([reference, proposal]) => proposalRow(reference, proposal)),
  "GET /governance/proposals/:hash/:index": (_, hash, index) => {
    if (!/^\d+$/.test(index)) throw new HttpError(400, "params/cert_index must be integer");
    const reference = `${hash}#${Number(index)}`;
    const proposal = found(chain.state.proposals.get(reference));
    const { procedure } = proposal;
    return {
      ...proposalRow(reference, proposal),
      governance_description: { tag: actionTagOf(procedure) },
      deposit: String(procedure.at(0).int),
      return_address: readAddress(procedure.at(1).bytes).text,
      ...proposalEpochs(proposal, chain.tip.slot),
    };
  },
});
