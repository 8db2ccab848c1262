// A profile that was altered or damaged on disk shows no stranger's address, and loses nothing else.
// wallet-core/src/profile/tests has the cases. These are about the background around them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { carryOut, OTHER, OWN, stranger } from "../everyday/wallet.js";
import { SEND, startRead } from "../following/setting.js";
import { HeadlessWallet, PASSWORD } from "../support/headless.js";
import { own } from "../support/keys.js";
import {
  ADA,
  assertSignedBy,
  balanceOf,
  FEE,
  fund,
  numbered,
  SHOP,
  spend,
  transaction,
} from "../support/transactions.js";

const CORRECTED = [{ kind: "walletCorrected", wallet: "Wallet 1" }];

function alter({ storage }, change) {
  const profile = JSON.parse(storage.local.get("profile"));
  change(profile);
  storage.local.set("profile", JSON.stringify(profile));
}

const swapKey = (profile) => (profile.wallets[0].accounts[0].publicKey = stranger.publicKey);
const unlock = async (wallet) => (await wallet.screen("unlock", { password: PASSWORD })).wallet;
const payeesKeyIn = ({ storage }) => [...storage.local.keys()].find((key) => key.startsWith("payees:"));

test("unlocking puts a swapped key right, with all that was read under it, and says so until it is heard", async (t) => {
  const { devnet, wallet, site } = await startRead(t);
  fund(devnet, stranger.address(), 3n * ADA);
  alter(wallet, swapKey);
  wallet.storage.cache.clear();
  wallet.restartBrowser();
  // While it is locked nothing can be checked, so no screen gets an address. A connected site does.
  await assert.rejects(wallet.screen("cachedReceive"), { message: /locked/ });
  assert.equal((await balanceOf(site)).lovelace, 3n * ADA);

  assert.deepEqual((await unlock(wallet)).notices, CORRECTED);
  assert.equal(await wallet.screen("cachedHome"), null);
  assert.equal((await wallet.screen("receive")).address, OWN);
  assert.equal((await wallet.screen("home")).ada, "100");
  assert.equal(await site.call("isEnabled"), false);
  await carryOut(wallet, SEND);
  assert.equal(devnet.balance(OTHER).lovelace, 10n * ADA);

  wallet.restartBrowser();
  const { notices } = await unlock(wallet);
  assert.deepEqual(notices, CORRECTED);
  await wallet.screen("acknowledge", { notices });
  wallet.restartBrowser();
  assert.deepEqual((await unlock(wallet)).notices, []);
});

test("a key that is swapped while Loupe is unlocked is put right too, even on a full disk", async (t) => {
  const { wallet } = await startRead(t);
  alter(wallet, swapKey);
  wallet.interceptCall = ({ name, args }, proceed) =>
    name === "write" && args[0] === "local" ? Promise.reject(new Error("the disk is full")) : proceed();
  for (let start = 0; start < 2; start++) {
    wallet.restartBackground();
    const [{ address }, status] = await Promise.all([wallet.screen("cachedReceive"), wallet.screen("status")]);
    assert.deepEqual([address, status.wallet.notices], [OWN, CORRECTED]);
  }
});

test("a watch-only wallet that the user added stays, and one that was written in goes", async (t) => {
  const { wallet } = await startRead(t);
  await wallet.screen("addWatchOnly", { name: "Cold", key: stranger.publicKey });
  alter(wallet, ({ wallets, view }) => {
    const accounts = [{ ...wallets[1].accounts[0], id: (view.account = "false account") }];
    wallets[0] = { ...wallets[1], id: "false wallet", name: "Savings", accounts };
  });
  wallet.restartBrowser();
  assert.deepEqual((await unlock(wallet)).notices, [
    { kind: "walletRemoved", wallet: "Savings" },
    { kind: "walletRecovered", wallet: "Wallet 1" },
  ]);
  assert.equal((await wallet.screen("receive")).address, OWN);
  const names = (await wallet.screen("status")).wallet.wallets.map(({ name }) => name);
  assert.deepEqual(names, ["Cold", "Wallet 1"]);
});

test("an unreadable contact leaves the others, and goes along in a backup", async (t) => {
  const { wallet } = await startRead(t);
  await wallet.screen("saveContact", { name: "Shop", address: OTHER });
  alter(wallet, (profile) => profile.contacts.unshift({ name: "Landlord", address: 7 }));
  wallet.restartBrowser();
  const { contacts, notices } = await unlock(wallet);
  assert.deepEqual([contacts.length, notices], [1, [{ kind: "unreadable", part: "contact", count: 1 }]]);

  const fresh = new HeadlessWallet();
  const text = await wallet.screen("backup", { password: PASSWORD });
  await fresh.screen("restoreBackup", { text, password: PASSWORD });
  const { quarantine } = JSON.parse(fresh.storage.local.get("profile"));
  assert.deepEqual(quarantine, [{ part: "contact", text: '{"name":"Landlord","address":7}' }]);
});

test("neither an output to the address 00 nor a damaged entry erases the payees", async (t) => {
  const { wallet, site, coin } = await startRead(t);
  await site.approve("signTx", spend(coin, { pay: 2n * ADA }).cbor);
  const outputs = [
    [fromHex("00"), 2n * ADA],
    [fromHex(own.address()), 98n * ADA - FEE],
  ];
  await site.approve("signTx", transaction(numbered({ 0: [coin.input], 1: outputs, 2: FEE })).cbor);
  const key = payeesKeyIn(wallet);
  wallet.storage.local.set(key, wallet.storage.local.get(key).replace("[", '["damaged",'));

  wallet.restartBackground();
  await carryOut(wallet, SEND);
  assert.deepEqual(JSON.parse(wallet.storage.local.get(key)), [stranger.address(), "00", SHOP, "damaged"]);
  assert.equal((await wallet.screen("activity", { page: 0 })).unreadablePayees, 1);
});

test("a damaged record among the signed transactions leaves the others", async (t) => {
  const { wallet, site, coin } = await startRead(t);
  const parent = spend(coin);
  await site.approve("signTx", parent.cbor);
  const key = [...wallet.storage.cache.keys()].find((each) => each.includes("/signed/"));
  wallet.storage.cache.set(key.replace(/.$/, "9"), "{");
  wallet.restartBackground();
  const child = spend(parent.change);
  assertSignedBy(await site.approve("signTx", child.cbor), child, [own.external()]);
});

test("a damaged entry in a list of the session leaves the others", async (t) => {
  const { wallet } = await startRead(t);
  const { accounts, network } = (await wallet.screen("addAccount", {})).wallet;
  const empty = accounts[1].id;
  await wallet.screen("view", { account: empty, network });
  wallet.storage.session.set("collateralWanted", JSON.stringify([7, { account: empty, network }]));
  wallet.restartBackground();
  assert.equal((await wallet.screen("home")).lacksCollateral, true);
});
