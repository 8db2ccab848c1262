import assert from "node:assert/strict";
import { test } from "node:test";
import { ADA, setUp } from "./actor.js";
import { request } from "./client.js";

function submitChain(devnet, actor, fields) {
  const first = actor.tx({ fields });
  return [first, actor.tx({ from: first.change })].map(({ cbor }) => devnet.submit(cbor));
}

test("held transactions chain, stay unseen, and are minted in order", async (t) => {
  const { devnet, actor, fundingId } = await setUp(t);
  devnet.holdBlocks();
  const ids = submitChain(devnet, actor);
  assert.deepEqual(devnet.mempool(), ids);
  assert.equal(devnet.utxos(actor.address)[0].txId, fundingId);
  assert.equal((await request(`${devnet.blockfrostUrl}/txs/${ids[0]}`)).status, 404);
  assert.throws(() => devnet.submit(actor.tx({ fee: ADA }).cbor), /BadInputsUTxO/);
  assert.deepEqual(devnet.mintBlock(1), [ids[0]]);
  devnet.releaseBlocks();
  assert.equal(devnet.utxos(actor.address)[0].txId, ids[1]);
});

test("dropping a transaction drops its child and frees its input", async (t) => {
  const { devnet, actor } = await setUp(t);
  devnet.holdBlocks();
  devnet.dropPending(submitChain(devnet, actor).slice(0, 1));
  assert.deepEqual(devnet.mempool(), []);
  const rival = devnet.submit(actor.tx({ fee: ADA }).cbor);
  assert.deepEqual(devnet.mintBlock(), [rival]);
});

test("advancing time moves the tip and expires what waits", async (t) => {
  const { devnet, actor } = await setUp(t);
  devnet.holdBlocks();
  const expiry = devnet.slot() + 1000;
  submitChain(devnet, actor, { 3: expiry });
  devnet.advanceTime(1001);
  assert.deepEqual(devnet.mempool(), []);
  const { body: tip } = await request(`${devnet.blockfrostUrl}/blocks/latest`);
  const { body: genesis } = await request(`${devnet.blockfrostUrl}/genesis`);
  assert.ok(tip.slot > expiry);
  assert.equal(tip.time, genesis.system_start + tip.slot);
});

test("a rollback restores the outputs, and the new fork has other hashes", async (t) => {
  const { devnet, actor } = await setUp(t);
  const before = [devnet.tip(), devnet.utxos()];
  const ids = submitChain(devnet, actor);
  const abandoned = devnet.tip();
  assert.deepEqual(devnet.rollBack(2, { replace: false }), ids);
  assert.deepEqual([devnet.tip(), devnet.utxos()], before);
  assert.equal(devnet.isOnChain(ids[0]), false);
  assert.deepEqual(submitChain(devnet, actor), ids);
  assert.equal(devnet.tip().height, abandoned.height);
  assert.notEqual(devnet.tip().hash, abandoned.hash);
  assert.throws(() => devnet.rollBack(99), /Cannot roll back 99/);
});

test("requests are logged, and can be failed or altered", async (t) => {
  const { devnet } = await setUp(t);
  const tip = () => request(`${devnet.koiosUrl}/tip`);
  const stopAltering = devnet.intercept((_, proceed) => ({
    status: 200,
    body: [{ ...proceed().body[0], era: "Other" }],
  }));
  const stopFailing = devnet.intercept(({ path }) => (path.endsWith("/tip") ? 429 : undefined));
  await tip();
  stopFailing();
  assert.equal((await tip()).body[0].era, "Other");
  stopAltering();
  assert.equal((await tip()).body[0].era, "Conway");
  assert.deepEqual(
    devnet.requests.map(({ path, status }) => `${path} ${status}`),
    ["/api/v1/tip 429", "/api/v1/tip 200", "/api/v1/tip 200"],
  );
});
