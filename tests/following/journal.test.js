// No payment is lost track of, or made twice.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { carryOut, OTHER, sending, stranger, to } from "../everyday/wallet.js";
import { networkOf, PASSWORD, SERVICES } from "../support/headless.js";
import { enterprise, own, strangerKey } from "../support/keys.js";
import {
  ADA,
  assertHolds,
  balanceOf,
  coinAt,
  FEE,
  fund,
  readUtxo,
  SHOP,
  signed,
  spend,
} from "../support/transactions.js";
import {
  failing,
  journalOf,
  mintEmpty,
  PATIENCE_BLOCKS,
  payment,
  requestsDuring,
  rowOf,
  rowsOf,
  SEND,
  startHeld,
  SUBMIT,
} from "./setting.js";

/** A Send that never reaches the node, and is answered 504. Gives its id. */
async function sendIntoDoubt({ devnet, wallet }) {
  const stop = failing(devnet, SUBMIT, 504);
  await assert.rejects(carryOut(wallet, SEND), { message: /may still arrive/, trouble: "inDoubt" });
  stop();
  return (await rowsOf(wallet))[0].id;
}

const codesIn = ({ transactions }) => transactions[0].warnings.map(({ code }) => code);

/** Long enough for whatever the wallet would send again to get on chain. */
async function passBlocks(devnet, wallet) {
  for (let round = 0; round < 4; round++) {
    mintEmpty(devnet, PATIENCE_BLOCKS);
    await wallet.screen("home");
    devnet.mintBlock();
  }
}

async function comeBackAfterHours(wallet, hours) {
  wallet.clock.advance(hours * 3_600_000);
  await wallet.screen("unlock", { password: PASSWORD });
}

function chainOf(coin, length) {
  const chain = [];
  while (chain.length < length) chain.push(payment(chain.at(-1)?.change ?? coin, { pay: undefined }));
  return chain;
}

for (const service of SERVICES)
  describe(service, () => {
    test("it is on disk before the node hears of it, and is not sent if it cannot be", async (t) => {
      const { devnet, wallet, site, coin } = await startHeld(t, service);
      const tx = payment(coin);
      wallet.interceptCall = ({ name, args }, proceed) =>
        name === "write" && args[1].startsWith("journal:") ? Promise.reject(new Error("the disk is full")) : proceed();
      await assert.rejects(site.call("submitTx", tx.cbor), { code: 1, info: /not sent.*disk is full/ });
      assert.deepEqual(devnet.mempool(), []);

      wallet.interceptCall = (_, proceed) => proceed();
      let stored;
      devnet.intercept(
        ({ path }) => void (SUBMIT.test(path) && (stored = wallet.storage.local.get(journalOf(wallet)[0]))),
      );
      await site.call("submitTx", tx.cbor);
      const { format, transaction, fate } = JSON.parse(stored);
      assert.deepEqual({ format, transaction, fate }, { format: 1, transaction: tx.cbor, fate: { is: "inDoubt" } });
    });

    test("its record goes only once it is deep in the chain", async (t) => {
      const { devnet, wallet, site, coin } = await startHeld(t, service);
      const tx = payment(coin);
      await site.call("submitTx", tx.cbor);
      devnet.mintBlock();
      for (const [blocks, records] of [
        [150, 1],
        [110, 0],
      ]) {
        mintEmpty(devnet, blocks);
        await assertHolds(site, [tx.change]);
        assert.deepEqual([journalOf(wallet).length, (await rowOf(wallet, tx.id)).status], [records, "confirmed"]);
      }
    });

    test("a chain that the node dropped is sent again, byte for byte, and the user sees that", async (t) => {
      const { devnet, wallet, site, coin } = await startHeld(t, service);
      const chain = chainOf(coin, 3);
      for (const { cbor } of chain) await site.call("submitTx", cbor);
      devnet.dropPending();
      wallet.restartBrowser();
      mintEmpty(devnet, PATIENCE_BLOCKS);
      await assertHolds(site, [chain[2].change]);
      const resent = devnet.requests.filter(({ path }) => SUBMIT.test(path)).slice(3);
      assert.deepEqual(
        resent.map(({ body }) => body.toString("hex")),
        chain.map(({ cbor }) => cbor),
      );

      await wallet.screen("unlock", { password: PASSWORD });
      const { status, wasSentAgain, explanation } = await rowOf(wallet, chain[0].id);
      assert.deepEqual({ status, wasSentAgain }, { status: "pending", wasSentAgain: true });
      assert.match(explanation, /sent the same transaction again/);
      devnet.mintBlock();
      assert.equal((await rowOf(wallet, chain[2].id)).status, "confirmed");
    });

    test("one that is rolled back is sent again", async (t) => {
      const { devnet, site, coin } = await startHeld(t, service);
      const tx = payment(coin);
      await site.call("submitTx", tx.cbor);
      devnet.mintBlock();
      await assertHolds(site, [tx.change]);
      devnet.rollBack(1);
      mintEmpty(devnet, PATIENCE_BLOCKS);
      await assertHolds(site, [tx.change]);
      assert.deepEqual(devnet.mempool(), [tx.id]);
    });

    test("one that a dApp signed here and submitted elsewhere is never sent by the wallet", async (t) => {
      const { devnet, site, coin } = await startHeld(t, service);
      const parent = spend(coin);
      devnet.submit(signed(parent, await site.approve("signTx", parent.cbor)).cbor);
      await site.call("submitTx", payment(parent.change).cbor);
      devnet.dropPending();
      mintEmpty(devnet, PATIENCE_BLOCKS);
      await site.call("getBalance");
      assert.equal(devnet.requests.filter(({ path }) => SUBMIT.test(path)).length, 1);
    });

    test("an expired one is in doubt while a server could lag, then failed, and can be dismissed", async (t) => {
      const { devnet, wallet, site, coin } = await startHeld(t, service);
      const tx = payment(coin, { fields: { 3: devnet.slot() + 60 } });
      await site.call("submitTx", tx.cbor);
      await assert.rejects(wallet.screen("dismiss", { id: tx.id }), { message: /Only a transaction that has failed/ });
      for (const [seconds, status] of [
        [100, "inDoubt"],
        [600, "failed"],
      ]) {
        devnet.advanceTime(seconds);
        const row = await rowOf(wallet, tx.id);
        assert.equal(row.status, status);
        assert.match(row.explanation, /time ran out/);
        assert.doesNotMatch(row.explanation, /may still arrive/);
        await assertHolds(site, [coin]);
      }
      assert.ok(!(await wallet.screen("exportActivity")).includes(tx.id));
      await wallet.screen("dismiss", { id: tx.id });
      assert.deepEqual([await rowOf(wallet, tx.id), journalOf(wallet)], [undefined, []]);
    });

    test("one that got in just before its time ran out is not called failed on a lagging server's word", async (t) => {
      const { devnet, wallet, site, coin } = await startHeld(t, service);
      const tx = payment(coin, { fields: { 3: devnet.slot() + 60 } });
      await site.call("submitTx", tx.cbor);
      devnet.mintBlock();
      devnet.advanceTime(100);
      devnet.setConditions({ lag: [0, 2, 2, 2, 2, 2, 2] });
      for (let read = 0; read < 6; read++) assert.notEqual((await rowOf(wallet, tx.id)).status, "failed");
      devnet.setConditions({ lag: [0] });
      assert.equal((await rowOf(wallet, tx.id)).status, "confirmed");
    });

    test("a submit that is answered 504 has a row, and goes through by itself", async (t) => {
      const started = await startHeld(t, service);
      const { devnet, wallet } = started;
      const id = await sendIntoDoubt(started);
      const { status, leaves, recipients, canCancel } = await rowOf(wallet, id);
      assert.deepEqual({ status, recipients, canCancel }, { status: "inDoubt", recipients: [OTHER], canCancel: true });
      assert.match(leaves[0].quantity, /^7\.1/);
      assert.equal((await wallet.screen("home")).transactionsInDoubt, 1);
      mintEmpty(devnet, PATIENCE_BLOCKS);
      assert.equal((await rowOf(wallet, id)).status, "pending");
      assert.deepEqual(devnet.mintBlock(), [id]);
    });

    test("a Send that repeats one in doubt spends its input, though another would suit better", async (t) => {
      const started = await startHeld(t, service);
      const { devnet, wallet } = started;
      const first = await sendIntoDoubt(started);
      fund(devnet, own.address(), 9n * ADA);
      fund(devnet, own.address(), 5000n * ADA);
      devnet.mintBlock();
      await carryOut(wallet, { ...SEND, note: "again" });
      await passBlocks(devnet, wallet);
      assert.equal(devnet.balance(OTHER).lovelace, 7n * ADA);
      assert.match((await rowOf(wallet, first)).explanation, /replaced by a later transaction/);
    });

    test("repeating one that was in doubt and went through is a danger, and repeating a clear one is not", async (t) => {
      const started = await startHeld(t, service);
      const { devnet, wallet } = started;
      const warnings = async () => {
        const id = await wallet.screen("prepare", { intent: SEND });
        return (await wallet.screen("review", { id })).transactions[0].warnings.map((each) => [
          each.code,
          each.severity,
        ]);
      };
      await carryOut(wallet, SEND);
      devnet.mintBlock();
      assert.deepEqual(await warnings(), []);
      await sendIntoDoubt(started);
      mintEmpty(devnet, PATIENCE_BLOCKS);
      await wallet.screen("home");
      devnet.mintBlock();
      assert.deepEqual(await warnings(), [["repeats-payment", "danger"]]);
    });

    test("a dropped one can be cancelled, with what builds on it, and is then never sent again", async (t) => {
      const { devnet, wallet, site } = await startHeld(t, service);
      const [[first], [child]] = [await carryOut(wallet, SEND), await carryOut(wallet, SEND)];
      devnet.dropPending();
      const [cancellation] = await carryOut(wallet, { kind: "cancel", id: first });
      devnet.dropPending();
      mintEmpty(devnet, PATIENCE_BLOCKS);
      await site.call("getBalance");
      assert.deepEqual(devnet.mintBlock(), [cancellation]);
      const statuses = Object.fromEntries((await rowsOf(wallet)).map(({ id, status }) => [id, status]));
      assert.deepEqual(
        [first, child, cancellation].map((id) => statuses[id]),
        ["failed", "failed", "confirmed"],
      );
      assert.deepEqual([devnet.utxos(OTHER), await balanceOf(site)], [[], devnet.balance(own.address())]);
      await assert.rejects(carryOut(wallet, { kind: "cancel", id: first }), { message: /no longer be cancelled/ });
    });

    test("one that the node still has cannot be cancelled, and goes on waiting", async (t) => {
      const { devnet, wallet } = await startHeld(t, service);
      const [id] = await carryOut(wallet, SEND);
      await assert.rejects(carryOut(wallet, { kind: "cancel", id }), { message: /rejected/ });
      assert.equal((await rowOf(wallet, id)).status, "pending");
      assert.deepEqual(devnet.mintBlock(), [id]);
    });

    test("one that was refused is shown as failed, and is not said to be on its way", async (t) => {
      const { devnet, wallet } = await startHeld(t, service);
      const stop = failing(devnet, SUBMIT, 402);
      await assert.rejects(carryOut(wallet, SEND), { message: /^The transaction was not sent/, trouble: "quota" });
      stop();
      mintEmpty(devnet, PATIENCE_BLOCKS);
      const [{ status, explanation }] = await rowsOf(wallet);
      assert.deepEqual([status, devnet.mempool()], ["failed", []]);
      assert.match(explanation, /quota.*moved nothing/);
    });

    describe("a request that the browser silently sends twice", () => {
      function sendTwice(devnet) {
        const stop = devnet.intercept(
          ({ path, body }) => void (SUBMIT.test(path) && (stop(), devnet.submit(body.toString("hex")))),
        );
      }

      test("is in doubt, not failed, and a repeat of it cannot pay twice", async (t) => {
        const { devnet, wallet } = await startHeld(t, service);
        sendTwice(devnet);
        await assert.rejects(carryOut(wallet, SEND), { message: /may still arrive/, trouble: "inDoubt" });
        const [{ id, status }] = await rowsOf(wallet);
        assert.deepEqual([status, devnet.mempool()], ["inDoubt", [id]]);
        await assert.rejects(carryOut(wallet, { ...SEND, note: "again" }), { message: /rejected/ });
        devnet.mintBlock();
        const statuses = (await rowsOf(wallet)).map((row) => row.status).sort();
        assert.deepEqual([statuses, devnet.balance(OTHER).lovelace], [["confirmed", "confirmed", "failed"], 7n * ADA]);
      });

      test("succeeds if the chain has it already", async (t) => {
        const { devnet, wallet } = await startHeld(t, service);
        devnet.releaseBlocks();
        sendTwice(devnet);
        const [id] = await carryOut(wallet, SEND);
        assert.ok(devnet.isOnChain(id));
      });

      test("is told from one whose input another device has spent, once the chain can tell", async (t) => {
        const { devnet, wallet, site, coin } = await startHeld(t, service);
        devnet.submit(payment(coin, { pay: 20n * ADA }).cbor);
        const tx = payment(coin);
        await assert.rejects(site.call("submitTx", tx.cbor), { code: 2, info: /rejected.*may still arrive/ });
        devnet.mintBlock();
        await assert.rejects(
          site.call("submitTx", tx.cbor),
          ({ info }) => /rejected/.test(info) && !/may still/.test(info),
        );
        assert.equal((await rowOf(wallet, tx.id)).status, "failed");
      });
    });

    test("one that a node calls contested stays in doubt for as long as it could land, and is not sent again", async (t) => {
      const { devnet, wallet, site, coin } = await startHeld(t, service);
      const stop = failing(devnet, SUBMIT, { status: 400, body: { message: "BadInputsUTxO" } });
      const tx = payment(coin);
      await assert.rejects(site.call("submitTx", tx.cbor), { info: /may still arrive/ });
      stop();
      devnet.advanceTime(3000);
      const { status, canCancel } = await rowOf(wallet, tx.id);
      assert.deepEqual([status, canCancel, devnet.mempool()], ["inDoubt", true, []]);
      await comeBackAfterHours(wallet, 25);
      assert.equal((await rowOf(wallet, tx.id)).status, "failed");
    });

    test("one whose funds a rollback took, and that the user paid again, is not sent when they return", async (t) => {
      const { devnet, wallet, site, coin } = await startHeld(t, service);
      const split = payment(coin, { pay: undefined });
      devnet.submit(split.cbor);
      devnet.mintBlock();
      await carryOut(wallet, SEND);
      devnet.rollBack(1);
      const id = await wallet.screen("prepare", { intent: SEND });
      assert.deepEqual(codesIn(await wallet.screen("review", { id })), ["repeats-payment"]);
      fund(devnet, own.address(), 20n * ADA);
      devnet.submit(split.cbor);
      devnet.mintBlock();
      const again = (await site.call("getUtxos")).map(readUtxo).find(({ lovelace }) => lovelace === 20n * ADA);
      const outputs = [
        [fromHex(stranger.address()), 7n * ADA],
        [fromHex(own.address()), 13n * ADA - FEE],
      ];
      await site.call("submitTx", payment(again, { fields: { 1: outputs } }).cbor);
      await passBlocks(devnet, wallet);
      assert.equal(devnet.balance(OTHER).lovelace, 7n * ADA);
    });

    test("another payment keeps off the input of one in doubt, and warns where it cannot", async (t) => {
      const started = await startHeld(t, service);
      const { devnet, wallet, coin } = started;
      await sendIntoDoubt(started);
      const reviewOf = async (ada) => {
        const id = await wallet.screen("prepare", { intent: sending([to(OTHER, ada)]) });
        const review = await wallet.screen("review", { id });
        return [review.transactions[0].inputs.some(({ reference }) => reference === coin.reference), codesIn(review)];
      };
      fund(devnet, own.address(), 150n * ADA);
      devnet.mintBlock();
      assert.deepEqual(await reviewOf("90"), [false, []]);
      assert.deepEqual(await reviewOf("160"), [true, ["replaces-payment"]]);
    });

    test("a dApp's retry of one that was replaced does not stop its replacement from being sent again", async (t) => {
      const { devnet, wallet, site, coin } = await startHeld(t, service);
      const [first, second] = [payment(coin), payment(coin, { pay: 20n * ADA })];
      await site.call("submitTx", first.cbor);
      devnet.dropPending();
      await site.call("submitTx", second.cbor);
      await assert.rejects(site.call("submitTx", first.cbor), { code: 2 });
      devnet.dropPending();
      await passBlocks(devnet, wallet);
      assert.deepEqual(
        [first, second].map(({ id }) => devnet.isOnChain(id)),
        [false, true],
      );
    });

    test("a cancellation that is cut off by a stop still keeps the payment from being sent again", async (t) => {
      const { devnet, wallet } = await startHeld(t, service);
      const [id] = await carryOut(wallet, SEND);
      devnet.dropPending();
      await new Promise((resolve) => {
        const stop = devnet.intercept(({ path }) =>
          SUBMIT.test(path) ? (stop(), wallet.restartBackground(), resolve(), 504) : undefined,
        );
        void carryOut(wallet, { kind: "cancel", id });
      });
      await passBlocks(devnet, wallet);
      assert.deepEqual([devnet.utxos(OTHER), (await rowOf(wallet, id)).status], [[], "failed"]);
    });

    test("one that nodes keep rejecting for a fault of its own fails, though it has no time limit", async (t) => {
      const { devnet, wallet, site, coin } = await startHeld(t, service);
      const [unsigned, stop] = [spend(coin), failing(devnet, SUBMIT, 504)];
      await assert.rejects(site.call("submitTx", unsigned.cbor), { info: /may still arrive/ });
      stop();
      await passBlocks(devnet, wallet);
      devnet.advanceTime(700);
      assert.equal((await rowOf(wallet, unsigned.id)).status, "failed");
    });

    test("a claim whose reference input is spent stops counting", async (t) => {
      const { devnet, site, coin } = await startHeld(t, service);
      const other = strangerKey();
      const [prize, notice] = [0, 1].map(() => fund(devnet, enterprise(other)));
      devnet.mintBlock();
      await site.call("submitTx", signed(spend(prize, { fields: { 18: [notice.input] } }), other).cbor);
      devnet.dropPending();
      devnet.submit(signed(spend(notice, { to: SHOP }), other).cbor);
      devnet.mintBlock();
      await assertHolds(site, [coin]);
    });

    test("a claim that was confirmed and spent is not counted again after a fresh reading", async (t) => {
      const { devnet, wallet, site, coin } = await startHeld(t, service);
      const other = strangerKey();
      const prizes = Array.from({ length: 6 }, () => fund(devnet, enterprise(other)));
      devnet.mintBlock();
      const claims = prizes.map((prize) => signed(spend(prize), other));
      await site.call(
        "submitTxs",
        claims.map(({ cbor }) => cbor),
      );
      devnet.submit(
        payment(
          claims.map(({ change }) => change),
          { to: SHOP },
        ).cbor,
      );
      devnet.mintBlock();
      await assertHolds(site, [coin]);
      mintEmpty(devnet, 60);
      wallet.forgetChain();
      await assertHolds(site, [coin]);
    });

    test("two calls with the same bytes at once leave it waiting", async (t) => {
      const { wallet, site, coin } = await startHeld(t, service);
      const tx = payment(coin);
      wallet.interceptCall = async ({ name }, proceed) => (
        name === "write" && (await wallet.clock.sleep(40)),
        proceed()
      );
      const outcomes = await Promise.allSettled([0, 1].map(() => site.call("submitTx", tx.cbor)));
      assert.equal(outcomes[0].value, tx.id);
      await assertHolds(site, [tx.change]);
    });

    test("one that was not sent stays unsent, though the backend was changed meanwhile", async (t) => {
      const { devnet, wallet } = await startHeld(t, service);
      const stop = devnet.intercept(async ({ path }) => {
        if (!SUBMIT.test(path)) return undefined;
        stop();
        await wallet.screen("setNetwork", { network: networkOf(devnet, service, "another-key") });
        await wallet.screen("cachedHome");
        return 402;
      });
      await assert.rejects(carryOut(wallet, SEND), { message: /was not sent/ });
      await passBlocks(devnet, wallet);
      assert.deepEqual(devnet.utxos(OTHER), []);
    });

    test("a server that answers 409 for what it has is not said to have lost it", async (t) => {
      const { devnet, wallet, site, coin } = await startHeld(t, service);
      const tx = payment(coin);
      failing(devnet, SUBMIT, 409);
      assert.equal(await site.call("submitTx", tx.cbor), tx.id);
      mintEmpty(devnet, PATIENCE_BLOCKS);
      const { status, wasSentAgain } = await rowOf(wallet, tx.id);
      assert.deepEqual([status, wasSentAgain], ["pending", false]);
    });

    test("400 pending ones all outlive a restart, and cost next to nothing while they wait", async (t) => {
      const { devnet, wallet, site } = await startHeld(t, service);
      const funding = devnet.fund(own.address(), Array(400).fill({ lovelace: 20n * ADA }));
      devnet.mintBlock();
      await site.call("getBalance");
      // The ledger is spared 400 checks: this node takes each once, and then has it.
      const all = Array.from({ length: 400 }, (_, index) => payment(coinAt(funding, index, 20n * ADA)));
      const unsent = new Map(all.map(({ cbor, id }) => [cbor, id]));
      devnet.intercept(({ path, body }) => {
        if (!SUBMIT.test(path)) return undefined;
        const [cbor, id] = [body.toString("hex"), unsent.get(body.toString("hex"))];
        return unsent.delete(cbor) ? { status: 200, body: id } : { status: 400, body: { message: "BadInputsUTxO" } };
      });
      for (const half of [all.slice(0, 200), all.slice(200)])
        await site.call(
          "submitTxs",
          half.map(({ cbor }) => cbor),
        );
      wallet.restartBrowser();
      assert.equal(journalOf(wallet).length, 400);
      assert.equal((await balanceOf(site)).lovelace, 100n * ADA + 400n * all[0].change.lovelace);

      const asked = await requestsDuring(wallet, async () => {
        for (let block = 0; block < 24; block++) await (devnet.mintBlock(), site.call("getBalance"));
      });
      const beyondPolls = asked.filter((path) => !/tip$|credential_txs$|next$/.test(path));
      assert.ok(beyondPolls.length <= 4 && beyondPolls.every((path) => SUBMIT.test(path)), `${beyondPolls}`);
    });
  });
