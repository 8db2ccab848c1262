// A payment is on disk from before it is sent until it is deep in the chain.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { carryOut, OTHER } from "../everyday/wallet.js";
import { networkOf, SERVICES } from "../support/headless.js";
import { assertHolds } from "../support/transactions.js";
import { journalOf, mintEmpty, passBlocks, payment, rowOf, SEND, startHeld, SUBMIT } from "./setting.js";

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
  });
