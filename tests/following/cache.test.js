// The cache can be lost, damaged or out of reach at no cost but requests. Long work goes on from where it was.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { startDevnet } from "../../devnet/index.ts";
import { exportCsv } from "../everyday/activity.js";
import { carryOut, unitOf } from "../everyday/wallet.js";
import { networkOf, PASSWORD, SERVICES, startWallet } from "../support/headless.js";
import { deriveAccount, enterprise, own, reward } from "../support/keys.js";
import { ADA, assertHolds, balanceOf, fund } from "../support/transactions.js";
import { failing, journalOf, mintEmpty, requestsDuring, rowsOf, SEND, startRead, SUBMIT } from "./setting.js";

const OTHER_PHRASE = "legal winner thank year wave sausage worth useful legal winner thank yellow";
const keyWith = ({ storage }, part) => [...storage.cache.keys()].find((key) => key.includes(part));
const lengthOf = (area) => [...area].flat().join("").length;

function fundAddresses(devnet, count) {
  const addresses = Array.from({ length: count }, (_, index) => own.address(own.external(index)));
  return devnet.fundOutputs(addresses.map((address) => ({ address, assets: { lovelace: 2n * ADA } })));
}

/** Lets `count` requests to the route through, and fails the rest. */
function failingAfter(devnet, route, count) {
  return devnet.intercept(({ path }) => (route.test(path) && count-- <= 0 ? 503 : undefined));
}

for (const [what, damage] of Object.entries({
  "has a record that cannot be read": (cache, key) => cache.set(key("/state/output/"), "{"),
  "has lost a record": (cache, key) => cache.delete(key("/state/output/")),
  "has lost its point": (cache, key) => cache.delete(key("/state/point")),
  "is of another version": (cache, key) =>
    cache.set(key("/state/point"), cache.get(key("/state/point")).replace('"version":1', '"version":2')),
}))
  test(`a cache that ${what} is thrown away and rebuilt`, async (t) => {
    const { wallet, site, coin } = await startRead(t);
    damage(wallet.storage.cache, (part) => keyWith(wallet, part));
    wallet.restartBackground();
    assert.equal(await wallet.screen("cachedHome"), null);
    await assertHolds(site, [coin]);
    wallet.restartBackground();
    assert.equal((await wallet.screen("cachedHome")).ada, "100");
  });

test("a browser with no IndexedDB still reads, pays and lists", async (t) => {
  const { devnet, wallet, site } = await startRead(t);
  wallet.interceptCall = ({ name }, proceed) => (/Cache$/.test(name) ? Promise.reject(new Error("denied")) : proceed());
  wallet.restartBackground();
  await carryOut(wallet, SEND);
  assert.deepEqual(await balanceOf(site), devnet.balance(own.address()));
  assert.deepEqual(
    (await rowsOf(wallet)).map(({ status }) => status),
    ["confirmed", "confirmed"],
  );
});

test("a cached transaction that was altered is not believed", async (t) => {
  const { wallet } = await startRead(t);
  const key = keyWith(wallet, "/tx/");
  wallet.storage.cache.set(key, wallet.storage.cache.get(key).replace("1a05f5e100", "1a0bebc200"));
  wallet.restartBackground();
  const id = await wallet.screen("prepare", { intent: SEND });
  const [{ inputs, warnings }] = (await wallet.screen("review", { id })).transactions;
  assert.deepEqual([inputs[0].amounts[0].quantity, inputs[0].isVerified, warnings], ["100", true, []]);
});

test("session storage is no larger for 9,500 outputs and their tokens than for one", async (t) => {
  const { devnet, wallet, site } = await startRead(t);
  await carryOut(wallet, SEND);
  const before = lengthOf(wallet.storage.session);
  for (let part = 0; part < 19; part++)
    devnet.fund(own.address(), Array(500).fill({ lovelace: 2n * ADA, [unitOf(`t${part}`)]: 5n }));
  assert.deepEqual(await balanceOf(site), devnet.balance(own.address()));
  await wallet.screen("describeTokens", { units: [unitOf("t0")] });
  await rowsOf(wallet);
  assert.equal(lengthOf(wallet.storage.session), before);
});

test("removing a wallet or a network removes its cache and its journal, and no other's", async (t) => {
  const { devnet, wallet } = await startRead(t);
  const other = await startDevnet({ networkMagic: 43 });
  t.after(() => other.close());
  const first = (await wallet.screen("status")).wallet;
  const owners = () => [...new Set([...wallet.storage.cache.keys()].map((key) => key.split("/", 2).join(" ")))].sort();
  await carryOut(wallet, SEND);
  const added = { name: "Second", phrase: OTHER_PHRASE, passphrase: "", derivation: "icarus" };
  const second = (await wallet.screen("addWallet", added)).wallet;
  await wallet.screen("home");
  await wallet.screen("setNetwork", { network: networkOf(other) });
  await wallet.screen("home");
  assert.deepEqual([owners().length, journalOf(wallet).length, devnet.mempool()], [3, 1, []]);

  await wallet.screen("removeWallet", { id: first.wallets[0].id, password: PASSWORD });
  assert.deepEqual([owners(), journalOf(wallet)], [[`magic-42 ${second.account}`, `magic-43 ${second.account}`], []]);
  await wallet.screen("removeNetwork", { id: "magic-43" });
  assert.deepEqual(owners(), [`magic-42 ${second.account}`]);
  await assert.rejects(wallet.screen("removeNetwork", { id: "magic-42" }), { message: /needs one network/ });
  assert.equal((await wallet.screen("home")).ada, "0");
});

test("a reply that comes after its wallet was removed leaves no record behind", async (t) => {
  const { devnet, wallet } = await startRead(t);
  const [first] = (await wallet.screen("status")).wallet.wallets;
  let removal;
  devnet.intercept(async ({ path }) => {
    if (!SUBMIT.test(path)) return;
    await wallet.screen("addWallet", { name: "Second", phrase: OTHER_PHRASE, passphrase: "", derivation: "icarus" });
    removal = await wallet.screen("removeWallet", { id: first.id, password: PASSWORD });
  });
  await carryOut(wallet, SEND);
  assert.deepEqual([removal.wallet.wallets.length, journalOf(wallet)], [1, []]);
});

test("a first look shows most of the balance, as partial, and no page is given it", async (t) => {
  const { devnet, wallet, site } = await startWallet(t, { service: "blockfrost" });
  fundAddresses(devnet, 30);
  fund(devnet, enterprise(own.change(4)));
  const { ada, isPartial } = await wallet.screen("firstLook");
  assert.deepEqual([ada, isPartial, await wallet.screen("cachedHome")], ["60", true, null]);
  assert.equal((await balanceOf(site)).lovelace, 160n * ADA);
});

test("a restore shows its progress, and goes on after an error and a stop", async (t) => {
  const { devnet, wallet, site } = await startWallet(t, { service: "blockfrost" });
  fundAddresses(devnet, 110);
  const reported = [];
  devnet.intercept(
    async ({ path }) => void (path.endsWith("/utxos") && reported.push(await wallet.screen("progress"))),
  );
  const stop = failingAfter(devnet, /utxos$/, 100);
  await assert.rejects(site.call("getBalance"), { code: -2, info: /503/ });
  stop();
  assert.deepEqual([...new Set(reported.map(({ done, total }) => `${done}/${total}`))].slice(0, 3), [
    "0/150",
    "24/150",
    "48/150",
  ]);

  wallet.restartBackground();
  fund(devnet);
  const asked = await requestsDuring(wallet, async () => assert.equal((await balanceOf(site)).lovelace, 320n * ADA));
  assert.equal(asked.filter((path) => /addresses\/.*utxos$/.test(path)).length, 150 - 96);
  assert.equal(await wallet.screen("progress"), null);
});

test("a restore whose block is rolled back begins again, though a full disk keeps what it had found", async (t) => {
  const { devnet, wallet, site } = await startWallet(t, { service: "blockfrost" });
  fundAddresses(devnet, 60);
  fund(devnet);
  const stop = failingAfter(devnet, /utxos$/, 80);
  await assert.rejects(site.call("getBalance"), { code: -2, info: /503/ });
  stop();

  devnet.rollBack(1);
  wallet.interceptCall = ({ name }, proceed) => {
    if (name === "writeCache") throw new Error("the disk is full");
    return proceed();
  };
  assert.equal((await balanceOf(site)).lovelace, 120n * ADA);
});

for (const service of SERVICES)
  describe(service, () => {
    test("a long history goes on after an error and a stop, and is whole", async (t) => {
      const { devnet, wallet } = await startWallet(t, { service });
      const ids = Array.from({ length: 260 }, (_, index) =>
        devnet.fund(own.address(own.external(index % 2)), { lovelace: 2n * ADA }),
      );
      mintEmpty(devnet, 260);
      await wallet.screen("home");
      const stop = failingAfter(devnet, /cbor$/, service === "koios" ? 2 : 160);
      await assert.rejects(exportCsv(wallet), { message: /having trouble/, detail: /503/ });
      stop();
      wallet.restartBackground();
      let csv;
      const asked = await requestsDuring(wallet, async () => (csv = await exportCsv(wallet)));
      assert.deepEqual(csv.match(/\b[0-9a-f]{64}\b/g), ids.toReversed());
      // The first 76 and their senders were read. Each of the rest takes one look for itself and one for its sender.
      assert.equal(asked.filter((path) => path.endsWith("cbor")).length, 2 * (service === "koios" ? 3 : 260 - 76));
      const again = await requestsDuring(wallet, () => exportCsv(wallet));
      assert.ok(!again.some((path) => path.endsWith("cbor")));
      assert.deepEqual(
        asked.filter((path) => path.endsWith("transactions")),
        [],
      );
    });

    test("the search for other accounts goes on after an error and a restart", async (t) => {
      const { devnet, wallet } = await startWallet(t, { service });
      for (const index of [4, 13]) fund(devnet, deriveAccount(Buffer.alloc(16, 0x7f), "", index).address());
      const added = { name: "Second", phrase: OTHER_PHRASE, passphrase: "", derivation: "icarus", restored: true };
      const { id, search } = (await wallet.screen("addWallet", added)).wallet.wallets[1];
      const further = async () => {
        const { wallets, accounts } = (await wallet.screen("searchFurther", { wallet: id })).wallet;
        return [wallets[1].search, accounts.length - 1];
      };
      assert.deepEqual(search, { done: 0, total: 10 });
      assert.deepEqual(await further(), [{ done: 10, total: 15 }, 2]);
      const stop = failing(devnet, /./, 503);
      await assert.rejects(further(), { trouble: "offline" });
      stop();
      wallet.restartBrowser();
      await wallet.screen("unlock", { password: PASSWORD });
      assert.deepEqual(await further(), [{ done: 15, total: 24 }, 3]);
      assert.deepEqual(await further(), [undefined, 3]);
    });

    test("rewards arrive on Home at an epoch's end, also from a server that lags at first", async (t) => {
      const { devnet, wallet } = await startRead(t, { service });
      devnet.setRewards(reward(own.stake()), 0n);
      for (const [lag, total] of [
        [[0], "3"],
        [[0, 1, 1, 1], "6"],
      ]) {
        devnet.endEpoch({ [reward(own.stake())]: 3n * ADA });
        devnet.setConditions({ lag });
        await wallet.screen("home");
        mintEmpty(devnet, lag.length > 1 ? 42 : 0);
        assert.equal((await wallet.screen("home")).rewards, total);
      }
    });

    test("a server that lags takes nothing back, and one that is far behind is named", async (t) => {
      const { devnet, wallet, site, coin } = await startRead(t, { service });
      mintEmpty(devnet, 100);
      devnet.advanceTime(2000);
      const [id] = await carryOut(wallet, SEND);
      const balance = await balanceOf(site);
      devnet.setConditions({ lag: [1] });
      assert.deepEqual([await balanceOf(site), (await rowsOf(wallet))[0].status], [balance, "confirmed"]);
      assert.ok(balance.lovelace < coin.lovelace && devnet.isOnChain(id));
      devnet.setConditions({ lag: [90] });
      wallet.clock.advance(2000 * 1000);
      await assert.rejects(site.call("getBalance"), { code: -2, info: /90 blocks behind/ });
    });

    test("a private chain that is begun anew behind the same URL is read afresh", async (t) => {
      const { devnet, site } = await startRead(t, { service });
      const anew = await startDevnet({ systemStart: devnet.systemStart + 100 });
      t.after(() => anew.close());
      const coin = fund(anew, own.address(), 7n * ADA);
      site.wallet.fetch = (url, options) => anew.fetch(url.replace(devnet.url, anew.url), options);
      await assertHolds(site, [coin]);
    });
  });

test("Koios's DReps and both services' open proposals are listed", async (t) => {
  for (const service of SERVICES) {
    const { devnet, wallet } = await startWallet(t, { service });
    const [drep, proposals] = [devnet.seedDrep(), [0, 1, 2, 3].map(() => devnet.seedProposal())];
    ["expired", "ratified", "dropped"].forEach((outcome, index) => devnet.closeProposal(proposals[index], outcome));
    assert.deepEqual(
      (await wallet.screen("dreps", { search: "" })).map(({ id }) => id),
      [drep.id],
    );
    assert.equal((await wallet.screen("governance")).proposals.length, 1);
  }
});

test("a block whose addresses no server gives does not leave the balance behind for good", async (t) => {
  const { devnet, site, coin } = await startRead(t, { service: "blockfrost" });
  failing(devnet, /blocks.*addresses/, 404);
  const later = fund(devnet);
  mintEmpty(devnet, 45);
  await assertHolds(site, [coin, later]);
});

test("one reply with a tip far ahead does not block the account", async (t) => {
  const { devnet, site, coin } = await startRead(t, { service: "koios" });
  const stop = devnet.intercept(({ path }, proceed) => {
    if (!path.endsWith("/tip")) return undefined;
    stop();
    return { status: 200, body: [{ ...proceed().body[0], hash: "ab", block_height: 1e7, abs_slot: 1e8 }] };
  });
  await site.call("getBalance");
  await assertHolds(site, [coin, fund(devnet)]);
});
