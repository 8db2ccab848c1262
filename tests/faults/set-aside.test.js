// After a forgotten password the old profile is kept, until its password opens it or the user erases it.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { carryOut, OTHER } from "../everyday/wallet.js";
import {
  failing,
  journalOf,
  mintEmpty,
  PATIENCE_BLOCKS,
  rowOf,
  rowsOf,
  SEND,
  startRead,
  SUBMIT,
} from "../following/setting.js";
import { HeadlessWallet, networkOf, PASSWORD, PHRASE, startWallet } from "../support/headless.js";
import { bech32Of, deriveAccount, own } from "../support/keys.js";
import { ADA, fund } from "../support/transactions.js";

const OTHER_PHRASE = `${"zoo ".repeat(11)}wrong`;
const NEW_PASSWORD = "a password that is remembered";

const { devnet, wallet: first } = await startWallet({ after });
await first.screen("lock");
const again = { phrase: OTHER_PHRASE, passphrase: "", password: NEW_PASSWORD, network: networkOf(devnet) };
await first.screen("setUp", { ...again, replace: true });

const afterForgetting = () => new HeadlessWallet(structuredClone(first.storage));

async function phrasesIn(wallet) {
  const { wallets } = JSON.parse(wallet.storage.local.get("profile"));
  const show = ({ id }) => wallet.screen("showPhrase", { wallet: id, password: NEW_PASSWORD });
  return (await Promise.all(wallets.map(show))).map(({ words }) => words.join(" "));
}

test("the old password brings its wallets back, under the new one", async () => {
  const wallet = afterForgetting();
  assert.equal(await wallet.screen("countSetAside"), 1);
  await assert.rejects(wallet.screen("openSetAside", { password: NEW_PASSWORD }), { message: /opens nothing/ });
  await wallet.screen("openSetAside", { password: PASSWORD });
  assert.deepEqual(await phrasesIn(wallet), [OTHER_PHRASE, PHRASE]);
  assert.equal(await wallet.screen("countSetAside"), 0);
});

test("it is kept if its wallets cannot be stored", async () => {
  const wallet = afterForgetting();
  wallet.interceptCall = ({ name, args }, proceed) =>
    name === "write" && args[1] === "profile" ? Promise.reject(new Error("the disk is full")) : proceed();
  await assert.rejects(wallet.screen("openSetAside", { password: PASSWORD }), { detail: /disk is full/ });
  assert.deepEqual(wallet.storage.local, first.storage.local);
});

test("erasing takes the present password, and leaves the present wallets", async () => {
  const wallet = afterForgetting();
  await assert.rejects(wallet.screen("eraseSetAside", { password: PASSWORD }), { message: /Wrong password/ });
  assert.equal(await wallet.screen("countSetAside"), 1);
  await wallet.screen("eraseSetAside", { password: NEW_PASSWORD });
  assert.deepEqual([...wallet.storage.local.keys()], ["profile"]);
  assert.deepEqual(await phrasesIn(wallet), [OTHER_PHRASE]);
});

test("a locked wallet can neither open nor erase it", async () => {
  const wallet = afterForgetting();
  await wallet.screen("lock");
  await assert.rejects(wallet.screen("openSetAside", { password: PASSWORD }), { message: /locked/ });
  await assert.rejects(wallet.screen("eraseSetAside", { password: NEW_PASSWORD }), { message: /locked/ });
});

test("it is kept if the disk says that it wrote the merge, and did not", async () => {
  const wallet = afterForgetting();
  wallet.interceptCall = ({ name, args }, proceed) =>
    name === "write" && args[1] === "profile" ? undefined : proceed();
  assert.equal((await wallet.screen("openSetAside", { password: PASSWORD })).report.isKept, true);
  assert.deepEqual(wallet.storage.local, first.storage.local);
});

/** "Forgot your password?", with the same phrase. */
async function forgetPassword({ devnet, wallet }) {
  wallet.restartBrowser();
  const fields = { phrase: PHRASE, passphrase: "", password: NEW_PASSWORD, network: networkOf(devnet), restored: true };
  return (await wallet.screen("setUp", { ...fields, replace: true })).wallet;
}

const WAYS_BACK = {
  "what was set aside": (wallet) => wallet.screen("openSetAside", { password: PASSWORD }),
  "a backup": (wallet, text) => wallet.screen("restoreBackup", { text, password: PASSWORD }),
};

for (const [source, bringBack] of Object.entries(WAYS_BACK)) {
  test(`${source} gives the same phrase its name, its account 25 and its second network back`, async (t) => {
    const { devnet, wallet } = await startWallet(t);
    const [{ id }] = (await wallet.screen("addAccount", { number: 25 })).wallet.wallets;
    await wallet.screen("rename", { id, name: "Savings" });
    await wallet.screen("setNetwork", { network: { chain: "preview", service: "koios" } });
    const backup = await wallet.screen("backup", { password: PASSWORD });
    await forgetPassword({ devnet, wallet });

    const { report, wallet: status } = await bringBack(wallet, backup);
    assert.deepEqual(report, {
      brought: [
        { kind: "name", name: "Savings", other: "Wallet 1" },
        { kind: "account", name: "Account 25", wallet: "Savings" },
        { kind: "network", name: "Preview", urls: ["https://preview.koios.rest/api/v1"] },
        { kind: "lockTimer", minutes: 1440 },
      ],
      left: [],
      sites: source === "a backup" ? [] : ["https://dapp.example"],
      isKept: false,
    });
    wallet.restartBrowser();
    assert.deepEqual((await wallet.screen("unlock", { password: NEW_PASSWORD })).wallet, status);
    assert.deepEqual(
      [status.wallets, status.accounts, status.networks, status.sites].map((list) => list.map(({ name }) => name)),
      [["Savings"], ["Account 1", "Account 25"], ["Devnet 42", "Preview"], []],
    );
    await wallet.screen("view", { account: status.accounts[1].id, network: status.network });
    const expected = bech32Of(deriveAccount(Buffer.alloc(16), "", 24).address());
    assert.equal((await wallet.screen("cachedReceive")).address, expected);
    assert.equal(await wallet.screen("countSetAside"), source === "a backup" ? 1 : 0);
  });
}

test("it stays while a name has no room, and goes once it has", async (t) => {
  const { devnet, wallet } = await startWallet(t);
  await wallet.screen("rename", { id: (await wallet.screen("status")).wallet.wallets[0].id, name: "Savings" });
  const [{ id }] = (await forgetPassword({ devnet, wallet })).wallets;
  await wallet.screen("rename", { id, name: "Daily" });
  const { left, isKept } = (await wallet.screen("openSetAside", { password: PASSWORD })).report;
  assert.deepEqual([left, isKept], [[{ kind: "name", name: "Savings", other: "Daily" }], true]);

  await wallet.screen("rename", { id, name: "Savings" });
  await wallet.screen("openSetAside", { password: PASSWORD });
  assert.equal(await wallet.screen("countSetAside"), 0);
});

/** A payment that never reached the node, and then a forgotten password. Gives the payment's id as well. */
async function startInDoubt(t) {
  const started = await startRead(t);
  const stop = failing(started.devnet, SUBMIT, 504);
  await assert.rejects(carryOut(started.wallet, SEND), { trouble: "inDoubt" });
  stop();
  const [{ id }] = await rowsOf(started.wallet);
  return { ...started, id, status: await forgetPassword(started) };
}

async function passBlocks({ devnet, wallet }) {
  for (let round = 0; round < 4; round++) {
    mintEmpty(devnet, PATIENCE_BLOCKS);
    await wallet.screen("home");
    devnet.mintBlock();
  }
}

test("a payment in flight and the payees follow the account to its new id", async (t) => {
  const { devnet, wallet, id, status } = await startInDoubt(t);
  assert.equal(await rowOf(wallet, id), undefined);
  await wallet.screen("openSetAside", { password: PASSWORD });
  const place = `${status.network}:${status.account}`;
  assert.deepEqual([...wallet.storage.local.keys()].sort(), [`journal:${place}:${id}`, `payees:${place}`, "profile"]);
  assert.equal(JSON.parse(wallet.storage.local.get(`payees:${place}`)).length, 1);
  assert.equal((await rowOf(wallet, id)).status, "inDoubt");
  await passBlocks({ devnet, wallet });
  assert.equal(devnet.balance(OTHER).lovelace, 7n * ADA);
});

test("one that the user has made again meanwhile is not paid twice", async (t) => {
  const { devnet, wallet, id } = await startInDoubt(t);
  // The second payment takes other funds, so the ledger would accept both.
  fund(devnet, own.address(), 9n * ADA);
  fund(devnet, own.address(), 5000n * ADA);
  await carryOut(wallet, SEND);
  await wallet.screen("openSetAside", { password: PASSWORD });
  await passBlocks({ devnet, wallet });
  assert.deepEqual([(await rowOf(wallet, id)).status, devnet.balance(OTHER).lovelace], ["inDoubt", 7n * ADA]);
});

test("one that got on chain meanwhile is shown as confirmed", async (t) => {
  const started = await startRead(t);
  const { devnet, wallet } = started;
  devnet.holdBlocks();
  const [id] = await carryOut(wallet, SEND);
  await forgetPassword(started);
  devnet.mintBlock();
  mintEmpty(devnet, 200);
  await wallet.screen("home");
  await wallet.screen("openSetAside", { password: PASSWORD });
  await passBlocks(started);
  assert.equal((await rowOf(wallet, id)).status, "confirmed");
  const { ada, transactionsInDoubt, pendingTransactions } = await wallet.screen("home");
  assert.deepEqual([ada.slice(0, 3), transactionsInDoubt, pendingTransactions], ["92.", 0, 0]);
});

test("a record that cannot be saved or read keeps it, and erasing it takes its records too", async (t) => {
  const { wallet } = await startInDoubt(t);
  const [record] = journalOf(wallet);
  const open = async () => (await wallet.screen("openSetAside", { password: PASSWORD })).report;
  const left = [{ kind: "records", account: "Account 1", wallet: "Wallet 1" }];
  wallet.interceptCall = ({ name, args }, proceed) =>
    name === "write" && args[1].startsWith("journal:") ? Promise.reject(new Error("the disk is full")) : proceed();
  assert.deepEqual([(await open()).left, journalOf(wallet)], [left, [record]]);

  wallet.interceptCall = (_, proceed) => proceed();
  wallet.storage.local.set(`${record}0`, "{");
  assert.deepEqual([(await open()).left, await wallet.screen("countSetAside")], [left, 1]);
  await wallet.screen("eraseSetAside", { password: NEW_PASSWORD });
  assert.equal(journalOf(wallet).length, 1);
  assert.ok(!wallet.storage.local.has(record));
});
