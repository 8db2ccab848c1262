// What we submitted counts at once, until it confirms, expires or is displaced. What we only signed does not.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { SERVICES, startWallet } from "../support/headless.js";
import { enterprise, own, strangerKey } from "../support/keys.js";
import { ADA, assertHolds, assertSignedBy, fund, readValue, SHOP, signed, spend } from "../support/transactions.js";

for (const service of SERVICES)
  describe(service, () => {
    /** A wallet with one coin, on a chain that makes no block until it is told to. */
    async function start(t) {
      const { devnet, wallet, site } = await startWallet(t, { service });
      const coin = fund(devnet);
      devnet.holdBlocks();
      const sign = async (tx) => signed(tx, await site.approve("signTx", tx.cbor));
      const send = async (tx) => (assert.equal(await site.call("submitTx", (await sign(tx)).cbor), tx.id), tx);
      const pendingCount = async () => (await wallet.screen("home")).pendingTransactions;
      return { devnet, wallet, site, coin, sign, send, pendingCount };
    }

    function confirmInstead(devnet, tx, key = own.external()) {
      devnet.dropPending();
      devnet.submit(signed(tx, key).cbor);
      devnet.mintBlock();
    }

    test("a chain counts at once, and confirms one block at a time with no change in the balance", async (t) => {
      const { devnet, site, coin, send, pendingCount } = await start(t);
      const first = await send(spend(coin, { pay: 10n * ADA }));
      await assertHolds(site, [first.change]);
      const second = await send(spend(first.change, { to: own.address(own.change()) }));
      const third = await send(spend(second.change));
      for (const [minted, left] of [
        [0, 3],
        [1, 2],
        [1, 1],
        [1, 0],
      ]) {
        devnet.mintBlock(minted);
        await assertHolds(site, [third.change]);
        assert.equal(await pendingCount(), left);
      }
    });

    test("one that leaves us no output confirms too", async (t) => {
      const { devnet, site, coin, send, pendingCount } = await start(t);
      await send(spend(coin, { to: SHOP }));
      await assertHolds(site, []);
      devnet.mintBlock();
      await assertHolds(site, []);
      assert.equal(await pendingCount(), 0);
    });

    test("a refused transaction changes nothing, and the ledger's reason is passed on", async (t) => {
      const { site, coin, sign } = await start(t);
      await assert.rejects(site.call("submitTx", (await sign(spend(coin, { fee: 1n }))).cbor), {
        code: 2,
        info: /fee/i,
      });
      await assertHolds(site, [coin]);
    });

    test("an expired one gives its inputs back, and takes its children along", async (t) => {
      const { devnet, site, coin, send } = await start(t);
      const child = await send(spend((await send(spend(coin, { fields: { 3: devnet.slot() + 600 } }))).change));
      devnet.advanceTime(300);
      await assertHolds(site, [child.change]);
      devnet.advanceTime(300);
      await assertHolds(site, [coin]);
    });

    test("one that another device displaces goes, with its children, and frees its other inputs", async (t) => {
      const { devnet, site, coin, send } = await start(t);
      const spare = fund(devnet);
      devnet.mintBlock();
      await send(spend((await send(spend([coin, spare]))).change));
      const rival = spend(coin, { pay: 30n * ADA });
      confirmInstead(devnet, rival);
      await assertHolds(site, [spare, rival.change]);
    });

    test("one whose other party spends its input elsewhere goes", async (t) => {
      const { devnet, site, coin, send } = await start(t);
      const seller = strangerKey();
      const offer = fund(devnet, enterprise(seller));
      devnet.mintBlock();
      const deal = await send(signed(spend([coin, offer]), seller));
      await assertHolds(site, [deal.change]);
      confirmInstead(devnet, spend(offer, { to: SHOP }), seller);
      await assertHolds(site, [coin]);
    });

    test("a child is displaced in the same block that confirms its parent", async (t) => {
      const { devnet, site, coin, send } = await start(t);
      const parent = await send(spend(coin));
      devnet.dropPending([(await send(spend(parent.change))).id]);
      devnet.submit(signed(spend(parent.change, { to: SHOP }), own.external()).cbor);
      devnet.mintBlock();
      await assertHolds(site, []);
    });

    test("a second spend of the same input replaces the first", async (t) => {
      const { devnet, site, coin, send } = await start(t);
      await send(spend((await send(spend(coin))).change));
      devnet.dropPending();
      await assertHolds(site, [(await send(spend(coin, { pay: 5n * ADA }))).change]);
    });

    test("it outlives the background and the browser", async (t) => {
      const { devnet, wallet, site, coin, send } = await start(t);
      const first = await send(spend(coin));
      wallet.restartBackground();
      const second = await send(spend(first.change));
      wallet.restartBrowser();
      await assertHolds(site, [second.change]);
      confirmInstead(devnet, spend(coin, { to: SHOP }));
      wallet.restartBrowser();
      await assertHolds(site, []);
    });

    test("a rollback of its confirmation makes it pending again", async (t) => {
      const { devnet, site, coin, send, pendingCount } = await start(t);
      const tx = await send(spend(coin));
      devnet.mintBlock();
      assert.equal(await pendingCount(), 0);
      devnet.rollBack(1);
      await assertHolds(site, [tx.change]);
      assert.equal(await pendingCount(), 1);
    });

    test("a rollback of the payment that it spends takes it away", async (t) => {
      const { devnet, site, coin, send } = await start(t);
      await send(spend(coin));
      devnet.rollBack(1);
      await assertHolds(site, []);
    });

    test("a rollback of the payment that it spends takes it away, though that was newer than our last read", async (t) => {
      const { devnet, site, coin } = await start(t);
      await assertHolds(site, [coin]);
      const newer = fund(devnet);
      devnet.mintBlock();
      // The wallet has no need to read its outputs for this, so its cache is a block behind.
      await site.call("submitTx", signed(spend(newer), own.external()).cbor);
      devnet.rollBack(1);
      devnet.mintBlock();
      await assertHolds(site, [coin]);
    });

    test("a signed one changes no balance, but its outputs can be spent or pledged, even after a restart", async (t) => {
      const { wallet, site, coin, sign } = await start(t);
      const parent = await sign(spend(coin, { to: own.address(own.change(3)) }));
      await assertHolds(site, [coin]);
      wallet.restartBackground();
      const [spends, pledges] = [spend(parent.change), spend(coin, { fields: { 13: [parent.change.input] } })];
      assertSignedBy(await site.approve("signTx", spends.cbor), spends, [own.change(3)]);
      assertSignedBy(await site.approve("signTx", pledges.cbor), pledges, [own.external(), own.change(3)]);
      await assertHolds(site, [coin]);
    });

    test("a declined one's outputs cannot be spent", async (t) => {
      const { site, coin } = await start(t);
      const declined = spend(coin);
      const { prompt, result } = await site.ask("signTx", declined.cbor);
      await Promise.all([assert.rejects(result, { code: 2 }), prompt.answer(false)]);
      await assert.rejects(site.approve("signTx", spend(declined.change).cbor), { code: 1 });
    });

    test("a child of one that the dApp sent by itself is not counted beside the parent's input", async (t) => {
      const { devnet, site, coin, sign, send } = await start(t);
      const parent = await sign(spend(coin));
      devnet.submit(parent.cbor);
      await assertHolds(site, [(await send(spend(parent.change))).change]);
    });

    test("a child of one that the dApp sent by itself is counted alone where the cache was too large to keep", async (t) => {
      const { devnet, wallet, site, coin, sign } = await start(t);
      const parent = await sign(spend(coin));
      const child = await sign(spend(parent.change));
      devnet.submit(parent.cbor);
      wallet.forgetChain();
      await site.call("submitTx", child.cbor);
      await assertHolds(site, [child.change]);
    });

    for (const [kind, rest] of [
      [7, [2n * ADA]],
      [0, []],
    ])
      test(`a registration by certificate ${kind} shows at once, with its deposit`, async (t) => {
        const { devnet, site, coin, send } = await start(t);
        await send(spend(coin, { gain: -2n * ADA, fields: { 4: [[kind, own.stake().credential, ...rest]] } }));
        for (const minted of [0, 1]) {
          devnet.mintBlock(minted);
          assert.deepEqual(await site.call("cip95.getRegisteredPubStakeKeys"), [own.stake().publicKey]);
          assert.deepEqual(await site.call("cip95.getUnregisteredPubStakeKeys"), []);
          assert.deepEqual(readValue((await site.call("getBalanceDetails")).deposits), { lovelace: 2n * ADA });
        }
      });
  });
