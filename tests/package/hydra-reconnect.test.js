import assert from "node:assert/strict";
import { test } from "node:test";
import { own } from "../support/keys.js";
import { ADA, fund, SHOP } from "../support/transactions.js";
import { assertFails } from "./built.js";
import { coinIn, forEachVersion, headFor, next, onNextCommand, payment, tagsOf } from "./head.js";

/** So that a second sending, right or wrong, comes at once. */
const HASTY = { resendAfterMs: 1 };

/** Resolves once the provider knows that it is cut off. */
async function cutOff(head, hydra) {
  head.refuseConnections();
  head.dropConnections();
  while (hydra.status) await new Promise(setImmediate);
}

/** The node takes commands in order, so all that was sent before is in `head.commands` afterwards. */
async function commandsSoFar(head, hydra) {
  await assert.rejects(hydra.contest());
  return tagsOf(head.commands).slice(0, -1);
}

forEachVersion((version) => {
  const COMMANDS = {
    Init: { open: false, run: ({ hydra }) => hydra.init(), check: ({ head }) => head.status() !== "Idle" },
    NewTx: {
      run: ({ hydra, head }) => hydra.newTx(payment(coinIn(head)).hex),
      check: ({ head }) => head.balance(SHOP).lovelace === 3n * ADA,
    },
    Decommit: {
      run: ({ hydra, head }) => hydra.decommit(payment(coinIn(head)).hex),
      check: ({ devnet }) => devnet.balance(SHOP).lovelace === 3n * ADA,
    },
    Close: { run: ({ hydra }) => hydra.close(), check: ({ head }) => head.status() === "Closed" },
    Fanout: {
      async prepare({ devnet, hydra }) {
        await hydra.close();
        devnet.advanceTime(61);
      },
      run: ({ hydra }) => hydra.fanout(),
      check: ({ head }) => head.status() === "Idle",
    },
    Recover: {
      async prepare({ devnet, head, hydra, outside: wallet }) {
        fund(devnet);
        head.holdDeposits();
        next(hydra, "CommitRecorded").then(() => devnet.advanceTime(4 * 3600));
        await assert.rejects(hydra.deposit({ wallet, utxos: await wallet.getUtxos() }), { tag: "DepositExpired" });
      },
      run: async ({ hydra }) => hydra.recover((await hydra.fetchPendingDeposits())[0]),
      check: ({ devnet }) => devnet.balance(own.address()).lovelace === 100n * ADA,
    },
  };

  for (const [tag, { open, prepare, run, check }] of Object.entries(COMMANDS)) {
    async function setUp(t) {
      const context = await headFor(t, { version, open, provider: HASTY });
      await prepare?.(context);
      context.head.commands.length = 0;
      return context;
    }

    test(`${tag}, issued while the connection is down, is sent once it is back`, async (t) => {
      const context = await setUp(t);
      const { head, hydra } = context;
      await cutOff(head, hydra);
      const running = run(context);
      head.refuseConnections(false);
      await running;
      assert.ok(check(context));
      assert.deepEqual(await commandsSoFar(head, hydra), [tag]);
    });

    test(`${tag}, cut off before the node took it, is sent again`, async (t) => {
      const context = await setUp(t);
      onNextCommand(context.head, () => context.head.dropConnections());
      await run(context);
      assert.ok(check(context));
      assert.deepEqual(await commandsSoFar(context.head, context.hydra), [tag, tag]);
    });

    test(`${tag}, whose answer was missed, is not sent again`, async (t) => {
      const context = await setUp(t);
      onNextCommand(context.head, (proceed) => (context.head.dropConnections(), proceed()));
      await run(context);
      assert.ok(check(context));
      assert.deepEqual(await commandsSoFar(context.head, context.hydra), [tag]);
    });
  }

  test("a Close that still waits for its block is not sent again", async (t) => {
    const { devnet, head, hydra } = await headFor(t, { version });
    devnet.holdBlocks();
    onNextCommand(head, (proceed) => (proceed(), head.dropConnections()));
    const closing = hydra.close();
    await next(hydra, "Greetings");
    assert.deepEqual(await commandsSoFar(head, hydra), ["Close"]);
    devnet.releaseBlocks();
    await closing;
  });

  test("a transaction does not overtake the lost one whose change it spends", async (t) => {
    const { head, hydra } = await headFor(t, { version, provider: HASTY });
    const first = payment(coinIn(head));
    const second = payment(first.change);
    const sending = hydra.newTx(first.hex);
    await onNextCommand(head, () => {});
    await cutOff(head, hydra);
    const both = Promise.all([sending, hydra.newTx(second.hex)]);
    head.refuseConnections(false);
    assert.deepEqual(await both, [first.id, second.id]);
  });

  test("a refusal that was missed is found in the history", async (t) => {
    const { head, hydra } = await headFor(t, { version, provider: HASTY });
    onNextCommand(head, (proceed) => (head.dropConnections(), proceed()));
    await assertFails(() => hydra.newTx(payment(coinIn(head)).cbor), 2, /rejected/);
    assert.deepEqual(await commandsSoFar(head, hydra), ["NewTx"]);
  });

  test("a transaction that is gone from the history is found in the snapshot, and not sent again", async (t) => {
    const { head, hydra } = await headFor(t, { version, provider: HASTY });
    const tx = payment(coinIn(head));
    onNextCommand(head, (proceed) => {
      head.dropConnections();
      proceed();
      head.node.events.history.length = 0;
    });
    assert.equal(await hydra.newTx(tx.hex), tx.id);
    assert.deepEqual(await commandsSoFar(head, hydra), ["NewTx"]);
  });

  test("a listener gets what it missed even if it had heard no event before", async (t) => {
    const { head, hydra, seen } = await headFor(t, { version, open: false });
    await cutOff(head, hydra);
    head.open();
    head.refuseConnections(false);
    await next(hydra, "Greetings");
    assert.deepEqual(tagsOf(seen), ["Greetings", "HeadIsOpen", "Greetings"]);
  });

  test("a listener gets each event once and in order, and the status is read afresh", async (t) => {
    const { head, hydra, seen } = await headFor(t, { version });
    coinIn(head);
    await next(hydra, "SnapshotConfirmed");
    for (const happen of [() => coinIn(head), () => head.closeWithOldSnapshot()]) {
      await cutOff(head, hydra);
      happen();
      head.refuseConnections(false);
      await next(hydra, "Greetings");
    }
    const seqsOf = (messages) => messages.flatMap(({ seq }) => seq ?? []);
    // HeadIsOpen came before connect.
    const [, ...expected] = seqsOf(head.sent.map((text) => JSON.parse(text)));
    assert.deepEqual(seqsOf(seen), expected.slice(0, seqsOf(seen).length));
    assert.ok(tagsOf(seen).includes("HeadIsClosed"));
    assert.equal(hydra.status, "Closed");
  });

  test("an earlier head's history does not answer a command", async (t) => {
    const { devnet, head, hydra } = await headFor(t, { version, provider: HASTY });
    await hydra.close();
    devnet.advanceTime(61);
    await hydra.fanout();
    await hydra.disconnect();
    head.open();
    await hydra.connect();
    onNextCommand(head, () => head.dropConnections());
    await hydra.close();
    assert.equal(head.status(), "Closed");
  });

  test("a deposit that the head takes while the connection is down resolves", async (t) => {
    const { devnet, head, hydra, outside: wallet } = await headFor(t, { version });
    fund(devnet);
    head.holdDeposits();
    const depositing = hydra.deposit({ wallet, utxos: await wallet.getUtxos() });
    await next(hydra, "CommitRecorded");
    await cutOff(head, hydra);
    head.releaseDeposits();
    head.refuseConnections(false);
    assert.ok(devnet.isOnChain(await depositing));
  });
});

test("disconnect rejects what waits, and says whether it was sent", async (t) => {
  const { head, hydra } = await headFor(t);
  const sent = assertFails(() => hydra.close(), 2, /disconnect.*may still/);
  await onNextCommand(head, () => {});
  await cutOff(head, hydra);
  const unsent = assertFails(() => hydra.fanout(), 1, /disconnect.*before Fanout/);
  await hydra.disconnect();
  await Promise.all([sent, unsent]);

  head.refuseConnections(false);
  await hydra.connect();
  assert.deepEqual(await commandsSoFar(head, hydra), ["Close"]);
});

test("the pause before each further attempt doubles, up to ten seconds", async (t) => {
  const { head, hydra } = await headFor(t);
  const pauses = [];
  const { setTimeout } = globalThis;
  t.mock.method(Math, "random", () => 1);
  t.mock.method(globalThis, "setTimeout", (action, delay, ...rest) => {
    if (!String(action).includes("dial")) return setTimeout(action, delay, ...rest);
    if (pauses.push(delay) === 9) head.refuseConnections(false);
    return setTimeout(action, 0);
  });
  await cutOff(head, hydra);
  await next(hydra, "Greetings");
  assert.deepEqual(pauses, [100, 200, 400, 800, 1600, 3200, 6400, 10_000, 10_000]);
});
