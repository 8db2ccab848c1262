import assert from "node:assert/strict";
import { test } from "node:test";
import { approveNext } from "../../scripts/lib/browser-prompts.ts";
import { ADA, inEachBrowser } from "../support/journey.js";
import {
  accountOf,
  lovelaceIn,
  lovelaceOf,
  payment,
  textSignedBy,
  valueHex,
  withWitnesses,
} from "../support/payments.js";
import { answered, attempt, call, codeOf, hexOf } from "../support/site.js";

const account = accountOf(0);
const address = account.address.to_hex();
const HOLDINGS = [3n, 6n, 20n, 50n, 100n].map((ada) => ({ lovelace: ada * ADA }));

function wholeApi(world) {
  let page;
  const approved = (...args) => answered(call(page, ...args), approveNext(world.browser));

  test("enable grants the extensions that it knows, and asks only once", async () => {
    world.devnet.fund(address, HOLDINGS);
    page = await world.connect({ extensions: [{ cip: 95 }, { cip: 9999 }] });
    assert.deepEqual(await call(page, "getExtensions"), [{ cip: 95 }]);
    assert.equal(await call(page, "isEnabled"), true);
    const names = await call(page, "enable");
    assert.deepEqual(
      names.filter((name) => /^cip/.test(name)),
      ["cip95", "cip103", "cip142"],
    );
    assert.equal(await codeOf(page, "enable", { extensions: "all" }), -1);
  });

  test("network, addresses and keys", async () => {
    const expected = {
      getNetworkId: 0,
      "cip142.getNetworkMagic": world.devnet.networkMagic,
      getUsedAddresses: [address],
      getChangeAddress: address,
      getRewardAddresses: [account.rewardAddress.to_hex()],
      "cip95.getPubDRepKey": account.drep.to_hex(),
      "cip95.getRegisteredPubStakeKeys": [],
      "cip95.getUnregisteredPubStakeKeys": [account.stake.to_hex()],
    };
    for (const [method, result] of Object.entries(expected)) assert.deepEqual(await call(page, method), result, method);
    const unused = await call(page, "getUnusedAddresses");
    assert.ok(unused.length > 0 && !unused.includes(address));
    assert.deepEqual(await call(page, "getUsedAddresses", { page: 0, limit: 1 }), [address]);
    assert.equal(await codeOf(page, "cip95.getPubDRepKey", "extra"), -1);
  });

  test("balance and outputs, by amount and by page", async () => {
    assert.equal(lovelaceOf(await call(page, "getBalance")), 179n * ADA);
    assert.deepEqual(await call(page, "experimental.getBalanceDetails"), {
      spendable: valueHex(179n * ADA),
      rewards: "00",
      deposits: "00",
    });
    const all = await call(page, "getUtxos");
    assert.equal(all.length, HOLDINGS.length);
    assert.deepEqual((await call(page, "getUtxos", valueHex(90n * ADA))).map(lovelaceIn), [100n * ADA]);
    assert.equal(await call(page, "getUtxos", valueHex(180n * ADA)), null);
    assert.deepEqual(await page.evaluate(() => window.api.getUtxos(undefined, { page: 1, limit: 2 })), all.slice(2, 4));
    assert.deepEqual(await attempt(page, "getUtxos", null, { page: 3, limit: 2 }), { error: { maxSize: 3 } });
    assert.equal(await codeOf(page, "getUtxos", null, { page: -1, limit: 2 }), -1);
    assert.equal(await codeOf(page, "getUtxos", "not hex"), -1);
  });

  test("collateral, in every form and at both paths", async () => {
    for (const path of ["getCollateral", "experimental.getCollateral"]) {
      assert.deepEqual((await call(page, path)).map(lovelaceIn), [6n * ADA]);
      for (const amount of [2_500_000, "2500000", valueHex(2_500_000n)]) {
        for (const form of [amount, { amount }])
          assert.deepEqual((await call(page, path, form)).map(lovelaceIn), [3n * ADA]);
      }
    }
    assert.deepEqual((await page.evaluate(() => window.api.getCollateral({ amount: 2_500_000n }))).map(lovelaceIn), [
      3n * ADA,
    ]);
  });

  test("arguments that are not plain data are InvalidRequest", async () => {
    const codes = await page.evaluate(() => {
      const circular = {};
      circular.amount = circular;
      return Promise.all(
        [circular, NaN, () => 1].map((bad) => window.api.getCollateral(bad).catch(({ code }) => code)),
      );
    });
    assert.deepEqual(codes, [-1, -1, -1]);
  });

  test("a snapshot stays the same while the wallet changes, however it is read", async () => {
    const all = await call(page, "getUtxos");
    await page.evaluate(async () => void (await (window.snapshot = window.api.experimental.paginateUtxos(2))));
    world.devnet.fund(address, { lovelace: 7n * ADA });
    const read = await page.evaluate(async () => {
      const pages = await window.snapshot;
      const { numPages, getPage } = pages;
      return {
        numPages,
        last: await getPage(2),
        ofPromise: await Array.fromAsync(window.snapshot),
        ofResult: await Array.fromAsync(pages),
        pastTheEnd: await getPage(3).catch((error) => error),
        badPage: await getPage(0.5).catch(({ code }) => code),
        badLimit: await Array.fromAsync(window.api.experimental.paginateUtxos(0)).catch(({ code }) => code),
        addresses: await Array.fromAsync(window.api.experimental.paginateUsedAddresses(5)),
      };
    });
    const pages = [all.slice(0, 2), all.slice(2, 4), all.slice(4)];
    assert.deepEqual(read, {
      numPages: 3,
      last: pages[2],
      ofPromise: pages,
      ofResult: pages,
      pastTheEnd: { maxSize: 3 },
      badPage: -1,
      badLimit: -1,
      addresses: [[address]],
    });
  });

  test("signData, with each kind of signer at both paths", async () => {
    const cases = [
      ["signData", account.address.to_bech32(), account.payment],
      ["signData", account.rewardAddress.to_hex(), account.stake],
      ["cip95.signData", account.drep.hash().to_hex(), account.drep],
    ];
    for (const [path, signer, key] of cases)
      assert.equal(textSignedBy(key, await approved(path, signer, hexOf("hi"))), "hi");
    assert.equal(await codeOf(page, "signData", address, "abc"), -1);
    assert.equal(await codeOf(page, "signData", accountOf(1).address.to_hex(), "00"), 1);
    assert.equal(await codeOf(page, "signData", `70${"11".repeat(28)}`, "00"), 2);
  });

  test("signing at every path gives the same witnesses, and submitTxs reports each outcome", async () => {
    const first = payment((await call(page, "getUtxos", valueHex(90n * ADA)))[0]);
    const second = payment(first.change);
    const requests = [first, second].map(({ cbor }) => ({ cbor }));
    const witnesses = await approved("cip103.signTxs", requests);
    assert.deepEqual(await approved("experimental.signTxs", requests), witnesses);
    assert.deepEqual(await approved("signTxs", [first.cbor, second.cbor], true), witnesses);
    assert.equal(await approved("signTx", first.cbor), witnesses[0]);
    assert.equal(await codeOf(page, "signTx", first.cbor.slice(0, -2)), -1);

    const { error } = await attempt(page, "cip103.submitTxs", [withWitnesses(first, witnesses[0]), second.cbor]);
    assert.deepEqual([error.length, error[0], error[1].code], [2, first.id, 2]);
    assert.equal(await call(page, "submitTx", withWitnesses(second, witnesses[1])), second.id);
    assert.ok(world.devnet.isOnChain(second.id));
  });
}

// The other journeys use Blockfrost's routes.
inEachBrowser("The page's API, on Koios's routes", wholeApi, { service: "Koios" });
