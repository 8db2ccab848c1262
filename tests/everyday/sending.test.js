import assert from "node:assert/strict";
import { test } from "node:test";
import { SERVICES, startWallet } from "../support/headless.js";
import { exportCsv } from "./activity.js";
import { ADA, carryOut, OTHER, OWN, sending, startFunded, to, unitOf } from "./wallet.js";

const GOLD = unitOf("gold");

for (const service of SERVICES) {
  test(`a token goes to a handle's holder, and shows in the activity, on ${service}`, async (t) => {
    const { devnet, wallet } = await startFunded(t, { service });
    devnet.fund(OWN, { [GOLD]: 5000n });
    devnet.describeToken(GOLD, { name: "Gold", ticker: "GLD", decimals: 2 });
    devnet.giveHandle("shop", OTHER);
    await wallet.screen("home");
    const [{ ticker, quantity, decimals }] = await wallet.screen("describeTokens", { units: [GOLD] });
    assert.deepEqual([ticker, Number(quantity), decimals], ["GLD", 50, 2]);

    const { address } = await wallet.screen("readPayee", { text: "$Shop" });
    await assert.rejects(wallet.screen("readPayee", { text: "$nobody" }), { message: /No one holds/ });
    const [id] = await carryOut(
      wallet,
      sending([to(address, "7", [{ unit: GOLD, quantity: "12,5", decimals }])], "Rent"),
    );
    assert.equal(devnet.balance(OTHER)[GOLD], 1250n);

    const { entries } = await wallet.screen("activity", { page: 0 });
    assert.equal(entries.length, 3);
    const [{ status, note, recipients, leaves, ...latest }] = entries;
    assert.deepEqual([latest.id, status, note, recipients], [id, "confirmed", "Rent", [OTHER]]);
    assert.equal(Number(leaves[1].quantity), 12.5);
  });

  test(`activity is paged with no gap or repeat, on ${service}`, async (t) => {
    const { devnet, wallet } = await startWallet(t, { service });
    const ids = Array.from({ length: 23 }, () => devnet.fund(OWN, { lovelace: 2n * ADA }));
    const pages = [await wallet.screen("activity", { page: 0 }), await wallet.screen("activity", { page: 1 })];
    assert.deepEqual(
      pages.map(({ hasMore }) => hasMore),
      [true, false],
    );
    assert.deepEqual(
      pages.flatMap(({ entries }) => entries.map(({ id }) => id)),
      ids.toReversed(),
    );
  });
}

test("the most leaves nothing, or only what the tokens need", async (t) => {
  const { devnet, wallet } = await startFunded(t);
  await carryOut(wallet, sending([to(OTHER, "max")]));
  assert.deepEqual(devnet.utxos(OWN), []);
  assert.ok(devnet.balance(OTHER).lovelace > 4999n * ADA);

  devnet.fund(OWN, { lovelace: 50n * ADA, [GOLD]: 3n });
  await carryOut(wallet, sending([to(OTHER, "max")]));
  assert.equal(devnet.balance(OWN)[GOLD], 3n);
  assert.ok(devnet.balance(OWN).lovelace < 2n * ADA);
});

test("nothing is sent on a no, after a lock, or twice", async (t) => {
  const { devnet, wallet } = await startFunded(t);
  const reviewed = async () => {
    const id = await wallet.screen("prepare", { intent: sending([to(OTHER, "5")]) });
    await wallet.screen("review", { id });
    return id;
  };
  const approve = (id) => wallet.screen("answer", { id, approve: true });
  const declined = await reviewed();
  await wallet.screen("answer", { id: declined, approve: false });
  await assert.rejects(approve(declined));
  const sent = await reviewed();
  // A screen that did not hear the first answer says yes again.
  assert.deepEqual(await approve(sent), await approve(sent));
  const locked = await reviewed();
  await wallet.screen("lock");
  await assert.rejects(approve(locked));
  assert.equal(devnet.balance(OTHER).lovelace, 5n * ADA);
});

test("tidying merges 700 small outputs over several transactions, and makes collateral", async (t) => {
  const { devnet, wallet, site } = await startWallet(t);
  for (let round = 0; round < 7; round++) devnet.fund(OWN, Array(100).fill({ lovelace: 1n * ADA }));
  await site.call("getCollateral");
  assert.equal((await wallet.screen("home")).lacksCollateral, true);

  const ids = await carryOut(wallet, { kind: "tidy" });
  assert.ok(ids.length === 2 && ids.every((id) => devnet.isOnChain(id)));
  assert.equal(devnet.utxos(OWN).length, 3);
  assert.equal((await wallet.screen("home")).lacksCollateral, false);
  await assert.rejects(carryOut(wallet, { kind: "tidy" }), { message: /nothing to tidy/ });
});

test("tidying keeps every token, and leaves large outputs alone", async (t) => {
  const { devnet, wallet } = await startWallet(t);
  const units = Array.from({ length: 600 }, (_, index) => unitOf(`a token with a long name ${index}`));
  const holding = (unit) => ({ lovelace: 2n * ADA, [unit]: 3n });
  for (let start = 0; start < units.length; start += 50) devnet.fund(OWN, units.slice(start, start + 50).map(holding));
  devnet.fund(OWN, Array(60).fill({ lovelace: 7n * ADA }));

  const ids = await carryOut(wallet, { kind: "tidy" });
  assert.ok(ids.length > 2 && ids.every((id) => devnet.isOnChain(id)));
  const left = devnet.utxos(OWN).map(({ assets }) => assets);
  assert.equal(left.filter(({ lovelace }) => lovelace === 7n * ADA).length, 60);
  assert.ok(left.length < 80, `${left.length} outputs are left`);
  const tokens = left.flatMap(Object.entries).filter(([unit]) => unit !== "lovelace");
  assert.deepEqual(tokens.sort(), units.map((unit) => [unit, 3n]).sort());
});

test("no token's name or note becomes a formula in the export", async (t) => {
  const { devnet, wallet } = await startFunded(t);
  devnet.fund(OWN, { [unitOf("=1+1")]: 1n });
  await carryOut(wallet, sending([to(OTHER, "5")], '@SUM(A1),"x";-2'));
  const csv = await exportCsv(wallet);
  assert.ok(csv.startsWith("\ufeffDate (UTC),"));
  assert.match(csv, /,"“=1\+1” \(unverified, asset1[\w…]+\)",asset1/);
  assert.match(csv, /,"'@SUM\(A1\),""x"";'-2",-\d+,sent,/);
});

test("a form that a screen has kept goes when the wallet locks", async (t) => {
  const { wallet } = await startWallet(t);
  wallet.storage.session.set("form send an-account a-network", "{}");
  await wallet.screen("lock");
  assert.equal(wallet.storage.session.has("form send an-account a-network"), false);
});
