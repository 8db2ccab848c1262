// Writes well-formed inputs for each fuzz target, into a folder of its name under the one given.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { PHRASE } from "../support/headless.js";
import { bech32Of, own, reward } from "../support/keys.js";
import { raw, spend } from "../support/transactions.js";
import { BACKENDS, enrich, figuresOf, startOn } from "./backend/setting.js";

const [home, data] = [process.argv[2], process.env.LOUPE_TEST_DATA];

function seed(target, input) {
  mkdirSync(join(home, target), { recursive: true });
  writeFileSync(join(home, target, createHash("sha1").update(input).digest("hex")), input);
}

/** The transaction, and each piece of it down to an output's value. */
function seedTransaction(hex) {
  seed("transaction", fromHex(hex));
  const seedPieces = (item, depth) => {
    seed("cbor", item.raw);
    if (depth > 0) for (const piece of item.children ?? []) seedPieces(piece, depth - 1);
  };
  seedPieces(raw(hex), 4);
}

function publishedFiles(folder, ending) {
  if (data === undefined) return [];
  const names = readdirSync(join(data, folder), { recursive: true }).filter((name) => name.endsWith(ending));
  return names.map((name) => readFileSync(join(data, folder, name), "utf8").trim());
}

publishedFiles("transactions", ".hex").forEach(seedTransaction);
for (const text of publishedFiles("params", ".json")) seed("replies", text);

for (const backend of BACKENDS) {
  const closers = [];
  const setting = await startOn({ after: (close) => closers.push(close) }, backend);
  const { wallet, site, server, coin } = setting;
  enrich(setting);
  const { cbor } = spend(coin);
  seedTransaction(cbor);
  seed("text", `signTxs [[{"cbor":"${cbor}","partialSign":true}]]`);
  for (const utxo of (await figuresOf(setting)).utxos) seed("cbor", fromHex(utxo));
  await site.approve("signTx", cbor);
  await site.call("submitTx", cbor).catch(() => "Its refusal is the seed.");
  if (backend !== "hydra") await wallet.screen("activity", { page: 0 });
  for (const { reply } of server.requests) if (reply !== undefined) seed("replies", reply);
  for (const close of closers) await close();
}

for (const text of [
  PHRASE,
  own.address(),
  bech32Of(own.address()),
  bech32Of(reward(own.stake())),
  `web+cardano:${bech32Of(own.address())}?amount=1.5`,
  "$handle",
  "1,234.567",
  "m/1852'/1815'/0'/0/0",
  `${"ab".repeat(32)}#1`,
  `${"ab".repeat(28)}000de140ab`,
  `{"type":"PaymentSigningKeyShelley_ed25519","cborHex":"5820${"ab".repeat(32)}"}`,
  `4c4f55504501000100000000000300000001${"ab".repeat(60)}`,
  "https://koios.example:443/api/v1",
  `ipfs://Qm${"a".repeat(44)}/picture.png`,
  "data:image/png;base64,AAAA",
  'getUtxos ["1a000f4240",{"page":0,"limit":5}]',
  'getCollateral [{"amount":"5000000"}]',
  `signData ["${own.address()}","00"]`,
])
  seed("text", text);
