// A payment is cancelled by another transaction that spends its input.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { carryOut, OTHER } from "../everyday/wallet.js";
import { SERVICES } from "../support/headless.js";
import { own } from "../support/keys.js";
import { balanceOf } from "../support/transactions.js";
import { mintEmpty, PATIENCE_BLOCKS, passBlocks, rowOf, rowsOf, SEND, startHeld, SUBMIT } from "./setting.js";

for (const service of SERVICES)
  describe(service, () => {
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
  });
