import assert from "node:assert/strict";
import { test } from "node:test";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { ADA, ALWAYS_FAILS, ALWAYS_SUCCEEDS, FEE, makeActor, setUp, unlockingTx } from "./actor.js";

const ABSTAIN = "drep_always_abstain";

/** Changes the last byte of the last signature. */
const corrupt = (cbor) => cbor.slice(0, -6) + (cbor.slice(-6, -4) === "00" ? "01" : "00") + cbor.slice(-4);

test("a right payment makes a block", async (t) => {
  const { devnet, actor } = await setUp(t);
  const before = devnet.tip();
  const { cbor, txId } = actor.tx();
  assert.equal(devnet.submit(cbor), txId);
  assert.equal(devnet.txCbor(txId), cbor);
  assert.deepEqual(devnet.balance(actor.address), { lovelace: 1000n * ADA - FEE });
  assert.equal(devnet.tip().height, before.height + 1);
  assert.notEqual(devnet.tip().hash, before.hash);
  assert.throws(() => devnet.submit(cbor), /BadInputsUTxO/);
});

test("wrong transactions are refused and change nothing", async (t) => {
  const { devnet, actor } = await setUp(t);
  const good = actor.tx().cbor;
  const { txId } = devnet.seedProposal();
  const vote = (id) =>
    new Map([
      [
        [2, actor.drep.credential[1]],
        new Map([
          [
            [fromHex(id), 0],
            [1, null],
          ],
        ]),
      ],
    ]);
  const keys = [actor.payment, actor.stake, actor.drep];
  devnet.setRewards(actor.stakeAddress, 5n * ADA);
  const cases = [
    [actor.tx({ keys: [] }).cbor, /missing.*key/i],
    [actor.tx({ keys: [makeActor(devnet).payment] }).cbor, /missing.*key/i],
    [corrupt(good), /invalid.*signature/i],
    [actor.tx({ gain: 1n }).cbor, /not conserved/i],
    [actor.tx({ fee: 999n * ADA + 900_000n }).cbor, /too small/],
    [actor.tx({ fields: { 3: devnet.slot() - 1 } }).cbor, /validity interval/i],
    [actor.tx({ fields: { 8: devnet.slot() + 1000 } }).cbor, /validity interval/i],
    [actor.tx({ fields: { 15: 1 } }).cbor, /network/i],
    [good.slice(0, -20), /DeserialiseFailure/],
    [`${good}00`, /DeserialiseFailure/],
    [actor.tx({ keys, fields: { 4: [[2, actor.stake.credential, Buffer.alloc(28)]] } }).cbor, /StakePoolNotRegistered/],
    [actor.tx({ keys, fields: { 4: [[9, actor.stake.credential, actor.drep.credential]] } }).cbor, /DRepNotRegistered/],
    [actor.tx({ keys, fields: { 19: vote("00".repeat(32)) } }).cbor, /GovActionsDoNotExist/],
    [actor.tx({ keys, fields: { 19: vote(txId) } }).cbor, /VotersDoNotExist/],
    [actor.tx({ keys, gain: 5n * ADA, fields: { 5: actor.withdrawal(5n * ADA) } }).cbor, /NotDelegatedToDRep/],
    [actor.tx({ keys, gain: ADA, fields: { 5: actor.withdrawal(ADA) } }).cbor, /WithdrawalsNotInRewards/],
  ];
  const before = [devnet.tip(), devnet.utxos()];
  for (const [cbor, reason] of cases) assert.throws(() => devnet.submit(cbor), reason);
  assert.deepEqual([devnet.tip(), devnet.utxos()], before);
});

test("the fee's floor is exact, and that of the parameters served", async (t) => {
  const { devnet, actor } = await setUp(t);
  const served = await (await fetch(`${devnet.blockfrostUrl}/epochs/latest/parameters`)).json();
  const sizeWithoutValidityByte = actor.tx().cbor.length / 2 - 1;
  const fee = BigInt(served.min_fee_b + served.min_fee_a * sizeWithoutValidityByte);
  assert.throws(() => devnet.submit(actor.tx({ fee: fee - 1n }).cbor), /fee/i);
  assert.ok(devnet.isOnChain(devnet.submit(actor.tx({ fee }).cbor)));
});

test("an account registers, delegates and withdraws its rewards once", async (t) => {
  const { devnet, actor } = await setUp(t);
  const [keys, pool] = [[actor.payment, actor.stake], devnet.seedPool()];
  const fields = { 4: [[13, actor.stake.credential, fromHex(pool.hash), [2], 2n * ADA]] };
  assert.throws(() => devnet.submit(actor.tx({ gain: -2n * ADA, fields }).cbor), /missing.*key/i);
  devnet.submit(actor.tx({ keys, gain: -2n * ADA, fields }).cbor);
  devnet.setRewards(actor.stakeAddress, 7n * ADA);
  const withdraw = () =>
    devnet.submit(actor.tx({ keys, gain: 7n * ADA, fields: { 5: actor.withdrawal(7n * ADA) } }).cbor);
  withdraw();
  const expected = {
    registered: true,
    deposit: 2n * ADA,
    rewards: 0n,
    withdrawn: 7n * ADA,
    pool: pool.id,
    drep: ABSTAIN,
  };
  assert.deepEqual(devnet.account(actor.stakeAddress), expected);
  assert.throws(withdraw, /WithdrawalsNotInRewards/);
});

test("an account deregisters only with its rewards withdrawn, which one transaction can do", async (t) => {
  const { devnet, actor } = await setUp(t);
  devnet.setRewards(actor.stakeAddress, 7n * ADA, { drep: ABSTAIN });
  const keys = [actor.payment, actor.stake];
  const leave = { 4: [[8, actor.stake.credential, 2n * ADA]] };
  assert.throws(() => devnet.submit(actor.tx({ keys, gain: 2n * ADA, fields: leave }).cbor), /reward/i);
  const fields = { ...leave, 5: actor.withdrawal(7n * ADA) };
  assert.throws(() => devnet.submit(actor.tx({ gain: 9n * ADA, fields }).cbor), /missing.*key/i);
  assert.throws(() => devnet.submit(actor.tx({ keys, gain: 10n * ADA, fields }).cbor), /not conserved/i);
  const right = { keys, gain: 9n * ADA, fields };
  assert.throws(() => devnet.submit(corrupt(actor.tx(right).cbor)), /invalid.*signature/i);
  assert.throws(() => devnet.submit(actor.tx({ ...right, fee: 160_000n }).cbor), /fee/i);
  assert.throws(() => devnet.submit(actor.tx({ ...right, fields: { ...fields, 3: 1 } }).cbor), /validity interval/i);
  assert.throws(() => devnet.submit(actor.tx({ ...right, fields: { ...fields, 15: 1 } }).cbor), /network/i);
  devnet.submit(actor.tx(right).cbor);
  assert.equal(devnet.account(actor.stakeAddress).registered, false);
});

test("a DRep registers, votes and retires", async (t) => {
  const { devnet, actor } = await setUp(t);
  const [keys, { credential }, proposal] = [[actor.payment, actor.drep], actor.drep, devnet.seedProposal()];
  devnet.submit(actor.tx({ keys, gain: -500n * ADA, fields: { 4: [[16, credential, 500n * ADA, null]] } }).cbor);
  const votes = new Map([
    [
      [2, credential[1]],
      new Map([
        [
          [fromHex(proposal.txId), 0],
          [1, null],
        ],
      ]),
    ],
  ]);
  assert.throws(() => devnet.submit(actor.tx({ fields: { 19: votes } }).cbor), /missing.*key/i);
  devnet.submit(actor.tx({ keys, fields: { 19: votes } }).cbor);
  assert.deepEqual(
    devnet.votes(proposal).map(({ voter, choice }) => [voter, choice]),
    [[devnet.dreps()[0], "yes"]],
  );
  devnet.submit(actor.tx({ keys, gain: 500n * ADA, fields: { 4: [[17, credential, 500n * ADA]] } }).cbor);
  assert.deepEqual(devnet.dreps(), []);
});

test("scripts run, under the cost model served", async (t) => {
  const { devnet, actor } = await setUp(t);
  const failing = await unlockingTx(devnet, actor, ALWAYS_FAILS);
  assert.throws(() => devnet.submit(failing.cbor), /script|evaluat/i);
  const passing = await unlockingTx(devnet, actor, ALWAYS_SUCCEEDS);
  assert.ok(devnet.isOnChain(devnet.submit(passing.cbor)));
});

test("a transaction that admits a failing script loses its collateral", async (t) => {
  const { devnet, actor } = await setUp(t);
  const { cbor, txId } = await unlockingTx(devnet, actor, ALWAYS_FAILS, { isValid: false });
  devnet.submit(cbor);
  const left = devnet.utxos(actor.address).map((utxo) => [utxo.txId, utxo.index, utxo.assets.lovelace]);
  assert.deepEqual(left, [[txId, 1, 995n * ADA]]);
});
