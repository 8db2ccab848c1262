// A payment that can no longer get on chain stops counting, and is shown as failed.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { exportCsv } from "../everyday/activity.js";
import { carryOut } from "../everyday/wallet.js";
import { SERVICES } from "../support/headless.js";
import { enterprise, strangerKey } from "../support/keys.js";
import { assertHolds, fund, SHOP, signed, spend } from "../support/transactions.js";
import {
  failing,
  journalOf,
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

for (const service of SERVICES)
  describe(service, () => {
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
      assert.ok(!(await exportCsv(wallet)).includes(tx.id));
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
  });
