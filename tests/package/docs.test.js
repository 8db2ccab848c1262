// Runs the examples of every page under docs/, in a project that has installed the tarball.
//
// An example is a `js` block that imports or requires "loupe-wallet". Each runs alone, against a new devnet, and must
// print what the `text` block straight after it holds, if there is one. It is given:
// - MNEMONIC, whose main address holds outputs of 1,000 and 10 ADA, and one of 2 ADA with 100 of the token UNIT;
// - BLOCKFROST_URL, KOIOS_URL, and RECIPIENT, a stranger's address;
// - UNSIGNED_TX, which pays 5 ADA from the first output to a stranger; and the files payment.skey and stake.skey.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/paths.ts";
import { bech32Of, own } from "../support/keys.js";
import { ADA, fund, spend } from "../support/transactions.js";
import { devnetFor, loupe, loupeMesh, PHRASE, UNIT } from "./built.js";
import { projectFromTarball } from "./project.js";

const BLOCK = /^```js\n(?<code>[^]*?)^```\n(?:\n```text\n(?<output>[^]*?)^```$)?/gm;

const pageText = (page) => readFileSync(join(root, "docs", page), "utf8").replaceAll("\r\n", "\n");

function examplesIn(page) {
  const text = pageText(page);
  return [...text.matchAll(BLOCK)]
    .map(({ groups, index }) => ({ ...groups, place: `docs/${page}:${text.slice(0, index).split("\n").length}` }))
    .filter(({ code }) => /(from |require\()"loupe-wallet/.test(code));
}

const pages = readdirSync(join(root, "docs"), { recursive: true }).filter((file) => file.endsWith(".md"));
const project = await projectFromTarball();
for (const [file, kind, byte] of [
  ["payment.skey", "Payment", "11"],
  ["stake.skey", "Stake", "22"],
])
  project.write(file, JSON.stringify({ type: `${kind}SigningKeyShelley_ed25519`, cborHex: `5820${byte.repeat(32)}` }));

for (const { code, output, place } of pages.flatMap(examplesIn)) {
  test(`the example at ${place}`, async (t) => {
    const devnet = await devnetFor(t);
    const coin = fund(devnet, own.address(), 1000n * ADA);
    devnet.fund(own.address(), [{ lovelace: 10n * ADA }, { lovelace: 2n * ADA, [UNIT]: 100n }]);
    const variables = {
      MNEMONIC: PHRASE,
      UNIT,
      BLOCKFROST_URL: devnet.blockfrostUrl,
      KOIOS_URL: devnet.koiosUrl,
      RECIPIENT: bech32Of(`60${"5a".repeat(28)}`),
      UNSIGNED_TX: spend(coin, { pay: 5n * ADA }).cbor,
    };
    const file = code.includes("require(") ? "example.cjs" : "example.mjs";
    project.write(file, code);
    const printed = await project.run(process.execPath, [file], { variables });
    if (output !== undefined) assert.equal(printed, output);
  });
}

test("the docs name every export, and the reference has examples", () => {
  const text = pages.map(pageText).join("\n");
  assert.deepEqual(
    Object.keys({ ...loupe, ...loupeMesh }).filter((name) => !text.includes(`\`${name}`)),
    [],
  );
  assert.ok(examplesIn("package.md").length > 0);
});
