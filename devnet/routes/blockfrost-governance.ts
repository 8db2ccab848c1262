// DReps and proposals at Blockfrost.
import { HttpError, orBadRequest, type Request, type Routes } from "../http/router.ts";
import { credentialOf, fromBech32, parseDrepId, readAddress } from "../ledger/address.ts";
import { toHex } from "../ledger/cbor.ts";
import { readAnchor } from "../ledger/certificate.ts";
import type { View } from "../ledger/view.ts";
import { epochOf } from "../ledger/clock.ts";
import { actionKindOf, actionTagOf, proposalEpochs, proposalIdOf } from "../ledger/governance.ts";
import { isInactive } from "../ledger/pool-figures.ts";
import type { Drep, Proposal } from "../ledger/state.ts";
import { splitReference } from "../ledger/transaction.ts";
import { found, page } from "./blockfrost-paging.ts";
import { poolRoutes } from "./blockfrost-pools.ts";

const ACTION_KINDS = [
  "parameter_change",
  "hard_fork_initiation",
  "treasury_withdrawals",
  "no_confidence",
  "new_committee",
  "new_constitution",
  "info_action",
];

const drepRow = (id: string, drep: Drep, { state, tip }: View) => ({
  drep_id: id,
  hex: toHex(fromBech32(id)),
  amount: String(state.delegatedTo(id).stake),
  has_script: credentialOf(id).type === "script",
  retired: drep.retired,
  expired: isInactive(drep, tip.slot),
  last_active_epoch: epochOf(drep.activeSlot),
});

const documentColumns = (document?: object): object => ({
  json_metadata: document ?? null,
  bytes: document ? `\\x${toHex(Buffer.from(JSON.stringify(document)))}` : null,
});

function choice({ query }: Request, name: string, allowed: string[]): string | null {
  const value = query.get(name);
  if (value !== null && !allowed.includes(value))
    throw new HttpError(400, `querystring/${name} must be ${allowed.join(" or ")}`);
  return value;
}

function drepList(request: Request, chain: View): object[] {
  let rows = [...chain.state.dreps].map(([id, drep]) => ({
    ...drepRow(id, drep, chain),
    metadata: drep.anchor ? { ...drep.anchor, ...documentColumns(drep.document) } : null,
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
  ...poolRoutes(chain),
  "GET /governance/dreps": (request) => drepList(request, chain),
  "GET /governance/dreps/:id": (_, text) => {
    const id = orBadRequest(() => parseDrepId(text));
    const drep = found(chain.state.dreps.get(id));
    return { ...drepRow(id, drep, chain), active: !drep.retired, active_epoch: epochOf(drep.registeredSlot) };
  },
  "GET /governance/dreps/:id/metadata": (_, text) => {
    const id = orBadRequest(() => parseDrepId(text));
    const { anchor, document } = found(chain.state.dreps.get(id));
    return { drep_id: id, hex: toHex(fromBech32(id)), ...found(anchor), ...documentColumns(document) };
  },
  "GET /governance/dreps/:id/votes": (request, text) => {
    const id = orBadRequest(() => parseDrepId(text));
    const votes = [...chain.state.proposals.values()].flatMap(({ votes }) => votes.filter(({ voter }) => voter === id));
    votes.sort((a, b) => a.block.height - b.block.height);
    return page(request, votes).map(({ txId, proposal, choice }) => ({
      tx_hash: txId,
      cert_index: 0,
      proposal_id: proposalIdOf(proposal),
      proposal_tx_hash: splitReference(proposal).txId,
      proposal_cert_index: splitReference(proposal).index,
      vote: choice,
    }));
  },
  "GET /governance/proposals/:hash/:index/metadata": (_, hash, index) => {
    const reference = `${hash}#${Number(index)}`;
    const { procedure, document } = found(chain.state.proposals.get(reference));
    const names = { id: proposalIdOf(reference), tx_hash: hash, cert_index: Number(index) };
    return { ...names, ...readAnchor(procedure.at(3)), ...documentColumns(found(document)) };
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
