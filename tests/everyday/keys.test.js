// No change to the wallets, the password or the backup may lose a key.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { HeadlessWallet, networkOf, PASSWORD, PHRASE, startWallet } from "../support/headless.js";
import { bech32Of, deriveAccount } from "../support/keys.js";
import { ADA, carryOut, OTHER, OWN, sending, startFunded, stranger, to } from "./wallet.js";

/** BIP-39's vector for 32 bytes of zeros. */
const LONG_PHRASE = `${"abandon ".repeat(23)}art`;
const NEXT_PASSWORD = "copper violin tundra 77";
const payment = sending([to(OTHER, "5")]);
const add = (wallet, derivation, phrase = LONG_PHRASE) =>
  wallet.screen("addWallet", { name: derivation, phrase, passphrase: "", derivation });
const addressIn = async (wallet) => (await wallet.screen("receive")).address;

test("a Trezor's 24 words give the address of their entropy with its checksum", async (t) => {
  const { wallet } = await startWallet(t);
  await add(wallet, "trezor");
  const checksum = createHash("sha256").update(Buffer.alloc(32)).digest().subarray(0, 1);
  assert.equal(await addressIn(wallet), bech32Of(deriveAccount(Buffer.concat([Buffer.alloc(32), checksum])).address()));
  await assert.rejects(add(wallet, "trezor", PHRASE), { message: /already/ });
});

test("a watch-only account shows money, and signs nothing", async (t) => {
  const { devnet, wallet } = await startWallet(t);
  devnet.fund(OTHER, { lovelace: 9n * ADA });
  await wallet.screen("addWatchOnly", { name: "Watched", key: ` ${stranger.publicKey.toUpperCase()}\r\n` });
  assert.equal(Number((await wallet.screen("home")).ada), 9);
  await assert.rejects(carryOut(wallet, sending([to(OWN, "2")])), { message: /watch-only/ });
});

test("only the new password opens the wallet, and the phrase is whole", async (t) => {
  const { wallet } = await startWallet(t);
  await assert.rejects(wallet.screen("changePassword", { current: "wrong", next: NEXT_PASSWORD }), {
    message: /password/i,
  });
  await wallet.screen("changePassword", { current: PASSWORD, next: NEXT_PASSWORD });
  wallet.restartBrowser();
  await assert.rejects(wallet.screen("unlock", { password: PASSWORD }), { message: /password/i });
  const [{ id }] = (await wallet.screen("unlock", { password: NEXT_PASSWORD })).wallet.wallets;
  assert.equal((await wallet.screen("showPhrase", { wallet: id, password: NEXT_PASSWORD })).words.join(" "), PHRASE);
});

test("a backup restores each wallet with its derivation, and a damaged one is refused", async (t) => {
  const { devnet, wallet } = await startWallet(t);
  await add(wallet, "ledger");
  await wallet.screen("saveContact", { name: "Shop", address: OTHER });
  devnet.fund(await addressIn(wallet), { lovelace: 20n * ADA });
  const text = await wallet.screen("backup", { password: PASSWORD });

  const fresh = new HeadlessWallet();
  const restore = (file, password = PASSWORD) => fresh.screen("restoreBackup", { text: file, password });
  const altered = text.replace(/(.)(.{8}"\s*})$/, (_, digit, end) => (digit === "0" ? "1" : "0") + end);
  await assert.rejects(restore(altered), { message: /altered/ });
  await assert.rejects(restore(text, NEXT_PASSWORD), { message: /Wrong password/ });
  for (const file of ["", "{}", text.slice(0, 200)])
    await assert.rejects(restore(file), { message: /not a Loupe backup/ });
  await assert.rejects(restore(text.replace(/: 1,/, ": 2,")), { message: /format 2/ });
  assert.equal(fresh.storage.local.size, 0);

  const { wallets, contacts, sites } = (await restore(`\ufeff${text.replaceAll("\n", "\r\n")}`)).wallet;
  assert.deepEqual([wallets.length, contacts.length, sites.length], [2, 1, 0]);
  await carryOut(fresh, payment);
  assert.equal(devnet.balance(OTHER).lovelace, 5n * ADA);
});

test("a removed wallet comes back from a backup, and the other is untouched", async (t) => {
  const { devnet, wallet } = await startFunded(t);
  const [first, second] = (await add(wallet, "icarus")).wallet.wallets;
  const text = await wallet.screen("backup", { password: PASSWORD });
  await assert.rejects(wallet.screen("removeWallet", { id: first.id, password: "wrong" }), { message: /password/i });
  assert.deepEqual((await wallet.screen("removeWallet", { id: first.id, password: PASSWORD })).wallet.sites, []);
  assert.equal(
    (await wallet.screen("showPhrase", { wallet: second.id, password: PASSWORD })).words.join(" "),
    LONG_PHRASE,
  );

  const { accounts, network } = (await wallet.screen("restoreBackup", { text, password: PASSWORD })).wallet;
  assert.deepEqual(
    accounts.map((account) => account.wallet),
    [second.id, first.id],
  );
  await wallet.screen("view", { account: accounts[1].id, network });
  await carryOut(wallet, payment);
  assert.equal(devnet.balance(OTHER).lovelace, 5n * ADA);
});

test("starting again after a forgotten password sets the old vault aside", async (t) => {
  const { devnet, wallet } = await startWallet(t);
  const former = wallet.storage.local.get("profile");
  wallet.restartBrowser();
  const fields = { phrase: LONG_PHRASE, passphrase: "", password: NEXT_PASSWORD, network: networkOf(devnet) };
  await assert.rejects(wallet.screen("setUp", fields), { message: /exists already/ });
  await wallet.screen("setUp", { ...fields, replace: true });
  assert.equal(await addressIn(wallet), bech32Of(deriveAccount(Buffer.alloc(32)).address()));
  assert.ok([...wallet.storage.local].some(([key, text]) => key.startsWith("formerProfile:") && text === former));
});
