// An altered vault or backup is refused, changes nothing that is stored, and cannot demand unbounded work.
import assert from "node:assert/strict";
import { after, describe, test } from "node:test";
import { HeadlessWallet, PASSWORD, PHRASE, startWallet } from "../support/headless.js";

const { wallet: first } = await startWallet({ after });
const profile = JSON.parse(first.storage.local.get("profile"));
const file = await first.screen("backup", { password: PASSWORD });
const { sealed } = JSON.parse(file);

const MIB = 2 ** 20;
/** Where each field starts, as docs/storage.md gives it. */
const AT = { magic: 0, format: 5, memory: 6, passes: 10, lanes: 14, salt: 18, nonce: 34, ciphertext: 46 };

function edited(hex, edit) {
  const bytes = Buffer.from(hex, "hex");
  edit(bytes);
  return bytes.toString("hex");
}

const flipped = (hex, at, bits = 1) => edited(hex, (bytes) => (bytes[at < 0 ? bytes.length + at : at] ^= bits));
const costing = (hex, field, value) => edited(hex, (bytes) => bytes.writeUInt32BE(value, AT[field]));
const withOneCapital = (hex) => hex.replace(/[a-f](?=\d*$)/, (letter) => letter.toUpperCase());

/** These are refused on sight, with no password stretched. */
const unreadable = (hex) => [
  ...[0, 1, 2, 3, 4].map((at) => [`byte ${at} of the magic`, flipped(hex, at)]),
  ...[1, 3, 254].map((bits) => [`format ${1 ^ bits}`, flipped(hex, AT.format, bits)]),
  ...Object.entries({
    memory: [0, 8, 65_535, 262_145, 2 ** 22, 2 ** 31, 2 ** 32 - 1],
    passes: [0, 2, 9, 2 ** 31, 2 ** 32 - 1],
    lanes: [0, 5, 2 ** 24, 2 ** 32 - 1],
  }).flatMap(([field, values]) => values.map((value) => [`${field} of ${value}`, costing(hex, field, value)])),
  ...[0, 5, 17, 45].map((length) => [`only ${length} bytes`, hex.slice(0, 2 * length)]),
  ["an odd number of digits", hex.slice(0, -1)],
  ["a letter that is no digit", `${hex.slice(0, -1)}g`],
  ["a space at the end", `${hex} `],
  ["one capital letter", withOneCapital(hex)],
  ["all capitals", hex.toUpperCase()],
];

/** These take a password's stretching to tell. */
const unauthentic = (hex) => [
  ["a little more memory", costing(hex, "memory", 65_537)],
  ["one more pass", costing(hex, "passes", 4)],
  ["one more lane", costing(hex, "lanes", 2)],
  ["the salt", flipped(hex, AT.salt + 15)],
  ["the nonce", flipped(hex, AT.nonce)],
  ["the ciphertext", flipped(hex, hex.length >> 2, 0x80)],
  ["the tag", flipped(hex, -1)],
];

function walletWithVault(vault, session = new Map()) {
  return new HeadlessWallet({ local: new Map([["profile", JSON.stringify({ ...profile, vault })]]), session });
}

/** Gives the bytes of wasm memory that the refusal took. Memory never shrinks, so that is its peak. */
async function assertRefused(what, wallet, type, fields) {
  const before = structuredClone(wallet.storage);
  const isRefusal = (error) => !(error instanceof Error) && /\w/.test(error.message);
  await assert.rejects(wallet.screen(type, fields), isRefusal, `${what} was not refused`);
  assert.deepEqual(wallet.storage, before, `${what} changed what is stored`);
  return wallet.wasmMemory.buffer.byteLength;
}

const unlocking = (what, vault) => assertRefused(what, walletWithVault(vault), "unlock", { password: PASSWORD });
const restoring = (what, text, wallet = new HeadlessWallet()) =>
  assertRefused(what, wallet, "restoreBackup", { text, password: PASSWORD });

for (const [name, hex, refuse] of [
  ["a vault", profile.vault, unlocking],
  ["a backup", sealed, (what, hex) => restoring(what, file.replace(sealed, hex))],
]) {
  describe(name, () => {
    test("a header out of bounds, or bad hex, is refused before any memory is taken", async () => {
      for (const [what, altered] of unreadable(hex)) assert.ok((await refuse(what, altered)) < 16 * MIB, what);
    });

    test("a change to any other field is refused with the right password", async () => {
      for (const [what, altered] of unauthentic(hex)) assert.ok((await refuse(what, altered)) < 80 * MIB, what);
    });
  });
}

test("the most memory that a header may ask for is 256 MiB", async () => {
  const taken = await unlocking("the largest header", costing(profile.vault, "memory", 262_144));
  assert.ok(taken > 256 * MIB && taken < 272 * MIB, `${taken} bytes`);
});

test("an unlocked wallet uses no vault with any byte altered, cut off or added", async () => {
  const { vault } = profile;
  const positions = Array.from({ length: vault.length / 2 }, (_, at) => at);
  const add = { name: "New", phrase: PHRASE, passphrase: "another", derivation: "icarus" };
  const withKey = (altered) => walletWithVault(altered, new Map([["unlocked", first.storage.session.get("unlocked")]]));
  await withKey(vault).screen("addWallet", add);

  for (const altered of [
    ...positions.map((at) => flipped(vault, at, 1 << (at % 8))),
    ...positions.filter((at) => at % 16 === 0).map((at) => vault.slice(0, 2 * at)),
    vault.slice(0, -2),
    `${vault}00`,
  ]) {
    const wallet = withKey(altered);
    const before = new Map(wallet.storage.local);
    await assert.rejects(wallet.screen("addWallet", add), { message: /locked|damaged/ });
    assert.deepEqual(wallet.storage.local, before);
  }
});

describe("the JSON around a backup", () => {
  test("each byte of it that is changed or dropped is refused, unless it only lays the text out", async () => {
    const [start, wallet] = [file.indexOf(sealed), new HeadlessWallet()];
    for (let at = 0; at < file.length; at = at === start - 1 ? start + sealed.length : at + 1) {
      const changed = [1, 2, 0x20].map((bits) => String.fromCharCode(file.charCodeAt(at) ^ bits));
      for (const letter of /\s/.test(file[at]) ? changed : [...changed, ""]) {
        await restoring(`byte ${at} as "${letter}"`, file.slice(0, at) + letter + file.slice(at + 1), wallet);
      }
    }
  });

  for (const [what, text] of [
    ["an added field", JSON.stringify({ loupeBackup: 1, sealed, note: "added" })],
    ["a repeated field", `{"loupeBackup":1,"sealed":"00","sealed":"${sealed}"}`],
    ["a list in place of the object", JSON.stringify([1, sealed])],
    ["a second file after it", file + file],
    ["the format as text", JSON.stringify({ loupeBackup: "1", sealed })],
    ["a wallet's vault in place of its contents", JSON.stringify({ loupeBackup: 1, sealed: profile.vault })],
    ["endless nesting", `{"loupeBackup":1,"other":${"[".repeat(1_000_000)}`],
  ])
    test(`${what} is refused`, () => restoring(what, text));
});

test("an altered backup adds nothing to a wallet that exists", async () => {
  const wallet = new HeadlessWallet(structuredClone(first.storage));
  await restoring("the tag", file.replace(sealed, flipped(sealed, -16)), wallet);
});

test("a stored profile that is cut short, or from a later version, is reported and never written over", async () => {
  const text = JSON.stringify(profile);
  const network = { chain: "preview", service: "koios" };
  for (const [stored, message] of [
    ...[0, 1, text.length >> 1, text.length - 1].map((length) => [text.slice(0, length), /damaged/]),
    ["{}", /damaged/],
    [JSON.stringify({ ...profile, vault: undefined }), /damaged/],
    [JSON.stringify({ ...profile, format: 2 }), /format 2/],
  ]) {
    const wallet = new HeadlessWallet({ local: new Map([["profile", stored]]), session: new Map() });
    await assert.rejects(wallet.screen("status"), { message });
    await restoring("restoring over it", file, wallet);
    if (stored === "") {
      await assertRefused("setting up", wallet, "setUp", {
        phrase: PHRASE,
        passphrase: "",
        password: PASSWORD,
        network,
      });
    }
  }
});
