// Locking holds, and what is stored survives, when storage fails.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { startWallet } from "../support/headless.js";
import { own } from "../support/keys.js";
import { assertUsable, failuresIn, FaultyWallet, isWrite, stopsIn, tryEach, watch } from "./stops-rig.js";

const { wallet: first, site } = await startWallet({ after });
const { storage } = first;
const vaultKey = JSON.parse(storage.session.get("unlocked")).key;
const DAY_MS = 24 * 60 * 60_000;
const isUnlocked = async (wallet) => (await wallet.screen("status")).wallet.unlocked;

async function assertLocked(wallet) {
  wallet.stop();
  assert.equal(await isUnlocked(wallet), false, "a restart unlocked it");
  assert.ok(!wallet.storedText().includes(vaultKey), "the vault key is kept");
  const { prompt } = await wallet.siteLike(site).ask("signData", own.address(), "00");
  await prompt.view();
  await assert.rejects(prompt.answer(true), { message: /locked/ });
}

async function lock(fault) {
  const wallet = new FaultyWallet(storage, fault);
  const { error } = await wallet.insist(() => wallet.screen("lock"));
  const calls = wallet.mend();
  assert.ok(!error || fault?.fails, error?.message);
  if (!error) await assertLocked(wallet);
  return calls;
}

test("a wallet that was stopped while locking is locked", (t) => tryEach(t, stopsIn, lock));

test("a wallet that said it locked stays locked, whichever call failed", (t) => tryEach(t, failuresIn, lock));

test("with no write possible, locking holds in the running background, and the user is told", async () => {
  const wallet = new FaultyWallet(storage, { at: 0, fails: isWrite });
  const { error } = await wallet.outcomeOf(wallet.screen("lock"));
  assert.equal(await isUnlocked(wallet), false);
  assert.match(error?.message ?? "no error", /storage/);
});

test("the lock timer holds through a restart with no write possible", async () => {
  const wallet = new FaultyWallet(storage, { at: 0, fails: isWrite });
  wallet.clock.advance(DAY_MS + 60_000);
  assert.equal(await isUnlocked(wallet), false);
  wallet.stop();
  assert.equal(await isUnlocked(wallet), false);
  wallet.mend();
  await assertLocked(wallet);
});

test("a profile that cannot be read is never taken for none", async () => {
  const wallet = new FaultyWallet(storage, { at: 0, fails: ({ name }) => name === "read" });
  await assert.rejects(wallet.screen("status"), {
    message: /cannot use the browser.s storage/,
    detail: /could not read its storage/,
  });
  await assert.rejects(wallet.siteLike(site).call("isEnabled"), { code: -2 });
  assert.deepEqual(wallet.storage, storage);
  wallet.mend();
  await assertUsable(wallet, site);
});

for (const [what, faultsIn] of [
  ["stopped", stopsIn],
  ["the browser failing", failuresIn],
]) {
  test(`revoking a site with its prompt open, ${what} at each call`, async (t) => {
    const other = await first.connect("https://other.example");
    await tryEach(t, faultsIn, async (fault) => {
      const wallet = new FaultyWallet(first.storage);
      const call = watch(wallet.siteLike(other).call("signData", own.address(), "00"));
      await wallet.quiet();
      const prompt = wallet.promptIn([...wallet.windows.keys()][0]);
      await prompt.view();

      wallet.arm(fault);
      const { error } = await wallet.outcomeOf(wallet.screen("revokeSite", { origin: other.origin }));
      const calls = wallet.mend();
      const isRevoked = !(await wallet.siteLike(other).call("isEnabled"));
      if (fault?.fails) assert.equal(isRevoked, !error, `it was revoked, yet: ${error?.message}`);
      if (!isRevoked) prompt.close();
      await wallet.quiet();
      assert.equal(call.outcome?.error?.code, isRevoked ? -3 : 3, "the page was not told");
      assert.equal(wallet.windows.size, 0, "the page has its answer, and the window stays");
      await assertUsable(wallet, site);
      return calls;
    });
  });
}
