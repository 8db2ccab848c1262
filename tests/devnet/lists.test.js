// The lists of pools, DReps, proposals and transactions, at both services.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fromHex, tagged } from "../../devnet/ledger/cbor.ts";
import { ADA, makeActor, setUp } from "./actor.js";
import { request } from "./client.js";

const ANCHOR = ["https://example.com/a.json", Buffer.alloc(32)];

async function setUpLists(t) {
  const { devnet, actor } = await setUp(t);
  const reader = (base) => async (path, body) => (await request(base + path, body)).body;
  return { devnet, actor, blockfrost: reader(devnet.blockfrostUrl), koios: reader(devnet.koiosUrl) };
}

test("seeded pools are listed with their terms and stake", async (t) => {
  const { devnet, actor, blockfrost, koios } = await setUpLists(t);
  const pool = devnet.seedPool({ ticker: "B", name: "Bee", margin: 0.025, cost: 340n * ADA, pledge: ADA }).id;
  devnet.seedPool();
  devnet.seedPool({ ticker: "A" });
  devnet.setRewards(actor.stakeAddress, ADA, { pool });
  const [row, unnamed] = await blockfrost("/pools/extended?count=2");
  assert.deepEqual([row.pool_id, row.metadata.ticker, row.metadata.name, unnamed.metadata], [pool, "B", "Bee", null]);
  assert.deepEqual(
    [row.margin_cost, row.fixed_cost, row.declared_pledge, row.live_stake],
    [0.025, "340000000", "1000000", "1001000000"],
  );
  const tickers = async (query) => (await koios(`/pool_list?select=ticker&${query}`)).map(({ ticker }) => ticker);
  assert.deepEqual(await tickers("order=ticker.asc"), ["A", "B", null]);
  assert.deepEqual(await tickers("order=ticker.desc"), [null, "B", "A"]);
  assert.deepEqual(await tickers("order=ticker.desc.nullslast"), ["B", "A", null]);
  assert.deepEqual([await tickers("ticker=neq.A"), await tickers("ticker=is.null")], [["B"], [null]]);
  assert.throws(() => devnet.seedPool({ margin: 2 }), /margin/);
});

test("a pool pays one deposit, and is listed as it updates and retires", async (t) => {
  const { devnet, actor, koios } = await setUpLists(t);
  const [, hash] = actor.stake.credential;
  const [[account]] = actor.withdrawal(0n);
  const relays = [[0, 3001, Buffer.of(192, 0, 2, 1), null]];
  const terms = (pledge) => [
    3,
    hash,
    Buffer.alloc(32),
    pledge,
    340n * ADA,
    tagged(30, [1, 50]),
    account,
    [hash],
    relays,
    ANCHOR,
  ];
  const send = (certificate, gain, keys = [actor.payment, actor.stake]) =>
    devnet.submit(actor.tx({ keys, gain, fields: { 4: [certificate] } }).cbor);
  devnet.fund(actor.address, { lovelace: 1000n * ADA });
  assert.throws(() => send(terms(1), 0n), /not conserved/i);
  send(terms(1), -500n * ADA);
  assert.throws(() => send(terms(2), -500n * ADA), /not conserved/i);
  assert.throws(() => send(terms(2), 0n, [actor.payment]), /missing.*key/i);
  send(terms(2), 0n);
  assert.deepEqual(await koios("/pool_list?pool_status=eq.registered&select=pledge,margin,owners,relays,meta_url"), [
    {
      pledge: "2",
      margin: 0.02,
      owners: [actor.stakeAddress],
      relays: [{ dns: null, srv: null, ipv4: "192.0.2.1", ipv6: null, port: 3001 }],
      meta_url: ANCHOR[0],
    },
  ]);
  send([4, hash, devnet.slot() + 18], 0n);
  assert.deepEqual(await koios("/pool_list?select=pool_status"), [{ pool_status: "retiring" }]);
});

test("DReps are ordered by their stake, and a retired one stays on record", async (t) => {
  const { devnet, actor, blockfrost, koios } = await setUpLists(t);
  const [big, small] = [devnet.seedDrep().id, devnet.seedDrep(undefined, "script").id];
  devnet.setRewards(makeActor(devnet).stakeAddress, 10n, { drep: big });
  devnet.setRewards(makeActor(devnet).stakeAddress, 9n, { drep: small });
  const send = (certificate, gain) =>
    devnet.submit(actor.tx({ keys: [actor.payment, actor.drep], gain, fields: { 4: [certificate] } }).cbor);
  const register = () => send([16, actor.drep.credential, 500n * ADA, ANCHOR], -500n * ADA);
  const retire = () => send([17, actor.drep.credential, 500n * ADA], 500n * ADA);
  register();
  const own = devnet.dreps()[2];
  const ids = (rows) => rows.map(({ drep_id }) => drep_id);
  assert.deepEqual(ids(await blockfrost("/governance/dreps?order_by=amount")), [own, small, big]);
  assert.deepEqual(ids(await blockfrost("/governance/dreps?order_by=amount&order=desc&count=1&page=2")), [small]);
  assert.deepEqual(await koios("/drep_info?select=amount,meta_url", { _drep_ids: [big, own] }), [
    { amount: "10", meta_url: null },
    { amount: "0", meta_url: ANCHOR[0] },
  ]);

  retire();
  assert.throws(retire, /DRepNotRegistered/);
  assert.deepEqual(ids(await blockfrost("/governance/dreps?retired=false")), [big, small]);
  assert.deepEqual(ids(await koios("/drep_list?registered=eq.true")), [big, small]);
  for (const id of [own, actor.drep.hash.to_bech32("drep"), actor.drep.hash.to_hex()])
    assert.equal((await blockfrost(`/governance/dreps/${id}`)).retired, true);
  register();
  assert.deepEqual(await blockfrost("/governance/dreps?retired=true"), []);
  for (const [tail, status] of [
    ["/nonsense", 400],
    ["?retired=maybe", 400],
    [`/${"00".repeat(28)}`, 404],
  ])
    assert.equal((await blockfrost(`/governance/dreps${tail}`)).status_code, status);
});

test("seeded and submitted proposals are listed", async (t) => {
  const { devnet, actor, blockfrost, koios } = await setUpLists(t);
  // CIP-129's example.
  devnet.seedProposal("00".repeat(32), 17);
  const id = "gov_action1qqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqpzklpgpf";
  devnet.advanceTime(10);
  devnet.setRewards(actor.stakeAddress, 0n);
  devnet.fund(actor.address, { lovelace: 200_000n * ADA });
  const [[account]] = actor.withdrawal(0n);
  const fields = { 20: [[100_000n * ADA, account, [3, [fromHex("00".repeat(32)), 17]], ANCHOR]] };
  const txId = devnet.submit(actor.tx({ from: devnet.utxos(actor.address)[1], gain: -100_000n * ADA, fields }).cbor);
  const [seeded, submitted] = await blockfrost("/governance/proposals");
  assert.deepEqual(seeded, { id, tx_hash: "00".repeat(32), cert_index: 17, governance_type: "info_action" });
  assert.deepEqual([submitted.tx_hash, submitted.governance_type], [txId, "no_confidence"]);
  assert.deepEqual(
    await koios("/proposal_list?order=block_time.desc&select=proposal_type,previous_gov_action_proposal_id"),
    [
      { proposal_type: "NoConfidence", previous_gov_action_proposal_id: id },
      { proposal_type: "InfoAction", previous_gov_action_proposal_id: null },
    ],
  );
});

test("a credential's history comes newest first, page by page", async (t) => {
  const { devnet, actor, blockfrost, koios } = await setUpLists(t);
  const newest = [1, 2, 3].map(() => devnet.submit(actor.tx().cbor)).reverse();
  const hashes = (rows) => rows.map(({ tx_hash }) => tx_hash);
  const path = `/addresses/${actor.payment.hash.to_bech32("addr_vkh")}/transactions?order=desc`;
  assert.deepEqual(hashes(await blockfrost(`${path}&count=3`)), newest);
  assert.deepEqual(hashes(await blockfrost(`${path}&count=1&page=2`)), [newest[1]]);
  const body = { _payment_credentials: [actor.payment.hash.to_hex()] };
  assert.deepEqual(
    hashes(await koios("/credential_txs?order=block_height.desc&limit=2&offset=1", body)),
    newest.slice(1),
  );
});
