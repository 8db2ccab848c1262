import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { startOn } from "../faults/backend/setting.js";
import { failing, mintEmpty, SUBMIT } from "../following/setting.js";
import { SERVICES, startWallet } from "../support/headless.js";
import { bech32Of, own, reward } from "../support/keys.js";
import { fund, signed, spend } from "../support/transactions.js";
import { exportCsv, readCsv, sumsOf, textOf, walk } from "./activity.js";
import { ADA, carryOut, OTHER, OWN, sending, startFunded, stranger, to, unitOf } from "./wallet.js";

const STAKE = reward(own.stake());
const GOLD = unitOf("gold");

const entriesOf = async (wallet, request = "activity") => (await wallet.screen(request, { page: 0 })).entries;
const fundMany = (devnet, count) => Array.from({ length: count }, () => devnet.fund(OWN, { lovelace: 2n * ADA }));
const search = (wallet, query) => walk(wallet, "searchActivity", { query: { text: "", kinds: [], ...query } });
const found = async (wallet, query) => (await search(wallet, query)).flatMap(({ entries }) => entries);

/** An account that has done some of everything, and has 3 ADA of rewards waiting. */
async function startBusy(t, service) {
  const { devnet, wallet } = await startFunded(t, { service });
  devnet.describeToken(GOLD, { name: "Gold", ticker: "GLD", decimals: 2 });
  devnet.fund(OWN, { lovelace: 2n * ADA, [GOLD]: 5000n });
  await wallet.screen("saveContact", { name: "Corner café", address: OTHER });
  await carryOut(wallet, sending([to(OTHER, "12.5", [{ unit: GOLD, quantity: "2.5", decimals: 2 }])], "Invoice 18"));
  const theirs = fund(devnet, stranger.address(), 9n * ADA);
  devnet.submit(signed(spend(theirs), stranger.external()).cbor);

  const pool = devnet.seedPool({ ticker: "FERN", name: "Fern Valley" });
  await carryOut(wallet, { kind: "delegateStake", pool: pool.id });
  await carryOut(wallet, { kind: "delegateVotes", drep: "abstain" });
  devnet.endEpoch();
  devnet.endEpoch();
  devnet.endEpoch({ [bech32Of(STAKE)]: 41n * ADA });
  await carryOut(wallet, { kind: "withdraw" });
  await carryOut(wallet, { kind: "registerDrep" });
  await carryOut(wallet, { kind: "retireDrep" });
  devnet.failScript({ collateral: [{ txId: devnet.fund(OWN, { lovelace: 5n * ADA }), index: 0 }] });
  devnet.endEpoch({ [bech32Of(STAKE)]: 3n * ADA });
  return { devnet, wallet, pool };
}

function assertAddsUp(rows, devnet) {
  const { ADA: lovelace, ...tokens } = sumsOf(rows);
  const held = devnet.balance(OWN);
  assert.equal(lovelace, held.lovelace + devnet.account(STAKE).rewards);
  assert.deepEqual(Object.values(tokens), [held[GOLD]]);
  const amounts = rows.filter(({ Asset }) => Asset === "ADA").map(({ Amount }) => BigInt(Math.round(Amount * 1e6)));
  assert.equal(
    amounts.reduce((sum, amount) => sum + amount),
    lovelace,
  );
  assert.ok(rows.every(({ Status }) => Status !== "unexplained"));
}

for (const service of SERVICES)
  describe(service, () => {
    test("every row has a title, and a search finds it", async (t) => {
      const { wallet } = await startBusy(t, service);
      const entries = await entriesOf(wallet);
      assert.deepEqual(
        entries.map(({ kind, title }) => `${kind}: ${title}`),
        [
          "reward: Staking reward for epoch 2",
          "scriptFailed: Collateral taken: a script failed",
          "received: Received",
          "governance: Retired as a representative",
          "governance: Registered as a representative",
          "withdrawal: Withdrew rewards",
          "reward: Staking reward for epoch 1",
          "governance: Chose to always abstain",
          "staking: Delegated to “Fern Valley”",
          "received: Received from Corner café",
          "sent: Sent to Corner café",
          "received: Received",
          "received: Received",
        ],
      );
      assert.deepEqual([entries[5].rewardsWithdrawn, entries[8].deposit, entries[3].refund], ["41", "2", "500"]);
      assert.ok(entries.every(({ explorerUrl }) => explorerUrl === null));

      for (const [query, positions] of [
        [{ text: "CAFE" }, [9, 10]],
        [{ text: "cafe", direction: "in" }, [9]],
        [{ text: OTHER }, [9, 10]],
        [{ text: "invoice" }, [10]],
        [{ text: "gld" }, [10, 11]],
        [{ text: "12,50" }, [10]],
        [{ text: entries[2].id.slice(0, 12) }, [2]],
        [{ kinds: ["reward", "withdrawal"] }, [0, 5, 6]],
        [{ text: "no such thing" }, []],
      ]) {
        const ids = (await found(wallet, query)).map(({ id }) => id);
        assert.deepEqual(
          ids,
          positions.map((position) => entries[position].id),
          JSON.stringify(query),
        );
      }
    });

    test("the file adds up to the ledger, whatever is in flight", async (t) => {
      const { devnet, wallet, pool } = await startBusy(t, service);
      const stop = failing(devnet, SUBMIT, 400);
      await assert.rejects(carryOut(wallet, sending([to(OTHER, "30")])));
      stop();
      devnet.holdBlocks();
      const [pending] = await carryOut(wallet, { kind: "withdraw" });
      const steps = await walk(wallet, "exportActivity");
      const rows = readCsv(textOf(steps));
      assertAddsUp(rows, devnet);
      const { rewards, hasUndatedRewards, hasUnexplained } = steps.at(-1).reckoning;
      assert.deepEqual([rewards, hasUndatedRewards, hasUnexplained], ["3", false, false]);

      const waiting = rows.find(({ Transaction }) => Transaction === pending);
      assert.deepEqual([waiting.Status, waiting.Amount], ["pending", ""]);
      assert.match(waiting["Amount if it goes through"], /^-0\.\d+$/);
      const cells = (kind, name) => rows.filter((row) => row.Kind === kind && row.Amount).map((row) => row[name]);
      assert.deepEqual(cells("reward", "Amount"), ["3", "41"]);
      assert.deepEqual(cells("withdrawal", "Rewards withdrawn (ADA)"), ["41"]);
      assert.deepEqual(cells("sent", "Other party"), ["Corner café", "Corner café"]);
      assert.deepEqual(cells("sent", "Other party's address"), [OTHER, OTHER]);
      assert.deepEqual(cells("staking", "Other party's address"), [pool.id]);
      assert.ok(cells("received", "Other party's address").includes(OTHER));

      devnet.releaseBlocks();
      await carryOut(wallet, { kind: "deregister" });
      wallet.forgetChain();
      assertAddsUp(readCsv(await exportCsv(wallet)), devnet);
    });

    test("it also adds up where the server has no history of rewards", async (t) => {
      const { devnet, wallet } = await startBusy(t, service);
      failing(devnet, /reward/, 404);
      const steps = await walk(wallet, "exportActivity");
      const rows = readCsv(textOf(steps));
      assertAddsUp(rows, devnet);
      assert.deepEqual([rows.at(-1).Status, rows.at(-1).Kind, rows.at(-1).Amount], ["undated", "reward", "44"]);
      assert.equal(steps.at(-1).reckoning.hasUndatedRewards, true);
    });

    test("the chart has the ledger's balance after each transaction", async (t) => {
      const { devnet, wallet } = await startFunded(t, { service });
      const balances = [];
      const note = () => balances.push(devnet.balance(OWN).lovelace);
      note();
      await carryOut(wallet, sending([to(OTHER, "1200")])).then(note);
      await carryOut(wallet, { kind: "delegateVotes", drep: "abstain" }).then(note);
      devnet.setRewards(STAKE, 40n * ADA);
      await carryOut(wallet, { kind: "withdraw" }).then(note);
      await wallet.screen("home");
      const { points, isWhole } = await wallet.screen("balanceHistory");
      const lovelaceOf = ({ ada }) => BigInt(Math.round(ada.replaceAll(",", "") * 1e6));
      assert.deepEqual([points.map(lovelaceOf), isWhole], [balances, true]);
      devnet.setConditions({ down: true });
      wallet.restartBackground();
      assert.deepEqual((await wallet.screen("balanceHistory", { cached: true })).points.map(lovelaceOf), balances);
    });

    test("a long history is walked once through stops and new payments, and opens from its newest part", async (t) => {
      const { devnet, wallet } = await startWallet(t, { service });
      const ids = fundMany(devnet, 200).toReversed();
      mintEmpty(devnet, 260);
      const later = [];
      const steps = await walk(wallet, "exportActivity", {}, async ({ done }) => {
        if (done > 0) later.unshift(...fundMany(devnet, 1));
        wallet.restartBackground();
        await wallet.screen("home");
      });
      const rows = readCsv(textOf(steps));
      assert.deepEqual([rows.map((row) => row.Transaction), sumsOf(rows)], [ids, { ADA: 400n * ADA }]);
      assert.ok(later.length > 0 && steps.at(-1).done === steps.at(-1).total);

      const [first, ...rest] = await search(wallet, { text: ids.at(-1) });
      assert.deepEqual([first.entries, first.searched, typeof first.backTo], [[], 76, "string"]);
      assert.deepEqual([rest.at(-1).entries[0].id, rest.at(-1).searched], [ids.at(-1), 200 + later.length]);

      await entriesOf(wallet);
      // These settle after the copy of the newest part was made, and are enough to have it cut back.
      later.unshift(...fundMany(devnet, 70).toReversed());
      for (let round = 0; round < 14; round++) await wallet.screen("home").then(() => mintEmpty(devnet, 20));
      await entriesOf(wallet);
      wallet.restartBackground();
      const read = [];
      wallet.interceptCall = ({ name, args }, proceed) => (name === "readCache" && read.push(...args[0]), proceed());
      for (const request of ["cachedActivity", "activity"]) {
        const listed = (await entriesOf(wallet, request)).map(({ id }) => id);
        assert.deepEqual(listed, later.slice(0, 20));
      }
      assert.equal((await wallet.screen("balanceHistory")).points.length, 50);
      assert.ok(!read.some((prefix) => prefix.endsWith("/past/")), "The whole history was read.");
      assert.ok([...wallet.storage.cache.keys()].filter((key) => key.includes("/latest/")).length <= 129);
    });
  });

test("an export keeps to its account when the view changes", async (t) => {
  const { devnet, wallet } = await startWallet(t, { service: "koios" });
  fundMany(devnet, 80);
  const steps = await walk(wallet, "exportActivity", {}, async () => {
    const { wallet: status } = await wallet.screen("addAccount");
    await wallet.screen("view", { account: status.accounts.at(-1).id, network: status.network });
  });
  assert.deepEqual(sumsOf(readCsv(textOf(steps))), { ADA: 160n * ADA });
  await assert.rejects(wallet.screen("exportActivity", { from: "{" }), { message: /Start it again/ });
});

test("a sender who leaves no change is looked up for the file, and is not offered for copying", async (t) => {
  const { devnet, wallet } = await startWallet(t, { service: "koios" });
  devnet.submit(signed(spend(fund(devnet, stranger.address())), stranger.external()).cbor);
  assert.equal((await entriesOf(wallet))[0].sender, null);
  assert.equal(readCsv(await exportCsv(wallet))[0]["Other party's address"], OTHER);
});

test("a public network's transaction links to the explorer by its id alone", async (t) => {
  const { wallet } = await startFunded(t, { networkMagic: 2, systemStart: 1_666_656_000 });
  const [{ id, explorerUrl }] = await entriesOf(wallet);
  assert.equal(explorerUrl, `https://preview.cardanoscan.io/transaction/${id}`);
});

test("what moves out of a head is titled so, and its file adds up", async (t) => {
  const { server, wallet } = await startOn(t, "hydra");
  wallet.clock.advance(1000);
  await carryOut(wallet, { kind: "leaveHead", ada: "20", tokens: [] });
  assert.ok((await entriesOf(wallet)).some(({ title }) => title === "Moved out of this head"));
  const rows = readCsv(await exportCsv(wallet));
  assert.deepEqual(sumsOf(rows), { ADA: server.balance(OWN).lovelace });
  assert.ok(rows.every(({ Status }) => Status === "confirmed"));
});
