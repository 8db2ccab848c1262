// A payment whose fate is unclear is never made twice.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { carryOut, OTHER, sending, stranger, to } from "../everyday/wallet.js";
import { SERVICES } from "../support/headless.js";
import { own } from "../support/keys.js";
import { ADA, FEE, fund, readUtxo } from "../support/transactions.js";
import {
  failing,
  mintEmpty,
  PATIENCE_BLOCKS,
  passBlocks,
  payment,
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

for (const service of SERVICES)
  describe(service, () => {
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
        await assert.rejects(carryOut(wallet, { ...SEND, note: "again" }), { detail: /rejected/, trouble: "inDoubt" });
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
  });
