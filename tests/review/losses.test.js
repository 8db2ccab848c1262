// Warnings about how much the user gives up. Each trap is followed by its near misses.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { own, reward, strangerKey } from "../support/keys.js";
import { ADA, coinAt, FEE, fund, raw, SHOP, spend } from "../support/transactions.js";
import { assertAlarms, HOME, INDEXERS, onEach, output, paying, setUp, unitOf } from "./reviewing.js";

const stake = own.stake().credential;
const stranger = strangerKey();
const certifying = (coin, certificates, gain = 0n) => spend(coin, { gain, fields: { 4: certificates } });
const draining = (coin) => paying([coin], [output(SHOP, coin.lovelace - FEE)]);

onEach("sends-everything", async ({ devnet, coin, raises, isQuiet }) => {
  await raises(draining(coin), ["sends-everything", "danger", "100 of its 100 ADA"]);
  await raises(spend(coin, { pay: 95n * ADA }), ["sends-everything", "danger", "95.4 of its 100 ADA"]);
  await isQuiet(spend(coin, { pay: 94n * ADA }));
  fund(devnet);
  await isQuiet(draining(coin));
});

test("sends-everything: a batch that drains in steps", async (t) => {
  const { wallet, coin } = await setUp(t);
  const first = spend(coin, { pay: 50n * ADA });
  const { transactions } = await wallet.reviewTxs([first.cbor, spend(first.change, { pay: 47n * ADA }).cbor]);
  assertAlarms(transactions[0]);
  assertAlarms(transactions[1], ["sends-everything", "danger", "97.8 of its 100 ADA"]);
});

test("sends-everything: a gift earlier in the batch, which need never be submitted, hides nothing", async (t) => {
  const { devnet, wallet, coin } = await setUp(t);
  const { transactions } = await wallet.reviewTxs([spend(fund(devnet, SHOP)).cbor, draining(coin).cbor]);
  assertAlarms(transactions[1], ["sends-everything", "danger"]);
});

test("sends-everything: a deposit is a loss if it returns to a stranger", async (t) => {
  const { devnet, raises, isQuiet } = await setUp(t);
  const [coin, deposit] = [fund(devnet, HOME, 100_010n * ADA), 100_000n * ADA];
  const proposing = (key) =>
    spend(coin, {
      gain: -deposit,
      fields: { 20: [[deposit, fromHex(reward(key)), [6], [raw("6161"), Buffer.alloc(32)]]] },
    });
  await isQuiet(proposing(own.stake()));
  await raises(proposing(stranger), ["sends-everything", "danger"]);
});

test("sends-everything: a deposit of ours earlier in the batch is no loss", async (t) => {
  const { devnet, wallet, coin } = await setUp(t);
  const coins = [coin, fund(devnet, HOME, 410n * ADA)];
  const first = certifying(coins, [[16, own.drep().credential, 500n * ADA, null]], -500n * ADA);
  const { transactions } = await wallet.reviewTxs([first.cbor, spend(first.change).cbor]);
  for (const each of transactions) assertAlarms(each);
});

test("sends-everything: every token leaves, though the ADA stays", async (t) => {
  const { devnet, raises, isQuiet } = await setUp(t);
  const tokens = (names) => Object.fromEntries([...names].map((name) => [unitOf("aa", name), 1n]));
  const coin = coinAt(devnet.fund(HOME, { lovelace: 10n * ADA, ...tokens("vwxyz") }), 0);
  const giving = (given, kept) =>
    paying([coin], [output(SHOP, 3n * ADA, tokens(given)), output(HOME, 7n * ADA - FEE, tokens(kept))]);
  await raises(giving("vwxyz", ""), ["sends-everything", "danger", "5 of its 5 kinds"]);
  await isQuiet(giving("vwxy", "z"));
});

onEach("high-collateral", async ({ devnet, coin, raises, isQuiet }) => {
  const pledging = ({ input }, returned) => spend(coin, { fields: { 13: [input], ...(returned && { 16: returned }) } });
  await raises(pledging(coin), ["high-collateral", "danger", "lose 100 ADA"]);
  await raises(pledging(coin, output(HOME, 89n * ADA)), ["high-collateral", "danger", "lose 11 ADA"]);
  await isQuiet(pledging(coin, output(HOME, 99n * ADA)));
  await isQuiet(pledging(fund(devnet, HOME, 5n * ADA)));
  await isQuiet(pledging(fund(devnet, SHOP)));

  const tokens = { [unitOf("aa", "Loupe")]: 7n };
  const withTokens = coinAt(devnet.fund(HOME, { lovelace: 5n * ADA, ...tokens }), 0);
  await raises(pledging(withTokens, output(HOME, 3n * ADA)), ["high-collateral", "danger", "2 ADA and 7 of"]);
  await isQuiet(pledging(withTokens, output(HOME, 3n * ADA, tokens)));
});

onEach("high-fee", async ({ devnet, coin, raises, isQuiet }) => {
  await raises(spend(coin, { fee: 2n * ADA }), ["high-fee", "caution", "is 2 ADA", "about 0.16"]);
  await isQuiet(spend(coin, { fee: 1_600_000n }));
  await isQuiet(
    paying([coin, fund(devnet, SHOP)], [output(HOME, 100n * ADA), output(SHOP, 80n * ADA)], { 2: 20n * ADA }),
  );
});

onEach("treasury-donation", async ({ devnet, coin, raises, isQuiet }) => {
  const donation = { 22: 20n * ADA };
  await raises(spend(coin, { gain: -20n * ADA, fields: donation }), ["treasury-donation", "caution", "20 ADA"]);
  const outputs = [output(HOME, 100n * ADA), output(SHOP, 80n * ADA - FEE)];
  await isQuiet(paying([coin, fund(devnet, SHOP)], outputs, donation));
});

test("a stranger's small share hides neither a donation nor a high fee", async (t) => {
  const { devnet, coin, raises } = await setUp(t);
  const coins = [coin, fund(devnet, SHOP, 2n * ADA)];
  await raises(spend(coins, { gain: -50n * ADA, fields: { 22: 50n * ADA } }), ["treasury-donation", "caution"]);
  await raises(spend(coins, { fee: 50n * ADA }), ["high-fee", "caution", "50 ADA"]);
});

onEach("delegation-change", async ({ devnet, coin, raises, isQuiet }) => {
  const pool = devnet.seedPool();
  await raises(certifying(coin, [[2, stake, fromHex(pool.hash)]]), ["delegation-change", "caution", pool.id]);
  await raises(certifying(coin, [[9, stake, [3]]]), ["delegation-change", "caution", "no confidence"]);
  await raises(certifying(coin, [[8, stake, 2n * ADA]], 2n * ADA), ["delegation-change", "caution", "deregistered"]);
  await isQuiet(certifying(coin, [[7, stake, 2n * ADA]], -2n * ADA));
  await isQuiet(certifying(coin, [[2, stranger.credential, fromHex(pool.hash)]]));
});

onEach(
  "delegation-change: the pool and the DRep that we have are no change",
  async ({ devnet, coin, raises, isQuiet }) => {
    const [pool, drep] = [devnet.seedPool(), devnet.seedDrep()];
    devnet.setRewards(reward(own.stake()), 0n, { pool: pool.id, drep: drep.id });
    const delegating = (to) => certifying(coin, [[10, stake, fromHex(pool.hash), to]]);
    await isQuiet(delegating([0, fromHex(drep.hash)]));
    await raises(delegating([2]), ["delegation-change", "caution", "always abstain"]);
    devnet.setRewards(reward(own.stake()), 0n, { pool: pool.id, drep: "drep_always_abstain" });
    await isQuiet(delegating([2]));
  },
  INDEXERS,
);

test("delegation-change: further certificates do not push a new pool out of the message", async (t) => {
  const { devnet, coin, raises } = await setUp(t);
  const pool = devnet.seedPool();
  const votes = [stranger.credential, [3], [2]].map((drep) => [9, stake, drep]);
  const tx = certifying(coin, [[2, stake, fromHex(pool.hash)], ...votes]);
  const { actions } = await raises(tx, ["delegation-change", "caution", pool.id, "always abstain"]);
  assert.equal(actions.length, 4);
});
