// Amounts and payees as people type and paste them.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { base, bech32Of, reward } from "../support/keys.js";
import { OTHER, sending, startFunded, stranger, to } from "./wallet.js";

const { wallet } = await startFunded({ after });
const quote = async (ada) => (await wallet.screen("quote", { intent: sending([to(OTHER, ada)]) })).recipients[0].ada;
const payee = (text) => wallet.screen("readPayee", { text });

test("an amount may have any country's separators", async () => {
  const forms = ["1,234.5", "1.234,5", "1 234,5", "1\u00a0234,5", "1\u202f234.50", "1'234.5", "\ufeff 1234.5\r\n"];
  const expected = await quote("1234.5");
  assert.match(expected, /^1,234\.50*$/);
  for (const text of forms) assert.equal(await quote(text), expected, text);
});

test("an amount as the screens print it is taken, and read back", async () => {
  const read = (text, decimals) => wallet.screen("readAmount", { text, decimals });
  assert.deepEqual(await Promise.all(["12.500", "1.125", "1,125", "5 ADA"].map(quote)), [
    "12.5",
    "1.125",
    "1,125",
    "5",
  ]);
  assert.deepEqual(await read("5,000", 0), { amount: "5,000", caution: null });
  assert.match((await read("1,125")).caution, /this is 1125/);
  await assert.rejects(read("5.000", 0), { message: /Do you mean 5000\?/ });
});

test("the builder's refusals are in plain words, and name their field", async () => {
  const second = (ada) => wallet.screen("quote", { intent: sending([to(OTHER, "2"), to(OTHER, ada)]) });
  await assert.rejects(second("0.5"), {
    field: "1.ada",
    message: /minimum .* is 0\.\d+ ADA/,
    detail: /500000 lovelace/,
  });
  await assert.rejects(second("6000"), {
    field: "1.ada",
    message: /at least 1,00\d\.\d+ ADA more/,
    detail: /lovelace/,
  });
});

test("a doubtful amount gets a message, never a guess", async () => {
  const refusals = [
    [/6 decimals/, ["1.2345678"]],
    [/only digits/, ["-5", "1e3", "12,34.5", "1.2.3", "1,234.567,8", "5 USD", "１２", "1\n234", ".", "=1+1", "1\0"]],
    [/above zero/, ["0", "0,000"]],
    [/too large/, ["9".repeat(30)]],
    [/Enter an amount/, ["", " "]],
  ];
  for (const [message, texts] of refusals)
    for (const text of texts) await assert.rejects(quote(text), { message, field: "0.ada" }, text);
});

test("an address may be spaced, in capitals or in a link", async () => {
  const forms = [OTHER.replace(/.{8}/g, "$& "), OTHER.toUpperCase(), `\ufeff${OTHER}\r\n`, `web+cardano:${OTHER}`];
  for (const text of forms) assert.deepEqual(await payee(text), { address: OTHER, ada: null });
  assert.equal(await quote((await payee(`web+cardano:${OTHER}?amount=1.234`)).ada), await quote("1,2340"));
});

test("a Byron address is read", async () => {
  const key = CSL.Bip32PrivateKey.from_bip39_entropy(Buffer.alloc(16, 2), Buffer.alloc(0)).to_public();
  const address = CSL.ByronAddress.icarus_from_key(key, 1).to_base58();
  assert.equal((await payee(address)).address, address);
});

test("what cannot be paid is refused by name", async () => {
  await assert.rejects(payee(bech32Of(base(stranger.external(), stranger.stake(), 1))), { message: /mainnet address/ });
  await assert.rejects(payee(bech32Of(reward(stranger.stake()))), { message: /stake address/ });
  for (const text of [
    "web+cardano://stake?OAK",
    `web+cardano://stake?${"0a".repeat(28)}`,
    "web+cardano://drep/drep1abc",
  ])
    await assert.rejects(payee(text), { message: /link for delegating, not for paying/ });
  for (const text of [OTHER.slice(0, -1), stranger.address(), "web+cardanö:", "é".repeat(20)])
    await assert.rejects(payee(text), { message: /not a Cardano address/ });
});
