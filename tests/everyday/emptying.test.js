// Sending everything, and the most, as the devnet's ledger sees it.
import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { SERVICES, startWallet } from "../support/headless.js";
import { own, reward } from "../support/keys.js";
import { ADA, carryOut, OTHER, OWN, sending, startFunded, to, unitOf } from "./wallet.js";

const STAKE = reward(own.stake());
const GOLD = unitOf("gold");
const emptying = (choices) => ({ kind: "empty", address: OTHER, note: "", ...choices });
const feesOf = (devnet, ids) =>
  ids.reduce((sum, id) => sum + BigInt(CSL.Transaction.from_hex(devnet.txCbor(id)).body().fee().to_str()), 0n);

async function startCrowded(t) {
  const started = await startWallet(t);
  for (let round = 0; round < 6; round++) started.devnet.fund(OWN, Array(100).fill({ lovelace: 6n * ADA }));
  return started;
}

test("600 outputs, 300 tokens and the rewards all leave, in several transactions", async (t) => {
  const { devnet, wallet } = await startCrowded(t);
  const tokens = (from) =>
    Array.from({ length: 100 }, (_, at) => [unitOf(`a token with a long name ${from + at}`), 3n]);
  for (const from of [0, 100, 200]) devnet.fund(OWN, Object.fromEntries(tokens(from)));
  devnet.setRewards(STAKE, 10n * ADA);
  const [held, intent] = [devnet.balance(OWN), emptying({ stopsStaking: true })];
  const { transactions, arrives, leftBehind } = await wallet.screen("quote", { intent });
  assert.match(arrives, /ADA and 300 kinds of token/);
  assert.equal(leftBehind, null);

  const ids = await carryOut(wallet, intent);
  assert.ok(ids.length > 1 && ids.length === transactions);
  assert.deepEqual(devnet.utxos(OWN), []);
  assert.deepEqual(devnet.balance(OTHER), { ...held, lovelace: held.lovelace + 12n * ADA - feesOf(devnet, ids) });
});

test("the most of 600 outputs is sent, with no tidying first", async (t) => {
  const { devnet, wallet } = await startCrowded(t);
  const ids = await carryOut(wallet, sending([to(OTHER, "max")]));
  assert.deepEqual(devnet.utxos(OWN), []);
  assert.equal(devnet.balance(OTHER).lovelace, 3600n * ADA - feesOf(devnet, ids));
});

for (const service of SERVICES) {
  test(`rewards and both deposits go along, though the votes were never delegated, on ${service}`, async (t) => {
    const { devnet, wallet } = await startFunded(t, { service });
    await carryOut(wallet, { kind: "delegateStake", pool: devnet.seedPool().id });
    await carryOut(wallet, { kind: "registerDrep" });
    devnet.setRewards(STAKE, 100n * ADA);
    const held = devnet.balance(OWN).lovelace;
    assert.deepEqual(await wallet.screen("stakeHeld"), { rewards: "100", stakeDeposit: "2", drepDeposit: "500" });
    for (const intent of [emptying(), sending([to(OTHER, "max")])]) {
      const { leftBehind } = await wallet.screen("quote", { intent });
      assert.match(leftBehind, /100 ADA of rewards.*staking deposit of 2 ADA.*DRep deposit of 500 ADA/);
    }

    const intent = emptying({ stopsStaking: true, retiresDrep: true });
    assert.equal((await wallet.screen("quote", { intent })).leftBehind, null);
    const ids = await carryOut(wallet, intent);
    assert.deepEqual([devnet.utxos(OWN), devnet.dreps()], [[], []]);
    assert.equal(devnet.account(STAKE).registered, false);
    assert.equal(devnet.balance(OTHER).lovelace, held + 602n * ADA - feesOf(devnet, ids));
  });
}

test("tokens that could no longer be moved are named in the quote and in the review", async (t) => {
  const { devnet, wallet } = await startWallet(t);
  devnet.fund(OWN, { lovelace: 50n * ADA, [GOLD]: 3n });
  const intent = sending([to(OTHER, "max")]);
  const { leftBehind } = await wallet.screen("quote", { intent });
  assert.match(leftBehind, /leaves behind 1\.\d+ ADA and 3 .*gold/);
  const id = await wallet.screen("prepare", { intent });
  const shown = [await wallet.screen("prompt", { id }), await wallet.screen("review", { id })];
  assert.ok(JSON.stringify(shown).includes(leftBehind));
  assert.equal((await wallet.screen("quote", { intent: sending([to(OTHER, "40")]) })).leftBehind, null);
});

test("an empty account has nothing to send or tidy, and none is emptied into itself", async (t) => {
  const { wallet } = await startWallet(t);
  await assert.rejects(carryOut(wallet, emptying()), { message: /nothing to send/ });
  await assert.rejects(carryOut(wallet, emptying({ address: OWN })), { field: "0.address" });
  assert.equal((await wallet.screen("quote", { intent: { kind: "tidy" } })).transactions, 0);
});

test("outputs are listed by pages, and just the chosen ones are spent", async (t) => {
  const { devnet, wallet } = await startWallet(t);
  devnet.fund(
    OWN,
    Array.from({ length: 30 }, (_, at) => ({ lovelace: BigInt(at + 2) * ADA })),
  );
  const [first, last] = [await wallet.screen("outputs", { page: 0 }), await wallet.screen("outputs", { page: 9 })];
  assert.deepEqual([first.total, first.rows.length, first.rows[0].ada], [30, 25, "31"]);
  assert.deepEqual([last.page, last.rows.map(({ ada }) => ada)], [1, ["6", "5", "4", "3", "2"]]);

  const outputs = last.rows.slice(0, 2).map(({ id }) => id);
  const paying = (ada) => ({ ...sending([to(OTHER, ada)]), outputs });
  await assert.rejects(carryOut(wallet, paying("20")), { field: "0.ada", message: /outputs that you chose/ });
  await carryOut(wallet, paying("2"));
  const left = devnet.utxos(OWN).map(({ txId, index }) => `${txId}#${index}`);
  assert.deepEqual([left.length, outputs.filter((id) => left.includes(id))], [29, []]);
  await assert.rejects(carryOut(wallet, paying("2")), { field: "outputs" });
});
