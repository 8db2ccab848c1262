// Other projects' transactions, from the chain and from ledger tests.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { ListFetcher, walletWith } from "../package/built.js";
import { dataPath, skipWithoutData as skip } from "../support/data.js";
import { raw } from "../support/transactions.js";

const REMOVED_FROM_LEDGER = ["byron-era-format", "cert-5", "cert-6", "duplicate-input"];
const read = (file) => readFileSync(dataPath("transactions", file), "utf8").trim();

test("every Conway-compatible transaction gets a review", { skip }, async () => {
  const corpus = JSON.parse(read("index.json")).filter(
    ({ features }) => !features.some((feature) => REMOVED_FROM_LEDGER.includes(feature)),
  );
  assert.ok(corpus.length > 190);
  const wallet = await walletWith({ fetcher: new ListFetcher() });
  for (const { file, txid } of corpus) {
    const cbor = read(file);
    const review = await wallet.reviewTx(cbor).catch((error) => assert.fail(`${file}: ${error.message}`));
    const body = raw(cbor).at(0);
    assert.deepEqual([review.id, review.fee], [txid, body.field(2).int], file);
    assert.ok(!review.warnings.some(({ code }) => code === "unknown-field"), file);
    const isUnresolved = review.warnings.some(({ code }) => code === "unresolved-input");
    assert.equal(isUnresolved, body.field(0).list.length > 0, file);
  }
});

test("the metadata of transactions from the chain matches its hash", { skip }, async () => {
  const wallet = await walletWith({ fetcher: new ListFetcher() });
  const checks = new Set();
  for (const { file, origin, features } of JSON.parse(read("index.json")))
    if (origin === "on-chain" && !features.some((feature) => REMOVED_FROM_LEDGER.includes(feature)))
      checks.add((await wallet.reviewTx(read(file))).integrity.metadata);
  assert.deepEqual([...checks].sort(), ["matches", "none"]);
});
