// What is malformed or over a limit gets InvalidRequest naming the cause, and the wallet carries on.
import assert from "node:assert/strict";
import { after, describe, test } from "node:test";
import { fromHex, tagged, toHex } from "../../devnet/ledger/cbor.ts";
import { startWallet } from "../support/headless.js";
import { bech32Of, own, reward, seededRandom } from "../support/keys.js";
import {
  ADA,
  assertHolds,
  assertSignedBy,
  fund,
  hexOf,
  numbered,
  raw,
  spend,
  transaction,
} from "../support/transactions.js";

const { devnet, wallet, site } = await startWallet({ after });
const coin = fund(devnet);
const good = spend(coin);
const body = toHex(raw(good.cbor).at(0).raw);

const assertInvalid = (info, method, ...args) => assert.rejects(site.approve(method, ...args), { code: -1, info });
const assertSigns = async (tx) => assertSignedBy(await site.approve("signTx", tx.cbor), tx, [own.external()]);
const withFields = (fields) => spend(coin, { fields }).cbor;
const withValue = (value) => withFields({ 1: [[fromHex(own.address()), raw(value)]] });
const nested = (depth, opening = "81") => `84${body}a0f5${opening.repeat(depth)}00`;

function ofSize(size) {
  const padded = (length) => spend(coin, { auxiliary: numbered({ 1: Buffer.alloc(length) }) });
  return padded(size - (padded(1000).cbor.length / 2 - 1000));
}

describe("malformed transactions", () => {
  const [policy, account] = [`581c${"11".repeat(28)}`, `581d${reward(own.stake())}`];
  for (const [what, cbor, cause] of [
    ["no bytes", "", /cut short/],
    ["a letter that is no hex digit", `8g${good.cbor.slice(2)}`, /hex/],
    ["an odd number of digits", good.cbor.slice(1), /odd/],
    ["a 0x prefix", `0x${good.cbor}`, /hex/],
    ["a number in place of text", 84, /string/],
    ["a cut", good.cbor.slice(0, -20), /cut short/],
    ["trailing bytes", `${good.cbor}00`, /trailing/],
    ["a body alone", body, /array of a body/],
    ["a draft with an array for its witness set", `84${body}80f5f6`, /witness set.*map/],
    ["a validity flag that is a number", `84${body}a001f6`, /validity flag/],
    ["a length far past the end", "849bffffffffffffffff", /cut short/],
    ["an unknown body field", withFields({ 23: [] }), /unknown field 23/],
    ["an unknown witness field", `84${body}a10880f5f6`, /unknown field 8/],
    ["no fee", transaction(numbered({ 0: [coin.input], 1: [] })).cbor, /fee.*missing/],
    ["a negative fee", withFields({ 2: -1 }), /fee/],
    ["a repeated body key", `84a4${body.slice(2)}0200a0f5f6`, /key 2 is repeated/],
    ["a repeated body key spelled another way", `84a4${body.slice(2)}180200a0f5f6`, /key 2 is repeated/],
    ["a repeated witness key", `84${body}a200800080f5f6`, /witness set.*repeated/],
    ["a repeated policy", withValue(`8201a2${policy}a14001${policy}a1416101`), /value.*repeated/],
    ["a repeated asset name", withValue(`8201a1${policy}a24161015f4161ff02`), /value.*repeated/],
    ["a repeated withdrawal", withFields({ 5: raw(`a2${account}01${account}02`) }), /withdrawals.*repeated/],
    ["a repeated input", spend([coin, coin]).cbor, /repeated/],
    ["an asset name of 33 bytes", withValue(`8201a1${policy}a15821${"00".repeat(33)}01`), /32 bytes/],
    ["a short key hash", withFields({ 14: [Buffer.alloc(27)] }), /required signers.*28 bytes/],
    ["a set under another tag", withFields({ 0: tagged(259, [coin.input]) }), /inputs/],
    ["an unknown certificate", withFields({ 4: [[19, own.stake().credential]] }), /certificates/],
    ["an unknown native script", `84${body}a10181820900f5f6`, /native script/],
  ])
    test(what, async () => {
      const requestsBefore = wallet.requests.length;
      await assertInvalid(cause, "signTx", cbor, true);
      await assertInvalid(cause, "submitTx", cbor);
      assert.equal(wallet.requests.length, requestsBefore);
      await assertSigns(good);
    });

  test("a transaction with random bytes changed is signed or refused, and traps nothing", async () => {
    const random = seededRandom("mutations");
    const fields = { 4: [[9, own.stake().credential, [2]]], 5: raw(`a1${account}00`), 9: raw(`a1${policy}a14020`) };
    const { cbor } = spend(coin, { fields, witnesses: { 1: [[3, 1, [[4, 5]]]], 5: [[0, 0, 0, [1, 1]]] } });
    const seen = new Set();
    for (let round = 0; round < 150; round++) {
      const bytes = fromHex(cbor);
      for (let count = 1 + random.below(3); count > 0; count--) bytes[random.below(bytes.length)] = random.below(256);
      seen.add(
        await site.approve("signTx", toHex(bytes), true).then(
          () => "signed",
          (error) => error.code ?? error,
        ),
      );
    }
    seen.delete(3);
    assert.deepEqual(seen, new Set(["signed", -1]));
    await assertHolds(site, [coin]);
  });
});

describe("limits", () => {
  test("a transaction of 64 kB is signed, and one byte more is refused", async () => {
    await assertInvalid(/limit is 65536 bytes/, "signTx", ofSize(65_537).cbor);
    await assertInvalid(/limit is 65536 bytes/, "submitTx", ofSize(65_537).cbor);
    await assertSigns(ofSize(65_536));
  });

  test("a payload over 1 MB is refused", () =>
    assertInvalid(/limit is 1048576 bytes/, "signData", own.address(), "00".repeat(2 ** 20 + 1)));

  test("a chain of 200 transactions is signed, and 201 are refused", async () => {
    const chain = [good];
    while (chain.length < 201) chain.push(spend(chain.at(-1).change));
    const list = chain.map(({ cbor }) => cbor);
    await assertInvalid(/limit is 200/, "signTxs", list);
    await assertInvalid(/limit is 200/, "submitTxs", list);
    const sets = await site.approve("signTxs", list.slice(0, 200));
    assert.equal(sets.length, 200);
    sets.forEach((set, index) => assertSignedBy(set, chain[index], [own.external()]));
  });

  test("deep nesting is refused by its limit, and overflows no stack", async () => {
    await assertInvalid(/limit of 1024 levels/, "signTx", nested(1024));
    await assertInvalid(/limit of 1024 levels/, "signTx", nested(60_000, "9f"));
    await assertInvalid(/limit of 1024 levels/, "signTx", `84${body}a10181${"820181".repeat(20_000)}820400f5f6`);
    await assertInvalid(/limit of 1024 levels/, "getUtxos", `${"81".repeat(100_000)}00`);
    await assertInvalid(/limit/, "getUtxos", JSON.parse(`${"[".repeat(2000)}${"]".repeat(2000)}`));
    await assertSigns({ ...good, cbor: nested(1023) });
    await assertSigns({ ...good, cbor: nested(60_000, "c1") });
  });

  test("a ninth waiting prompt is refused, and holds up neither another site nor a later call", async () => {
    const other = await wallet.connect("https://other.example");
    let opened = wallet.nextPrompt();
    const sign = (from) => from.call("signData", own.address(), "00").then(assert.fail, (error) => error.code);
    const waiting = Array.from({ length: 8 }, () => sign(site));
    await opened;
    await assert.rejects(site.call("signData", own.address(), "00"), { code: -1, info: /limit of 8 waiting prompts/ });
    waiting.push(sign(other));
    for (let left = waiting.length; left > 0; left--) {
      const prompt = await opened;
      assert.equal(wallet.windows.size, 1);
      opened = wallet.nextPrompt();
      prompt.close();
    }
    assert.deepEqual(await Promise.all(waiting), Array(9).fill(3));
    await assertSigns(good);
  });
});

test("bad arguments are named", async () => {
  const mistyped = bech32Of(own.address()).replace(/.$/, (last) => (last === "q" ? "p" : "q"));
  for (const [cause, ...call] of [
    [/partialSign/, "signTx", good.cbor, "true"],
    [/array/, "signTxs", good.cbor],
    [/payload.*odd/, "signData", own.address(), "abc"],
    [/payload.*hex/, "signData", own.address(), "hello!"],
    [/address/, "signData", mistyped, "00"],
    [/address/, "signData", own.address().slice(0, -2), "00"],
    [/address/, "signData", "", "00"],
    [/amount/, "getUtxos", "zz"],
    [/amount/, "getUtxos", hexOf(-ADA)],
    [/page/, "getUtxos", null, { page: -1, limit: 1 }],
    [/page/, "getUsedAddresses", { page: 0.5, limit: 1 }],
    [/limit/, "getUtxos", null, { page: 0, limit: 0 }],
    [/limit/, "paginateUtxos", 0],
    [/collateral/, "getCollateral", -1],
    [/collateral/, "getCollateral", { amount: "5 ADA" }],
    [/no arguments/, "cip95.getPubDRepKey", 1],
    [/no such method/, "getPrivateKey"],
  ])
    await assertInvalid(cause, ...call);
  await assertHolds(site, [coin]);
});
