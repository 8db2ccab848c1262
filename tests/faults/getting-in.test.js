// The lock timer, drafts of a phrase, and the ways back in after a forgotten password.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PASSWORD, PHRASE, startWallet } from "../support/headless.js";
import { bech32Of, own } from "../support/keys.js";

const MINUTE = 60_000;
const OTHER_PHRASE = `${"zoo ".repeat(11)}wrong`;
const DRAFT = {
  name: "Savings",
  made: OTHER_PHRASE,
  isWrittenDown: true,
  isConfirmed: false,
  typed: "",
  derivation: "icarus",
  hasPassphrase: false,
  isChecked: false,
  isRecoveryRead: false,
};
const isUnlocked = async (wallet) => (await wallet.screen("status")).wallet.unlocked;
const inSession = (wallet) => [...wallet.storage.session.values()].join();
const addSavings = (wallet) =>
  wallet.screen("addWallet", { name: "Savings", phrase: OTHER_PHRASE, passphrase: "", derivation: "icarus" });

test("the user keeps the wallet unlocked, and neither a site nor a screen's own requests do", async (t) => {
  const { wallet, site } = await startWallet(t);
  await wallet.screen("setLockMinutes", { minutes: 1 });
  for (let turn = 0; turn < 4; turn++) {
    wallet.clock.advance(0.7 * MINUTE);
    await wallet.screen("userActive");
  }
  wallet.clock.advance(0.7 * MINUTE);
  assert.equal(await isUnlocked(wallet), true);

  await site.call("getBalance");
  await assert.rejects(
    wallet.send({ from: "screen", request: { type: "userActive" } }, { origin: site.origin, url: site.origin }),
  );
  await wallet.screen("home");
  await wallet.screen("readPayee", { text: bech32Of(own.address()) });
  await wallet.screen("keepPhraseDraft", { tab: 1, flow: "addWallet", draft: DRAFT });
  wallet.clock.advance(0.4 * MINUTE);
  await wallet.screen("userActive");
  assert.equal(await isUnlocked(wallet), false);
});

test("a draft outlives a lock and a stopped background, for its own tab and flow alone", async (t) => {
  const { wallet } = await startWallet(t);
  const [place, disk] = [{ tab: 7, flow: "addWallet" }, new Map(wallet.storage.local)];
  await wallet.screen("keepPhraseDraft", { ...place, draft: DRAFT });
  await wallet.screen("lock");
  wallet.restartBackground();
  await assert.rejects(wallet.screen("phraseDraft", place), { message: /locked/ });
  assert.equal(await wallet.screen("phraseDraft", { tab: 7, flow: "forgottenPassword" }), null);
  await wallet.screen("unlock", { password: PASSWORD });
  assert.deepEqual(await wallet.screen("phraseDraft", place), DRAFT);
  assert.equal(await wallet.screen("phraseDraft", { ...place, tab: 8 }), null);
  assert.deepEqual(wallet.storage.local, disk);

  await wallet.screen("wipePhraseDraft", { tab: 7 });
  assert.equal(wallet.storage.session.has("phraseDrafts"), false);
  for (const extra of [{ password: PASSWORD }, { passphrase: "x" }, { typed: "x".repeat(5000) }]) {
    await assert.rejects(wallet.screen("keepPhraseDraft", { ...place, draft: { ...DRAFT, ...extra } }));
  }
});

test("a draft is wiped after half an hour, or once its tab has closed", async (t) => {
  const { wallet } = await startWallet(t);
  const [openTabs, alarms] = [new Set([1, 2]), []];
  wallet.interceptCall = ({ name, args }, proceed) => {
    if (name === "setDraftAlarm") alarms.push(args[0]);
    return name === "hasTab" ? openTabs.has(args[0]) : proceed();
  };
  await wallet.screen("keepPhraseDraft", { tab: 1, flow: "firstRun", draft: DRAFT });
  await wallet.screen("keepPhraseDraft", { tab: 2, flow: "firstRun", draft: { ...DRAFT, made: PHRASE } });
  openTabs.delete(2);
  wallet.clock.advance(29 * MINUTE);
  await wallet.ringAlarm();
  assert.ok(inSession(wallet).includes(OTHER_PHRASE) && !inSession(wallet).includes(PHRASE));
  assert.ok(alarms.at(-1) > wallet.clock.now());

  wallet.clock.advance(MINUTE);
  assert.equal(await wallet.screen("phraseDraft", { tab: 1, flow: "firstRun" }), null);
  await wallet.ringAlarm();
  assert.equal(wallet.storage.session.has("phraseDrafts"), false);
});

test("an old backup gets a locked-out user in, and what it lacks is set aside whole", async (t) => {
  const { wallet, site } = await startWallet(t);
  const backup = { text: await wallet.screen("backup", { password: PASSWORD }), password: PASSWORD };
  await addSavings(wallet);
  await wallet.screen("changePassword", { current: PASSWORD, next: "then forgotten" });
  await wallet.screen("lock");
  const disk = new Map(wallet.storage.local);

  assert.deepEqual(await wallet.screen("recoveryByBackup", backup), {
    broughtBack: ["Wallet 1"],
    leftWithoutKeys: ["Savings"],
    noLongerWatched: [],
  });
  await assert.rejects(wallet.screen("replaceWithBackup", { ...backup, password: "a guess" }), { message: /password/ });
  wallet.interceptCall = ({ name, args }, proceed) =>
    name === "write" && args[1].startsWith("formerProfile")
      ? Promise.reject(new Error("The disk is full."))
      : proceed();
  await assert.rejects(wallet.screen("replaceWithBackup", backup));
  assert.deepEqual(wallet.storage.local, disk);

  wallet.interceptCall = (_, proceed) => proceed();
  const restored = (await wallet.screen("replaceWithBackup", backup)).wallet;
  assert.deepEqual([restored.unlocked, restored.wallets.length, restored.sites], [true, 1, []]);
  await assert.rejects(site.call("getBalance"), { code: -3 });
  const [, savings] = (await wallet.screen("openSetAside", { password: "then forgotten" })).wallet.wallets;
  const { words } = await wallet.screen("showPhrase", { wallet: savings.id, password: PASSWORD });
  assert.equal(words.join(" "), OTHER_PHRASE);
});

test("stored twins are shown apart, and each says what it holds without asking a backend", async (t) => {
  const { wallet, devnet } = await startWallet(t);
  devnet.fund(own.address(), { lovelace: 42_500_000n });
  await wallet.screen("home", { now: true });
  await addSavings(wallet);
  wallet.storage.local.set("profile", wallet.storage.local.get("profile").replace('"Wallet 1"', '"Savings"'));
  wallet.restartBackground();
  const { wallets, accounts } = (await wallet.screen("status")).wallet;
  assert.deepEqual(
    [...wallets, ...accounts].map(({ name }) => name),
    ["Savings (1)", "Savings (2)", "Savings (1) · Account 1", "Savings (2) · Account 1"],
  );

  const asked = wallet.requests.length;
  const [[funded], [unread]] = await Promise.all(
    wallets.map(({ id }) => wallet.screen("accountsAtStake", { wallet: id })),
  );
  assert.deepEqual([funded.address, funded.balances.at(-1).ada], [bech32Of(own.address()), "42.5"]);
  assert.deepEqual(unread.balances, []);
  assert.equal(wallet.requests.length, asked);
});
