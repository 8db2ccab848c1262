import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { KIND, UNKIND } from "../../devnet/index.ts";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { ADA, setUp } from "./actor.js";
import { request } from "./client.js";

const NOON = Date.UTC(2030, 0, 1, 12);
const TOKEN = { authorization: "Bearer any" };

/** On a clock that moves only when the test says so, and with no socket. */
async function start(t, conditions, options) {
  const clock = { now: NOON };
  const { devnet, ...rest } = await setUp(t, { now: () => clock.now, conditions, ...options });
  const call = (url, body, headers) => request(url, body, headers, devnet.fetch);
  const koios = (path = "/tip", ...more) => call(devnet.koiosUrl + path, ...more);
  const blockfrost = (path = "/blocks/latest", ...more) => call(devnet.blockfrostUrl + path, ...more);
  return { devnet, clock, koios, blockfrost, ...rest };
}

async function repeat(count, work) {
  const results = [];
  while (results.length < count) results.push(await work());
  return results;
}

/** How many of the replies had each status. */
async function tally(count, call) {
  const counts = {};
  for (const { status } of await repeat(count, call)) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}

test("a quota runs out, and comes back at midnight UTC", async (t) => {
  const { devnet, clock, koios, blockfrost } = await start(t, { quotas: { koiosWithToken: 3, blockfrost: 2 } });
  assert.deepEqual(await tally(5001, koios), { 200: 5000, 429: 1 });
  assert.equal((await koios()).body, "Exceeded Tier Limit");
  assert.deepEqual(await tally(4, () => koios("/tip", undefined, TOKEN)), { 200: 3, 429: 1 });
  assert.deepEqual(await tally(3, blockfrost), { 200: 2, 402: 1 });
  clock.now = Date.UTC(2030, 0, 2) - 1;
  assert.deepEqual([devnet.quotaUsed("koios"), devnet.quotaUsed("blockfrost")], [5003, 2]);
  clock.now++;
  assert.deepEqual([(await koios()).status, (await blockfrost()).status, devnet.quotaUsed("koios")], [200, 200, 1]);
});

test("Koios shuts out for a minute whoever passes 100 requests in ten seconds", async (t) => {
  const { clock, koios } = await start(t, { rateLimits: true });
  assert.deepEqual(await tally(100, koios), { 200: 100 });
  clock.now += 10_000;
  assert.deepEqual(await tally(101, koios), { 200: 100, 429: 1 });
  clock.now += 59_999;
  const { status, headers } = await koios();
  assert.deepEqual([status, headers.has("retry-after")], [429, false]);
  clock.now++;
  assert.equal((await koios()).status, 200);
});

test("Blockfrost allows a burst and then ten a second, and bans hard retries", async (t) => {
  const { clock, blockfrost } = await start(t, { rateLimits: true });
  assert.deepEqual(await tally(501, blockfrost), { 200: 500, 429: 1 });
  clock.now += 1000;
  assert.deepEqual(await tally(30, blockfrost), { 200: 10, 429: 19, 418: 1 });
  clock.now += 599_999;
  assert.equal((await blockfrost()).status, 418);
  clock.now++;
  assert.equal((await blockfrost()).status, 200);
});

test("each reply is wholly from one server, and submissions reach the one mempool", async (t) => {
  const { devnet, actor, fundingId, koios, blockfrost } = await start(t);
  for (let count = 0; count < 5; count++) devnet.mintBlock();
  devnet.setConditions({ lag: [2] });
  const { cbor, txId } = actor.tx();
  assert.equal((await blockfrost("/tx/submit", fromHex(cbor))).body, txId);
  devnet.setConditions({ lag: [0, 2, 50] });
  const heights = () => repeat(3, async () => (await koios()).body[0].block_no);
  const held = () => repeat(3, async () => (await blockfrost(`/addresses/${actor.address}/utxos`)).body[0]?.tx_hash);
  assert.deepEqual(
    [await heights(), await held()],
    [
      [8, 6, 1],
      [txId, fundingId, undefined],
    ],
  );
  devnet.mintBlock();
  devnet.mintBlock();
  assert.deepEqual(await held(), [txId, txId, undefined]);
  devnet.rollBack(1);
  assert.deepEqual(
    [await heights(), await held()],
    [
      [11, 9, 1],
      [txId, txId, undefined],
    ],
  );
  devnet.rollBack(4);
  assert.deepEqual(
    [await heights(), await held()],
    [
      [12, 10, 1],
      [fundingId, fundingId, undefined],
    ],
  );
});

test("a seed repeats the choice of servers", async (t) => {
  const { devnet, koios } = await start(t);
  const run = (seed) => {
    devnet.setConditions({ lag: [0, 1], pick: "random", seed });
    return repeat(30, async () => (await koios()).body[0].block_no);
  };
  const first = await run(7);
  assert.deepEqual(new Set(first), new Set([1, 2]));
  assert.deepEqual(await run(7), first);
  assert.notDeepEqual(await run(8), first);
});

test("a busy block is as full as one of mainnet's, and its transactions hash to their ids", async (t) => {
  const { devnet, actor, fundingId, koios, blockfrost } = await start(t, { busy: true });
  const { body: block } = await blockfrost();
  assert.ok(block.size > 80_000 && block.size <= 90_112);
  const pages = await Promise.all(
    [1, 2, 3, 4, 5].map((page) => blockfrost(`/blocks/${block.hash}/addresses?page=${page}`)),
  );
  const rows = pages.flatMap(({ body }) => body);
  const addresses = rows.map(({ address }) => address);
  assert.ok(addresses.length > 250 && addresses.includes(actor.address));
  assert.deepEqual(addresses, [...new Set(addresses)].sort());
  const { body: ids } = await blockfrost(`/blocks/${block.hash}/txs`);
  assert.equal(ids.length, block.tx_count);
  assert.equal((await blockfrost(`/txs/${fundingId}`)).body.index, ids.indexOf(fundingId));
  devnet.mintBlock();
  await blockfrost("/blocks/latest/txs");
  const { body: found } = await koios("/tx_cbor", { _tx_hashes: ids });
  const transactions = found.map(({ cbor }) => CSL.FixedTransaction.from_hex(cbor));
  assert.deepEqual(
    transactions.map((tx) => tx.transaction_hash().to_hex()),
    ids,
  );
  const [{ address }] = transactions[0].body().outputs().to_js_value();
  assert.deepEqual(rows.find((row) => row.address === address).transactions[0], { tx_hash: ids[0] });
  devnet.rollBack(2);
  assert.equal((await blockfrost(`/txs/${ids[0]}`)).status, 404);
});

test("a dropped transaction is accepted and lost, and can be sent again", async (t) => {
  const { devnet, actor, koios } = await start(t, { dropNext: 1 });
  const { cbor, txId } = actor.tx();
  assert.equal((await koios("/submittx", fromHex(actor.tx({ keys: [] }).cbor))).status, 400);
  assert.equal((await koios("/submittx", fromHex(cbor))).body, txId);
  assert.deepEqual([devnet.isOnChain(txId), devnet.mempool()], [false, []]);
  assert.equal(devnet.isOnChain(devnet.submit(cbor)), true);
  const run = () => {
    devnet.setConditions({ dropShare: 0.5, seed: 1 });
    return repeat(8, () => devnet.isOnChain(devnet.submit(actor.tx().cbor)));
  };
  const arrived = await run();
  assert.deepEqual(new Set(arrived), new Set([true, false]));
  assert.deepEqual(await run(), arrived);
});

test("an outage cuts connections, and does no work", async (t) => {
  const { devnet, actor, koios } = await start(t, { ...UNKIND, down: true });
  const bytes = fromHex(actor.tx().cbor);
  await assert.rejects(request(`${devnet.koiosUrl}/submittx`, bytes), /fetch failed/);
  await assert.rejects(koios("/submittx", bytes), /fetch failed/);
  assert.deepEqual([devnet.balance(actor.address), devnet.quotaUsed("koios")], [{ lovelace: 1000n * ADA }, 0]);
  devnet.setConditions(KIND);
  assert.equal((await koios("/submittx", bytes)).status, 202);
});

test("a delay is real over a socket, and left to `wait` in process", async (t) => {
  const waits = [];
  const { devnet, koios } = await start(t, { delay: 3_600_000 }, { wait: (ms) => waits.push(ms), logRequests: false });
  await koios();
  assert.deepEqual([waits, devnet.requests], [[1_800_000, 1_800_000], []]);
  devnet.setConditions({ delay: 100 });
  const before = performance.now();
  await request(`${devnet.koiosUrl}/tip`);
  assert.ok(performance.now() - before >= 90);
});

test("a request in process meets interceptors, mishaps and its signal", async (t) => {
  const { devnet, koios } = await start(t);
  const url = `${devnet.koiosUrl}/tip`;
  let mishap;
  devnet.intercept((_, proceed) => ({ ...proceed(), mishap }));
  assert.deepEqual((await koios()).body, (await request(url)).body);
  mishap = "lost";
  await assert.rejects(koios(), /fetch failed/);
  mishap = "cut";
  await assert.rejects(koios(), /terminated/);
  mishap = "stalled";
  const reading = new AbortController();
  const response = await devnet.fetch(url, { signal: reading.signal });
  reading.abort();
  await assert.rejects(response.text(), { name: "AbortError" });
  const waiting = new AbortController();
  devnet.intercept(() => new Promise(() => waiting.abort()));
  await assert.rejects(devnet.fetch(url, { signal: waiting.signal }), { name: "AbortError" });
  const other = await start(t);
  await assert.rejects(devnet.fetch(other.devnet.url), /is not this server/);
});

test("conditions that make no sense are refused", async (t) => {
  const { devnet } = await start(t);
  for (const wrong of [
    { lagg: [1] },
    { lag: [-1] },
    { dropShare: 2 },
    { delay: -1 },
    { pick: "best" },
    { quotas: { koios: 0.5 } },
  ])
    assert.throws(() => devnet.setConditions(wrong), new RegExp(Object.keys(wrong)[0], "i"));
});
