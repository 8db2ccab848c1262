// What an earlier release stored opens whole. The files in stored/ were written by the wallet, and must never change.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { describe, test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { HeadlessWallet, Site } from "../support/headless.js";
import { textSignedBy } from "../support/payments.js";

const folder = new URL("stored/", import.meta.url);

/** The backends that a stored profile names are long gone. */
function offline(local) {
  const wallet = new HeadlessWallet({ local: new Map(Object.entries(local)), session: new Map() });
  wallet.interceptCall = ({ name }, proceed) => (name === "fetch" ? Promise.reject(new Error("offline")) : proceed());
  return wallet;
}

/** Later releases may say more, but all that was said then must still be. */
function assertIncludes(found, expected, path = "") {
  if (typeof expected !== "object" || expected === null) return assert.equal(found, expected, path);
  if (Array.isArray(expected)) assert.equal(found.length, expected.length, path);
  for (const [key, value] of Object.entries(expected)) assertIncludes(found?.[key], value, `${path}/${key}`);
}

async function assertPhrases(wallet, { phrases, password }) {
  for (const [id, phrase] of Object.entries(phrases))
    assert.equal((await wallet.screen("showPhrase", { wallet: id, password })).words.join(" "), phrase);
}

for (const file of readdirSync(folder)) {
  const stored = JSON.parse(readFileSync(new URL(file, folder), "utf8"));
  const { local, backup, password, status } = stored;

  describe(file, () => {
    test("the profile opens with its wallets, settings and sites", async () => {
      const wallet = offline(local);
      assertIncludes(await wallet.screen("unlock", { password }), status);
      await assertPhrases(wallet, stored);
    });

    test("each site's account signs, with the key that its passphrase and derivation give", async () => {
      const wallet = offline(local);
      await wallet.screen("unlock", { password });
      for (const { origin, session, address, publicKey } of stored.sites) {
        const site = Object.assign(new Site(wallet, origin), { session });
        const signature = await site.approve("signData", address, Buffer.from("still mine").toString("hex"));
        assert.equal(textSignedBy(CSL.PublicKey.from_hex(publicKey), signature), "still mine");
      }
    });

    test("writing the profile again drops nothing", async () => {
      const wallet = offline(local);
      await wallet.screen("unlock", { password });
      await wallet.screen("setLockMinutes", { minutes: 7 });
      const { format, ...before } = JSON.parse(local.profile);
      const after = JSON.parse(wallet.storage.local.get("profile"));
      assert.ok(after.format >= format);
      assertIncludes(after, { ...before, lockMinutes: 7 });
    });

    test("the backup restores all but the sites", async () => {
      const wallet = offline({});
      const restored = await wallet.screen("restoreBackup", { text: backup, password });
      assertIncludes(restored, { wallet: { ...status.wallet, sites: [] } });
      await assertPhrases(wallet, stored);
    });

    test("a profile without the optional fields opens", async () => {
      const absent = { heads: undefined, contacts: undefined, hiddenTokens: undefined, gateway: undefined };
      const profile = { ...JSON.parse(local.profile), ...absent };
      const { wallet } = await offline({ profile: JSON.stringify(profile) }).screen("unlock", { password });
      assertIncludes(wallet.accounts, status.wallet.accounts);
    });
  });
}
