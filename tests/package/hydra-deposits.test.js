import assert from "node:assert/strict";
import { test } from "node:test";
import { bech32Of, own } from "../support/keys.js";
import { ADA, fund, readValue, SHOP } from "../support/transactions.js";
import { assertFails, loupe, UNIT } from "./built.js";
import { coinIn, forEachVersion, headFor, next } from "./head.js";

const DAY_MS = 86_400_000;
const HUGE = 2205090324786957174n;
const submissionsTo = (devnet) => devnet.requests.filter(({ path }) => path.endsWith("/submit"));

/** Each changes the node's draft, given another output of the wallet, and is refused with these words. */
const WRONG_DRAFTS = {
  "pays a key": [/not a Hydra script/, (draft) => (draft.address = SHOP)],
  "pays an unknown script": [/not a Hydra script/, (draft) => (draft.address = `70${"ee".repeat(28)}`)],
  "is for another head": [/another head/, (draft) => (draft.headId = "ee".repeat(28))],
  "credits a stranger": [/other outputs than yours/, (draft) => (draft.commits[0].address = bech32Of(SHOP))],
  "credits less": [/other outputs than yours/, (draft) => (draft.commits[0].assets.lovelace -= 1n)],
  "credits nothing": [/other outputs than yours/, (draft) => (draft.commits = [])],
  "adds a datum": [/other outputs than yours/, (draft) => (draft.commits[0].inlineDatum = "00")],
  "locks less": [/locks less/, (draft) => (draft.assets.lovelace -= 5n * ADA)],
  "spends another output of ours": [/also takes your output/, (draft, other) => draft.inputs.push(other.reference)],
};

forEachVersion((version) => {
  test("an amount is set aside and deposited, for one fee", async (t) => {
    const { devnet, head, hydra, wallet, outside } = await headFor(t, { version });
    devnet.fund(own.address(), { lovelace: 100n * ADA, [UNIT]: HUGE });
    const assets = { lovelace: 30n * ADA, [UNIT]: HUGE - 1n };
    assert.ok(devnet.isOnChain(await hydra.deposit({ wallet: outside, assets })));
    assert.deepEqual(head.balance(own.address()), assets);
    assert.deepEqual(readValue(await wallet.getBalance()), assets);

    const { lovelace, [UNIT]: tokens } = readValue(await outside.getBalance());
    assert.ok(tokens === 1n && lovelace < 70n * ADA && lovelace > 70n * ADA - 200_000n);
    await wallet.submitTx(
      await wallet.signTxReturnFullTx(
        await wallet
          .newTx()
          .payTo(SHOP, 4n * ADA)
          .complete(),
      ),
    );
    assert.equal(head.balance(SHOP).lovelace, 4n * ADA);
  });

  test("whole outputs are deposited at no cost, named in any form", async (t) => {
    const { devnet, head, hydra, outside: wallet } = await headFor(t, { version });
    devnet.fund(own.address(), Array(4).fill({ lovelace: 10n * ADA }));
    const [[hex], [, whole, { input }]] = [await wallet.getUtxos(), await wallet.getUtxosMesh()];
    await hydra.commit({ wallet, utxos: [hex, whole, input] });
    assert.deepEqual(
      [head, devnet].map((ledger) => ledger.balance(own.address()).lovelace),
      [30n * ADA, 10n * ADA],
    );
    await assertFails(() => hydra.deposit({ wallet, utxos: [input] }), -1, /no unspent output/);
  });

  test("draftDeposit signs and submits nothing", async (t) => {
    const { devnet, head, hydra, outside: wallet } = await headFor(t, { version, connect: false });
    fund(devnet);
    const draft = await hydra.draftDeposit({ wallet, utxos: await wallet.getUtxos() });
    assert.throws(() => devnet.submit(draft));
    await wallet.submitTx(await wallet.signTxReturnFullTx(draft, true));
    assert.equal(head.balance(own.address()).lovelace, 100n * ADA);
  });

  test("a deposit that expires is rejected with its id, and is recovered after its deadline", async (t) => {
    const { devnet, head, hydra, outside: wallet } = await headFor(t, { version, depositSeconds: 100 });
    fund(devnet);
    head.holdDeposits();
    next(hydra, "CommitRecorded").then(() => devnet.advanceTime(210));
    const utxos = await wallet.getUtxos();
    const { tag, depositTxId } = await assertFails(() => hydra.deposit({ wallet, utxos }), 2, /in time.*recover/);
    assert.deepEqual([tag, await hydra.fetchPendingDeposits()], ["DepositExpired", [depositTxId]]);

    await assertFails(() => hydra.recover(depositTxId), 2, /deadline/);
    devnet.advanceTime(100);
    await hydra.recover(depositTxId);
    assert.equal(devnet.balance(own.address()).lovelace, 100n * ADA);
    await assertFails(() => hydra.recover(depositTxId), 1, /no pending deposit/);
  });

  test("a time-out, a close and a disconnect each give the deposit's id", async (t) => {
    const { devnet, head, hydra, outside: wallet } = await headFor(t, { version });
    fund(devnet);
    head.holdDeposits();
    const deposit = (timeoutMs) => hydra.deposit({ wallet, assets: 10n * ADA, timeoutMs });
    const recorded = next(hydra, "CommitRecorded");
    const errors = [await assertFails(() => deposit(1), 2, /Timed out/)];
    await recorded;
    next(hydra, "CommitRecorded").then(() => hydra.disconnect());
    errors.push(await assertFails(deposit, 2, /disconnect/));
    await hydra.connect();
    next(hydra, "CommitRecorded").then(() => hydra.close());
    errors.push(await assertFails(deposit, 2, /closed/));
    assert.deepEqual(errors.map(({ depositTxId }) => depositTxId).sort(), (await hydra.fetchPendingDeposits()).sort());
  });

  test("nothing is submitted to a head that is not open, or from a wallet inside the head", async (t) => {
    const { devnet, head, hydra, wallet, outside } = await headFor(t, { version, open: false });
    fund(devnet);
    await assertFails(() => hydra.deposit({ wallet: outside, assets: 5n * ADA }), 1, /Idle/);
    head.open();
    coinIn(head);
    await assertFails(() => hydra.deposit({ wallet, assets: 5n * ADA }), -1, /parent chain/);
    assert.deepEqual([submissionsTo(devnet), head.utxos().length], [[], 1]);
  });

  for (const kind of version === "1.2.0" ? ["deposit", "commit"] : ["deposit"]) {
    test(`a wrong draft of a ${kind} is refused, and nothing is submitted`, async (t) => {
      const { devnet, head, hydra, outside: wallet } = await headFor(t, { version, open: kind === "deposit" });
      await hydra.init();
      fund(devnet, own.address(), 1000n * ADA);
      const other = fund(devnet, own.address(), 3n * ADA);
      const late = {
        "cannot be recovered for a month": [/more than 7 days/, (draft) => (draft.deadline += 30 * DAY_MS)],
      };
      for (const [name, [cause, alter]] of Object.entries({ ...WRONG_DRAFTS, ...(kind === "deposit" && late) })) {
        await t.test(`it ${name}`, async (t) => {
          t.after(head.alterDraft((draft) => alter(draft, other)));
          await assert.rejects(hydra.deposit({ wallet, assets: 20n * ADA }), { code: -2, info: cause });
          assert.deepEqual(submissionsTo(devnet), []);
        });
      }
    });
  }
});

test("a 1.x head opens with the commit of an amount", async (t) => {
  const { devnet, head, hydra, wallet, outside } = await headFor(t, { version: "1.2.0", open: false });
  fund(devnet);
  await hydra.init();
  const opened = next(hydra, "HeadIsOpen");
  assert.ok(devnet.isOnChain(await hydra.commit({ wallet: outside, assets: 40n * ADA })));
  await opened;
  await wallet.submitTx(
    await wallet.signTxReturnFullTx(
      await wallet
        .newTx()
        .payTo(SHOP, 4n * ADA)
        .complete(),
    ),
  );
  assert.deepEqual(
    [own.address(), SHOP].map((address) => head.balance(address).lovelace),
    [36n * ADA, 4n * ADA],
  );
});

test("a party of a 1.x head may commit nothing", async (t) => {
  const { head, hydra, outside: wallet } = await headFor(t, { version: "1.2.0", open: false });
  await hydra.init();
  await Promise.all([next(hydra, "HeadIsOpen"), hydra.commit({ wallet, utxos: [] })]);
  assert.deepEqual([head.status(), head.utxos()], ["Open", []]);
});

test("depositScriptHash admits a script that the package does not know", async (t) => {
  const { devnet, head, outside: wallet } = await headFor(t, { connect: false });
  fund(devnet);
  const depositScriptHash = "ee".repeat(28);
  head.alterDraft((draft) => (draft.address = `70${depositScriptHash}`));
  const hydra = new loupe.HydraProvider({ httpUrl: head.url, depositScriptHash });
  const [{ output }] = loupe.outputsOf(await hydra.draftDeposit({ wallet, utxos: await wallet.getUtxos() }));
  assert.deepEqual(loupe.parseAddress(output.address).payment, { scriptHash: depositScriptHash });
});
