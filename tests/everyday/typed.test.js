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

test("a doubtful amount gets a message, never a guess", async () => {
  const refusals = [
    [/two ways/, ["1,234", "1.234"]],
    [/6 decimals/, ["1.2345678"]],
    [/only digits/, ["-5", "1e3", "12,34.5", "1.2.3", "1,234.567,8", "5 ADA", "１２", "1\n234", ".", "=1+1", "1\0"]],
    [/above zero/, ["0", "0,000"]],
    [/too large/, ["9".repeat(30)]],
    [/Enter an amount/, ["", " "]],
  ];
  for (const [message, texts] of refusals)
    for (const text of texts) await assert.rejects(quote(text), { message }, text);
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
  for (const text of [OTHER.slice(0, -1), stranger.address(), "web+cardanö:", "é".repeat(20)])
    await assert.rejects(payee(text), { message: /not a Cardano address/ });
});
