// Rewards, pools, DReps and proposals at Koios.
import type { Routes } from "../http/router.ts";
import { credentialOf, readAddress } from "../ledger/address.ts";
import { Major, toHex, type Item } from "../ledger/cbor.ts";
import { readAnchor, type Anchor } from "../ledger/certificate.ts";
import type { View } from "../ledger/view.ts";
import { epochOf } from "../ledger/clock.ts";
import { actionTagOf, proposalEpochs, proposalIdOf, readPoolTerms } from "../ledger/governance.ts";
import { EPOCH_SLOTS, parameters } from "../ledger/parameters.ts";
import { isInactive, lastActiveEpoch, MAX_SUPPLY, poolFigures, poolStatus } from "../ledger/pool-figures.ts";
import type { Drep, Pool, Proposal } from "../ledger/state.ts";
import { splitReference } from "../ledger/transaction.ts";
import { listArgument, lookUp } from "./koios-arguments.ts";
import type { Row } from "./postgrest.ts";

const anchorColumns = (anchor?: Anchor): Row => ({ meta_url: anchor?.url ?? null, meta_hash: anchor?.hash ?? null });

function relayRow(relay: Item): Row {
  const [kind, second, third, fourth] = relay.list;
  // The ledger writes an IPv6 address as four little-endian words.
  const ipv6 = fourth?.major === Major.bytes ? Buffer.from(fourth.bytes).swap32().toString("hex") : undefined;
  return {
    dns: third?.major === Major.text ? third.text : null,
    srv: kind?.int === 2n ? second?.text : null,
    ipv4: third?.major === Major.bytes ? third.bytes.join(".") : null,
    ipv6: ipv6?.match(/.{4}/g)?.join(":") ?? null,
    port: second?.major === Major.uint ? Number(second.int) : null,
  };
}

function poolRow(id: string, pool: Pool, { state, tip }: View): Row {
  const { certificate, slot, retiringEpoch } = pool;
  const { hash, pledge, cost, margin, rewardAddress, owners, relays, anchor } = readPoolTerms(certificate);
  return {
    pool_id_bech32: id,
    pool_id_hex: hash,
    active_epoch_no: epochOf(slot) + 2,
    margin,
    fixed_cost: String(cost),
    pledge: String(pledge),
    deposit: String(parameters.stakePoolDeposit),
    reward_addr: rewardAddress,
    owners,
    relays: relays.map(relayRow),
    ...anchorColumns(anchor),
    pool_status: poolStatus(pool, tip.slot),
    active_stake: String(poolFigures(id, pool, state).stake),
    retiring_epoch: retiringEpoch ?? null,
  };
}

function poolInfoRow(id: string, pool: Pool, chain: View): Row {
  const { stake, share, saturation, livePledge, delegators, blocks } = poolFigures(id, pool, chain.state);
  const { name, ticker, homepage, description } = pool;
  return {
    ...poolRow(id, pool, chain),
    vrf_key_hash: readPoolTerms(pool.certificate).vrfKey,
    reward_addr_delegated_drep: null,
    meta_json: (ticker ?? name) === undefined ? null : { name, ticker, homepage, description },
    op_cert: null,
    op_cert_counter: null,
    sigma: share,
    block_count: blocks,
    live_pledge: String(livePledge),
    live_stake: String(stake),
    live_delegators: delegators,
    live_saturation: Number((saturation * 100).toFixed(2)),
    voting_power: String(stake),
  };
}

function poolHistory(id: string, { state }: View): Row[] {
  const pool = state.pools.get(id);
  if (!pool) return [];
  const { margin, cost } = readPoolTerms(pool.certificate);
  const epochsInYear = (365 * 86_400) / EPOCH_SLOTS;
  return (pool.history ?? []).toReversed().map(({ epoch, blocks, stake, rewards, fees }) => ({
    epoch_no: epoch,
    active_stake: String(stake),
    active_stake_pct: (Number(stake) / MAX_SUPPLY) * 100,
    saturation_pct: (Number(stake) / MAX_SUPPLY) * 100 * parameters.stakePoolTargetNum,
    block_cnt: blocks,
    delegator_cnt: poolFigures(id, pool, state).delegators,
    margin,
    fixed_cost: String(cost),
    pool_fees: String(fees),
    deleg_rewards: String(rewards),
    member_rewards: String(rewards),
    epoch_ros: stake > 0n ? ((1 + Number(rewards) / Number(stake)) ** epochsInYear - 1) * 100 : 0,
  }));
}

const rewardRows = (stakeAddress: string, { state }: View): Row[] =>
  (state.accounts.get(stakeAddress)?.earnings ?? []).map(({ epoch, amount, pool }) => ({
    stake_address: stakeAddress,
    earned_epoch: Math.max(epoch - 2, 0),
    spendable_epoch: epoch,
    amount: String(amount),
    type: "member",
    pool_id_bech32: pool ?? null,
  }));

const drepRow = (id: string): Row => ({
  drep_id: id,
  hex: credentialOf(id).hash,
  has_script: credentialOf(id).type === "script",
});

function drepInfoRow(id: string, drep: Drep, { state, tip }: View): Row {
  const { count, stake } = state.delegatedTo(id);
  return {
    ...drepRow(id),
    drep_status: drep.retired ? "deregistered" : "registered",
    deposit: drep.retired ? null : String(drep.deposit),
    active: !drep.retired && !isInactive(drep, tip.slot),
    expires_epoch_no: drep.retired ? null : lastActiveEpoch(drep),
    amount: String(stake),
    ...anchorColumns(drep.anchor),
    live_delegator_count: count,
  };
}

const drepMetadataRow = ({ anchor, document }: Drep, id: string): Row => ({
  ...drepRow(id),
  ...anchorColumns(anchor),
  meta_json: document ?? null,
  bytes: document ? toHex(Buffer.from(JSON.stringify(document))) : null,
  warning: null,
  language: null,
  comment: null,
  is_valid: document ? true : null,
});

const ROLES = { committee: "ConstitutionalCommittee", drep: "DRep", pool: "SPO" };

const voteRows = ({ procedure, votes }: Proposal, { clock }: View): Row[] =>
  votes.map(({ txId, block, role, voter, proposal, choice, anchor }) => ({
    vote_tx_hash: txId,
    voter_role: ROLES[role],
    voter_id: voter,
    proposal_id: proposalIdOf(proposal),
    proposal_tx_hash: splitReference(proposal).txId,
    proposal_index: splitReference(proposal).index,
    proposal_type: actionTagOf(procedure),
    epoch_no: epochOf(block.slot),
    block_height: block.height,
    block_time: clock.timeOf(block.slot),
    vote: choice.replace(/^./, (first) => first.toUpperCase()),
    ...anchorColumns(anchor),
    meta_json: null,
  }));

function proposalRow(reference: string, proposal: Proposal, { clock, tip }: View): Row {
  const { procedure, slot } = proposal;
  const { txId, index } = splitReference(reference);
  const kind = actionTagOf(procedure);
  // An action's first term names the one before it, or lists what it withdraws.
  const term = procedure.at(2).list[1];
  return {
    block_time: clock.timeOf(slot),
    proposal_id: proposalIdOf(reference),
    proposal_tx_hash: txId,
    proposal_index: index,
    proposal_type: kind,
    proposal_description: { tag: kind },
    previous_gov_action_proposal_id:
      term?.major === Major.array ? proposalIdOf(`${term.at(0).hex}#${term.at(1).int}`) : null,
    deposit: String(procedure.at(0).int),
    return_address: readAddress(procedure.at(1).bytes).text,
    proposed_epoch: epochOf(slot),
    ...proposalEpochs(proposal, tip.slot),
    ...anchorColumns(readAnchor(procedure.at(3))),
    meta_json: proposal.document ?? null,
    meta_comment: null,
    meta_language: null,
    meta_is_valid: null,
    withdrawal: (term?.major === Major.map ? term.entries : []).map(([account, amount]) => ({
      stake_address: readAddress(account.bytes).text,
      amount: String(amount.int),
    })),
    param_proposal: null,
  };
}

export const governanceTables = (chain: View): Routes<Row[]> => ({
  "POST /account_reward_history": (request) =>
    [...listArgument(request, "_stake_addresses")].flatMap((stakeAddress) => rewardRows(stakeAddress, chain)),
  "GET /pool_list": () =>
    [...chain.state.pools].map(([id, pool]) => ({
      ...poolRow(id, pool, chain),
      ticker: pool.ticker ?? null,
      pool_group: null,
    })),
  "POST /pool_info": (request) =>
    lookUp(request, "_pool_bech32_ids", chain.state.pools, (pool, id) => poolInfoRow(id, pool, chain)),
  "GET /pool_history": ({ query }) => poolHistory(query.get("_pool_bech32") ?? "", chain),
  "GET /drep_list": () => [...chain.state.dreps].map(([id, { retired }]) => ({ ...drepRow(id), registered: !retired })),
  "POST /drep_info": (request) =>
    lookUp(request, "_drep_ids", chain.state.dreps, (drep, id) => drepInfoRow(id, drep, chain)),
  "POST /drep_metadata": (request) => lookUp(request, "_drep_ids", chain.state.dreps, drepMetadataRow),
  "GET /vote_list": () =>
    [...chain.state.proposals.values()].flatMap((proposal) => voteRows(proposal, chain)).reverse(),
  "GET /proposal_list": () =>
    [...chain.state.proposals].map(([reference, proposal]) => proposalRow(reference, proposal, chain)).reverse(),
});
