// Submitting, with the background stopped, or the browser failing, at each call that it makes.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { OTHER, sending, to } from "../everyday/wallet.js";
import { startWallet } from "../support/headless.js";
import { own } from "../support/keys.js";
import { ADA, balanceOf, FEE, fund, readUtxo, signed, spend } from "../support/transactions.js";
import { assertUsable, failuresIn, FaultyWallet, stopsIn, tryEach } from "./stops-rig.js";

/** Gives the function for `tryEach`. With `isHeld`, no block is made until the attempt is over. */
async function attempts(t, isHeld, attempt) {
  const { devnet, wallet, site } = await startWallet(t);
  return async (fault) => {
    if (devnet.utxos(own.address()).length === 0) fund(devnet, own.address(), 10_000n * ADA);
    await site.call("getBalance");
    try {
      if (isHeld) devnet.holdBlocks();
      return await attempt({ devnet, first: wallet, site }, fault);
    } finally {
      if (isHeld) devnet.releaseBlocks();
    }
  };
}

/**
 * Stopped between the node's yes and storing it, the wallet cannot see the mempool. It must then say that it does not
 * know, and know once there is a block.
 */
async function onceKnown(devnet, wallet, outcome, askAgain) {
  if (!/may still arrive/.test(outcome.error?.info ?? outcome.error?.message)) return outcome;
  assert.equal(devnet.mempool().length, 1, "it was in doubt, and had not been sent");
  devnet.releaseBlocks();
  return wallet.outcomeOf(askAgain());
}

async function submitForSite({ devnet, first, site }, fault) {
  const [utxo] = await site.call("getUtxos");
  const tx = signed(spend(readUtxo(utxo), { pay: 2n * ADA }), own.external());
  const wallet = new FaultyWallet(first.storage, fault);
  const submit = () => wallet.siteLike(site).call("submitTx", tx.cbor);
  const { ok, error } = await onceKnown(devnet, wallet, await wallet.outcomeOf(submit()), submit);
  const calls = wallet.mend();

  const arrived = devnet.isOnChain(tx.id) || devnet.mempool().length > 0;
  assert.equal(ok, arrived ? tx.id : undefined, `the node has it, and the page got ${error?.info}`);
  assert.ok(arrived || fault?.fails, `it was not sent: ${error?.info}`);
  // What could not be written is still counted for as long as the background runs.
  if (!fault?.fails) wallet.stop();
  const left = tx.change.lovelace + (arrived ? 0n : 2n * ADA + FEE);
  assert.equal((await balanceOf(wallet.siteLike(site))).lovelace, left, "the balance is wrong");
  await assertUsable(wallet, site);
  return calls;
}

async function sendFromWallet({ devnet, first, site }, fault) {
  const wallet = new FaultyWallet(first.storage, fault);
  const paidBefore = devnet.balance(OTHER).lovelace;
  const balanceBefore = (await balanceOf(site)).lovelace;
  const hasArrived = () => devnet.balance(OTHER).lovelace > paidBefore || devnet.mempool().length > 0;

  const { ok: id } = await wallet.insist(() => wallet.screen("prepare", { intent: sending([to(OTHER, "2")]) }));
  const { ok: review } = id ? await wallet.insist(() => wallet.screen("review", { id })) : {};
  assert.ok(review || fault?.fails, "trying again gave no review");
  assert.ok(!hasArrived(), "it was sent before the yes");
  const sayYes = () => wallet.screen("answer", { id, approve: true });
  const { ok, error } = review ? await onceKnown(devnet, wallet, await wallet.insist(sayYes), sayYes) : {};
  const calls = wallet.mend();

  assert.equal(hasArrived(), ok !== undefined, `it was sent, yet: ${error?.message}`);
  if (ok) assert.deepEqual(ok, [review.transactions[0].id]);
  if (!fault?.fails) wallet.stop();
  const balance = (await balanceOf(wallet.siteLike(site))).lovelace;
  if (hasArrived()) assert.ok(balance < balanceBefore - 2n * ADA, "it was sent, and the wallet does not show it");
  else assert.equal(balance, balanceBefore, "it was not sent, and the balance fell");
  assert.equal(wallet.promptsOpened, 0, "the wallet's own payment opened a window");
  await assertUsable(wallet, site);
  return calls;
}

for (const [what, attempt] of [
  ["a site's submitTx", submitForSite],
  ["the wallet's own Send", sendFromWallet],
]) {
  describe(what, () => {
    const fromSubmission = (calls) => {
      const submission = calls.findIndex(({ name, args }) => name === "fetch" && /submit/.test(args[0]));
      return stopsIn(calls).filter(({ at }) => at >= submission);
    };
    test("stopped at each call", async (t) => tryEach(t, stopsIn, await attempts(t, false, attempt)));
    test("stopped while it waits in the mempool", async (t) =>
      tryEach(t, fromSubmission, await attempts(t, true, attempt)));
    test("the browser fails at each call", async (t) => tryEach(t, failuresIn, await attempts(t, true, attempt)));
  });
}
