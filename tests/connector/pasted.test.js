// Phrases, URLs and keys as people paste them.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { HeadlessWallet, networkOf, startWallet } from "../support/headless.js";
import { deriveAccount } from "../support/keys.js";
import { assertHolds, fund } from "../support/transactions.js";

const KEY = "preprodAbC123dEf456";
const { devnet, wallet, site } = await startWallet({ after }, { projectId: KEY });
const [[entropy, phrase]] = Object.entries(JSON.parse(readFileSync(new URL("phrases.json", import.meta.url))));
const words = phrase.split(" ");
const numbered = words.map((word, index) => `${index + 1}. ${word}`);
const check = (text) => wallet.screen("checkPhrase", { phrase: text });

const FORMS = {
  capitals: phrase.toUpperCase(),
  "a byte-order mark and CRLF": `\ufeff${words.join("\r\n")}\r\n\r\n`,
  "numbered lines": numbered.join("\n"),
  "numbers with no space": words.map((word, index) => `${index + 1})${word}`).join(" "),
  "commas and quotes": JSON.stringify(words),
  "hard spaces and tabs": `\t${words.join("\u00a0 ")} `,
  "the first four letters": words.map((word) => word.slice(0, 4)).join(" "),
  "full-width letters": phrase.replace(/[a-z]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) + 0xfee0)),
  "an end-of-file mark": `${phrase}\r\n\x1a`,
};
for (const [form, text] of Object.entries(FORMS))
  test(`a phrase with ${form} is accepted`, async () => assert.equal(await check(text), null));

test("a phrase in two numbered columns, with all of those marks, restores the same wallet", async () => {
  const rows = numbered
    .slice(0, 6)
    .map((left, row) => `${left.slice(0, 7)},\u00a0\t${numbered[row + 6].toUpperCase()}`);
  const restored = new HeadlessWallet();
  await restored.setUp(networkOf(devnet), { phrase: `\ufeff${rows.join("\r\n")}\r\n` });
  assert.equal(await (await restored.connect()).call("getChangeAddress"), deriveAccount(fromHex(entropy)).address());
});

for (const [fault, typed, cause] of [
  ["nothing", [], /count.* 0/],
  ["a word left out", words.slice(1), /count.* 11/],
  ["a word of another language added", [...words, "слово"], /count.* 13/],
  ["a misspelt word", words.with(6, "qwerty"), /Word 7 is unknown/],
  ["a word that only starts rightly", words.with(0, `${words[0]}zz`), /Word 1 is unknown/],
  ["two words swapped", words.with(0, words[1]).with(1, words[0]), /checksum/],
])
  test(`${fault} is told apart, with no word repeated and nothing stored`, async () => {
    const [empty, text] = [new HeadlessWallet(), typed.join(" ")];
    for (const attempt of [() => check(text), () => empty.setUp(networkOf(devnet), { phrase: text })]) {
      const { message } = await attempt().then(assert.fail, (error) => error);
      assert.match(message, cause);
      assert.deepEqual(
        message.split(/[^\p{L}]+/u).filter((word) => typed.includes(word)),
        [],
      );
    }
    assert.equal(empty.storage.local.size, 0);
  });

const choose = (url, token) =>
  wallet.screen("setNetwork", { network: { chain: "custom", service: "blockfrost", url, token } });

test("a URL and a key are taken with spaces, line ends and invisible marks around them", async () => {
  const coins = [fund(devnet)];
  for (const [before, behind] of [
    [" ", "\n"],
    ["\ufeff", "\r\n\r\n"],
    ["\u00a0\t", "\u200b"],
  ]) {
    const { networks } = (await choose(`${before}${devnet.blockfrostUrl}/${behind}`, before + KEY + behind)).wallet;
    assert.equal(networks[0].url, devnet.blockfrostUrl);
    await assertHolds(site, coins);
  }
});

test("a URL or a key that cannot work is refused with the reason, and the backend stays as it was", async () => {
  const [url, before] = [devnet.blockfrostUrl, await wallet.screen("status")];
  for (const [cause, ...pasted] of [
    [/must start with/, "", KEY],
    [/must start with/, url.replace("http://", ""), KEY],
    [/must start with/, `"${url}"`, KEY],
    [/query/, `${url}?project_id=${KEY}`],
    [/No Blockfrost server answers/, devnet.url, KEY],
    [/space/, url, `project_id: ${KEY}`],
    [/refused the key/, url, KEY.slice(1)],
    [/refused the key/, url],
  ]) {
    const { message } = await choose(...pasted).then(assert.fail, (error) => error);
    assert.match(message, cause);
    assert.ok(!message.includes(KEY.slice(1)));
  }
  assert.deepEqual(await wallet.screen("status"), before);
});
