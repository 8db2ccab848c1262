// After a forgotten password the old profile is kept, until its password opens it or the user erases it.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { HeadlessWallet, networkOf, PASSWORD, PHRASE, startWallet } from "../support/headless.js";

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
  await assert.rejects(wallet.screen("openSetAside", { password: PASSWORD }), { message: /disk is full/ });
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
