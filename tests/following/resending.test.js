// A payment that a node dropped is sent again.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { PASSWORD, SERVICES } from "../support/headless.js";
import { assertHolds } from "../support/transactions.js";
import { failing, mintEmpty, PATIENCE_BLOCKS, payment, rowOf, startHeld, SUBMIT } from "./setting.js";

function chainOf(coin, length) {
  const chain = [];
  while (chain.length < length) chain.push(payment(chain.at(-1)?.change ?? coin, { pay: undefined }));
  return chain;
}

for (const service of SERVICES)
  describe(service, () => {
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

    test("a server that answers 409 for what it has is not said to have lost it", async (t) => {
      const { devnet, wallet, site, coin } = await startHeld(t, service);
      const tx = payment(coin);
      failing(devnet, SUBMIT, 409);
      assert.equal(await site.call("submitTx", tx.cbor), tx.id);
      mintEmpty(devnet, PATIENCE_BLOCKS);
      const { status, wasSentAgain } = await rowOf(wallet, tx.id);
      assert.deepEqual([status, wasSentAgain], ["pending", false]);
    });
  });
