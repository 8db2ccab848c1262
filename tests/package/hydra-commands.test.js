import assert from "node:assert/strict";
import { test } from "node:test";
import { own } from "../support/keys.js";
import { ADA, SHOP } from "../support/transactions.js";
import { assertFails, loupe } from "./built.js";
import { coinIn, forEachVersion, headFor, next, onNextCommand, payment, tagsOf } from "./head.js";

forEachVersion((version) => {
  const started = version === "1.2.0" ? "Initializing" : "Open";

  test("init starts a head, once", async (t) => {
    const { head, hydra } = await headFor(t, { version, open: false });
    assert.deepEqual([hydra.status, await hydra.fetchStatus()], ["Idle", "Idle"]);
    await Promise.all([hydra.init(), hydra.init()]);
    await hydra.init();
    assert.deepEqual([hydra.status, await hydra.fetchStatus(), head.status()], Array(3).fill(started));
    assert.deepEqual(tagsOf(head.commands), ["Init"]);
  });

  test("abort ends a 1.x head, and says that 2.x has no such command", async (t) => {
    const { head, hydra } = await headFor(t, { version, open: false });
    await hydra.init();
    if (version === "2.3.0") {
      await assertFails(() => hydra.abort(), -1, /2\.3\.0.* has no Abort/);
      return assert.deepEqual(tagsOf(head.commands), ["Init"]);
    }
    await hydra.abort();
    assert.deepEqual([hydra.status, head.status()], ["Idle", "Idle"]);
    await assertFails(() => hydra.abort(), 2, /refused Abort.*Idle/);
  });

  test("newTx settles on its own transaction's verdict, with no snapshot", async (t) => {
    const { head, hydra } = await headFor(t, { version });
    const [first, second, unsigned] = [1, 2, 3].map(() => payment(coinIn(head)));
    head.holdSnapshots();
    const [refusal, ...ids] = await Promise.all([
      assertFails(() => hydra.newTx(unsigned.cbor), 2, /rejected.*(witness|key)/i),
      hydra.newTx(first.hex),
      hydra.newTx({ cborHex: second.hex, type: "Tx ConwayEra", description: "A payment" }),
    ]);
    assert.deepEqual([refusal.tag, ...ids], ["TxInvalid", first.id, second.id]);
    head.releaseSnapshots();
    assert.equal(head.balance(SHOP).lovelace, 6n * ADA);
  });

  test("decommit resolves once the outputs are on the parent, and one at a time", async (t) => {
    const { devnet, head, hydra } = await headFor(t, { version });
    const [first, second] = [1, 2].map(() => payment(coinIn(head)));
    await assertFails(() => hydra.decommit(first.cbor), 2, /rejected the decommit.*(witness|key)/i);

    devnet.holdBlocks();
    let isDone = false;
    const leaving = hydra.decommit(first.hex).then(() => (isDone = true));
    await next(hydra, "DecommitApproved");
    await assertFails(() => hydra.decommit(second.hex), 2, new RegExp(`in flight: ${first.id}`));
    // Another party's node got its transaction in first.
    const lostRace = { postChainTx: { tag: "DecrementTx" }, postTxError: { tag: "FailedToPostTx" } };
    head.send(JSON.stringify({ tag: "PostTxOnChainFailed", ...lostRace }));
    await next(hydra, "PostTxOnChainFailed");
    assert.equal(isDone, false);
    devnet.releaseBlocks();
    await leaving;
    assert.equal(devnet.balance(SHOP).lovelace, 3n * ADA);
  });

  test("close and fanout take the funds to the parent, each in its time", async (t) => {
    const { devnet, head, hydra } = await headFor(t, { version });
    const tx = payment(coinIn(head));
    assert.equal((await assertFails(() => hydra.fanout(), 2, /Fanout.*Open/)).tag, "CommandFailed");
    await hydra.close();
    assert.equal(hydra.status, "Closed");
    await assertFails(() => hydra.close(), 2, /Close.*Closed/);
    await assertFails(() => hydra.init(), 2, /Init.*Closed/);
    await assertFails(() => hydra.newTx(tx.hex), 2, /NewTx.*Closed/);
    assert.equal((await assertFails(() => hydra.fanout(), 2, /OutsideValidity/)).tag, "PostTxOnChainFailed");

    devnet.advanceTime(61);
    await next(hydra, "ReadyToFanout");
    assert.deepEqual([hydra.status, await hydra.fetchStatus()], ["FanoutPossible", "FanoutPossible"]);
    await hydra.fanout();
    assert.deepEqual([hydra.status, devnet.balance(own.address()).lovelace], ["Idle", 100n * ADA]);
  });

  test("contest gives the node's refusal, or resolves when the head is contested", async (t) => {
    const { devnet, head, hydra } = await headFor(t, { version });
    coinIn(head);
    devnet.holdBlocks();
    head.closeWithOldSnapshot();
    await assertFails(() => hydra.contest(), 2, /refused Contest/);
    devnet.releaseBlocks();
    onNextCommand(head, () => devnet.advanceTime(2));
    await hydra.contest();
    assert.ok(head.sent.some((text) => text.includes("HeadIsContested")));
  });
});

test("each kind of refusal gives its reason, and one about another command is passed over", async (t) => {
  const { head, hydra } = await headFor(t);
  const [ours, theirs] = [1, 2].map(() => payment(coinIn(head)));
  const answer = (make) => onNextCommand(head, (_proceed, command) => head.send(JSON.stringify(make(command))));

  answer((clientInput) => ({ tag: "RejectedInputBecauseUnsynced", clientInput, drift: 90.5 }));
  await assertFails(() => hydra.newTx(ours.hex), 2, /out of sync.*90\.5/);
  answer((command) => ({ reason: "cannot parse it", input: JSON.stringify(command) }));
  assert.equal((await assertFails(() => hydra.close(), 2, /cannot parse it/)).tag, "InvalidInput");

  onNextCommand(head, (proceed) => {
    for (const transaction of [{ cborHex: theirs.hex }, { cborHex: "zz" }])
      head.send(JSON.stringify({ tag: "CommandFailed", clientInput: { tag: "NewTx", transaction } }));
    proceed();
  });
  assert.equal(await hydra.newTx(ours.hex), ours.id);
});

test("a command with no answer times out, and says that it may still take effect", async (t) => {
  const { head, hydra } = await headFor(t);
  t.mock.timers.enable({ apis: ["setTimeout"] });
  onNextCommand(head, () => t.mock.timers.tick(20_000));
  await assertFails(() => hydra.close(), 2, /Timed out.*Close.*may still/);
  t.mock.timers.reset();
});

test("a command needs connect, and a failed connect can be tried again", async (t) => {
  const { head, hydra } = await headFor(t, { connect: false });
  assert.equal(hydra.status, undefined);
  await assertFails(() => hydra.close(), 1, /connect\(\)/);
  head.refuseConnections();
  await assertFails(() => hydra.connect(), -2, /Could not connect/);
  head.refuseConnections(false);
  await Promise.all([hydra.connect(), hydra.connect(), hydra.close()]);
  assert.equal(head.sent.filter((text) => text.includes('"Greetings"')).length, 1);
});

test("bad arguments are InvalidRequest", async (t) => {
  const { head, hydra, outside: wallet } = await headFor(t);
  const httpUrl = head.url;
  const options = [
    undefined,
    httpUrl,
    {},
    { httpUrl: "not a URL" },
    { httpUrl, timeoutMs: 2 ** 31 },
    { httpUrl, resendAfterMs: "1" },
    { httpUrl, parent: {} },
    { httpUrl, parent: hydra },
    { httpUrl, depositScriptHash: "ab" },
  ];
  for (const each of options) await assertFails(() => new loupe.HydraProvider(each), -1);
  for (const call of [
    () => hydra.newTx("zz"),
    () => hydra.newTx({}),
    () => hydra.decommit(),
    () => hydra.recover(7),
    () => hydra.onMessage(),
    () => hydra.fetchAssetAddresses(),
    () => hydra.fetchCollectionAssets("ab"),
    () => hydra.deposit(),
    () => hydra.deposit({ wallet }),
    () => hydra.deposit({ wallet, assets: 1n, utxos: [] }),
    () => hydra.deposit({ wallet: {}, assets: 1n }),
    () => hydra.deposit({ wallet, utxos: [] }),
    () => hydra.deposit({ wallet, utxos: [null] }),
    () => hydra.draftDeposit({ wallet, utxos: "00" }),
    () => hydra.draftDeposit({ wallet, utxos: ["00"] }),
  ])
    await assertFails(call, -1);
  assert.deepEqual(head.commands, []);
});
