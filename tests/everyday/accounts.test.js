// Which account a site gets, hidden accounts, public keys and watched addresses.
import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { HeadlessWallet, PASSWORD, SERVICES, Site, startWallet } from "../support/headless.js";
import { base, bech32Of, deriveAccount, enterprise, own, reward, strangerKey } from "../support/keys.js";
import { lovelaceOf } from "../support/payments.js";
import { ADA, carryOut, OTHER, OWN, sending, startFunded, stranger, to } from "./wallet.js";

const second = deriveAccount(Buffer.alloc(16), "", 1);

async function startWithTwo(t) {
  const started = await startWallet(t);
  const { accounts, network } = (await started.wallet.screen("addAccount")).wallet;
  return { ...started, network, ids: accounts.map(({ id }) => id) };
}

test("connecting takes an unlocked wallet, and grants the account that came with the yes", async (t) => {
  const { wallet, site, network, ids } = await startWithTwo(t);
  await wallet.screen("lock");
  assert.equal((await site.ask("enable")).prompt, undefined);
  assert.equal(await site.call("getBalance"), "00");

  const newcomer = new Site(wallet, "https://new.example");
  const { prompt, result } = await newcomer.ask("enable");
  assert.equal((await prompt.view()).account.id, ids[0]);
  await assert.rejects(prompt.answer(true), { message: /locked/i });
  assert.equal(await newcomer.call("isEnabled"), false);

  await wallet.screen("unlock", { password: PASSWORD });
  await assert.rejects(prompt.answer(true, { account: "none", network }), { message: /no such account/ });
  await prompt.answer(true, { account: ids[1], network });
  assert.deepEqual((await result).addresses, [second.address()]);
  assert.equal((await wallet.screen("status")).wallet.account, ids[0]);
});

test("only a request to connect can be given another account", async (t) => {
  const { site, network, ids } = await startWithTwo(t);
  const { prompt, result } = await site.ask("cip104.getAccountPub");
  await prompt.view();
  await assert.rejects(prompt.answer(true, { account: ids[1], network }), { message: /no longer as it was shown/ });
  await prompt.answer(true);
  assert.equal(await result, `5840${own.publicKey}`);
});

test("a hidden account is in no list and keeps its site, and the last one stays", async (t) => {
  const { wallet, site, network, ids } = await startWithTwo(t);
  const hide = async (id, hidden) => (await wallet.screen("hideAccount", { id, hidden })).wallet;
  const { account, accounts, hiddenAccounts } = await hide(ids[0], true);
  assert.deepEqual([account, accounts.map(({ id }) => id), hiddenAccounts[0].id], [ids[1], [ids[1]], ids[0]]);
  assert.equal(await site.call("getChangeAddress"), own.address());
  await assert.rejects(hide(ids[1], true), { message: /last account/ });
  await assert.rejects(wallet.screen("view", { account: ids[0], network }), { message: /hidden/ });
  assert.equal((await hide(ids[0], false)).accounts.length, 2);
});

test("each form of the public key is the account's, and can be watched", async (t) => {
  const { wallet, ids } = await startWithTwo(t);
  const forms = await wallet.screen("publicKey", { account: ids[1] });
  assert.equal(forms.hex, second.publicKey);
  assert.equal(CSL.Bip32PublicKey.from_bech32(forms.xpub).to_hex(), second.publicKey);
  assert.match(forms.acctXvk, /^acct_xvk1/);
  for (const key of Object.values(forms))
    await assert.rejects(wallet.screen("addWatchOnly", { name: "Copy", key }), { message: /has this already/ });
  await wallet.screen("lock");
  await assert.rejects(wallet.screen("publicKey", { account: ids[1] }), { message: /locked/i });
});

for (const service of SERVICES)
  for (const [kind, hex] of [
    ["a base", stranger.address()],
    ["an enterprise", enterprise(stranger.external())],
  ])
    test(`${kind} address is watched on ${service}: it is followed, and signs nothing`, async (t) => {
      const { devnet, wallet } = await startFunded(t, { service });
      const [address, { account, network }] = [bech32Of(hex), (await wallet.screen("status")).wallet];
      devnet.fund(address, { lovelace: 9n * ADA });
      devnet.fund(bech32Of(base(strangerKey(), stranger.stake())), { lovelace: 100n * ADA });
      const watched = (await wallet.screen("watchAddress", { name: "Shop", address })).wallet.account;
      assert.equal((await wallet.screen("home")).ada, "9");
      const site = await wallet.connect("https://reader.example");

      await wallet.screen("view", { account, network });
      const [paid] = await carryOut(wallet, sending([to(address, "5")]));
      await wallet.screen("view", { account: watched, network });
      assert.equal((await wallet.screen("home", { now: true })).ada, "14");
      assert.ok(JSON.stringify(await wallet.screen("activity", { page: 0 })).includes(paid));
      const receive = await wallet.screen("receive");
      assert.deepEqual([receive.address, receive.fresh ?? null], [address, null]);

      assert.equal(lovelaceOf(await site.call("getBalance")), devnet.balance(address).lovelace);
      assert.deepEqual([await site.call("getUsedAddresses"), await site.call("getUnusedAddresses")], [[hex], []]);
      await assert.rejects(site.call("signData", hex, "00"), { code: 1, info: /watch-only/ });
      await assert.rejects(site.call("cip104.getAccountPub"), { code: -3 });
      await assert.rejects(carryOut(wallet, sending([to(OWN, "2")])), { message: /watch-only/ });
    });

test("a watched address comes back from a backup, and what cannot be watched is refused at its field", async (t) => {
  const { devnet, wallet } = await startWallet(t);
  devnet.fund(OTHER, { lovelace: 9n * ADA });
  for (const [address, message] of [
    [bech32Of(reward(stranger.stake())), /stake address/],
    [bech32Of(base(strangerKey(), strangerKey(), 1)), /mainnet/],
    [OTHER.slice(0, -1), /not an address/],
  ])
    await assert.rejects(wallet.screen("watchAddress", { name: "Shop", address }), { message, field: "key" });
  await wallet.screen("watchAddress", { name: "Shop", address: OTHER });

  const fresh = new HeadlessWallet();
  const text = await wallet.screen("backup", { password: PASSWORD });
  const { accounts, notices } = (await fresh.screen("restoreBackup", { text, password: PASSWORD })).wallet;
  assert.deepEqual([accounts.map(({ isAddress }) => isAddress), notices], [[false, true], []]);
  assert.equal((await fresh.screen("home")).ada, "9");
});
