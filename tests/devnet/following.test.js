// The routes and controls with which a wallet follows an account.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { dataPath, skipWithoutData as skip } from "../support/data.js";
import { ADA, makeActor, setUp } from "./actor.js";
import { request } from "./client.js";

async function start(t, options) {
  const { devnet, ...rest } = await setUp(t, options);
  const blockfrost = async (path) => (await request(devnet.blockfrostUrl + path)).body;
  const koios = async (path, body) => (await request(devnet.koiosUrl + path, body)).body;
  return { devnet, blockfrost, koios, ...rest };
}

const column = (rows, name) => rows.map((row) => row[name]);
const recorded = (name) => JSON.parse(readFileSync(dataPath("replies", "koios", `preprod-${name}.json`), "utf8"));

test("blocks are paged forwards and backwards, and one that was rolled back is a 404", async (t) => {
  const { devnet, blockfrost, koios } = await start(t);
  for (let count = 0; count < 5; count++) devnet.mintBlock();
  const heights = async (path) => column(await blockfrost(path), "height");
  const { hash, height } = devnet.tip();
  assert.deepEqual(await heights(`/blocks/${hash}/next`), []);
  assert.deepEqual(await heights("/blocks/2/next?count=2&page=2"), [5, 6]);
  assert.deepEqual(await heights(`/blocks/${hash}/previous?count=3&page=2`), [1, 2, 3]);
  assert.deepEqual(await heights(`/blocks/${hash}/previous?count=3&page=4`), []);
  assert.deepEqual(column(await koios(`/blocks?block_height=eq.${height}`), "hash"), [hash]);
  assert.deepEqual(column(await koios("/blocks?block_height=gt.4&limit=2"), "block_height"), [7, 6]);
  devnet.rollBack(2);
  assert.equal(devnet.tip().height, height + 1);
  assert.equal((await blockfrost(`/blocks/${hash}/next`)).status_code, 404);
  assert.equal((await blockfrost("/blocks/nonsense/next")).status_code, 400);
  assert.notEqual((await koios(`/blocks?block_height=eq.${height}`))[0].hash, hash);
  assert.deepEqual(await koios("/blocks?block_height=eq.99"), []);
});

test("a block names its payers and payees in order, but not those of a failed script", async (t) => {
  const { devnet, actor, blockfrost } = await start(t);
  const [payee, loser] = [makeActor(devnet), makeActor(devnet)];
  const pledged = { txId: devnet.fund(loser.address, { lovelace: 5n * ADA }), index: 0 };
  devnet.holdBlocks();
  const outputs = [[Buffer.from(CSL.Address.from_bech32(payee.address).to_bytes()), 999n * ADA]];
  const paid = devnet.submit(actor.tx({ fee: ADA, fields: { 1: outputs } }).cbor);
  const failed = devnet.failScript({ collateral: [pledged], outputs: [{ address: payee.address, assets: {} }] });
  devnet.mintBlock();
  const block = `/blocks/${devnet.tip().hash}`;
  const rows = [actor.address, payee.address].sort().map((address) => ({ address, transactions: [{ tx_hash: paid }] }));
  assert.deepEqual(await blockfrost(`${block}/addresses`), rows);
  assert.deepEqual(await blockfrost(`${block}/addresses?count=1&page=2`), rows.slice(1));
  assert.deepEqual(await blockfrost(`${block}/txs?order=desc`), [failed, paid]);
  assert.deepEqual(column(await blockfrost(`/addresses/${loser.address}/transactions`), "tx_hash"), [
    pledged.txId,
    failed,
  ]);
  assert.deepEqual(
    [devnet.balance(loser.address), devnet.balance(payee.address)],
    [{ lovelace: 4n * ADA }, { lovelace: 999n * ADA }],
  );
  assert.equal(devnet.utxos(loser.address)[0].index, 1);
  assert.equal(CSL.FixedTransaction.from_hex(devnet.txCbor(failed)).is_valid(), false);
  assert.throws(() => devnet.failScript({ collateral: [pledged] }), /BadInputsUTxO/);
});

test("history is cut by height and index, with a row for each of an account's addresses", async (t) => {
  const { devnet, actor, fundingId, blockfrost, koios } = await start(t);
  const sibling = `00${"11".repeat(28)}${actor.stake.hash.to_hex()}`;
  devnet.holdBlocks();
  const first = devnet.fund(actor.address, [{}, {}]);
  const second = devnet.fundOutputs([actor.address, sibling].map((address) => ({ address, assets: {} })));
  devnet.releaseBlocks();
  const last = devnet.fund(actor.address, {});
  const ids = async (root, query) => column(await blockfrost(`${root}/transactions?${query}`), "tx_hash");
  const [key, account] = [`/addresses/${actor.payment.hash.to_bech32("addr_vkh")}`, `/accounts/${actor.stakeAddress}`];
  assert.deepEqual(await ids(key, "from=3:1"), [second, last]);
  assert.deepEqual(await ids(key, "to=3:0&order=desc"), [first, fundingId]);
  assert.deepEqual(await ids(account, "from=3&to=3"), [first, second, second]);
  assert.equal((await blockfrost(`${key}/transactions?from=3:x`)).status_code, 400);
  const body = { _payment_credentials: [actor.payment.hash.to_hex()], _after_block_height: 3 };
  const rows = await koios("/credential_txs?block_height=lte.3&order=block_height.desc,tx_hash.asc", body);
  assert.deepEqual(column(rows, "tx_hash"), [first, second].sort());
  const bytes = await koios("/tx_cbor", { _tx_hashes: [last, second, first] });
  assert.deepEqual(column(bytes, "tx_hash"), [first, second, last]);
});

test("an epoch's end pays rewards, and withdrawals add up", async (t) => {
  const { devnet, actor, koios } = await start(t, { now: () => 1_800_000_000_000 });
  assert.throws(() => devnet.endEpoch({ [actor.stakeAddress]: ADA }), /registered/);
  devnet.setRewards(actor.stakeAddress, ADA, { drep: "drep_always_abstain" });
  devnet.endEpoch({ [actor.stakeAddress]: 2n * ADA });
  assert.equal(devnet.tip().slot, 86_400);
  const fields = { 5: actor.withdrawal(3n * ADA) };
  devnet.submit(actor.tx({ keys: [actor.payment, actor.stake], gain: 3n * ADA, fields }).cbor);
  devnet.endEpoch({ [actor.stakeAddress]: 4n * ADA });
  const totals = () =>
    koios("/account_info?select=rewards,withdrawals,rewards_available", { _stake_addresses: [actor.stakeAddress] });
  assert.deepEqual(await totals(), [{ rewards: "7000000", withdrawals: "3000000", rewards_available: "4000000" }]);
  devnet.rollBack(2);
  assert.deepEqual(await totals(), [{ rewards: "7000000", withdrawals: "0", rewards_available: "7000000" }]);
});

test("a closed proposal stays listed, and only its epochs tell", async (t) => {
  const { devnet, blockfrost, koios } = await start(t);
  const proposals = ["ratified", "dropped", "expired", undefined].map((outcome) => {
    const proposal = devnet.seedProposal();
    if (outcome) devnet.closeProposal(proposal, outcome);
    return proposal;
  });
  devnet.endEpoch();
  assert.equal((await blockfrost("/governance/proposals")).length, 4);
  const details = await Promise.all(proposals.map(({ txId }) => blockfrost(`/governance/proposals/${txId}/0`)));
  assert.deepEqual(
    details.map((row) => String([row.ratified_epoch, row.enacted_epoch, row.dropped_epoch, row.expired_epoch])),
    ["0,1,,", ",,0,", ",,1,0", ",,,"],
  );
  const open = await koios("/proposal_list?ratified_epoch=is.null&dropped_epoch=is.null&expired_epoch=is.null");
  assert.deepEqual(column(open, "proposal_tx_hash"), [proposals[3].txId]);
});

test("Koios refuses a column that does not exist, even with no rows", async (t) => {
  const { koios } = await start(t);
  for (const query of ["drep_status=eq.registered", "order=amount.desc", "select=drep_id,active"])
    assert.equal((await koios(`/drep_list?${query}`)).code, "42703");
  assert.deepEqual(await koios("/drep_list?registered=eq.true"), []);
});

test("withheld bytes are a 404 at Blockfrost and null at Koios", async (t) => {
  const { devnet, actor, blockfrost, koios } = await start(t);
  const { txId } = (await request(`${devnet.url}/faucet`, { address: actor.address, withholdBytes: true })).body;
  assert.equal((await blockfrost(`/txs/${txId}/cbor`)).status_code, 404);
  assert.deepEqual(column(await koios("/tx_cbor", { _tx_hashes: [txId] }), "cbor"), [null]);
});

test("Koios's errors and columns are those recorded", { skip }, async (t) => {
  const { devnet, fundingId, koios } = await start(t, { koiosToken: "right" });
  const outcomes = {
    "403-bad-token": ["/tip", undefined, { authorization: "Bearer wrong" }],
    "404-no-such-route": ["/nothing"],
    "413-body-too-large": ["/utxo_info", Buffer.alloc(8995)],
  };
  for (const [name, [path, ...rest]] of Object.entries(outcomes)) {
    const { status, body } = await request(devnet.koiosUrl + path, ...rest);
    assert.deepEqual({ status, body }, recorded(`error-${name}`).response);
  }
  const bad = recorded("error-400-bad-argument");
  assert.equal((await koios(bad.request.path, bad.request.body)).message, bad.response.body.message);
  devnet.seedDrep();
  const keys = ([row]) => Object.keys(row);
  assert.deepEqual(keys(await koios("/drep_list")), keys(recorded("drep-list-registered").response.body));
  assert.deepEqual(
    keys(await koios("/tx_cbor", { _tx_hashes: [fundingId] })),
    keys(recorded("tx-cbor-reference-script").response.body),
  );
});
