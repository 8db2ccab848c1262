// Warnings that rest on the balance, parameters and delegations that are gathered. The rules have tests in the core.
import { test } from "node:test";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { own, reward } from "../support/keys.js";
import { ADA, coinAt, FEE, fund, SHOP, spend } from "../support/transactions.js";
import { HOME, INDEXERS, onEach, output, paying, setUp, unitOf } from "./reviewing.js";

const stake = own.stake().credential;
const certifying = (coin, certificates) => spend(coin, { fields: { 4: certificates } });
const draining = (coin) => paying([coin], [output(SHOP, coin.lovelace - FEE)]);

onEach("sends-everything", async ({ devnet, coin, raises, isQuiet }) => {
  await raises(draining(coin), ["sends-everything", "danger", "100 of its 100 ADA"]);
  await raises(spend(coin, { pay: 95n * ADA }), ["sends-everything", "danger", "95.4 of its 100 ADA"]);
  await isQuiet(spend(coin, { pay: 94n * ADA }));
  fund(devnet);
  await isQuiet(draining(coin));
});

test("sends-everything: every token leaves, though the ADA stays", async (t) => {
  const { devnet, raises, isQuiet } = await setUp(t);
  const tokens = (names) => Object.fromEntries([...names].map((name) => [unitOf("aa", name), 1n]));
  const coin = coinAt(devnet.fund(HOME, { lovelace: 10n * ADA, ...tokens("vwxyz") }), 0);
  const giving = (given, kept) =>
    paying([coin], [output(SHOP, 3n * ADA, tokens(given)), output(HOME, 7n * ADA - FEE, tokens(kept))]);
  await raises(giving("vwxyz", ""), ["sends-everything", "danger", "5 of its 5 kinds"]);
  await raises(giving("vwxy", "z"), ["sends-everything", "danger", "4 of its 5 kinds"]);
  await isQuiet(giving("vw", "xyz"));
});

test("sends-everything: every NFT leaves, and one lovelace or a junk token arrives", async (t) => {
  const [junk, fungible] = [{ [unitOf("bb", "Prize")]: 1n }, { [unitOf("cc", "A")]: 900n, [unitOf("cc", "B")]: 900n }];
  for (const count of [1, 2, 3, 5, 20]) {
    const { devnet, raises, isQuiet } = await setUp(t);
    const nfts = Object.fromEntries(Array.from({ length: count }, (_, index) => [unitOf("aa", `NFT ${index}`), 1n]));
    const ours = coinAt(devnet.fund(HOME, { lovelace: 10n * ADA, ...nfts }), 0);
    const theirs = coinAt(devnet.fund(SHOP, { lovelace: 5000n * ADA, ...junk }), 0);
    const trading = (lovelace, got, kept) =>
      paying(
        [ours, theirs],
        [output(SHOP, 5000n * ADA - FEE - lovelace, { ...nfts, ...kept }), output(HOME, 10n * ADA + lovelace, got)],
      );
    const expected = ["sends-everything", count === 1 ? "caution" : "danger"];
    for (const holdsOtherTokens of [false, true]) {
      if (holdsOtherTokens) devnet.fund(HOME, { lovelace: 2n * ADA, ...fungible });
      await raises(trading(1n, {}, junk), expected);
      await raises(trading(0n, junk, {}), [...expected, "cannot tell what the tokens"]);
      await isQuiet(trading(BigInt(count) * 40n * ADA, {}, junk));
      await (count < 3 ? isQuiet : raises)(trading(0n, {}, junk), expected);
    }
  }
});

onEach("high-fee", async ({ devnet, coin, raises, isQuiet }) => {
  await raises(spend(coin, { fee: 2n * ADA }), ["high-fee", "caution", "is 2 ADA", "about 0.16"]);
  await isQuiet(spend(coin, { fee: 1_600_000n }));
  await isQuiet(
    paying([coin, fund(devnet, SHOP)], [output(HOME, 100n * ADA), output(SHOP, 80n * ADA)], { 2: 20n * ADA }),
  );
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
