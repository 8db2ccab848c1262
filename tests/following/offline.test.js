// With no backend, or no quota, the wallet opens from its cache and says so.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { startDevnet } from "../../devnet/index.ts";
import { carryOut, OTHER, unitOf } from "../everyday/wallet.js";
import { asRemote, networkOf, PASSWORD, SERVICES } from "../support/headless.js";
import { own } from "../support/keys.js";
import { ADA, assertHolds, assertSignedBy, balanceOf, fund, spend } from "../support/transactions.js";
import { listedTokens } from "../support/tokens.js";
import { failing, mintEmpty, requestsDuring, rowsOf, SEND, startRead } from "./setting.js";

const GOLD = unitOf("gold");
const otherThan = (service) => SERVICES.find((other) => other !== service);
const prefixOf = (service) => (service === "koios" ? /^\/api\/v1/ : /^\/api\/v0/);

for (const service of SERVICES)
  describe(service, () => {
    test("after a restart, the screens open from the cache, and a page's figure is an error", async (t) => {
      const { devnet, wallet, site } = await startRead(t, { service });
      devnet.fund(own.address(own.external(3)), { lovelace: 2n * ADA, [GOLD]: 1500n });
      devnet.describeToken(GOLD, { name: "Gold", decimals: 2 });
      await carryOut(wallet, SEND);
      await wallet.screen("describeTokens", { units: [GOLD] });
      const screens = async (...names) => {
        const [home, activity, receive] = await Promise.all(names.map((name) => wallet.screen(name, { page: 0 })));
        const tokens = await listedTokens(wallet);
        return JSON.parse(
          JSON.stringify({ home, tokens, activity, receive }, (key, value) =>
            key === "readAt" ? Boolean(value) : value,
          ),
        );
      };
      const online = await screens("home", "activity", "receive");
      const addresses = await site.call("getUsedAddresses");
      assert.deepEqual(
        [online.tokens[0].quantity, online.activity.entries.length, online.home.readAt],
        ["15", 3, true],
      );

      devnet.setConditions({ down: true });
      wallet.restartBrowser();
      await wallet.screen("unlock", { password: PASSWORD });
      assert.deepEqual(await screens("cachedHome", "cachedActivity", "cachedReceive"), online);
      await assert.rejects(wallet.screen("home"), { trouble: "offline" });
      for (const method of ["getBalance", "getUtxos", "getCollateral", "getBalanceDetails"])
        await assert.rejects(site.call(method), { code: -2 }, method);
      assert.deepEqual(await site.call("getUsedAddresses"), addresses);
      assert.ok(await site.approve("signData", own.address(own.external(3)), "00"));
    });

    for (const [what, depth, warnings] of [
      ["whose transaction it has", 0, ["offline"]],
      ["that it knows only from a list", 300, ["offline", "unverified-input"]],
    ])
      test(`it signs for an input ${what}, and says what it could not check`, async (t) => {
        const { devnet, wallet, site, coin } = await startRead(t, { service });
        mintEmpty(devnet, depth);
        await wallet.screen("forgetChain");
        await site.call("getBalance");
        devnet.setConditions({ down: true });
        wallet.restartBackground();
        const tx = spend(coin, { pay: 10n * ADA });
        assertSignedBy(await site.approve("signTx", tx.cbor), tx, [own.external()]);
        const [review] = site.review.transactions;
        assert.deepEqual([review.leaves[0].quantity, review.warnings.map(({ code }) => code)], ["10.4", warnings]);
      });

    test("a failure of token metadata fails no list", async (t) => {
      const { devnet, wallet } = await startRead(t, { service });
      devnet.fund(own.address(), { lovelace: 2n * ADA, [GOLD]: 1500n });
      failing(devnet, /asset/, 500);
      const page = await wallet.screen("activity", { page: 0 });
      assert.deepEqual([page.entries[0].arrives[1].quantity, page.lacksDecimals], ["1,500", true]);
      assert.equal((await wallet.screen("home")).tokenCount, 1);
    });

    test("a spent quota is named, is not retried, and is asked about less and less", async (t) => {
      const { devnet, wallet, site } = await startRead(t, { service });
      devnet.setConditions({ quotas: { koios: 0, blockfrost: 0 } });
      const first = await requestsDuring(wallet, () =>
        assert.rejects(wallet.screen("home"), { message: /daily quota.*another backend/, trouble: "quota" }),
      );
      const hour = await requestsDuring(wallet, async () => {
        for (let second = 0; second < 3600; second += 2) {
          wallet.clock.advance(2000);
          await assert.rejects(site.call("getBalance"), { info: /daily quota/ });
        }
      });
      assert.ok(first.length === 1 && hour.length <= 20, `${first.length} and ${hour.length}`);
      devnet.setConditions({ quotas: false });
      wallet.clock.advance(10 * 60_000);
      assert.equal((await balanceOf(site)).lovelace, 100n * ADA);
    });

    test("a second backend takes over where the first left off, and hands back", async (t) => {
      const { devnet, wallet, site, coin } = await startRead(t, { service });
      const { network } = (await wallet.screen("status")).wallet;
      await wallet.screen("setSecondBackend", { network, backend: networkOf(devnet, otherThan(service)) });
      const undone = fund(devnet);
      await assertHolds(site, [coin, undone]);

      const stop = failing(devnet, prefixOf(service), 402);
      devnet.rollBack(1);
      const later = fund(devnet);
      const asked = await requestsDuring(wallet, () => assertHolds(site, [coin, later]));
      assert.ok(
        asked.every((path) => !path.endsWith("utxos")),
        "it listed the outputs again",
      );
      await carryOut(wallet, SEND);
      assert.equal(devnet.balance(OTHER).lovelace, 7n * ADA);
      assert.equal((await wallet.screen("home")).isOnSecondBackend, true);

      stop();
      wallet.clock.advance(6 * 60_000);
      fund(devnet);
      assert.deepEqual(await balanceOf(site), devnet.balance(own.address()));
      assert.deepEqual([(await wallet.screen("home")).isOnSecondBackend, (await rowsOf(wallet)).length], [false, 4]);
    });

    test("a second backend on another network is refused when it is chosen, and when it is needed", async (t) => {
      const { devnet, wallet, site } = await startRead(t, { service });
      const other = await startDevnet({ networkMagic: 43 });
      t.after(() => other.close());
      const { network } = (await wallet.screen("status")).wallet;
      const choose = (backend) => wallet.screen("setSecondBackend", { network, backend });
      await assert.rejects(choose(networkOf(other, service)), { message: /wrong network/ });
      await choose(networkOf(devnet, otherThan(service)));
      failing(devnet, prefixOf(service), 402);
      const turned = { network_magic: 43, system_start: 0, slot_length: 1 };
      devnet.intercept(({ path }) => (path.endsWith("/genesis") ? { status: 200, body: [turned] } : undefined));
      await assert.rejects(site.call("getBalance"), { code: -2, info: /quota/ });
    });

    test("a hosted backend is polled no more for many readers than for one, and at once for the user", async (t) => {
      const { devnet, wallet, site } = await startRead(t, { service });
      await wallet.screen("setNetwork", { network: asRemote(networkOf(devnet, service)) });
      const readers = [site, await wallet.connect("https://second.example")];
      await site.call("getBalance");
      fund(devnet);
      wallet.clock.advance(6000);
      wallet.restartBackground();
      const read = () => Promise.all([wallet.screen("home"), ...readers.map(balanceOf)]);
      assert.deepEqual(await requestsDuring(wallet, read), []);
      assert.equal((await wallet.screen("home", { now: true })).ada, "200");
      assert.equal((await balanceOf(readers[1])).lovelace, 200n * ADA);
    });

    test("once a read has failed, a restarted background gives a page no figure from before", async (t) => {
      const { devnet, wallet, site } = await startRead(t, { service, isRemote: true });
      devnet.setConditions({ down: true });
      wallet.clock.advance(6000);
      await assert.rejects(wallet.screen("home", { now: true }), { trouble: "offline" });
      wallet.restartBackground();
      await assert.rejects(site.call("getBalance"), { code: -2 });
    });
  });

test("the user's payment does not wait behind a long search", async (t) => {
  const { devnet, wallet } = await startRead(t, { service: "koios" });
  const units = Array.from({ length: 50 }, (_, index) => unitOf(`token ${index}`));
  devnet.fund(own.address(), Object.fromEntries(units.map((unit) => [unit, 5n])));
  await wallet.screen("home");
  failing(devnet, /asset_info/, { status: 200, text: "not JSON" });
  wallet.clock.advance(10_000);
  // Each is asked about alone after a reply that cannot be read, so these fill the service's rate limit.
  const lookUps = [0, 1, 2].map(() => wallet.screen("describeTokens", { units }));
  await wallet.clock.sleep(1);
  const start = wallet.clock.now();
  await carryOut(wallet, SEND);
  const submission = wallet.requests.find(({ url }) => url.includes("submit"));
  await Promise.all(lookUps);
  assert.ok(wallet.requests.at(-1).at - start > 9000, "the background work did not reach the limit");
  assert.ok(submission.at - start < 1000, `${submission.at - start} ms`);
});
