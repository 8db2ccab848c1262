// The figures, held against what the devnet's ledger does with the same transaction.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fromHex, tagged } from "../../devnet/ledger/cbor.ts";
import { assertFails } from "../package/built.js";
import { base, bech32Of, enterprise, own, reward, strangerKey } from "../support/keys.js";
import { ADA, coinAt, FEE, fund, raw, SHOP, signed, spend } from "../support/transactions.js";
import { assertAlarms, HOME, INDEXERS, onEach, output, paying, setUp, unitOf } from "./reviewing.js";

const [stake, stranger] = [own.stake(), strangerKey()];
const ACCOUNT = reward(stake);
const THEIRS = enterprise(stranger);
const ADDRESSES = [HOME, enterprise(own.external()), own.address(own.change(2)), base(own.external(), stranger)];

/** Reviews, signs and submits. `net` must be the change in the ADA of our addresses and our rewards. */
async function settle({ devnet, wallet, review }, tx, ...keys) {
  const held = () =>
    ADDRESSES.reduce((sum, each) => sum + (devnet.balance(each).lovelace ?? 0n), devnet.account(ACCOUNT).rewards);
  const [before, result] = [held(), await review(tx)];
  assert.equal(devnet.submit(signed(tx, await wallet.signTx(tx.cbor, true), ...keys).cbor), result.id);
  assert.equal(result.net.lovelace, held() - before);
  return result;
}

onEach("a payment", async (chain) => {
  const review = await settle(chain, spend(chain.coin, { pay: 7n * ADA, to: enterprise(own.external()) }));
  assertAlarms(review);
  assert.deepEqual(
    [review.net, review.fee, review.deposit, review.refund, review.collateral],
    [{ lovelace: -7n * ADA - FEE }, FEE, 0n, 0n, { lovelace: 0n }],
  );
  assert.deepEqual(review.recipients, [{ address: bech32Of(SHOP), assets: { lovelace: 7n * ADA } }]);
  assert.match(review.signers.join(), /^Your .*: it spends an input$/);
});

onEach("a swap, with quantities beyond a double's", async (chain) => {
  const [given, got, many] = [unitOf("aa", "MIN"), unitOf("bb", "SNEK"), 2n ** 62n + 1n];
  const ours = coinAt(chain.devnet.fund(HOME, { lovelace: 5n * ADA, [given]: 100n }), 0);
  const theirs = coinAt(chain.devnet.fund(THEIRS, { lovelace: 5n * ADA, [got]: many }), 0);
  const outputs = [
    output(HOME, 5n * ADA - FEE, { [given]: 60n, [got]: many }),
    output(THEIRS, 5n * ADA, { [given]: 40n }),
  ];
  const review = await settle(chain, paying([ours, theirs], outputs), stranger);
  assertAlarms(review);
  assert.deepEqual(review.net, { lovelace: -FEE, [given]: -40n, [got]: many });
});

onEach(
  "every address of ours counts",
  async (chain) => {
    const coins = ADDRESSES.slice(1).map((address) => fund(chain.devnet, address));
    const review = await settle(chain, spend(coins, { pay: 5n * ADA }));
    assertAlarms(review);
    assert.deepEqual([review.net, review.signers.length], [{ lovelace: -5n * ADA - FEE }, 2]);
  },
  INDEXERS,
);

onEach("rewards are no gain to ourselves, and a loss to a stranger", async (chain) => {
  function withdrawing(key, coin, options) {
    chain.devnet.setRewards(reward(key), 30n * ADA, { drep: "drep_always_abstain" });
    return spend(coin, { gain: 30n * ADA, fields: { 5: new Map([[fromHex(reward(key)), 30n * ADA]]) }, ...options });
  }
  const toOurselves = await settle(chain, withdrawing(stake, chain.coin));
  assertAlarms(toOurselves);
  assert.deepEqual(toOurselves.net, { lovelace: -FEE });
  assert.match(toOurselves.actions.join(), /^Withdraws 30 ADA of rewards from your /);

  const toStranger = await settle(chain, withdrawing(stake, fund(chain.devnet, THEIRS), { to: THEIRS }), stranger);
  assert.deepEqual(toStranger.net, { lovelace: -30n * ADA });
  const fromStranger = await settle(chain, withdrawing(stranger, fund(chain.devnet)), stranger);
  assert.deepEqual(fromStranger.net, { lovelace: 30n * ADA - FEE });
});

onEach(
  "deposits and refunds",
  async (chain) => {
    const drep = own.drep().credential;
    const pool = [
      3,
      stranger.hash,
      Buffer.alloc(32),
      0,
      340n * ADA,
      tagged(30, [1, 100]),
      fromHex(ACCOUNT),
      [],
      [],
      null,
    ];
    const proposal = [100_000n * ADA, fromHex(ACCOUNT), [6], [raw("6161"), Buffer.alloc(32)]];
    let coin = fund(chain.devnet, HOME, 500_000n * ADA);
    for (const [fields, deposit, refund, ...keys] of [
      [{ 4: [[0, stake.credential]] }, 2n, 0n],
      [{ 4: [[1, stake.credential]] }, 0n, 2n],
      [
        {
          4: [
            [7, stake.credential, 2n * ADA],
            [16, drep, 500n * ADA, null],
          ],
        },
        502n,
        0n,
      ],
      [{ 4: [pool] }, 500n, 0n, stranger],
      [{ 20: [proposal] }, 100_000n, 0n],
      [{ 4: [[17, drep, 500n * ADA]] }, 0n, 500n],
    ]) {
      const tx = spend(coin, { gain: (refund - deposit) * ADA, fields });
      const review = await settle(chain, tx, ...keys);
      assert.deepEqual([review.deposit, review.refund], [deposit * ADA, refund * ADA]);
      coin = tx.change;
    }
    // Updating a pool takes no deposit. It is not submitted, because the devnet wrongly asks for one.
    assert.equal((await chain.review(spend(coin, { fields: { 4: [pool] } }))).deposit, 0n);
  },
  ["blockfrost", "fetcher"],
);

onEach("collateral is what we pledge, less what returns to us", async ({ devnet, coin, review }) => {
  const [ours, theirs] = [fund(devnet, HOME, 8n * ADA), fund(devnet, THEIRS, 8n * ADA)];
  for (const [pledged, to, lost] of [
    [[ours], undefined, 8n],
    [[ours], HOME, 2n],
    [[ours], THEIRS, 8n],
    [[theirs], HOME, 0n],
    [[ours, theirs], THEIRS, 8n],
  ]) {
    const fields = { 13: pledged.map(({ input }) => input), ...(to && { 16: output(to, 6n * ADA) }) };
    const { collateral, net } = await review(spend(coin, { fields }));
    assert.deepEqual([collateral, net], [{ lovelace: lost * ADA }, { lovelace: -FEE }]);
  }
});

onEach("a chained batch has each effect and the total", async ({ wallet, coin, raises }) => {
  const first = spend(coin, { pay: 5n * ADA });
  const second = spend(first.change, { pay: 7n * ADA });
  const { net, transactions } = await wallet.reviewTxs([first.cbor, second.cbor]);
  assert.deepEqual(
    transactions.map((each) => [each.id, each.net.lovelace]),
    [
      [first.id, -5n * ADA - FEE],
      [second.id, -7n * ADA - FEE],
    ],
  );
  assert.deepEqual(net, { lovelace: -12n * ADA - 2n * FEE });
  transactions.forEach((each) => assertAlarms(each));
  // A review signs nothing, so it leaves no trace of the first.
  await raises(second, ["unresolved-input", "danger"]);
});

test("what is not a transaction is refused", async (t) => {
  const { wallet, coin } = await setUp(t);
  for (const bad of ["", "zz", "80", spend(coin).cbor.slice(0, -2), undefined, 5])
    await assertFails(() => wallet.reviewTx(bad), -1);
  for (const bad of [spend(coin).cbor, ["80"], undefined]) await assertFails(() => wallet.reviewTxs(bad), -1);
});
