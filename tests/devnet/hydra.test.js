// The stand-in head's life, and its ledger.
import assert from "node:assert/strict";
import { test } from "node:test";
import { parseAddress } from "../../devnet/ledger/address.ts";
import { ADA, ALWAYS_FAILS, ALWAYS_SUCCEEDS, makeActor, unlockingTx } from "./actor.js";
import { envelope, referenceOf, setUpHead, signDraft, tagsOf, utxoJson, VERSIONS } from "./head.js";

const newTx = (tx) => ({ tag: "NewTx", transaction: envelope(tx) });

for (const version of VERSIONS) {
  test(`${version}: a head opens, takes a deposit, pays, decommits, closes and fans out`, async (t) => {
    const { devnet, actor, head, http, client } = await setUpHead(t, { version, idle: true });
    const views = async () => {
      const paths = ["/head", "/snapshot", "/snapshot/utxo", "/snapshot/last-seen", "/commits"];
      const replies = await Promise.all(paths.map((path) => http(path)));
      return [replies[0].body.tag, ...replies.slice(1).map(({ status }) => status)];
    };
    assert.equal(client.first[0].headStatus, "Idle");
    assert.deepEqual(await views(), ["Idle", 404, 404, 200, 200]);

    client.send({ tag: "Init" });
    if (version === "1.2.0") {
      await client.until("HeadIsInitializing");
      assert.deepEqual(await views(), ["Initial", 404, 200, 200, 200]);
      devnet.submit((await http("/commit", {})).body.cborHex);
      assert.deepEqual(tagsOf(await client.until("HeadIsOpen")), ["Committed", "HeadIsOpen"]);
    } else assert.deepEqual(tagsOf(await client.until("HeadIsOpen")), ["HeadIsOpen"]);
    assert.deepEqual(await views(), ["Open", 200, 200, 200, 200]);

    const [coin] = devnet.utxos(actor.address);
    const depositId = devnet.submit(signDraft((await http("/commit", utxoJson(coin))).body, actor));
    assert.deepEqual(tagsOf(await client.until("CommitFinalized")), [
      "CommitRecorded",
      "DepositActivated",
      "SnapshotConfirmed",
      "CommitApproved",
      "CommitFinalized",
    ]);
    assert.deepEqual(head.utxos(), [coin]);
    assert.deepEqual(
      devnet
        .utxos()
        .filter(({ txId }) => txId === depositId)
        .map(({ address }) => address),
      [head.nodeAddress],
    );

    const shop = makeActor(head);
    const pay = (to, lovelace) => [parseAddress(to.address).bytes, lovelace];
    const payment = actor.tx({ from: coin, fee: 0n, fields: { 1: [pay(actor, 990n * ADA), pay(shop, 10n * ADA)] } });
    client.send(newTx(payment));
    const [valid, { snapshot }] = await client.until("SnapshotConfirmed");
    assert.deepEqual([valid.transactionId, snapshot.confirmed[0].txId], [payment.txId, payment.txId]);
    assert.deepEqual([snapshot.number, snapshot.version, snapshot.utxoToCommit], [2, 1, null]);

    client.send({ tag: "Decommit", decommitTx: envelope(shop.tx({ fee: 0n })) });
    assert.deepEqual(tagsOf(await client.until("DecommitFinalized")), [
      "DecommitRequested",
      "SnapshotConfirmed",
      "DecommitApproved",
      "DecommitFinalized",
    ]);
    assert.deepEqual(
      [head.balance(shop.address), devnet.balance(shop.address)],
      [{ lovelace: 0n }, { lovelace: 10n * ADA }],
    );

    assert.equal((await client.ask({ tag: "Close" }, "HeadIsClosed")).snapshotNumber, 3);
    assert.deepEqual(await views(), ["Closed", 200, 200, 200, 200]);
    assert.equal((await client.ask({ tag: "Fanout" }, "PostTxOnChainFailed")).postChainTx.tag, "FanoutTx");
    devnet.advanceTime(61);
    await client.until("ReadyToFanout");
    assert.equal(head.status(), "FanoutPossible");
    const finalized = await client.ask({ tag: "Fanout" }, "HeadIsFinalized");
    assert.deepEqual(
      Object.keys(finalized[version === "1.2.0" ? "utxo" : "finalizedUTxO"]),
      [...devnet.utxos(actor.address), ...(version === "1.2.0" ? [] : devnet.utxos(head.nodeAddress).slice(-1))].map(
        referenceOf,
      ),
    );
    assert.deepEqual(devnet.balance(actor.address), { lovelace: 990n * ADA });
    assert.deepEqual(await views(), ["Idle", 404, 404, 200, 200]);
  });

  test(`${version}: a command fails in the wrong state, and the node contests by itself`, async (t) => {
    const { devnet, actor, head, client } = await setUpHead(t, { version, idle: true });
    const fails = async (command) =>
      assert.equal((await client.ask(command, "CommandFailed")).clientInput.tag, command.tag);
    for (const tag of ["Close", "Contest", "Fanout"]) await fails({ tag });
    await fails(newTx(actor.tx()));
    head.open();
    for (const tag of ["Init", "Contest", "Fanout"]) await fails({ tag });
    head.fund(actor.address, { lovelace: 5n * ADA });
    head.closeWithOldSnapshot();
    assert.equal((await client.until("HeadIsClosed")).at(-1).snapshotNumber, 0);
    devnet.advanceTime(1);
    assert.equal((await client.until("HeadIsContested")).at(-1).snapshotNumber, 1);
    for (const tag of ["Init", "Close", "Contest"]) await fails({ tag });
  });

  test(`${version}: POST /transaction and /decommit answer as a node does`, async (t) => {
    const { actor, head, http, client } = await setUpHead(t, { version, timeoutSeconds: 0.2 });
    head.fund(actor.address, [{ lovelace: 5n * ADA }, { lovelace: 6n * ADA }, { lovelace: 7n * ADA }]);
    const [first, second, third] = head.utxos().map((from) => envelope(actor.tx({ from, fee: 0n })));
    assert.deepEqual(await http("/transaction", first), { status: 202, body: { tag: "SubmitTxSubmitted" } });
    const again = await http("/transaction", first);
    assert.deepEqual([again.status, again.body.tag], [400, "SubmitTxInvalid"]);
    assert.deepEqual(await http("/decommit", first), { status: 400, body: "Decommit invalid" });

    head.holdSnapshots();
    await http("/transaction", second);
    assert.equal((await http("/snapshot")).body.snapshot.number, 2);
    assert.equal((await http("/head")).body.contents.coordinatedHeadState.localTxs.length, 1);
    assert.equal((await http("/decommit", third)).status, 202);
    await client.until("DecommitRequested");
    const refused = await client.ask({ tag: "Decommit", decommitTx: third }, "DecommitInvalid");
    assert.equal(refused.decommitInvalidReason.tag, "DecommitAlreadyInFlight");
    const stop = head.intercept((request, proceed) => void (proceed(), head.releaseSnapshots()));
    assert.deepEqual(await http("/transaction", second), {
      status: 200,
      body: { tag: "SubmitTxConfirmed", snapshotNumber: 3 },
    });
    stop();
    assert.deepEqual(await http("/decommit", envelope(actor.tx({ from: head.utxos()[0], fee: 0n }))), {
      status: 200,
      body: "OK",
    });
  });
}

test("a short contestation period ends by itself", async (t) => {
  const { head, client } = await setUpHead(t, { contestationSeconds: 0 });
  await client.ask({ tag: "Close" }, "ReadyToFanout");
  assert.equal(head.status(), "FanoutPossible");
});

test("without fees, the ledger's other rules hold", async (t) => {
  const { devnet, actor, head, http } = await setUpHead(t);
  assert.equal((await http("/protocol-parameters")).body.txFeeFixed, 0);
  head.fund(actor.address, { lovelace: 5n * ADA });
  const tx = (options) => actor.tx({ from: head.utxos()[0], fee: 0n, ...options });
  const { cbor } = tx();
  const corrupt = cbor.slice(0, -6) + (cbor.slice(-6, -4) === "00" ? "01" : "00") + cbor.slice(-4);
  for (const [wrong, reason] of [
    [tx({ keys: [] }), /missing/i],
    [tx({ keys: [actor.stake] }), /missing/i],
    [{ cbor: corrupt }, /invalid signature/],
    [tx({ gain: 1n }), /conserved/i],
    [tx({ gain: -1n }), /conserved/i],
    [tx({ fee: 5n * ADA - 1n }), /coin/i],
    [tx({ fields: { 3: devnet.slot() - 1 } }), /validity/i],
    [tx({ fields: { 15: 1 } }), /WrongNetwork/],
    [tx({ isValid: false }), /ValidationTagMismatch/],
    [actor.tx({ fee: 0n }), /BadInputsUTxO/],
  ])
    assert.match((await http("/transaction", envelope(wrong))).body.validationError, reason);
  assert.equal((await http("/transaction", envelope({ cbor }))).status, 202);
});

test("with its parent's fees, a head demands them", async (t) => {
  const { actor, head, http } = await setUpHead(t, { zeroFees: false });
  assert.equal((await http("/protocol-parameters")).body.txFeeFixed, 155_381);
  head.fund(actor.address, { lovelace: 5n * ADA });
  const [from] = head.utxos();
  assert.match((await http("/transaction", envelope(actor.tx({ from, fee: 0n })))).body.validationError, /fee/i);
  assert.equal((await http("/transaction", envelope(actor.tx({ from })))).status, 202);
});

test("Plutus scripts run in a head without fees, within their budgets", async (t) => {
  const { devnet, actor, head, http } = await setUpHead(t);
  head.fund(actor.address, { lovelace: 50n * ADA });
  const inHead = { fund: head.fund.bind(head), utxos: head.utxos.bind(head), koiosUrl: devnet.koiosUrl };
  const unlock = async (script, options) =>
    (await http("/transaction", envelope(await unlockingTx(inHead, actor, script, { fee: 0n, ...options })))).body;
  assert.match((await unlock(ALWAYS_FAILS)).validationError, /ValidationTagMismatch/);
  assert.match((await unlock(ALWAYS_SUCCEEDS, { budget: [1, 1] })).validationError, /budget/);
  assert.deepEqual(await unlock(ALWAYS_SUCCEEDS), { tag: "SubmitTxSubmitted" });
  assert.deepEqual(head.balance(actor.address), { lovelace: 60n * ADA });
});
