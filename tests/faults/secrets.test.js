// After each operation, no secret is in storage, the console, a reply or an error; nor in wasm memory once locked.
import assert from "node:assert/strict";
import { pbkdf2Sync } from "node:crypto";
import { after, mock, test } from "node:test";
import { inspect } from "node:util";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { startDevnet } from "../../devnet/index.ts";
import { carryOut, OTHER, sending, to } from "../everyday/wallet.js";
import { HeadlessWallet, networkOf } from "../support/headless.js";
import { deriveAccount } from "../support/keys.js";
import { assertSignedBy, fund, signed, spend } from "../support/transactions.js";

// One of BIP-39's vectors. Entropy that is all zeros would be found everywhere.
const PHRASE = "ozone drill grab fiber curtain grace pudding thank cruise elder eight picnic";
const ENTROPY = Buffer.from("9e885d952ad362caeb4efe34a8e91bd2", "hex");
const [PASSPHRASE, PASSWORD, NEXT_PASSWORD] = ["Quince-Harbour-1907", "Zephyr!Mosaic!5512", "Juniper#Kettle#8830"];
const WRONG_PASSWORD = "Almost?Right?4471";
const TOKEN = "Tk7Qx2Vb9Lm4Rz8Wc3Nd6Hs1";
const account = deriveAccount(ENTROPY, PASSPHRASE);

/** Raw, as hex, as a list of numbers, and as base64 at each of its three alignments. */
function spellings(name, secret) {
  const bytes = Buffer.from(secret);
  const base64 = [0, 1, 2].map((skip) => bytes.subarray(skip).toString("base64").slice(0, -4));
  const hex = bytes.toString("hex");
  return [bytes, hex, hex.toUpperCase(), bytes.join(), ...base64].map((form) => ({ name, form: Buffer.from(form) }));
}

function privateKeys() {
  const root = CSL.Bip32PrivateKey.from_bip39_entropy(ENTROPY, Buffer.from(PASSPHRASE));
  const along = (path) => path.reduce((parent, step) => parent.derive(step), root);
  const toAccount = [1852, 1815, 0].map((step) => 2 ** 31 + step);
  const paths = [[], ...[1, 2, 3].map((depth) => toAccount.slice(0, depth))];
  for (const role of [0, 1, 2, 3]) paths.push([...toAccount, role], [...toAccount, role, 0]);
  // A key's scalar and its nonce seed may lie apart. The scalar's ends are left out, since clamping changes them.
  return paths.flatMap((path) => {
    const [key, name] = [along(path).as_bytes(), `m/${path.map((step) => step % 2 ** 31).join("/")}`];
    return [
      ...spellings(`the scalar of ${name}`, key.subarray(1, 31)),
      ...spellings(`the nonce seed of ${name}`, key.subarray(32, 64)),
      { name: `${name} as bech32`, form: Buffer.from(along(path).to_bech32()) },
    ];
  });
}

const words = PHRASE.split(" ");
const SECRETS = [
  ...spellings("the phrase", PHRASE),
  // The word list is in wasm memory, so a leak is two words in the phrase's order.
  ...words
    .slice(1)
    .flatMap((word, at) =>
      [" ", ",", '","'].map((gap) => ({ name: "words of the phrase", form: Buffer.from(words[at] + gap + word) })),
    ),
  ...spellings("the entropy", ENTROPY),
  ...spellings("the passphrase", PASSPHRASE),
  ...[PASSWORD, NEXT_PASSWORD, WRONG_PASSWORD].flatMap((password) => spellings("a password", password)),
  ...privateKeys(),
];
assert.ok(SECRETS.some(({ form }) => form.equals(pbkdf2Sync(PASSPHRASE, ENTROPY, 4096, 64, "sha512").subarray(32))));

const foundIn = (haystack, secrets) => [
  ...new Set(secrets.filter(({ form }) => haystack.includes(form)).map(({ name }) => name)),
];
const asBytes = (value) => Buffer.from(JSON.stringify(value));
const textOf = (entries) => Buffer.from([...entries].flat().join("\n"));

/** Argon2's 64 MiB are nearly all of it, and are zeros once wiped. */
function usedMemory({ wasmMemory }) {
  const [all, zeros, used] = [Buffer.from(wasmMemory.buffer), Buffer.alloc(4096), []];
  for (let at = 0; at < all.length; at += zeros.length) {
    const page = all.subarray(at, at + zeros.length);
    if (!page.equals(zeros)) used.push(page);
  }
  return Buffer.concat(used);
}

class WatchedWallet extends HeadlessWallet {
  /** Since the last check: replies and errors by who got them, and each call to the browser or the network. */
  seen = { page: [], screen: [], calls: [] };

  interceptCall = (call, proceed) => {
    this.seen.calls.push(call);
    return proceed();
  };

  send(message, sender) {
    const reply = super.send(message, sender);
    const note = (value) => this.seen[message.from].push(value instanceof Error ? inspect(value) : value);
    // Showing the phrase is this request's job.
    reply.then(message.request?.type === "showPhrase" ? () => {} : note, note);
    return reply;
  }
}

const devnet = await startDevnet({ projectId: TOKEN });
after(() => devnet.close());
const network = networkOf(devnet, "blockfrost", TOKEN);
const wallet = new WatchedWallet();
const printed = ["log", "info", "warn", "error", "debug"].map((method) => mock.method(console, method).mock);
const vaultKeys = new Map();
const typed = { phrase: PHRASE, passphrase: PASSPHRASE };
let site, file;

function leaks() {
  const { page, screen, calls } = wallet.seen;
  wallet.seen = { page: [], screen: [], calls: [] };
  const isOfKey = ({ name, args }) => name === "write" && args[0] === "session" && args[1] === "unlocked";
  for (const { key } of calls.filter(isOfKey).map(({ args }) => JSON.parse(args[2]))) {
    if (key) vaultKeys.set(key, spellings("a vault key", Buffer.from(key, "hex")));
  }
  const secrets = [...SECRETS, ...[...vaultKeys.values()].flat()];
  const withToken = [...secrets, ...spellings("the backend's token", TOKEN)];
  const request = ({ args: [url, { headers, body }] }) => `${url} ${[...headers]} ${Buffer.from(body ?? "")}`;
  const places = [
    ["a page", asBytes(page), withToken],
    ["a screen", asBytes(screen), withToken],
    [
      "the console",
      Buffer.from(inspect(printed.flatMap(({ calls }) => calls.map((call) => call.arguments)))),
      withToken,
    ],
    // Every write counts, since what was once on disk may stay there.
    [
      "storage",
      textOf(calls.filter((call) => call.name !== "fetch" && !isOfKey(call)).map(({ args }) => args)),
      secrets,
    ],
    ["the entry for the vault key", textOf(calls.filter(isOfKey).map(({ args }) => args)), SECRETS],
    ["a request", textOf(calls.filter(({ name }) => name === "fetch").map(request)), secrets],
  ];
  return {
    secrets,
    found: places.flatMap(([place, bytes, sought]) => foundIn(bytes, sought).map((name) => `${name} in ${place}`)),
  };
}

/** Locks straight after the operation, so that little else runs over what it left. Then takes the key back. */
const step = (name, operation) =>
  test(name, async () => {
    await operation();
    const unlocked = wallet.storage.session.get("unlocked");
    await wallet.screen("lock");
    const { secrets, found } = leaks();
    found.push(...foundIn(usedMemory(wallet), secrets).map((secret) => `${secret} in wasm memory`));
    found.push(...foundIn(textOf(wallet.storage.session), secrets).map((secret) => `${secret} in the locked session`));
    if (unlocked) wallet.storage.session.set("unlocked", unlocked);
    wallet.restartBackground();
    assert.equal(found.join(", "), "");
  });

const refused = (type, fields) => assert.rejects(wallet.screen(type, fields), { message: /\w/ });
const walletIds = async () => (await wallet.screen("status")).wallet.wallets.map(({ id }) => id);

test("the search finds a secret in each spelling", () => {
  const inBase64 = Buffer.concat([Buffer.of(1), ENTROPY]).toString("base64");
  for (const text of [ENTROPY, ENTROPY.toString("hex"), inBase64, JSON.stringify([...ENTROPY])])
    assert.deepEqual(foundIn(Buffer.from(text), SECRETS), ["the entropy"]);
  assert.deepEqual(foundIn(asBytes(words), SECRETS), ["words of the phrase"]);
});

step("checking a phrase and a password", async () => {
  await wallet.screen("checkPassword", { password: PASSWORD });
  await wallet.screen("checkPhrase", typed);
});

step("a mistyped phrase, and a malformed request", async () => {
  for (const phrase of [`${PHRASE}x`, `${PHRASE} ozone`, words.toReversed().join(" "), PASSWORD]) {
    await refused("checkPhrase", { phrase });
    await refused("setUp", { ...typed, phrase, password: PASSWORD, network });
  }
  await refused("setUp", { ...typed, password: PASSWORD, network, derivation: PASSPHRASE });
  await refused("setUp", { ...typed, password: PASSWORD, network: { ...network, token: `${TOKEN}x` } });
  await refused("unlock", { password: [PASSWORD] });
});

step("creating a wallet", () => wallet.screen("setUp", { ...typed, password: PASSWORD, network }));
step("a wrong password", () => refused("unlock", { password: WRONG_PASSWORD }));
step("unlocking", () => wallet.screen("unlock", { password: PASSWORD }));

step("connecting and reading", async () => {
  fund(devnet, account.address());
  site = await wallet.connect();
  for (const method of ["getUtxos", "getBalance", "cip95.getPubDRepKey", "connection"]) await site.call(method);
  await site.approve("cip104.getAccountPub");
  for (const type of ["home", "receive", "staking"]) await wallet.screen(type);
});

step("signing a transaction with several keys, and submitting it", async () => {
  const keys = [account.external(), account.change(), account.stake()];
  const fields = { 14: keys.map(({ hash }) => hash) };
  const tx = spend(fund(devnet, account.address()), { to: account.address(), fields });
  const set = await site.approve("signTx", tx.cbor);
  assertSignedBy(set, tx, keys);
  await site.call("submitTx", signed(tx, set).cbor);
});

step("signing a message", () => site.approve("signData", account.address(), "00"));
step("the wallet's own Send", () => carryOut(wallet, sending([to(OTHER, "5")])));
step("adding an account", () => wallet.screen("addAccount"));
step("searching for accounts", () => wallet.screen("findAccounts"));
step("adding the same phrase again", () => refused("addWallet", { ...typed, name: "Again", derivation: "icarus" }));
step("adding it as a Ledger's", () => wallet.screen("addWallet", { ...typed, name: "Ledger", derivation: "ledger" }));

step("a secret pasted where a public key or an address belongs", async () => {
  const root = CSL.Bip32PrivateKey.from_bip39_entropy(ENTROPY, Buffer.from(PASSPHRASE));
  for (const text of [PHRASE, PASSWORD, root.to_bech32(), root.to_hex()]) {
    await refused("addWatchOnly", { name: "Watched", key: text });
    await refused("saveContact", { name: "Shop", address: text });
    await refused("restoreBackup", { text, password: PASSWORD });
  }
});

step("showing the phrase", async () => {
  const shown = await wallet.screen("showPhrase", { wallet: (await walletIds())[0], password: PASSWORD });
  assert.deepEqual(shown.words, words);
});

step("making a backup", async () => (file = await wallet.screen("backup", { password: PASSWORD })));
step("judging a password, and matching a phrase and a backup", async () => {
  await wallet.screen("passwordWeakness", { password: PASSWORD });
  await wallet.screen("recoveryByPhrase", { ...typed, derivation: "icarus" });
  await wallet.screen("recoveryByBackup", { text: file, password: PASSWORD });
});
step("removing a wallet", async () =>
  wallet.screen("removeWallet", { id: (await walletIds())[1], password: PASSWORD }),
);
step("restoring a backup", () => wallet.screen("restoreBackup", { text: file, password: PASSWORD }));
step("changing the password", () => wallet.screen("changePassword", { current: PASSWORD, next: NEXT_PASSWORD }));

step("a write that fails", async () => {
  const record = wallet.interceptCall;
  wallet.interceptCall = (call, proceed) =>
    record(
      call,
      call.args[1] === "profile" && call.name === "write" ? () => Promise.reject(new Error("full")) : proceed,
    );
  await refused("addWallet", { phrase: PHRASE, passphrase: PASSWORD, name: "Other", derivation: "icarus" });
  wallet.interceptCall = record;
});

step("a backend whose errors repeat the token", async () => {
  const tx = signed(spend(fund(devnet, account.address())), account.external());
  for (const status of [400, 403, 429, 500, 200]) {
    const stop = devnet.intercept(() => ({ status, body: { error: TOKEN, message: `Bad project_id ${TOKEN}` } }));
    wallet.forgetChain();
    await assert.rejects(site.call("getBalance"), { code: -2 });
    await Promise.allSettled([site.call("submitTx", tx.cbor)]);
    stop();
  }
});
