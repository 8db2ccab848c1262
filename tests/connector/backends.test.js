// A backend's failure is an error, never an empty wallet, and each service's limits are kept.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { hashHex } from "../../devnet/ledger/cbor.ts";
import { networkOf, SERVICES, startWallet } from "../support/headless.js";
import { own } from "../support/keys.js";
import * as txs from "../support/transactions.js";

const { ADA, assertHolds, assertSignedBy, balanceOf, coinAt, fund, signed, spend } = txs;
/** What each service is asked first: for the tip, or for what follows it. */
const TIP = /\/(tip|blocks\/latest|blocks\/\w+\/next)$/;
const NEWS = /credential_txs|blocks\/\w+\/addresses/;
const OUTPUTS = /(credential_|addresses\/.*\/)utxos$/;
const SUBMIT = /submit/;

const failing = (devnet, route, reply) => devnet.intercept(({ path }) => (route.test(path) ? reply : undefined));
const altering = (devnet, route, alter) =>
  devnet.intercept(({ path }, proceed) => {
    if (!route.test(path) || proceed().status !== 200) return undefined;
    return { status: 200, body: alter(proceed().body) };
  });
const gapsBetween = (requests) => requests.slice(1).map(({ at }, index) => at - requests[index].at);
const payment = (coin, options) => signed(spend(coin, options), own.external());

async function start(t, options) {
  const started = await startWallet(t, options);
  return { ...started, coin: fund(started.devnet) };
}

/** The requests that the wallet makes during `work`. */
async function requestsDuring(wallet, work) {
  const before = wallet.requests.length;
  await work();
  return wallet.requests.slice(before);
}

for (const service of SERVICES)
  describe(service, () => {
    test("each failure is an error that names its cause, on any route, and the next read recovers", async (t) => {
      const { devnet, wallet, site, coin } = await start(t, { service });
      const coins = [coin];
      for (const [reply, info] of [
        [400, /400/],
        [402, /quota/],
        [403, /key or token/],
        [413, /too large/],
        [418, /rate/],
        [429, /rate/],
        [500, /500/],
        [504, /504/],
        [{ status: 200, text: "<html>Sign in to this network</html>" }, /malformed/],
        [{ status: 200, text: '[{"tx_hash":' }, /malformed/],
        [{ status: 200, body: null }, /malformed/],
        [{ status: 200, body: [{}] }, /malformed/],
        [{ status: 302, headers: { location: devnet.url } }, /cannot be reached/],
      ]) {
        for (const route of [TIP, OUTPUTS, /account/, NEWS, /cbor/]) {
          if (route === OUTPUTS || route.test("account")) wallet.forgetChain();
          else await site.call("getBalance");
          coins.push(fund(devnet));
          const stop = failing(devnet, route, reply);
          // Where a server lacks a route or its bytes, the wallet has other ways to the truth.
          const outcome = await balanceOf(site).catch((error) => error);
          if ("lovelace" in outcome) assert.deepEqual(outcome, devnet.balance(own.address()), `${route}`);
          else assert.match(`${outcome.code} ${outcome.info}`, new RegExp(`^-2 .*${info.source}`), `${route}`);
          const hasAnotherWay = (reply === 400 && route === NEWS) || (reply.body?.length && route.test("cbor"));
          assert.ok(hasAnotherWay || outcome.code, `${route} ${JSON.stringify(reply)}`);
          stop();
          wallet.clock.advance(60_000);
        }
      }
      await assertHolds(site, coins);
    });

    test("a backend that has gone is an error, not the last balance", async (t) => {
      const { devnet, site, coin } = await start(t, { service });
      await assertHolds(site, [coin]);
      await devnet.close();
      await assert.rejects(site.call("getUtxos"), { code: -2, info: /cannot be reached/ });
      await assert.rejects(site.approve("signTx", spend(coinAt("ab".repeat(32), 0, ADA)).cbor, true), { code: -2 });
      assert.equal(await site.call("getChangeAddress"), own.address());
    });

    test("404 from a server that lacks a route is not taken for an empty wallet", async (t) => {
      const { devnet, site } = await start(t, { service });
      for (const route of [TIP, OUTPUTS]) {
        const stop = failing(devnet, route, { status: 404, text: "<html>Not Found</html>" });
        await assert.rejects(site.call("getBalance"), { code: -2 });
        stop();
      }
    });

    test("a row with an impossible amount fails the read, and is not skipped", async (t) => {
      const { devnet, site } = await start(t, { service });
      for (const quantity of ["-1", "1.5", "18446744073709551616", null]) {
        const amounts = { value: quantity, amount: [{ unit: "lovelace", quantity }] };
        const stop = altering(devnet, OUTPUTS, (rows) => rows.map((row) => ({ ...row, ...amounts })));
        await assert.rejects(site.call("getBalance"), { code: -2, info: /malformed/ });
        stop();
      }
    });

    test("a repeated row, and one at a stranger's address, are not counted", async (t) => {
      const { devnet, site, coin } = await start(t, { service });
      const foreign = { address: txs.SHOP, tx_hash: "ee".repeat(32) };
      altering(devnet, OUTPUTS, (rows) => rows.flatMap((row) => [row, row, { ...row, ...foreign }]));
      await assertHolds(site, [coin]);
    });

    test("429 is tried again after longer and longer waits, a few times", async (t) => {
      const { devnet, wallet, site } = await start(t, { service });
      await site.call("getBalance");
      failing(devnet, TIP, 429);
      const gaps = gapsBetween(
        await requestsDuring(wallet, () => assert.rejects(site.call("getBalance"), { code: -2 })),
      );
      assert.ok(gaps.length >= 2 && gaps.length <= 6, `${gaps}`);
      assert.ok(
        gaps.every((gap, index) => gap >= 1000 && gap > (gaps[index - 1] ?? 0)),
        `${gaps}`,
      );
    });

    test("Retry-After is obeyed, and the read then succeeds", async (t) => {
      const { devnet, wallet, site, coin } = await start(t, { service });
      const stop = devnet.intercept(() => (stop(), { status: 429, body: {}, headers: { "retry-after": "30" } }));
      const [gap] = gapsBetween(await requestsDuring(wallet, () => assertHolds(site, [coin])));
      assert.ok(gap >= 30_000, `${gap}`);
    });

    test("a passing 5xx is tried again, and 403 is not", async (t) => {
      const { devnet, wallet, site, coin } = await start(t, { service });
      const stop = devnet.intercept(({ path }) => (OUTPUTS.test(path) ? (stop(), 503) : undefined));
      await assertHolds(site, [coin]);
      failing(devnet, TIP, 403);
      assert.equal(
        (await requestsDuring(wallet, () => assert.rejects(site.call("getBalance"), { code: -2 }))).length,
        1,
      );
    });

    for (const reply of [{ status: 402 }, { status: 418 }, { status: 429, headers: { "retry-after": "600" } }])
      test(`a dApp that keeps asking after ${reply.status} does not make the wallet do so`, async (t) => {
        const { devnet, wallet, site } = await start(t, { service });
        failing(devnet, TIP, { ...reply, body: {} });
        const read = () => assert.rejects(site.call("getBalance"), { code: -2 });
        await read();
        const again = await requestsDuring(wallet, async () => {
          for (let count = 0; count < 10; count++) await read();
        });
        assert.ok(
          gapsBetween(again).every((gap) => gap >= 1000),
          `${gapsBetween(again)}`,
        );
      });

    test("a backend of another network is refused when it is chosen, and when it is read", async (t) => {
      const { devnet, wallet, site } = await start(t, { service });
      const network = { ...networkOf(devnet, service), chain: "preprod" };
      await assert.rejects(wallet.screen("setNetwork", { network }), { message: /wrong network.*42.*preprod/ });
      const onPreview = (genesis) => ({ ...genesis, network_magic: 2, networkmagic: "2" });
      altering(devnet, /genesis/, (body) => (Array.isArray(body) ? body.map(onPreview) : onPreview(body)));
      await assert.rejects(site.call("getBalance"), { code: -2, info: /wrong network.*preview/ });
    });

    test("the token is sent with each request, and no error repeats it", async (t) => {
      const token = "secret-token-123";
      const { devnet, site, coin } = await start(t, { service, token, projectId: token });
      await assertHolds(site, [coin]);
      for (const { headers } of devnet.requests.slice(-10))
        assert.ok([headers.project_id, headers.authorization?.slice(7)].includes(token));
      failing(devnet, TIP, { status: 400, body: { message: `Bad token ${token}` } });
      await assert.rejects(site.call("getBalance"), ({ info }) => info.includes("Bad token") && !info.includes(token));
    });

    test("an input's value comes from bytes that hash to its id, or the prompt warns", async (t) => {
      const { devnet, site, coin } = await start(t, { service });
      const forge = (row) => ({ ...row, cbor: row.cbor.replace(txs.hexOf(100n * ADA), txs.hexOf(2n * ADA)) });
      const stop = altering(devnet, /cbor$/, (body) => (Array.isArray(body) ? body.map(forge) : forge(body)));
      const tx = spend(coin, { pay: 10n * ADA });
      const shown = async () => {
        assertSignedBy(await site.approve("signTx", tx.cbor), tx, [own.external()]);
        const [{ leaves, warnings }] = site.review.transactions;
        return [leaves[0].quantity, warnings.some(({ code }) => code === "unverified-input")];
      };
      assert.deepEqual(await shown(), ["10.4", true]);
      stop();
      assert.deepEqual(await shown(), ["10.4", false]);
    });

    test("a transaction that the service will not pass on is Refused, and changes no balance", async (t) => {
      const { devnet, wallet, site, coin } = await start(t, { service });
      for (const [status, info] of [
        [402, /quota/],
        [403, /key/],
        [413, /no token raises that limit/],
        [425, /425/],
        [429, /rate/],
      ]) {
        const stop = failing(devnet, SUBMIT, status);
        await assert.rejects(site.call("submitTx", payment(coin).cbor), { code: 1, info });
        stop();
        wallet.clock.advance(60_000);
      }
      await assertHolds(site, [coin]);
    });

    test("a submission whose reply is lost succeeds if the chain has it, and says that it is unsure if not", async (t) => {
      const { devnet, site, coin } = await start(t, { service });
      const tx = payment(coin);
      const stop = failing(devnet, SUBMIT, 502);
      await assert.rejects(site.call("submitTx", tx.cbor), { code: 2, info: /may still arrive/ });
      stop();
      const once = devnet.intercept(({ path }, proceed) => (SUBMIT.test(path) ? (once(), proceed(), 502) : undefined));
      assert.equal(await site.call("submitTx", tx.cbor), tx.id);
      await assertHolds(site, [tx.change]);
    });

    test("a reply with another transaction's id is not passed on", async (t) => {
      const { devnet, site, coin } = await start(t, { service });
      failing(devnet, SUBMIT, { status: 200, body: "ee".repeat(32) });
      await assert.rejects(site.call("submitTx", payment(coin).cbor), { code: 2 });
    });

    test("reads that arrive together share one reading of the chain", async (t) => {
      const { devnet, wallet, site } = await start(t, { service });
      await site.call("getBalance");
      const scans = async (count) => {
        fund(devnet);
        const reads = () => Promise.all(Array.from({ length: count }, () => site.call("getBalance")));
        return (await requestsDuring(wallet, reads)).filter(({ url }) => url.includes("cbor")).length;
      };
      assert.deepEqual([await scans(20), await scans(1)], [1, 1]);
    });
  });

describe("the services' own limits", () => {
  for (const token of [undefined, "jwt"])
    test(`Koios's bodies are filled to just under 5,120 bytes, ${token ? "with" : "without"} a token`, async (t) => {
      const { devnet, site } = await startWallet(t, { token });
      const coins = Array.from({ length: 90 }, () => fund(devnet));
      const unknown = coins.map((_, index) => coinAt("ab".repeat(32), index, ADA));
      const tx = spend([...coins, ...unknown]);
      assertSignedBy(await site.approve("signTx", tx.cbor, true), tx, [own.external()]);
      const largest = Math.max(...devnet.requests.map(({ body }) => body.length));
      assert.ok(largest < 5120 && largest > 5020, `${largest}`);
    });

  test("a transaction too large for Koios is sent whole, and the error says what to do", async (t) => {
    const { devnet, wallet, site, coin } = await start(t, { limitKoiosSubmit: true });
    const auxiliary = txs.numbered({ 1: Array(80).fill(Buffer.alloc(64)) });
    const hash = Buffer.from(hashHex(Buffer.from(txs.hexOf(auxiliary), "hex"), 32), "hex");
    const tx = payment(coin, { auxiliary, fee: ADA, fields: { 7: hash } });
    await assert.rejects(site.call("submitTx", tx.cbor), { code: 1, info: /too large.*Use another backend/ });
    assert.equal(devnet.requests.findLast(({ path }) => SUBMIT.test(path)).body.toString("hex"), tx.cbor);
    await wallet.screen("setNetwork", { network: networkOf(devnet, "blockfrost") });
    assert.equal(await site.call("submitTx", tx.cbor), tx.id);
  });

  test("Koios gets at most 100 requests in any 10 seconds, from all accounts together", async (t) => {
    const { wallet, site } = await start(t);
    const { accounts, network } = (await wallet.screen("addAccount")).wallet;
    await wallet.screen("view", { account: accounts[1].id, network });
    const sites = [site, await wallet.connect("https://second.example")];
    const requests = await requestsDuring(wallet, async () => {
      for (let round = 0; round < 110; round++) await Promise.all(sites.map((each) => each.call("getBalance")));
    });
    assert.ok(requests.length > 200);
    assert.ok(requests.slice(100).every(({ at }, index) => at - requests[index].at >= 10_000));
  });

  test("a Blockfrost that has a limit gets a burst of at most 500, and then 10 a second", async (t) => {
    const { devnet, wallet, site } = await start(t, { service: "blockfrost" });
    const stop = devnet.intercept(() => (stop(), 429));
    await site.call("getBalance");
    const requests = await requestsDuring(wallet, async () => {
      for (let round = 0; round < 560; round++) await site.call("getBalance");
    });
    assert.ok(requests.length > 550);
    assert.ok(requests.every(({ at }, index) => index < 500 + (at - requests[0].at) / 100));
  });
});
