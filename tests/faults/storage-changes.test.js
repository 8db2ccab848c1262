// Each change to the wallets or the password, stopped or failing at each call, is made whole or not at all.
import assert from "node:assert/strict";
import { after, describe, test } from "node:test";
import { HeadlessWallet, networkOf, PASSWORD, PHRASE, startWallet } from "../support/headless.js";
import { deriveAccount, own, seededRandom } from "../support/keys.js";
import { assertUsable, failuresIn, FaultyWallet, isWrite, tryEach } from "./stops-rig.js";

const LONG_PHRASE = `${"abandon ".repeat(23)}art`;
const ACCOUNTS = { [PHRASE]: own, [LONG_PHRASE]: deriveAccount(Buffer.alloc(32)) };
const NEXT_PASSWORD = "copper violin tundra 77";

const { devnet, wallet: first } = await startWallet({ after });
const network = networkOf(devnet);
const second = { name: "Second", phrase: LONG_PHRASE, passphrase: "", derivation: "icarus" };

// Each starting point says which password opens it, and which phrases it holds.
const empty = { storage: { local: new Map(), session: new Map() }, phrases: [] };
const one = { storage: structuredClone(first.storage), password: PASSWORD, phrases: [PHRASE] };
const [{ id: firstId }] = (await first.screen("addWallet", second)).wallet.wallets;
const two = { storage: structuredClone(first.storage), password: PASSWORD, phrases: [PHRASE, LONG_PHRASE] };
const backup = { text: await first.screen("backup", { password: PASSWORD }), password: PASSWORD };
const anew = { phrase: LONG_PHRASE, passphrase: "", password: NEXT_PASSWORD, network };

const CHANGES = {
  "creating a wallet": [empty, "setUp", anew, { password: NEXT_PASSWORD, phrases: [LONG_PHRASE] }],
  "replacing it after a forgotten password": [
    one,
    "setUp",
    { ...anew, replace: true },
    { password: NEXT_PASSWORD, phrases: [LONG_PHRASE] },
  ],
  "adding a wallet": [one, "addWallet", second, two],
  "removing a wallet": [
    two,
    "removeWallet",
    { id: firstId, password: PASSWORD },
    { password: PASSWORD, phrases: [LONG_PHRASE] },
  ],
  "removing the last wallet": [one, "removeWallet", { id: firstId, password: PASSWORD }, empty],
  "restoring a backup": [empty, "restoreBackup", backup, two],
  "restoring a backup into a wallet": [one, "restoreBackup", backup, two],
  "changing the password": [
    two,
    "changePassword",
    { current: PASSWORD, next: NEXT_PASSWORD },
    { ...two, password: NEXT_PASSWORD },
  ],
};

/** Where the browser refuses to remove a key, "null" is written over it. */
const textIn = (area, key) => (area.get(key) === "null" ? undefined : area.get(key));

/** With the same salts and ids on each run, a whole change always stores the same bytes. */
async function withSameRandomness(t, work) {
  const random = seededRandom("changes");
  const { mock } = t.mock.method(crypto, "getRandomValues", (bytes) => (bytes.set(random.bytes(bytes.length)), bytes));
  return work().finally(() => mock.restore());
}

/**
 * Most runs stretch a password. So unless LOUPE_FAULTS is "all", one failure stands for those of its kind (reads, writes
 * or the alarm) on its side of the profile's write: the earliest, and a lasting one where there is one.
 */
function chosenFailuresIn(calls) {
  const failures = failuresIn(calls);
  if (process.env.LOUPE_FAULTS === "all") return failures;
  const profileWrite = calls.findIndex((call) => isWrite(call) && call.args[1] === "profile");
  const groupOf = ({ at }) => `${isWrite(calls[at]) ? "write" : calls[at].name} ${Math.sign(at - profileWrite)}`;
  const earliest = (failure) => failures.find((other) => groupOf(other) === groupOf(failure)).at;
  return failures.filter((failure) => failure === failures.findLast(({ at }) => at === earliest(failure)));
}

/** The wallet holds exactly these phrases: each one's first key signs. */
async function assertHoldsPhrases(wallet, { password, phrases }) {
  let { wallet: status } = await wallet.screen("status");
  if (!status?.unlocked)
    assert.ok(!textIn(wallet.storage.session, "unlocked"), "it is locked, and a vault key is kept");
  if (phrases.length === 0) return assert.equal(status, undefined);
  if (!status.unlocked) ({ wallet: status } = await wallet.screen("unlock", { password }));
  assert.equal(status.accounts.length, phrases.length);
  for (const [index, { id }] of status.accounts.entries()) {
    await wallet.screen("view", { account: id, network: status.network });
    await assertUsable(wallet, await wallet.connect(`https://site${index}.example`), ACCOUNTS[phrases[index]]);
  }
}

for (const [what, [before, type, fields, afterwards]] of Object.entries(CHANGES)) {
  describe(what, () => {
    const former = before.storage.local.get("profile");
    /** Storage as a stop at each call would leave it. A stop does nothing else, so one run gives them all. */
    const moments = [];
    const checked = new Set();
    let whole, finished, wholeCalls;

    /** Stretching a password is slow, so each different state of storage is opened only once. */
    async function assertWholeOrUntouched(storage) {
      const stored = textIn(storage.local, "profile");
      assert.ok(stored === former || stored === whole, "the profile is neither the old one nor the new one");
      if (fields.replace) assert.ok([...storage.local.values()].includes(former), "the former profile is lost");
      const state = `${stored} ${JSON.parse(textIn(storage.session, "unlocked") ?? "{}").key}`;
      if (checked.has(state)) return;
      await assertHoldsPhrases(new FaultyWallet(storage), stored === former ? before : afterwards);
      checked.add(state);
    }

    test("undisturbed, exactly one password opens it", async (t) => {
      const wallet = new FaultyWallet(before.storage);
      const record = wallet.interceptCall;
      wallet.interceptCall = (call, proceed) => (moments.push(structuredClone(wallet.storage)), record(call, proceed));
      await withSameRandomness(t, () => wallet.screen(type, fields));
      [finished, wholeCalls] = [structuredClone(wallet.storage), wallet.mend()];
      whole = finished.local.get("profile");
      assert.notEqual(whole, former);
      if (!before.password || !afterwards.password || before.password === afterwards.password) return;
      const locked = new HeadlessWallet({ local: new Map(finished.local), session: new Map() });
      await assert.rejects(locked.screen("unlock", { password: before.password }), { message: /Wrong password/ });
      await locked.screen("unlock", { password: afterwards.password });
    });

    test("stopped at each call", (t) => {
      const stops = () => moments.map((storage, at) => ({ name: `stopped before call ${at + 1}`, storage }));
      return tryEach(t, stops, (fault) => assertWholeOrUntouched(fault?.storage ?? finished));
    });

    test("the browser fails before, at and after the write", (t) =>
      tryEach(t, chosenFailuresIn, async (fault) => {
        if (!fault) return wholeCalls;
        const wallet = new FaultyWallet(before.storage, fault);
        const { error } = await withSameRandomness(t, () => wallet.outcomeOf(wallet.screen(type, fields)));
        wallet.mend();
        const isMade = wallet.storage.local.get("profile") !== former;
        assert.equal(isMade, !error, error ? `it was made, yet: ${error.message}` : "it was not made, with no error");
        const restarted = new HeadlessWallet(structuredClone(wallet.storage));
        const [running, stored] = [await wallet.screen("status"), await restarted.screen("status")];
        assert.deepEqual(running, stored, "a restart changes what the wallet says");
        await assertWholeOrUntouched(wallet.storage);
      }));
  });
}
