// The Blockfrost routes as servers of one's own answer them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fromHex, hashHex } from "../../devnet/ledger/cbor.ts";
import { skipWithoutDolos, startDolos } from "../support/dolos.js";
import { ADA, makeActor, setUp } from "./actor.js";
import { request } from "./client.js";

const NO_HASH = "ab".repeat(32);
const keyOf = ({ payment }) => payment.hash.to_bech32("addr_vkh");
const outcome = ({ status, body }) => [status, body];

test("ryo takes no transactions, which go to cardano-submit-api", async (t) => {
  const { devnet, actor } = await setUp(t, { server: "ryo", conditions: { quotas: { blockfrost: 0 } } });
  const { cbor, txId } = actor.tx();
  for (const path of ["/tx/submit", "/utils/txs/evaluate"]) {
    const { status, body } = await request(devnet.blockfrostUrl + path, fromHex(cbor));
    assert.deepEqual([status, body.message], [400, "Invalid path."]);
  }
  assert.deepEqual(outcome(await request(devnet.submitUrl, fromHex(cbor))), [202, txId]);
  const again = await request(devnet.submitUrl, fromHex(cbor));
  assert.deepEqual([again.status, again.body.tag], [400, "TxSubmitFail"]);
  assert.equal((await request(`${devnet.blockfrostUrl}/txs/${txId}`)).status, 200);
});

test("Yaci Store's Blockfrost routes know whole addresses, registered accounts and no bytes", async (t) => {
  const { devnet, actor, fundingId } = await setUp(t, { server: "yaci" });
  const call = (path, body) => request(devnet.blockfrostUrl + path, body);
  const stranger = makeActor(devnet);
  for (const path of [
    "/genesis",
    "/pools/extended",
    "/governance/dreps",
    "/blocks/nonsense",
    `/accounts/${actor.stakeAddress}`,
    `/txs/${fundingId}/cbor`,
  ])
    assert.equal((await call(path)).status, 404, path);
  for (const root of [
    `/addresses/${stranger.address}`,
    `/addresses/${keyOf(actor)}`,
    `/accounts/${stranger.stakeAddress}`,
  ])
    for (const list of ["/utxos", "/transactions"]) assert.deepEqual(outcome(await call(root + list)), [200, []]);
  for (const root of [`/addresses/${actor.address}`, `/accounts/${actor.stakeAddress}`])
    for (const list of ["/utxos", "/transactions"]) assert.equal((await call(root + list)).body[0].tx_hash, fundingId);
  const { cbor, txId } = actor.tx({ gain: -2n * ADA, fields: { 4: [[0, actor.stake.credential]] } });
  const { status, body, headers } = await call("/tx/submit", fromHex(cbor));
  assert.deepEqual([status, body, headers.get("content-type")], [200, txId, "text/plain"]);
  const account = `/accounts/${actor.stakeAddress}`;
  assert.equal((await call(account)).body.registered, true);
  assert.equal("deposit" in (await call(`${account}/registrations`)).body[0], false);
  assert.equal((await call(`${account}/transactions?from=3:9`)).body.length, 1);
  assert.equal((await call(`/addresses/${actor.address}/transactions?from=3:9`)).body.length, 0);
});

test("Yaci Store's own routes find outputs by key, ten at a time, and keep only a body", async (t) => {
  const { devnet, actor, fundingId } = await setUp(t, { server: "yaci", yaciSavesCbor: true });
  const get = async (path) => (await request(devnet.yaciUrl + path)).body;
  const { cbor, txId } = actor.tx();
  assert.deepEqual(outcome(await request(`${devnet.yaciUrl}/tx/submit`, fromHex(cbor))), [202, txId]);
  devnet.fund(actor.address, Array(10).fill({ lovelace: ADA }));
  for (const name of [actor.address, keyOf(actor), actor.stakeAddress]) {
    assert.equal((await get(`/addresses/${name}/utxos`)).length, 10);
    assert.deepEqual(
      (await get(`/addresses/${name}/utxos?page=2`)).map((row) => [row.tx_hash, row.block_number]),
      [[txId, 3]],
    );
  }
  assert.deepEqual(await get(`/addresses/${keyOf(actor)}/transactions`), []);
  assert.equal((await get(`/addresses/${actor.address}/transactions`)).at(-1).tx_hash, fundingId);
  assert.equal((await get(`/accounts/${actor.stakeAddress}`)).controlled_amount, 1_009_600_000);
  assert.deepEqual([(await get("/blocks/latest")).number, await get(`/blocks/${NO_HASH}`)], [4, ""]);
  assert.equal((await get("/epochs/latest/parameters")).drep_deposit, 500_000_000);
  const { body } = await request(`${devnet.blockfrostUrl}/txs/${txId}/cbor`);
  assert.equal(hashHex(fromHex(body.cbor), 32), txId);
  assert.deepEqual(await get(`/txs/${txId}/cbor/hex`), { cborHex: body.cbor });
});

test("Dolos and Yaci Store name the parties to a failed script", async (t) => {
  for (const server of ["dolos", "yaci"]) {
    const { devnet, actor } = await setUp(t, { server });
    const tx_hash = devnet.failScript({ collateral: devnet.utxos(actor.address) });
    const { body } = await request(`${devnet.blockfrostUrl}/blocks/${devnet.tip().hash}/addresses`);
    assert.deepEqual(body, [{ address: actor.address, transactions: [{ tx_hash }] }]);
  }
});

/** The status of each reply, and the form of its body. The actor has 1,000 ADA from `fundingId`. */
async function habitsOf(url, actor, fundingId) {
  const stranger = makeActor();
  const { block, block_height } = (await request(`${url}/txs/${fundingId}`)).body;
  const under = (roots, tails) => roots.flatMap((root) => tails.map((tail) => root + tail));
  const paths = [
    ...under(
      [block, block_height, NO_HASH, 0, 99_999].map((id) => `/blocks/${id}`),
      ["/addresses", "/txs"],
    ),
    ...under(
      [NO_HASH, 0, 99_999].map((id) => `/blocks/${id}`),
      ["", "/next"],
    ),
    ...under(
      [actor, stranger].map((each) => `/accounts/${each.stakeAddress}`),
      ["", "/utxos", "/addresses", "/registrations", "/transactions", "/transactions?from=99999", "/addresses?page=31"],
    ),
    ...under(
      [actor, stranger].map((each) => `/addresses/${keyOf(each)}/`),
      ["utxos", ...under(["transactions"], ["", "?from=0", "?from=1", "?to=99999", "?page=30", "?page=31"])],
    ),
    ...under([`/txs/${NO_HASH}`], ["", "/cbor", "/utxos"]),
    ...under(["/governance/"], ["dreps", "proposals"]),
    ...["/genesis", "/nothing", `/assets/${NO_HASH}`, `/scripts/${NO_HASH.slice(8)}`],
  ];
  const formOf = (body) =>
    typeof body === "string"
      ? body.length
      : Object.keys(body[0] ?? body)
          .sort()
          .join();
  const habits = [];
  const note = (name, { status, body }) =>
    habits.push(
      `${name.replace(/\w{40,}|(?<=blocks\/)\d\b/, "_")} ${status} ${Array.isArray(body) && typeof body[0] === "string" ? "ids" : formOf(body)}`,
    );
  for (const path of paths) note(path, await request(url + path));
  const bytes = fromHex(actor.tx({ from: { txId: fundingId, index: 0, assets: { lovelace: 1000n * ADA } } }).cbor);
  for (const path of ["/utils/txs/evaluate", "/tx/submit", "/tx/submit"]) note(path, await request(url + path, bytes));
  return habits;
}

test("the stand-in for Dolos gives bare ids, empty errors and no block past its tip", async (t) => {
  const { devnet, actor, fundingId } = await setUp(t, { server: "dolos" });
  const habits = await habitsOf(devnet.blockfrostUrl, actor, fundingId);
  for (const habit of [
    "/tx/submit 200 64",
    "/tx/submit 400 0",
    "/txs/_/cbor 404 0",
    "/addresses/_/transactions?from=0 400 0",
    "/blocks/99999/next 400 error,message,status_code",
  ])
    assert.ok(habits.includes(habit), habit);
});

test("the stand-in for Dolos answers as the real one does", { skip: skipWithoutDolos }, async (t) => {
  const { devnet, actor, fundingId } = await setUp(t, { server: "dolos" });
  const dolos = await startDolos();
  t.after(() => dolos.close());
  const real = await habitsOf(dolos.url, actor, await dolos.fund(actor.address, 1000n * ADA));
  assert.deepEqual(await habitsOf(devnet.blockfrostUrl, actor, fundingId), real);
});

test(
  "the real Dolos takes a chain of payments from an output that has no transaction",
  { skip: skipWithoutDolos },
  async (t) => {
    const actor = makeActor();
    await assert.rejects(startDolos({ firstOutputs: [{ address: actor.address, lovelace: ADA }] }), /stake key/);
    const address = `60${actor.payment.hash.to_hex()}`;
    const dolos = await startDolos({ firstOutputs: [{ address, lovelace: 50n * ADA }] });
    t.after(() => dolos.close());
    assert.deepEqual(await dolos.balance(address), { lovelace: 50n * ADA });
    let from = { ...dolos.firstOutputs[0], assets: { lovelace: 50n * ADA } };
    assert.equal((await request(`${dolos.url}/txs/${from.txId}/cbor`)).status, 404);
    for (let count = 0; count < 3; count++) {
      const { cbor, txId, change } = actor.tx({ from, fee: ADA });
      assert.deepEqual(outcome(await request(`${dolos.url}/tx/submit`, fromHex(cbor))), [200, txId]);
      from = change;
    }
    await dolos.nextBlock();
    await dolos.nextBlock();
    assert.deepEqual(await dolos.balance(actor.address), { lovelace: 47n * ADA });
  },
);
