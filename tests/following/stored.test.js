// What was stored of payments in flight opens whole, in this release and every later one.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { assertHolds } from "../support/transactions.js";
import { journalOf, payment, startHeld } from "./setting.js";

const listOf = (...transactions) =>
  transactions.map(({ cbor }) => ({ transaction: cbor, sentAtMs: Date.now(), stakeDeposit: 0, watched: [] }));

async function startWith(t, textFor) {
  const started = await startHeld(t, "koios");
  const { account, network } = (await started.wallet.screen("status")).wallet;
  const [tx, key] = [payment(started.coin), `submitted:${network}:${account}`];
  started.wallet.storage.local.set(key, textFor(tx));
  started.wallet.restartBackground();
  return { ...started, tx, key };
}

// The files in stored/ were written by the wallet, and must never change.
for (const file of readdirSync(new URL("stored/", import.meta.url)))
  test(`${file} opens whole, with no cache and no backend`, async (t) => {
    const { records, statuses } = JSON.parse(readFileSync(new URL(`stored/${file}`, import.meta.url), "utf8"));
    const { devnet, wallet } = await startHeld(t, "koios");
    const { account, network } = (await wallet.screen("status")).wallet;
    for (const [id, text] of Object.entries(records))
      wallet.storage.local.set(`journal:${network}:${account}:${id}`, text);
    devnet.setConditions({ down: true });
    wallet.forgetChain();
    const { entries, unreadableRecords } = await wallet.screen("cachedActivity", { page: 0 });
    assert.deepEqual(
      [Object.fromEntries(entries.map(({ id, status }) => [id, status])), unreadableRecords],
      [statuses, 0],
    );
    assert.ok(entries.every(({ leaves }) => leaves[0].quantity.startsWith("10.")));
  });

test("the former list of submitted transactions becomes a journal", async (t) => {
  const { devnet, wallet, site, tx, key } = await startWith(t, (tx) => JSON.stringify(listOf(tx)));
  await assertHolds(site, [tx.change]);
  assert.deepEqual([wallet.storage.local.has(key), journalOf(wallet).length], [false, 1]);
  wallet.clock.advance(130_000);
  await site.call("getBalance");
  assert.deepEqual(devnet.mempool(), [tx.id]);
});

test("a member of it that cannot be read is kept, and costs the others nothing", async (t) => {
  const textFor = (tx) => JSON.stringify([{ transaction: "00" }, ...listOf(tx)]);
  const { wallet, site, tx, key } = await startWith(t, textFor);
  await assertHolds(site, [tx.change]);
  assert.ok(wallet.storage.local.has(key));
  assert.equal((await wallet.screen("activity", { page: 0 })).unreadableRecords, 1);
});

test("a record that is damaged, or of a later format, is kept and reported", async (t) => {
  const { wallet, site, coin } = await startHeld(t, "koios");
  const tx = payment(coin);
  await site.call("submitTx", tx.cbor);
  const [key] = journalOf(wallet);
  const later = JSON.stringify({ ...JSON.parse(wallet.storage.local.get(key)), format: 2 });
  const others = { [`${key.slice(0, -1)}x`]: later, [`${key.slice(0, -1)}y`]: "{" };
  for (const [other, text] of Object.entries(others)) wallet.storage.local.set(other, text);
  wallet.restartBackground();
  await assertHolds(site, [tx.change]);
  assert.equal((await wallet.screen("activity", { page: 0 })).unreadableRecords, 2);
  for (const [other, text] of Object.entries(others)) assert.equal(wallet.storage.local.get(other), text);
});
