// Backends that are slow, cut off, limiting, endless or on another network: an error, and then the true figures.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { startDevnet } from "../../devnet/index.ts";
import { OTHER, sending, to } from "../everyday/wallet.js";
import { SERVICES } from "../support/headless.js";
import { base, bech32Of, own, reward } from "../support/keys.js";
import { ADA, assertHolds, balanceOf, fund, signed, spend } from "../support/transactions.js";
import { BACKENDS, enrich, figuresOf, OUTPUTS, routeOf, startOn } from "./backend/setting.js";

const PAGE_ROWS = { koios: 1000, blockfrost: 100 };
const isFirstPage = (query) => query.get("page") === "1" || query.get("offset") === "0";
/** Whether this request lists outputs, of which the wallet has some. */
const listsOutputs = ({ path }, proceed) => OUTPUTS.test(path) && proceed().status === 200;

const AFRESH = { isAfresh: true };

/**
 * While `fault` answers, a read fails for this `reason` and Home keeps its old figure, or has none if the account is
 * read afresh. Then a new payment shows.
 */
async function assertFailsAndRecovers({ server, wallet, site }, fault, reason, { isAfresh = false } = {}) {
  const { lovelace } = await balanceOf(site);
  const { ada } = await wallet.screen("home");
  server.fund(own.address(), { lovelace: 5n * ADA });
  if (isAfresh) await wallet.screen("forgetChain");
  const stop = server.intercept(fault);
  await assert.rejects(site.call("getBalance"), { code: -2, info: reason });
  assert.equal((await wallet.screen("cachedHome"))?.ada, isAfresh ? undefined : ada);
  stop();
  wallet.clock.advance(60_000);
  assert.equal((await balanceOf(site)).lovelace, lovelace + 5n * ADA);
}

/** Takes over the time-outs of requests. Gives a function that makes those under way run out, and gives their lengths. */
function holdTimeOuts(t) {
  const timers = [];
  t.mock.method(AbortSignal, "timeout", (ms) => {
    const controller = new AbortController();
    timers.push({ ms, controller });
    return controller.signal;
  });
  return () =>
    timers.splice(0).map(({ ms, controller }) => {
      controller.abort(new DOMException("The operation timed out", "TimeoutError"));
      return ms;
    });
}

for (const backend of BACKENDS)
  describe(backend, () => {
    for (const [what, answer] of [
      ["never begins", () => new Promise(() => {})],
      ["stalls half way", (proceed) => ({ ...proceed(), mishap: "stalled" })],
    ])
      test(`a reply that ${what} runs into a time-out of under a minute`, async (t) => {
        const setting = await startOn(t, backend);
        const [runOut, lengths] = [holdTimeOuts(t), []];
        const slow = ({ path }, proceed) => {
          if (!/tip|next|snapshot/.test(path)) return undefined;
          // Two turns of the event loop, so that what is sent has arrived.
          setImmediate(() => setImmediate(() => lengths.push(...runOut())));
          return answer(proceed);
        };
        await assertFailsAndRecovers(setting, slow, /cannot be reached.*timed out/);
        assert.ok(Math.max(...lengths) <= 60_000, `${lengths}`);
      });

    for (const [what, answer, reason] of [
      ["cut off in mid-body", (proceed) => ({ ...proceed(), mishap: "cut" }), /cannot be reached/],
      ["rate-limited", () => 429, /rate/],
    ])
      for (const isAfresh of [false, true])
        test(`a ${isAfresh ? "fresh reading" : "poll"} that is ${what} on any one route fails, and is whole if that happens once`, async (t) => {
          const setting = await startOn(t, backend);
          const { server, wallet, site } = setting;
          const forget = () => isAfresh && wallet.screen("forgetChain");
          enrich(setting);
          await figuresOf(setting);
          await forget();
          const before = server.requests.length;
          server.fund(own.address(), { lovelace: 5n * ADA });
          await site.call("getBalance");

          for (const route of new Set(server.requests.slice(before).map(({ path }) => routeOf(path)))) {
            const fault = ({ path }, proceed) => (routeOf(path) === route ? answer(proceed) : undefined);
            await assertFailsAndRecovers(setting, fault, reason, { isAfresh });

            const { lovelace } = await balanceOf(site);
            server.fund(own.address(), { lovelace: 5n * ADA });
            await forget();
            const stop = server.intercept(({ path }, proceed) =>
              routeOf(path) === route ? (stop(), answer(proceed)) : undefined,
            );
            assert.equal((await balanceOf(site)).lovelace, lovelace + 5n * ADA, route);
            stop();
          }
        });

    test("a reply over the size limit is refused, though it is sound", async (t) => {
      const setting = await startOn(t, backend);
      const padded = Buffer.alloc((64 << 20) + 1, " ");
      padded.write(backend === "hydra" ? "{}" : "[]");
      const huge = ({ path }) =>
        /account_info|\/addresses$|snapshot/.test(path) ? { status: 200, text: padded } : undefined;
      await assertFailsAndRecovers(setting, huge, /over the limit of 64 MB/, AFRESH);
    });
  });

for (const service of SERVICES)
  describe(`${service}'s pages`, () => {
    const pageOf = (row, length, first = 0) =>
      Array.from({ length }, (_, index) => ({ ...row, tx_index: first + index, output_index: first + index }));

    test("a list whose second page fails is not taken for its first", async (t) => {
      const setting = await startOn(t, service);
      setting.devnet.fund(own.address(), Array(PAGE_ROWS[service]).fill({ lovelace: 2n * ADA }));
      for (const reply of [500, 404]) {
        const failing = ({ path, query }) => (OUTPUTS.test(path) && !isFirstPage(query) ? reply : undefined);
        await assertFailsAndRecovers(setting, failing, /500|404|vanished/, AFRESH);
      }
    });

    test("an output spent between two pages does not hide the one that moves up", async (t) => {
      const { devnet, site, coin } = await startOn(t, service);
      devnet.fund(own.address(), Array(PAGE_ROWS[service] + 20).fill({ lovelace: 2n * ADA }));
      const stop = devnet.intercept(({ path, query }) => {
        if (!OUTPUTS.test(path) || isFirstPage(query)) return;
        stop();
        devnet.submit(signed(spend(coin, { pay: 10n * ADA }), own.external()).cbor);
      });
      const read = await balanceOf(site);
      assert.deepEqual(
        [devnet.utxos(own.address()).length, read],
        [PAGE_ROWS[service] + 21, devnet.balance(own.address())],
      );
      assert.ok(devnet.utxos(own.address()).every(({ txId }) => !coin.reference.startsWith(txId)));
    });

    for (const [what, rowsOf] of [
      ["the same page again and again", (row) => pageOf(row, PAGE_ROWS[service])],
      ["more rows than were asked for, without end", (row, count) => pageOf(row, 2000, count * 2000)],
    ])
      test(`a server that gives ${what} is given up on before memory fills`, async (t) => {
        const setting = await startOn(t, service);
        let [row, count] = [undefined, 0];
        const endless = (request, proceed) => {
          if (!listsOutputs(request, proceed) || (isFirstPage(request.query) && proceed().body.length === 0)) return;
          row ??= proceed().body[0];
          return ++count > 20 ? { status: 400, text: "Asked 20 times" } : { status: 200, body: rowsOf(row, count) };
        };
        await assertFailsAndRecovers(setting, endless, /malformed/, AFRESH);
      });
  });

test("a list of ever new pages has an end", async (t) => {
  const setting = await startOn(t, "koios");
  const account = { stake_address: bech32Of(reward(own.stake())), delegated_pool: null, delegated_drep: null };
  const pageAt = (offset) => Array(1000).fill({ ...account, status: "registered", rewards_available: offset });
  const endless = ({ path, query }) =>
    path.endsWith("/account_info") ? { status: 200, body: pageAt(query.get("offset")) } : undefined;
  await assertFailsAndRecovers(setting, endless, /no end/, AFRESH);
});

for (const service of SERVICES)
  describe(`${service} turns to another network after it was read`, () => {
    /** Gives an interceptor that passes each request on to a chain where the wallet has 7 ADA. */
    async function otherNetwork(t) {
      const other = await startDevnet({ networkMagic: 2 });
      t.after(() => other.close());
      fund(other, own.address(), 7n * ADA);
      return async ({ method, path, query, headers, body }) => {
        const options = method === "GET" ? {} : { method, body, headers: { "content-type": headers["content-type"] } };
        const response = await fetch(`${other.url}${path}?${query}`, options);
        return { status: response.status, text: await response.text() };
      };
    }

    test("its balance is not shown, and nothing is built on it", async (t) => {
      const setting = await startOn(t, service);
      const turned = await otherNetwork(t);
      await assertFailsAndRecovers(setting, turned, /wrong network/);
      setting.devnet.intercept(turned);
      const intent = sending([to(OTHER, "2")]);
      await assert.rejects(setting.wallet.screen("prepare", { intent }), { message: /wrong network/ });
    });

    test("nor is it if the turn comes in the middle of a reading", async (t) => {
      const setting = await startOn(t, service);
      const turned = await otherNetwork(t);
      let hasTurned = false;
      function turning(request) {
        hasTurned ||= OUTPUTS.test(request.path);
        return hasTurned ? turned(request) : undefined;
      }
      await assertFailsAndRecovers(setting, turning, /wrong network/, AFRESH);
    });

    test("a pending transaction still counts when it turns back", async (t) => {
      const { devnet, site, coin } = await startOn(t, service);
      devnet.holdBlocks();
      const tx = signed(spend(coin, { pay: 10n * ADA }), own.external());
      await site.call("submitTx", tx.cbor);
      const stop = devnet.intercept(await otherNetwork(t));
      await assert.rejects(site.call("getBalance"), { code: -2, info: /wrong network/ });
      stop();
      await assertHolds(site, [tx.change]);
    });
  });

test("a head that lists the wallet's key on another network adds nothing to the balance", async (t) => {
  const { server, site, coin } = await startOn(t, "hydra");
  const foreign = { address: bech32Of(base(own.external(), own.stake(), 1)), value: { lovelace: 7_000_000 } };
  server.intercept(({ path }, proceed) =>
    OUTPUTS.test(path) ? { status: 200, body: { ...proceed().body, [`${"ee".repeat(32)}#0`]: foreign } } : undefined,
  );
  await assertHolds(site, [coin]);
});
