// Addresses, keys, witnesses and COSE bytes equal those of Emurgo's libraries. A signature made with a wrong nonce
// still verifies, so nothing less than equal bytes will do.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import MS from "@emurgo/cardano-message-signing-nodejs";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { bech32 } from "@scure/base";
import { startDevnet } from "../../devnet/index.ts";
import { fromHex, toHex } from "../../devnet/ledger/cbor.ts";
import { HeadlessWallet, networkOf, startWallet } from "../support/headless.js";
import * as keys from "../support/keys.js";
import { assertSignedBy, fund, nativeScript, spend } from "../support/transactions.js";

const { base, bech32Of, deriveAccount, enterprise, own, pointer, reward, seededRandom, strangerKey } = keys;

/** Seeded entropy, and the phrase that the bip39 package makes of it: two of each length. */
const PHRASES = Object.entries(JSON.parse(readFileSync(new URL("phrases.json", import.meta.url))));
const PASSPHRASES = ["", "foo", " spaces count ", "", "caf\u00e9", "cafe\u0301", "", "合言葉 🔑", "x".repeat(300), ""];

function emurgoSignData(key, header, payload) {
  const headers = MS.HeaderMap.new();
  headers.set_algorithm_id(MS.Label.from_algorithm_id(MS.AlgorithmId.EdDSA));
  headers.set_header(MS.Label.new_text("address"), MS.CBORValue.new_bytes(fromHex(header)));
  const allHeaders = MS.Headers.new(MS.ProtectedHeaderMap.new(headers), MS.HeaderMap.new());
  const builder = MS.COSESign1Builder.new(allHeaders, payload, false);
  const signature = key.secret.sign(builder.make_data_to_sign().to_bytes()).to_bytes();

  const label = (number) => MS.Label.new_int(MS.Int.new_i32(number));
  const coseKey = MS.COSEKey.new(MS.Label.from_key_type(MS.KeyType.OKP));
  coseKey.set_algorithm_id(MS.Label.from_algorithm_id(MS.AlgorithmId.EdDSA));
  coseKey.set_header(label(-1), MS.CBORValue.new_int(MS.Int.new_i32(6)));
  coseKey.set_header(label(-2), MS.CBORValue.new_bytes(fromHex(key.publicKey)));
  return { signature: toHex(builder.build(signature).to_bytes()), key: toHex(coseKey.to_bytes()) };
}

async function assertSignsData(site, signer, key, header, payload) {
  assert.deepEqual(
    await site.approve("signData", signer, toHex(payload)),
    emurgoSignData(key, header, payload),
    signer,
  );
}

async function assertPublicKeys(site, account) {
  assert.equal(await site.call("getChangeAddress"), account.address());
  assert.deepEqual(await site.call("getRewardAddresses"), [reward(account.stake())]);
  const firstTwenty = Array.from({ length: 20 }, (_, index) => account.address(account.external(index)));
  assert.deepEqual(await site.call("getUnusedAddresses"), firstTwenty);
  assert.equal(await site.call("cip95.getPubDRepKey"), account.drep().publicKey);
  assert.deepEqual(await site.call("cip95.getUnregisteredPubStakeKeys"), [account.stake().publicKey]);
  assert.equal(await site.approve("cip104.getAccountPub"), `5840${account.publicKey}`);
}

async function assertMessages(site, account, random) {
  const [external, change] = [account.external(random.below(20)), account.change(random.below(20))];
  const [stake, drep] = [account.stake(), account.drep()];
  const payload = () => random.bytes(random.below(300));
  for (const [address, key] of [
    [base(external, stake), external],
    [base(change, strangerKey()), change],
    [enterprise(external), external],
    [pointer(change, [random.below(2 ** 30), random.below(300), random.below(3)]), change],
    [reward(stake), stake],
    [enterprise(drep), drep],
  ])
    for (const signer of [address, bech32Of(address)]) await assertSignsData(site, signer, key, address, payload());

  const id = CSL.DRep.new_key_hash(CSL.Ed25519KeyHash.from_bytes(drep.hash));
  const withoutHeader = bech32.encode("drep", bech32.toWords(drep.hash));
  for (const signer of [
    toHex(drep.hash),
    `22${toHex(drep.hash)}`,
    id.to_bech32(true),
    id.to_bech32(false),
    withoutHeader,
  ])
    await assertSignsData(site, signer, drep, toHex(drep.hash), payload());
}

const devnet = await startDevnet();
after(() => devnet.close());

for (const [position, [entropy, phrase]] of PHRASES.entries()) {
  const passphrase = PASSPHRASES[position];
  test(`phrase ${position}: ${phrase.split(" ").length} words, ${passphrase ? "a" : "no"} passphrase`, async () => {
    const [wallet, random] = [new HeadlessWallet(), seededRandom(entropy)];
    await wallet.setUp(networkOf(devnet), { phrase, passphrase });
    const [site, account] = [await wallet.connect(), deriveAccount(fromHex(entropy), passphrase)];
    await assertPublicKeys(site, account);
    await assertMessages(site, account, random);

    const spenders = [account.external(random.below(20)), account.change(random.below(20))];
    const others = [account.stake(), account.drep()];
    const coins = spenders.map((key) => fund(devnet, account.address(key)));
    const tx = spend(coins, { fields: { 3: random.below(2 ** 32), 14: others.map((key) => key.hash) } });
    assertSignedBy(await site.approve("signTx", tx.cbor), tx, [...spenders, ...others]);
  });
}

test("an added account has the next index's keys, and cannot sign for the first", async (t) => {
  const { wallet } = await startWallet(t);
  const { accounts, network } = (await wallet.screen("addAccount")).wallet;
  await wallet.screen("view", { account: accounts[1].id, network });
  const [site, second] = [await wallet.connect("https://second.example"), deriveAccount(Buffer.alloc(16), "", 1)];
  await assertPublicKeys(site, second);
  await assertMessages(site, second, seededRandom("second account"));
  await assert.rejects(site.approve("signData", own.address(), "00"), { code: 1 });
});

test("mainnet addresses carry network id 1", async (t) => {
  const { site } = await startWallet(t, { networkMagic: 764824073 });
  const address = base(own.external(), own.stake(), 1);
  assert.equal(await site.call("getNetworkId"), 1);
  assert.equal(await site.call("getChangeAddress"), address);
  await assertSignsData(site, bech32Of(address), own.external(), address, Buffer.from("hello"));
});

test("payloads at each of CBOR's length boundaries, up to the limit of 1 MB", async (t) => {
  const [{ site }, random] = [await startWallet(t), seededRandom("payloads")];
  for (const size of [0, 23, 24, 255, 256, 65_535, 65_536, 2 ** 20])
    await assertSignsData(site, own.address(), own.external(), own.address(), random.bytes(size));
});

test("signData refuses a script with AddressNotPK, and a stranger's key with ProofGeneration", async (t) => {
  const { site, wallet } = await startWallet(t);
  const [script, stranger, { promptsOpened }] = [nativeScript([0, own.external().hash]), strangerKey(), wallet];
  for (const signer of [base(script, own.stake()), enterprise(script), reward(script), `23${toHex(script.hash)}`])
    await assert.rejects(site.approve("signData", signer, "00"), { code: 2 });
  const inWrongRoles = [reward(own.external()), base(own.stake(), own.stake()), toHex(own.stake().hash)];
  for (const signer of [base(stranger, own.stake()), reward(stranger), toHex(stranger.hash), ...inWrongRoles])
    await assert.rejects(site.approve("signData", signer, "00"), { code: 1 });
  assert.equal(wallet.promptsOpened, promptsOpened);
});
