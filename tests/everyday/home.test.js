import assert from "node:assert/strict";
import { describe, test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { SERVICES, startWallet } from "../support/headless.js";
import { bech32Of, own } from "../support/keys.js";
import { accountOf } from "../support/payments.js";
import { MAINNET_MAGIC, startPriceSource } from "../support/price-source.js";
import { listedTokens } from "../support/tokens.js";
import { ADA, carryOut, OTHER, OWN, sending, to, unitOf } from "./wallet.js";

const MINUTE_MS = 60_000;
const lovelaceOf = (ada) => BigInt(Math.round(Number(ada.replaceAll(",", "")) * 1e6));
const many = (count, name, quantity) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [unitOf(`${name} ${index}`), quantity]));

test("what is kept with tokens is the least that CSL asks for them, once they are packed as change", async (t) => {
  const { devnet, wallet, site } = await startWallet(t);
  devnet.fund(OWN, { lovelace: 100n * ADA });
  await wallet.screen("home");
  assert.equal(await wallet.screen("spendable"), null);
  devnet.fund(
    OWN,
    ["Scattered token", "Another long name", "A third of many"].map((name) => many(120, name, 7n)),
  );
  const { ada } = await wallet.screen("home");
  const parts = await wallet.screen("spendable");
  assert.equal(lovelaceOf(parts.ada) + lovelaceOf(parts.keptWithTokens), lovelaceOf(ada));
  const asked = devnet.requests.length;
  await wallet.screen("spendable");
  assert.equal(devnet.requests.length, asked);

  await carryOut(wallet, sending([to(OTHER, "max")]));
  const outputs = (await site.call("getUtxos")).map((hex) => CSL.TransactionUnspentOutput.from_hex(hex).output());
  const cost = CSL.DataCost.new_coins_per_byte(CSL.BigNum.from_str("4310"));
  const least = outputs.map((output) => BigInt(CSL.min_ada_for_output(output, cost).to_str()));
  assert.deepEqual([least.length, least[0] + least[1]], [2, lovelaceOf(parts.keptWithTokens)]);
});

test("lists come by pages, and follow the balance, look-ups and hiding, with no call to the backend", async (t) => {
  const { devnet, wallet } = await startWallet(t);
  const page = (query) => wallet.screen("tokens", { query });
  const [last, gift] = [unitOf("coin 9"), unitOf("gift")];
  devnet.fund(OWN, [many(60, "coin", 5n), many(30, "card", 1n)]);
  devnet.describeToken(last, { name: "Zloty", ticker: "ZL" });
  assert.equal((await wallet.screen("home")).tokenCount, 90);
  const asked = devnet.requests.length;
  const { items, pages, tokenCount, nftCount, unknownCount } = await page({ kind: "tokens" });
  assert.deepEqual([items.length, pages, tokenCount, nftCount, unknownCount], [24, 3, 60, 30, 90]);
  assert.equal((await page({ kind: "nfts", page: 99 })).page, 1);
  const { lovelace, ...held } = devnet.balance(OWN);
  assert.ok(lovelace > 0n);
  assert.deepEqual((await listedTokens(wallet)).map(({ unit }) => unit).sort(), Object.keys(held).sort());
  assert.equal(devnet.requests.length, asked);

  await wallet.screen("describeTokens", { units: [last] });
  assert.equal((await page({ kind: "tokens" })).items[0].name, "Zloty");
  await wallet.screen("hideToken", { unit: last, hidden: true });
  const found = async (kind) => (await page({ kind, search: "zlo" })).items.length;
  assert.deepEqual([await found("tokens"), await found("hidden"), await found("all")], [0, 1, 1]);
  devnet.fund(OWN, { [gift]: 1n });
  await wallet.screen("home");
  assert.equal((await page({ kind: "nfts" })).nftCount, 31);
});

for (const service of SERVICES) {
  test(`an NFT's page has its maker's words, also after a restart with no backend, on ${service}`, async (t) => {
    const { devnet, wallet } = await startWallet(t, { service });
    const [unit, longer] = [unitOf("dog"), unitOf("dog2")];
    const fields = { description: ["A good ", "dog\u202e"], attributes: { Age: 3, Hat: "Red" } };
    devnet.describeToken(longer, { name: "Rex", image: "ipfs://x", fields });
    devnet.fund(OWN, { [unit]: 1n, [longer]: 1n });
    await wallet.screen("home");
    await wallet.screen("describeTokens", { units: [unit, longer] });
    devnet.setConditions({ down: true });
    wallet.restartBackground();
    const { token, policy, description, attributes } = await wallet.screen("token", { unit: longer });
    assert.deepEqual([token.name, policy, description], ["Rex", unitOf(""), "A good dog⟨U+202E⟩"]);
    assert.deepEqual(attributes.flat(), ["Age", "3", "Hat", "Red"]);
    assert.equal((await wallet.screen("token", { unit })).description, null);
    for (const unit of [unitOf("cat"), "no unit"]) assert.equal(await wallet.screen("token", { unit }), null);
  });
}

test("the total has every account's ADA and rewards, says when it is partial, and spares the quota", async (t) => {
  const { devnet, wallet, site } = await startWallet(t, { isRemote: true });
  const { account, network } = (await wallet.screen("status")).wallet;
  const balances = async (request) => {
    const { accounts, total, isPartial, watchedTotal } = await wallet.screen("accountBalances", request);
    return [accounts.map(({ ada }) => ada), total, isPartial, watchedTotal];
  };
  const addressInView = async () => (await wallet.screen("cachedReceive")).address;
  devnet.fund(OWN, { lovelace: 1000n * ADA });
  devnet.setRewards((await site.call("getRewardAddresses"))[0], 2_500_000n, { pool: devnet.seedPool().id });
  const added = (await wallet.screen("addAccount")).wallet.accounts[1].id;
  await wallet.screen("view", { account: added, network });
  devnet.fund(await addressInView(), { lovelace: 20n * ADA });
  await wallet.screen("addWatchOnly", { name: "Cold", key: accountOf(7).key.to_hex() });
  devnet.fund(await addressInView(), { lovelace: 300n * ADA });
  await wallet.screen("view", { account, network });
  await wallet.clock.sleep(10 * MINUTE_MS);
  // Rewards that come in the middle of an epoch are read when Staking asks.
  await wallet.screen("staking", { now: true });

  assert.deepEqual(await balances(), [["1,002.5", null, null], "1,002.5", true, "0"]);
  const whole = [["1,002.5", "20", "300"], "1,022.5", false, "300"];
  assert.deepEqual(await balances({ fresh: true }), whole);
  const asked = devnet.requests.length;
  await wallet.clock.sleep(15 * MINUTE_MS);
  wallet.restartBackground();
  assert.deepEqual([await balances({ fresh: true }), devnet.requests.length], [whole, asked]);
  devnet.setConditions({ down: true });
  assert.deepEqual(await balances({ fresh: true, now: true }), whole);
});

describe("ADA's price", () => {
  const read = (wallet) => wallet.screen("price", { fresh: true });

  test("is asked for only after the opt-in, seldom, and with nothing of the wallet's", async (t) => {
    const { devnet, wallet } = await startWallet(t, { networkMagic: MAINNET_MAGIC });
    const source = await startPriceSource(t, wallet.clock.now);
    devnet.fund(`01${own.address().slice(2)}`, { lovelace: 12_480_520_000n });
    await wallet.screen("home");
    const before = wallet.requests.length;
    assert.deepEqual([await read(wallet), wallet.requests.length], [null, before]);

    await wallet.screen("setPrice", { price: { currency: "USD", proxy: ` ${source.url}/ ` } });
    assert.deepEqual([await wallet.screen("price"), source.requests], [null, []]);
    const first = await read(wallet);
    assert.deepEqual([first.worth, first.ofOneAda, first.currency], ["5,146.28", "0.4123", "USD"]);
    const query = "ids=cardano&vs_currencies=usd&include_last_updated_at=true";
    assert.deepEqual(
      wallet.requests.slice(before).map(({ url }) => url),
      [`${source.url}/simple/price?${query}`],
    );
    wallet.restartBackground();
    assert.deepEqual([await read(wallet), source.requests.length], [first, 1]);

    source.isDown = true;
    await wallet.clock.sleep(11 * MINUTE_MS);
    assert.deepEqual([await read(wallet), await read(wallet), source.requests.length], [first, first, 2]);
    await wallet.screen("setPrice", { price: { currency: "JPY", proxy: source.url } });
    assert.equal(await read(wallet), null);
    await wallet.screen("setPrice");
    await wallet.clock.sleep(11 * MINUTE_MS);
    assert.deepEqual([await read(wallet), source.requests.length], [null, 3]);
    assert.ok(![...wallet.storage.local.values()].some((text) => text.includes('"price"')));
  });

  test("is not given to test ADA, and its settings are checked", async (t) => {
    const { devnet, wallet } = await startWallet(t);
    const source = await startPriceSource(t);
    devnet.fund(bech32Of(own.address()), { lovelace: 5n * ADA });
    const set = (currency, proxy) => wallet.screen("setPrice", { price: { currency, proxy } });
    await set("USD", source.url);
    assert.deepEqual([await read(wallet), source.requests], [null, []]);
    await assert.rejects(set("usd&ids=x", source.url), { message: /no such currency/ });
    await assert.rejects(set("USD", `${source.url}?key=1`), { message: /proxy's URL/, field: "proxy" });
  });
});
