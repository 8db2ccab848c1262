// Writes well-formed inputs for each fuzz target, into a folder of its name under the one given.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encode, fromHex } from "../../devnet/ledger/cbor.ts";
import * as plutus from "../builder/plutus.js";
import { placementOf, realOrders } from "../review/orders-real.js";
import { PHRASE } from "../support/headless.js";
import { bech32Of, own, reward } from "../support/keys.js";
import { minswapV1, minswapV2, orderOutput } from "../support/orders.js";
import { ADA, raw, spend } from "../support/transactions.js";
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

// An order's output, and the metadata that may hold its datum.
const token = `${"ab".repeat(28)}00`;
for (const order of [minswapV1({ unit: token, least: 7n }), minswapV2({ token, amount: 5n * ADA, least: 7n })])
  seed("orders", encode([orderOutput(order, 9n * ADA), null]));
for (const real of data === undefined ? [] : realOrders())
  for (const { output, metadata } of [real, { ...real, datumIn: "inline" }].map((each) => placementOf(each)))
    seed("orders", encode([output, metadata]));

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

// The builder's steps, as fuzz/src/builder/ reads them. An amount counts quarters of an ADA.
const [atKey, atPlutusV3] = [
  [0, 0, 1],
  [128, 255, 4],
];
const tokens = (policy, count) => [1, policy, 32, 248, 9, count - 1];
const output = (ada, { address = atKey, assets = [0], attachments = 0 } = {}) => [
  address,
  ada * 4,
  assets,
  attachments,
];
const holds = (copies, ...rest) => ["u", copies, output(...rest)];
const pays = (...rest) => ["p", output(...rest)];
for (const steps of [
  [holds(3, 10), pays(12)],
  [holds(1, 10), pays(9.5)],
  [holds(250, 1), holds(250, 1.25), pays(55), "D", 251, 29, 0, 0, 0],
  [[0, 1, 4].map((policy) => holds(1, 30, { assets: tokens(policy, 110) })), "e", atKey],
  [holds(2, 5, { assets: tokens(0, 3) }), holds(1, 50), pays(0, { assets: tokens(0, 2) }), "b", tokens(0, 1)],
  [holds(3, 2, { assets: [1, 0, 1, 231, 0, 0] }), holds(1, 20), pays(0, { assets: [1, 0, 1, 230, 1, 0] })],
  [holds(1, 20, { attachments: 1 }), holds(1, 50, { attachments: 224 }), holds(1, 3), pays(30)],
  [holds(6, 1), "m", tokens(4, 1), "x", 40],
  [holds(1, 9, { address: atPlutusV3, attachments: 2 }), holds(2, 5, { assets: tokens(0, 1) }), "i", 0, "d", "c", 1],
  [holds(1, 50, { attachments: 224 }), holds(2, 20), "r", 0, "m", tokens(3, 2), "H", atKey],
  [holds(2, 20), "w", 0, 2, 8, "k", 7, 0, 2, 3, "k", 9, 0, 3, 8, "v", 1, 0, "s", 5, "t", 9, "<", 1, ">", 2],
  [holds(2, 20), pays(0), "f", 4, "F", 1, "S", 2],
  [holds(2, 20), pays(2), "P", 0, 0, "P", 1, 0, "P", 4, 0],
])
  seed("builder", Buffer.from(steps.flat(Infinity).map((part) => part.charCodeAt?.(0) ?? part)));

// The evaluator's, each after the letter that fuzz/src/evaluator.rs knows it by.
const seedEvaluator = (letter, bytes) => seed("evaluator", Buffer.concat([Buffer.from(letter), bytes]));
const scripts = [...Object.values(plutus), ...[1, 2, 3].map((version) => plutus.wantsNumber(version, 42))];
for (const { type, cbor } of scripts.filter((script) => script.cbor)) {
  seedEvaluator(type.at(-1), fromHex(raw(cbor).hex));
  seedEvaluator("a", encode([raw(cbor), [42, [new Map([[1, fromHex("ab")]])]]]));
  seed("evaluator", JSON.stringify({ apply: { script: cbor, parameters: "8101" } }));
}
for (const file of data === undefined ? [] : readdirSync(join(data, "resolved/aiken"))) {
  const utxos = JSON.parse(readFileSync(join(data, "resolved/aiken", file), "utf8"));
  const name = readdirSync(join(data, "transactions/aiken")).find((each) => each.startsWith(file.replace("json", "")));
  const tx = readFileSync(join(data, "transactions/aiken", name), "utf8").trim();
  seedEvaluator("t", encode([raw(tx), ...utxos.map((utxo) => [raw(utxo.input), raw(utxo.output)])]));
}
