// Pools, DReps and proposals at Koios.
import type { Routes } from "../http/router.ts";
import { credentialOf, readAddress } from "../ledger/address.ts";
import { Major, type Item } from "../ledger/cbor.ts";
import { readAnchor, type Anchor } from "../ledger/certificate.ts";
import type { View } from "../ledger/view.ts";
import { epochOf } from "../ledger/clock.ts";
import { actionTagOf, proposalEpochs, proposalIdOf, readPoolTerms } from "../ledger/governance.ts";
import { parameters } from "../ledger/parameters.ts";
import type { Drep, Pool, Proposal, State } from "../ledger/state.ts";
import { splitReference } from "../ledger/transaction.ts";
import { lookUp } from "./koios-arguments.ts";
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

function poolRow(id: string, { certificate, slot, ticker, retiringEpoch }: Pool, state: State): Row {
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
    ticker: ticker ?? null,
    pool_group: null,
    ...anchorColumns(anchor),
    pool_status: retiringEpoch === undefined ? "registered" : "retiring",
    active_stake: String(state.delegatedTo(id).stake),
    retiring_epoch: retiringEpoch ?? null,
  };
}

const drepRow = (id: string): Row => ({
  drep_id: id,
  hex: credentialOf(id).hash,
  has_script: credentialOf(id).type === "script",
});

function drepInfoRow(id: string, drep: Drep, state: State): Row {
  const { count, stake } = state.delegatedTo(id);
  return {
    ...drepRow(id),
    drep_status: drep.retired ? "deregistered" : "registered",
    deposit: drep.retired ? null : String(drep.deposit),
    active: !drep.retired,
    expires_epoch_no: drep.retired ? null : epochOf(drep.activeSlot) + parameters.dRepActivity,
    amount: String(stake),
    ...anchorColumns(drep.anchor),
    live_delegator_count: count,
  };
}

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
    meta_json: null,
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
  "GET /pool_list": () => [...chain.state.pools].map(([id, pool]) => poolRow(id, pool, chain.state)),
  "GET /drep_list": () => [...chain.state.dreps].map(([id, { retired }]) => ({ ...drepRow(id), registered: !retired })),
  "POST /drep_info": (request) =>
    lookUp(request, "_drep_ids", chain.state.dreps, (drep, id) => drepInfoRow(id, drep, chain.state)),
  "GET /proposal_list": () =>
    [...chain.state.proposals].map(([reference, proposal]) => proposalRow(reference, proposal, chain)).reverse(),
});
