// The habits of the real services that a client has to cope with.
import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { startDevnet } from "../../devnet/index.ts";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { ADA, ALWAYS_FAILS, ALWAYS_SUCCEEDS, makeActor, setUp, unlockingTx } from "./actor.js";
import { request } from "./client.js";

const UNIT = `${"ab".repeat(28)}01`;

test("both services report the network's magic, which can be chosen", async (t) => {
  for (const [options, magic] of [
    [{}, 42],
    [{ networkMagic: 7 }, 7],
  ]) {
    const devnet = await startDevnet(options);
    t.after(() => devnet.close());
    assert.equal(devnet.networkMagic, magic);
    assert.equal((await request(`${devnet.blockfrostUrl}/genesis`)).body.network_magic, magic);
    assert.equal((await request(`${devnet.koiosUrl}/genesis`)).body[0].networkmagic, String(magic));
  }
});

test("Blockfrost tells a never-seen address from an empty one", async (t) => {
  const { devnet, actor, fundingId } = await setUp(t);
  const other = makeActor(devnet);
  const get = (path) => request(devnet.blockfrostUrl + path);
  for (const path of [`/addresses/${other.address}/utxos`, `/accounts/${other.stakeAddress}`, `/txs/${"0".repeat(64)}`])
    assert.equal((await get(path)).status, 404);
  assert.equal((await get("/addresses/nonsense/utxos")).status, 400);

  const txId = devnet.submit(
    actor.tx({ fields: { 1: [[fromHex(`60${"00".repeat(28)}`), 999n * ADA]] }, fee: ADA }).cbor,
  );
  assert.deepEqual((await get(`/addresses/${actor.address}/utxos`)).body, []);
  assert.equal((await get(`/txs/${fundingId}/utxos`)).body.outputs[0].consumed_by_tx, txId);

  const addresses = (_empty) =>
    request(`${devnet.koiosUrl}/account_addresses`, { _stake_addresses: [actor.stakeAddress], _empty });
  assert.deepEqual((await addresses(false)).body, []);
  assert.deepEqual((await addresses(true)).body[0].addresses, [actor.address]);
});

test("pages hold at most 100 rows at Blockfrost and 1,000 at Koios", async (t) => {
  const { devnet, actor } = await setUp(t);
  for (let batch = 0; batch < 5; batch++) devnet.fund(actor.address, Array(210).fill({ lovelace: ADA }));
  const blockfrost = (query) => request(`${devnet.blockfrostUrl}/addresses/${actor.address}/utxos?${query}`);
  assert.equal((await blockfrost("")).body.length, 100);
  assert.equal((await blockfrost("page=11")).body.length, 51);
  assert.equal((await blockfrost("count=1&order=desc")).body[0].output_index, 209);
  assert.equal((await blockfrost("count=101")).status, 400);

  const koios = (query) => request(`${devnet.koiosUrl}/address_utxos?${query}`, { _addresses: [actor.address] });
  assert.equal((await koios("limit=2000")).body.length, 1000);
  assert.equal((await koios("offset=1000")).headers.get("content-range"), "1000-1050/*");
  const { body } = await koios("order=tx_index.desc,block_height.asc&limit=2&select=tx_index,block_height");
  assert.deepEqual(body, [
    { tx_index: 209, block_height: 3 },
    { tx_index: 209, block_height: 4 },
  ]);
});

test("Koios hides tokens unless asked for the extended form", async (t) => {
  const { devnet, actor } = await setUp(t);
  const txId = devnet.fund(actor.address, { [UNIT]: 2n ** 64n - 1n }, { inlineDatum: "d87a9f4101ff" });
  const row = async (_extended) =>
    (await request(`${devnet.koiosUrl}/utxo_info`, { _utxo_refs: [`${txId}#0`], _extended })).body[0];
  const [plain, extended] = [await row(false), await row(true)];
  assert.deepEqual([plain.asset_list, plain.inline_datum], [null, null]);
  assert.equal(extended.asset_list[0].quantity, "18446744073709551615");
  assert.deepEqual(extended.inline_datum, {
    bytes: "d87a9f4101ff",
    value: { constructor: 1, fields: [{ bytes: "01" }] },
  });
});

test("Koios limits a body to under 5,120 bytes, with or without a token", async (t) => {
  const { devnet } = await setUp(t);
  const status = async (count, headers) =>
    (await request(`${devnet.koiosUrl}/tx_status`, { _tx_hashes: Array(count).fill("0".repeat(64)) }, headers)).status;
  const token = { authorization: "Bearer any" };
  assert.deepEqual(
    [await status(76), await status(77), await status(76, token), await status(77, token)],
    [200, 413, 200, 413],
  );
  assert.equal((await request(`${devnet.koiosUrl}/submittx`, Buffer.alloc(5120))).status, 400);
  const strict = await setUp(t, { limitKoiosSubmit: true });
  assert.equal((await request(`${strict.devnet.koiosUrl}/submittx`, Buffer.alloc(5120))).status, 413);
});

test("submitting gives 200 at Blockfrost, 202 at Koios, and 400 with the reason", async (t) => {
  const { devnet, actor } = await setUp(t);
  for (const [url, accepted] of [
    [`${devnet.blockfrostUrl}/tx/submit`, 200],
    [`${devnet.koiosUrl}/submittx`, 202],
  ]) {
    const { cbor, txId } = actor.tx();
    const { status, body } = await request(url, fromHex(cbor));
    assert.deepEqual([status, body], [accepted, txId]);
    const again = await request(url, fromHex(cbor));
    assert.equal(again.status, 400);
    assert.match(again.body.message, /BadInputsUTxO/);
  }
});

test("evaluation gives a script's budget, or its failure", async (t) => {
  const { devnet, actor } = await setUp(t);
  const evaluate = async (script) => {
    const { cbor } = await unlockingTx(devnet, actor, script);
    return (await request(`${devnet.blockfrostUrl}/utils/txs/evaluate`, Buffer.from(cbor))).body.result;
  };
  assert.deepEqual(await evaluate(ALWAYS_SUCCEEDS), {
    EvaluationResult: { "spend:0": { memory: 500, steps: 64_100 } },
  });
  assert.deepEqual(Object.keys(await evaluate(ALWAYS_FAILS)), ["EvaluationFailure"]);
});

test("the faucet pays with a transaction that hashes to its id", async (t) => {
  const { devnet } = await setUp(t);
  const { address } = makeActor(devnet);
  const { body, headers } = await request(`${devnet.url}/faucet`, { address, lovelace: "7000000" });
  assert.equal(headers.get("access-control-allow-origin"), "*");
  const tx = CSL.FixedTransaction.from_hex((await request(`${devnet.blockfrostUrl}/txs/${body.txId}/cbor`)).body.cbor);
  assert.equal(tx.transaction_hash().to_hex(), body.txId);
  const [output] = tx.body().outputs().to_js_value();
  assert.deepEqual([output.address, output.amount.coin], [address, "7000000"]);
  for (const wrong of [{}, { address: "nonsense" }, { address, lovelace: -1 }, { address, lovelace: "9".repeat(30) }])
    assert.equal((await request(`${devnet.url}/faucet`, wrong)).status, 400);
});

test("a project id can be demanded", async (t) => {
  const { devnet } = await setUp(t, { projectId: "right" });
  const status = async (project_id) =>
    (await request(`${devnet.blockfrostUrl}/genesis`, undefined, { project_id })).status;
  assert.deepEqual([await status("wrong"), await status("right")], [403, 200]);
});
