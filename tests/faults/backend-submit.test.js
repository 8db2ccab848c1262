// The node takes a transaction and its reply is lost. It is looked up, not called failed, and not paid twice.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { carryOut, OTHER, sending, to } from "../everyday/wallet.js";
import { own } from "../support/keys.js";
import { ADA, assertHolds, balanceOf, signed, spend } from "../support/transactions.js";
import { BACKENDS, reasonOf, startOn, SUBMIT } from "./backend/setting.js";

const LOOK_UP = /tx_status|\/txs\/\w+$|\/snapshot$/;
const UNSURE = /may still arrive/;
const SEND = sending([to(OTHER, "7")]);

const payment = (coin) => signed(spend(coin, { pay: 10n * ADA }), own.external());

function chainOfThree(coin) {
  const first = payment(coin);
  const second = payment(first.change);
  return [first, second, payment(second.change)];
}

/** The node does its work, and the replies that `isLost` picks by their number do not arrive. */
function loseReplies(server, isLost = () => true, mishap = "lost") {
  let count = 0;
  return server.intercept(async ({ path }, proceed) =>
    SUBMIT.test(path) && isLost(count++) ? { ...(await proceed()), mishap } : undefined,
  );
}

/** Keeps what is submitted out of blocks or snapshots. Gives a function that lets what waits in. */
function hold({ backend, server }) {
  if (backend !== "hydra") return (server.holdBlocks(), () => void server.mintBlock());
  server.holdSnapshots();
  return () => (server.releaseSnapshots(), server.holdSnapshots());
}

/** What waits is confirmed only at every third time that the wallet looks for it. */
function confirmLate(setting) {
  const confirm = hold(setting);
  let looks = 0;
  setting.server.intercept(({ path }) => void (LOOK_UP.test(path) && ++looks % 3 === 0 && confirm()));
  return confirm;
}

/** A wallet that cannot know may say so, but must not say that it failed. */
const assertNotFailed = (outcome, id) =>
  outcome.then(
    (given) => assert.equal(given, id),
    (error) => assert.match(reasonOf(error), UNSURE),
  );

const assertAgreesWithLedger = async ({ server, site }) =>
  assert.deepEqual(await balanceOf(site), server.balance(own.address()));

for (const backend of BACKENDS)
  describe(backend, () => {
    for (const [when, prepare] of [
      ["at once", () => () => {}],
      ["only after a while", confirmLate],
    ])
      describe(`confirmed ${when}`, () => {
        for (const [what, isLost, mishap] of [
          ["first reply is lost", (count) => count === 0, "lost"],
          ["every reply is cut off", () => true, "cut"],
        ])
          test(`submitTx gives the id when its ${what}`, async (t) => {
            const setting = await startOn(t, backend);
            const tx = payment(setting.coin);
            prepare(setting);
            loseReplies(setting.server, isLost, mishap);
            assert.equal(await setting.site.call("submitTx", tx.cbor), tx.id);
            await assertHolds(setting.site, [tx.change]);
          });

        test("Send succeeds, and pays once", async (t) => {
          const setting = await startOn(t, backend);
          const confirm = prepare(setting);
          loseReplies(setting.server);
          const [id] = await carryOut(setting.wallet, SEND);
          confirm();
          const paid = setting.server.utxos(OTHER).map(({ txId, assets }) => [txId, assets.lovelace]);
          assert.deepEqual(paid, [[id, 7n * ADA]]);
          await assertAgreesWithLedger(setting);
        });

        test("a batch goes on past a member whose reply is lost", async (t) => {
          const setting = await startOn(t, backend);
          const batch = chainOfThree(setting.coin);
          prepare(setting);
          loseReplies(setting.server, (count) => count === 1);
          assert.deepEqual(
            await setting.site.call(
              "submitTxs",
              batch.map(({ cbor }) => cbor),
            ),
            batch.map(({ id }) => id),
          );
          await assertHolds(setting.site, [batch[2].change]);
        });
      });

    describe("not confirmed while the wallet looks", () => {
      async function startUnsure(t) {
        const setting = await startOn(t, backend);
        const [tx, confirm, stop] = [payment(setting.coin), hold(setting), loseReplies(setting.server)];
        await assertNotFailed(setting.site.call("submitTx", tx.cbor), tx.id);
        stop();
        return { ...setting, tx, confirm };
      }

      test("sent again while it waits, it is not called rejected", async (t) => {
        const { site, tx, confirm } = await startUnsure(t);
        await assertNotFailed(site.call("submitTx", tx.cbor), tx.id);
        confirm();
        await assertHolds(site, [tx.change]);
      });

      test("sent again once it is confirmed, it gives its id, even after a restart", async (t) => {
        const { wallet, site, tx, confirm } = await startUnsure(t);
        confirm();
        wallet.restartBackground();
        assert.equal(await site.call("submitTx", tx.cbor), tx.id);
        await assertHolds(site, [tx.change]);
      });

      test("a user who repeats the Send pays once", async (t) => {
        const setting = await startOn(t, backend);
        const { server, wallet } = setting;
        for (const ada of [20n, 30n, 40n]) server.fund(own.address(), { lovelace: ada * ADA });
        const [confirm, stop] = [hold(setting), loseReplies(server)];
        const failure = await carryOut(wallet, SEND).then(() => undefined, reasonOf);
        stop();
        if (failure) {
          assert.match(failure, UNSURE);
          await Promise.allSettled([carryOut(wallet, SEND)]);
        }
        confirm();
        assert.equal(server.balance(OTHER).lovelace, 7n * ADA);
        await assertAgreesWithLedger(setting);
      });

      if (backend === "hydra") return;

      test("a batch's member is not counted as failed once the node has taken its child", async (t) => {
        const setting = await startOn(t, backend);
        const batch = chainOfThree(setting.coin);
        hold(setting);
        loseReplies(setting.server, (count) => count === 1);
        const [outcome] = await Promise.allSettled([
          setting.site.call(
            "submitTxs",
            batch.map(({ cbor }) => cbor),
          ),
        ]);
        assert.equal(setting.devnet.mempool().length, 3);
        await assertHolds(setting.site, [batch[2].change]);
        assert.deepEqual(outcome, { status: "fulfilled", value: batch.map(({ id }) => id) });
      });
    });

    test("one that never reached the node is not called sent, and can be sent again", async (t) => {
      const { server, site, coin } = await startOn(t, backend);
      const tx = payment(coin);
      const stop = server.intercept(({ path }) => (SUBMIT.test(path) ? { status: 200, mishap: "lost" } : undefined));
      await assert.rejects(site.call("submitTx", tx.cbor), { code: 2, info: UNSURE });
      await assertHolds(site, [coin]);
      stop();
      assert.equal(await site.call("submitTx", tx.cbor), tx.id);
      await assertHolds(site, [tx.change]);
    });

    test("with the look-up cut off too, the outcome is called unknown, and the next read shows it", async (t) => {
      const { server, site, coin } = await startOn(t, backend);
      const tx = payment(coin);
      loseReplies(server);
      const stop = server.intercept(({ path }) => (LOOK_UP.test(path) ? { status: 200, mishap: "lost" } : undefined));
      await assertNotFailed(site.call("submitTx", tx.cbor), tx.id);
      stop();
      await assertHolds(site, [tx.change]);
    });
  });

test("the wallet's own batch is sent to its end though every reply is lost", async (t) => {
  const setting = await startOn(t, "koios");
  // More than one transaction can spend.
  setting.devnet.fund(own.address(), Array(410).fill({ lovelace: 1n * ADA }));
  confirmLate(setting);
  loseReplies(setting.server);
  const ids = await carryOut(setting.wallet, { kind: "tidy" });
  assert.deepEqual(
    ids.map((id) => setting.devnet.isOnChain(id)),
    [true, true],
  );
  await assertAgreesWithLedger(setting);
});
