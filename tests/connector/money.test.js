// All of an account's money is found, and no one else's, through either backend.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { toHex } from "../../devnet/ledger/cbor.ts";
import { SERVICES, startWallet } from "../support/headless.js";
import { base, enterprise, own, pointer, reward, strangerKey } from "../support/keys.js";
import * as txs from "../support/transactions.js";
import { listedTokens } from "../support/tokens.js";

const { ADA, assertHolds, assertSignedBy, balanceOf, coinAt, fund, raw, readUtxo, readValue, signed, spend } = txs;
const POLICY = "c0".repeat(28);

function fundMany(devnet, addresses) {
  const id = devnet.fundOutputs(addresses.map((address) => ({ address, assets: { lovelace: 2n * ADA } })));
  return addresses.map((_, index) => coinAt(id, index, 2n * ADA));
}

for (const service of SERVICES)
  describe(service, () => {
    test("a wallet that was never used answers every read", async (t) => {
      const { site } = await startWallet(t, { service });
      await assertHolds(site, []);
      assert.deepEqual(await site.call("getUtxos", null, { page: 0, limit: 10 }), []);
      assert.equal(await site.call("getCollateral"), null);
      const addresses = [...(await site.call("getUsedAddresses")), ...(await site.call("getUnusedAddresses"))];
      assert.equal(addresses[0], own.address());
      assert.deepEqual(await site.call("getRewardAddresses"), [reward(own.stake())]);
    });

    for (const role of ["external", "change"])
      test(`the ${role} chain is followed over 19 unused keys, and ends at 20`, async (t) => {
        const { devnet, site } = await startWallet(t, { service });
        const at = (index) => fund(devnet, own.address(own[role](index)));
        const beyond = at(20);
        await assertHolds(site, []);
        const found = [beyond, at(19), at(40), at(60)];
        at(81);
        await assertHolds(site, found);
      });

    test("an address that was emptied still counts as used, and bridges the gap", async (t) => {
      const { devnet, site } = await startWallet(t, { service });
      const [emptied, far] = [own.external(15), own.external(35)];
      devnet.submit(signed(spend(fund(devnet, own.address(emptied)), { to: txs.SHOP }), emptied).cbor);
      devnet.submit(signed(spend(fund(devnet, enterprise(own.change(19))), { to: txs.SHOP }), own.change(19)).cbor);
      await assertHolds(site, [fund(devnet, own.address(far)), fund(devnet, enterprise(own.change(39)))]);
      const [used, unused] = [await site.call("getUsedAddresses"), await site.call("getUnusedAddresses")];
      assert.deepEqual(used.slice(0, 2), [own.address(emptied), own.address(far)]);
      assert.ok(used.every((address) => !unused.includes(address)));
    });

    test("an output is ours by its payment key, whatever its stake part", async (t) => {
      const { devnet, site } = await startWallet(t, { service });
      const [stranger, script] = [strangerKey(), txs.nativeScript([0, own.external().hash])];
      const ours = [
        own.address(),
        enterprise(own.external(1)),
        base(own.change(2), stranger),
        base(own.external(), script),
        pointer(own.external(3), [1, 2, 3]),
      ];
      const coins = fundMany(devnet, ours);
      fundMany(devnet, [
        base(stranger, own.stake()),
        base(script, own.stake()),
        base({ credential: [1, own.external().hash] }, own.stake()),
      ]);
      await assertHolds(site, coins);
      assert.deepEqual(await site.call("getUsedAddresses"), ours.slice(0, 2));
    });

    test("a payment to a script whose hash equals an unused key's, under our stake key, does not fail the reading", async (t) => {
      const { devnet, site } = await startWallet(t, { service });
      const { hash } = own.external(5);
      fund(devnet, base({ credential: [1, hash] }, own.stake()));
      // The devnet matches a credential by its hash alone. A server that tells keys from scripts has not seen this key.
      const id = CSL.Ed25519KeyHash.from_bytes(hash).to_bech32("addr_vkh");
      devnet.intercept(({ path }) => (path.includes(id) ? 404 : undefined));
      await assertHolds(site, [fund(devnet)]);
    });

    test("an address with a trailing byte does not fail the reading", async (t) => {
      const { devnet, site } = await startWallet(t, { service });
      fund(devnet, `${base(strangerKey(), own.stake())}00`);
      await assertHolds(site, [fund(devnet, `${own.address()}00`)]);
    });

    test("further stake keys are found: their rewards count apart from the balance, and they sign", async (t) => {
      const { devnet, site } = await startWallet(t, { service });
      const stakes = [own.stake(), own.stake(4), own.stake(8)];
      for (const stake of stakes) devnet.setRewards(reward(stake), 7n * ADA, { drep: "drep_always_abstain" });
      const coin = fund(devnet, base(own.external(), stakes[2]));
      const details = async () =>
        Object.entries(await site.call("getBalanceDetails")).map(([name, value]) => [
          name,
          readValue(value).lovelace / ADA,
        ]);

      const withdrawals = new Map([[Buffer.from(reward(stakes[2]), "hex"), 7n * ADA]]);
      const tx = spend(coin, { gain: 7n * ADA, fee: ADA, fields: { 5: withdrawals } });
      const set = await site.approve("signTx", tx.cbor);
      assertSignedBy(set, tx, [own.external(), stakes[2]]);
      assert.deepEqual(Object.fromEntries(await details()), { spendable: 100n, rewards: 21n, deposits: 6n });
      assert.deepEqual(await site.call("getRewardAddresses"), stakes.map(reward));
      assert.deepEqual(
        await site.call("cip95.getRegisteredPubStakeKeys"),
        stakes.map((key) => key.publicKey),
      );

      devnet.holdBlocks();
      await site.call("submitTx", signed(tx, set).cbor);
      assert.deepEqual(Object.fromEntries(await details()), { spendable: 106n, rewards: 14n, deposits: 6n });
      devnet.releaseBlocks();
      assert.deepEqual(Object.fromEntries(await details()), { spendable: 106n, rewards: 14n, deposits: 6n });
    });

    test("lists that fill a page exactly, or run past it, are read whole", async (t) => {
      const { devnet, site } = await startWallet(t, { service });
      const coins = fundMany(devnet, Array(service === "koios" ? 1000 : 100).fill(own.address()));
      await assertHolds(site, coins);
      await assertHolds(site, [...coins, ...fundMany(devnet, Array(150).fill(own.address()))]);
    });

    test("more than a hundred used addresses are all listed, in the order of their keys", async (t) => {
      const { devnet, site } = await startWallet(t, { service });
      const addresses = Array.from({ length: 105 }, (_, index) => own.address(own.external(index)));
      const coins = fundMany(devnet, addresses.toReversed());
      devnet.submit(signed(spend(coins[0], { to: txs.SHOP }), own.external(104)).cbor);
      assert.deepEqual(await site.call("getUsedAddresses"), addresses);
      assert.deepEqual(await site.call("getUsedAddresses", { page: 1, limit: 100 }), addresses.slice(100));
      await assertHolds(site, coins.slice(1));
    });

    test("datums and reference scripts keep their bytes", async (t) => {
      const { devnet, site } = await startWallet(t, { service });
      for (const attachments of [
        { inlineDatum: "d8799f1801bf02010101ffc249010000000000000000ff" },
        { inlineDatum: `${"81".repeat(300)}00` },
        { datumHash: "dd".repeat(32) },
        { script: { type: "timelock", cbor: "82019f82041805ff" } },
        { script: { type: "plutusV2", cbor: "450101002499" }, datumHash: "dd".repeat(32) },
        { script: { type: "plutusV3", cbor: "450101002499" }, inlineDatum: "9fff" },
      ])
        fund(devnet, own.address(), 5n * ADA, attachments);
      // An output with only a datum's hash may come in either form.
      const extras = (output) => {
        const [datum, script] = output.major === 4 ? [[0, output.at(2)]] : [output.field(2), output.field(3)];
        return [datum && txs.hexOf(datum), script && toHex(script.raw)];
      };
      assert.deepEqual(
        Object.fromEntries(
          (await site.call("getUtxos")).map((hex) => [readUtxo(hex).reference, extras(raw(hex).at(1))]),
        ),
        Object.fromEntries(devnet.utxos().map(({ txId, cbor }) => [`${txId}#0`, extras(raw(cbor))])),
      );
    });

    test("token names are any bytes, and quantities keep every digit", async (t) => {
      const { devnet, site, wallet } = await startWallet(t, { service });
      const tokens = { [POLICY]: 1n, [`${POLICY}fffe00`]: 2n ** 63n - 1n, [POLICY + "41".repeat(32)]: 2n ** 53n + 1n };
      devnet.fund(own.address(), Array(2).fill({ lovelace: 2n ** 53n + 1n, ...tokens }));
      const [first] = (await site.call("getUtxos")).map(readUtxo);
      assert.deepEqual(first.assets, { lovelace: 2n ** 53n + 1n, ...tokens });
      assert.deepEqual(await balanceOf(site), devnet.balance(own.address()));
      await wallet.screen("home");
      const shown = (await listedTokens(wallet)).find(({ name }) => name === "fffe00");
      assert.equal(shown.quantity, "18,446,744,073,709,551,614");
    });

    test("while the tip stands, a read is one poll, even after a restart and while locked", async (t) => {
      const { devnet, site, wallet } = await startWallet(t, { service });
      const coins = [fund(devnet)];
      await assertHolds(site, coins);
      const before = wallet.requests.length;
      await wallet.screen("lock");
      wallet.restartBackground();
      await assertHolds(site, coins);
      const poll = service === "koios" ? ["tip", "credential_txs"] : ["next"];
      const asked = wallet.requests.slice(before).map(({ url }) => new URL(url).pathname.split("/").at(-1));
      assert.deepEqual(asked, [...poll, ...poll]);
    });

    test("a rollback takes back what it undid, also where the new chain is as long or longer", async (t) => {
      const { devnet, site } = await startWallet(t, { service });
      const kept = fund(devnet);
      for (const newBlocks of [0, 1, 2]) {
        await assertHolds(site, [kept, fund(devnet, own.address(own.external(1)))]);
        devnet.rollBack(1);
        for (let count = 0; count < newBlocks; count++) devnet.mintBlock();
        await assertHolds(site, [kept]);
        assert.deepEqual(await site.call("getUsedAddresses"), [own.address()]);
      }
    });

    test("money that moves while it is read is counted once", async (t) => {
      const { devnet, site } = await startWallet(t, { service });
      const move = signed(spend(fund(devnet), { to: own.address(own.change(19)) }), own.external());
      const stop = devnet.intercept(({ path }, proceed) => {
        if (!path.endsWith("utxos")) return undefined;
        const reply = proceed();
        if (reply.body.length > 0) {
          stop();
          devnet.submit(move.cbor);
        }
        return reply;
      });
      assert.deepEqual(await balanceOf(site), { lovelace: move.change.lovelace });
    });
  });
