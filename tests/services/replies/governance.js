// Replies about pools, DReps and proposals.
import assert from "node:assert/strict";
import { answer, shown, startExtension } from "./recorded.js";

const letters = (kind) => kind.replace(/[ _]/g, "").toLowerCase();

/** Blockfrost tells only on a proposal's own page that it is closed, and here there is none. */
export async function proposals(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  answer(devnet, reply.service === "koios" ? "/proposal_list" : "/governance/proposals", reply);
  assert.deepEqual(
    (await wallet.screen("governance")).proposals.map(({ id, kind }) => [id, letters(kind)]),
    reply.body.map((row) => [row.id ?? row.proposal_id, letters(row.governance_type ?? row.proposal_type)]),
  );
}

/** Of two proposals in the list, it is the one that is not offered. */
export async function closedProposal(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  const { tx_hash, cert_index, id, ratified_epoch, expired_epoch } = reply.body;
  assert.ok(ratified_epoch ?? expired_epoch);
  devnet.seedProposal(tx_hash, cert_index);
  devnet.seedProposal();
  answer(devnet, `/governance/proposals/${tx_hash}/${cert_index}`, reply);
  assert.deepEqual(
    (await wallet.screen("governance")).proposals.map((offered) => offered.id === id),
    [false],
  );
}

export async function noPools(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  devnet.seedPool();
  answer(devnet, "/pools/extended", reply);
  assert.deepEqual(await wallet.screen("pools", { search: "" }), reply.body);
}

export async function koiosDreps(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  answer(devnet, "/drep_list", reply);
  assert.deepEqual(
    (await wallet.screen("dreps", { search: "" })).map(({ id }) => id),
    reply.body.map(({ drep_id }) => drep_id),
  );
}

/** Its id is replaced by ours. */
export async function koiosDrep(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  answer(devnet, "/drep_info", ({ body }) => ({
    body: [{ ...reply.body[0], drep_id: JSON.parse(body)._drep_ids[0] }],
  }));
  assert.equal((await wallet.screen("governance")).isDrep, reply.body[0].drep_status === "registered");
}

/** Each recorded pool has announced its retirement. The devnet stands in for the routes that say it has come. */
export async function retiredPool(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  const { hex, pool_id: id, declared_pledge, fixed_cost, live_delegators } = reply.body;
  devnet.seedPool({ hash: hex });
  answer(devnet, `/pools/${id}`, reply);
  const [pool] = await wallet.screen("describePools", { ids: [id] });
  assert.deepEqual(
    [pool.pledge, pool.cost, pool.delegators, pool.isRetired],
    [shown(declared_pledge), shown(fixed_cost), live_delegators, false],
  );
  devnet.retirePool(id);
  await assert.rejects(wallet.screen("quote", { intent: { kind: "delegateStake", pool: id } }), {
    message: /has retired/,
  });
}

export async function missingPool(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  const { id } = devnet.seedPool();
  answer(devnet, `/pools/${id}`, reply);
  await assert.rejects(wallet.screen("quote", { intent: { kind: "delegateStake", pool: id } }), {
    message: /no such pool/,
    field: "pool",
  });
}

export async function poolMetadata(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  const { id } = devnet.seedPool({ hash: reply.body.hex, ticker: "OTHER" });
  answer(devnet, `/pools/${id}/metadata`, reply);
  const [pool] = await wallet.screen("describePools", { ids: [id] });
  for (const field of ["ticker", "name", "description", "homepage"]) assert.equal(pool[field], reply.body[field]);
}
