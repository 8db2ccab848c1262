// A wallet inside a head. None of this needs connect.
import assert from "node:assert/strict";
import { test } from "node:test";
import { bech32Of, own } from "../support/keys.js";
import { ADA, fund, readValue, SHOP, signed, spend } from "../support/transactions.js";
import { assertFails, loupe, UNIT, walletWith } from "./built.js";
import { coinIn, forEachVersion, headFor, next, payment } from "./head.js";

const HUGE = 2205090324786957174n;
const ALWAYS_SUCCEEDS = { type: "PlutusV3", cbor: "450101002499" };

async function send(wallet, builder) {
  const tx = await builder.complete();
  assert.equal(await wallet.submitTx(await wallet.signTxReturnFullTx(tx)), loupe.txId(tx));
  return tx;
}

const feeOf = (tx) => BigInt(loupe.txToJson(tx).body.fee);

forEachVersion((version) => {
  const setUp = (t, options) => headFor(t, { version, connect: false, ...options });

  test("the queries read the confirmed snapshot, exactly", async (t) => {
    const { head, hydra } = await setUp(t);
    const [mine, shop] = [own.address(), SHOP].map(bech32Of);
    const txHash = head.fund(mine, [{ lovelace: 5n * ADA }, { lovelace: 2n * ADA, [UNIT]: HUGE }], {
      inlineDatum: "182a",
    });
    head.fund(
      shop,
      [1n, 2n].map((quantity) => ({ [UNIT]: quantity })),
    );

    assert.equal((await hydra.fetchHeadUTxOs()).length, 4);
    assert.equal((await hydra.fetchAddressUTxOs(mine)).length, 2);
    const [withToken, ...others] = await hydra.fetchAddressUTxOs(mine, UNIT);
    assert.deepEqual([withToken.input, withToken.output.plutusData, others], [{ txHash, outputIndex: 1 }, "182a", []]);
    assert.deepEqual(withToken.output.amount[1], { unit: UNIT, quantity: `${HUGE}` });
    assert.deepEqual(await hydra.fetchUTxOs(txHash, 1), [withToken]);
    assert.deepEqual(await hydra.fetchUTxOs("00".repeat(32)), []);
    const holders = (await hydra.fetchAssetAddresses(UNIT)).map(({ address, quantity }) => [address, quantity]);
    assert.deepEqual(Object.fromEntries(holders), { [mine]: `${HUGE}`, [shop]: "3" });
    assert.deepEqual(await hydra.fetchCollectionAssets(UNIT.slice(0, 56)), [{ unit: UNIT, quantity: `${HUGE + 3n}` }]);
    const { minFeeA, minFeeB } = await hydra.fetchProtocolParameters();
    assert.deepEqual([minFeeA, minFeeB], [0, 0]);
  });

  test("a wallet finds its address at index 5, and pays amounts above 2^53 with no fee", async (t) => {
    const { head, wallet } = await setUp(t);
    head.fund(own.address(own.external(5)), { lovelace: 50n * ADA, [UNIT]: HUGE });
    assert.deepEqual(readValue(await wallet.getBalance()), { lovelace: 50n * ADA, [UNIT]: HUGE });
    const paid = { lovelace: 7n * ADA, [UNIT]: 2n ** 53n + 1n };
    assert.equal(feeOf(await send(wallet, wallet.newTx().payTo(SHOP, paid))), 0n);
    assert.deepEqual(head.balance(SHOP), paid);
    assert.deepEqual(readValue(await wallet.getBalance()), { lovelace: 43n * ADA, [UNIT]: HUGE - paid[UNIT] });
  });

  for (const zeroFees of [true, false]) {
    test(`the builder locks and unlocks a Plutus script's output, ${zeroFees ? "without" : "with"} fees`, async (t) => {
      const { head, hydra, wallet } = await setUp(t, { zeroFees });
      coinIn(head);
      const address = loupe.makeAddress({ networkId: 0, payment: { scriptHash: loupe.scriptHash(ALWAYS_SUCCEEDS) } });
      const lock = await send(wallet, wallet.newTx().payTo(address, 10n * ADA, { datum: 1n }));
      const locked = await hydra.fetchAddressUTxOs(address);
      const unlock = await send(wallet, wallet.newTx().spend(locked, { script: ALWAYS_SUCCEEDS, redeemer: 0n }));
      assert.deepEqual([feeOf(lock) === 0n, feeOf(unlock) === 0n], [zeroFees, zeroFees]);
      assert.deepEqual(head.utxos(address), []);
      assert.equal(readValue(await wallet.getBalance()).lovelace, 100n * ADA - feeOf(lock) - feeOf(unlock));
    });
  }

  test("the review's unverified-input is only info", async (t) => {
    const { head, wallet } = await setUp(t);
    const { warnings } = await wallet.reviewTx(payment(coinIn(head)).cbor);
    assert.deepEqual(
      warnings.map(({ code, severity }) => [code, severity]),
      [["unverified-input", "info"]],
    );
  });

  test("a head that lists an output of the parent gets no signature for it", async (t) => {
    const { devnet, head, wallet } = await setUp(t);
    const coin = fund(devnet);
    const body = { [coin.reference]: { address: bech32Of(own.address()), value: { lovelace: 100_000_000 } } };
    head.intercept(({ path }) => (path === "/snapshot/utxo" ? { status: 200, body } : undefined));
    const { cbor } = payment(coin);
    await assertFails(() => wallet.signTx(cbor), 1, /parent/);
    await assertFails(() => wallet.signTxs([cbor], true), 1, /parent/);

    const unguarded = await walletWith({ fetcher: new loupe.HydraProvider({ httpUrl: head.url }) });
    assert.match(await unguarded.signTx(cbor), /^a100/);
  });

  for (const connect of [false, true]) {
    test(`submitTx waits for the snapshot, and posts once, ${connect ? "with" : "without"} connect`, async (t) => {
      const { head, hydra } = await setUp(t, { connect, timeoutSeconds: 0.05 });
      const tx = payment(coinIn(head));
      head.holdSnapshots();
      const isPost = ({ method }) => method === "POST";
      // The first read after the node's 202.
      const polled = new Promise((resolve) =>
        head.intercept(() => void (head.requests.find(isPost)?.status && resolve())),
      );
      const submitting = hydra.submitTx(tx.hex);
      assert.equal(await Promise.race([submitting, polled]), undefined);
      head.releaseSnapshots();
      assert.equal(await submitting, tx.id);
      assert.equal(head.requests.filter(isPost).length, 1);
    });
  }

  test("submitTx learns of a transaction whose outputs are spent before it looks again", async (t) => {
    const { head, hydra } = await setUp(t, { connect: true, timeoutSeconds: 0.05 });
    const coin = coinIn(head);
    const first = spend(coin, { fee: 0n });
    const second = spend(first.change, { fee: 0n });
    head.intercept(async ({ method }, proceed) => {
      if (method !== "POST") return undefined;
      await proceed();
      await hydra.newTx(signed(second, own.external()).cbor);
      coinIn(head);
      await next(hydra, "SnapshotConfirmed");
      return { status: 202, body: { tag: "SubmitTxSubmitted" } };
    });
    assert.equal(await hydra.submitTx(signed(first, own.external()).cbor), first.id);
  });

  test("submitTx gives the head's reason", async (t) => {
    const { head, hydra } = await setUp(t);
    await assertFails(() => hydra.submitTx(payment(coinIn(head)).cbor), 2, /witness|key/i);
  });
});
