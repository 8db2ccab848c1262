// getUtxos(amount) and getCollateral, against a model that tries every subset.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { SERVICES, startWallet } from "../support/headless.js";
import { own, seededRandom } from "../support/keys.js";
import { ADA, fund, hexOf, readUtxo } from "../support/transactions.js";

const POLICY = "c0".repeat(28);
const TOKENS = [`${POLICY}01`, `${POLICY}02`, `${POLICY}03`];

const total = (coins, unit = "lovelace") => coins.reduce((sum, coin) => sum + (coin.assets[unit] ?? 0n), 0n);
const covers = (coins, amount) => Object.entries(amount).every(([unit, quantity]) => total(coins, unit) >= quantity);
const subsets = (coins) => coins.reduce((sets, coin) => sets.flatMap((set) => [set, [...set, coin]]), [[]]);
const isAdaOnly = (coin) => Object.keys(coin.assets).length === 1;

function valueHex({ lovelace, ...tokens }) {
  const names = new Map(Object.entries(tokens).map(([unit, quantity]) => [fromHex(unit.slice(56)), quantity]));
  return hexOf(names.size > 0 ? [lovelace, new Map([[fromHex(POLICY), names]])] : lovelace);
}

function randomAssets(random, { halfAda, quantity }) {
  const tokens = TOKENS.filter(() => random.below(6) === 0).map((unit) => [unit, BigInt(1 + random.below(quantity))]);
  return { lovelace: BigInt(2 + random.below(halfAda)) * 500_000n, ...Object.fromEntries(tokens) };
}

/** Calls `check` with each of several random wallets: its site, its outputs as hex, and the source of randomness. */
async function forRandomWallets(t, service, check) {
  const { devnet, site } = await startWallet(t, { service });
  const random = seededRandom(service);
  for (const size of [1, 3, 6, 9, 11]) {
    devnet.fund(
      own.address(),
      Array.from({ length: size }, () => randomAssets(random, { halfAda: 12, quantity: 9 })),
    );
    const all = await site.call("getUtxos");
    assert.equal(all.length, size);
    await check(site, all, random);
    devnet.rollBack(1);
  }
}

function readChosen(chosen, all) {
  assert.equal(all.filter((hex) => chosen.includes(hex)).length, chosen.length, "each is ours, and is given once");
  return chosen.map(readUtxo);
}

for (const service of SERVICES) {
  test(`${service}: getUtxos covers an amount with nothing to spare, and gives null only if nothing can`, (t) =>
    forRandomWallets(t, service, async (site, all, random) => {
      const coins = all.map(readUtxo);
      const amounts = Array.from({ length: 25 }, () => randomAssets(random, { halfAda: 8 * all.length, quantity: 12 }));
      for (const amount of [...amounts, { lovelace: total(coins) }, { lovelace: total(coins) + 1n }]) {
        const answer = await site.call("getUtxos", valueHex(amount));
        assert.equal(answer !== null, covers(coins, amount));
        if (answer === null) continue;
        const chosen = readChosen(answer, all);
        assert.deepEqual(
          subsets(chosen).filter((set) => covers(set, amount)),
          [chosen],
        );
      }
    }));

  test(`${service}: getCollateral gives the least sufficient set of at most three ADA-only outputs`, (t) =>
    forRandomWallets(t, service, async (site, all) => {
      const sets = subsets(all.map(readUtxo).filter(isAdaOnly)).filter((set) => set.length <= 3);
      sets.sort((one, other) => Number(total(one) - total(other)) || one.length - other.length);
      for (let lovelace = 750_000; lovelace < 21_000_000; lovelace += 750_000) {
        const best = sets.find((set) => total(set) >= lovelace);
        const answer = await site.call("getCollateral", { amount: lovelace });
        const chosen = answer && readChosen(answer, all);
        assert.deepEqual(chosen && [total(chosen), chosen.length], best ? [total(best), best.length] : null);
        assert.ok((chosen ?? []).every(isAdaOnly));
      }
    }));
}

test("getCollateral takes its amount in every form, 5 ADA by default, and hides nothing", async (t) => {
  const { devnet, site } = await startWallet(t);
  const [three, five] = [3n, 5n, 50n].map((ada) => fund(devnet, own.address(), ada * ADA).reference);
  const chosen = async (...args) => (await site.call("getCollateral", ...args)).map((hex) => readUtxo(hex).reference);
  for (const args of [[], [null], [{}]]) assert.deepEqual(await chosen(...args), [five]);
  for (const amount of [3_000_000, "3000000", hexOf(3n * ADA)]) {
    assert.deepEqual(await chosen(amount), [three]);
    assert.deepEqual(await chosen({ amount }), [three]);
  }
  assert.equal(await site.call("getCollateral", 58_000_001), null);
  assert.equal((await site.call("getUtxos")).length, 3);
});

test("getUtxos selects first and then pages, in a stable order, with PaginateError past the end", async (t) => {
  const { devnet, site } = await startWallet(t);
  devnet.fund(own.address(), Array(8).fill({ lovelace: 2n * ADA }));
  for (const [amount, pageCount] of [
    [hexOf(9n * ADA), 3],
    [null, 4],
  ]) {
    const [whole, paged] = [await site.call("getUtxos", amount), []];
    for (let page = 0; page < pageCount; page++) {
      paged.push(...(await site.call("getUtxos", amount, { page, limit: 2 })));
      devnet.mintBlock();
    }
    assert.deepEqual(paged, whole);
    await assert.rejects(site.call("getUtxos", amount, { page: pageCount, limit: 2 }), { maxSize: pageCount });
  }
  assert.equal(await site.call("getUtxos", hexOf(17n * ADA), { page: 0, limit: 2 }), null);
  assert.equal(await site.call("getUtxos", valueHex({ lovelace: 0n, [TOKENS[0]]: 1n })), null);
});
