// CIP-116 JSON, against its schema and an outside reading of the same bytes.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, test } from "node:test";
import { bech32 } from "@scure/base";
import Ajv from "ajv/dist/2020.js";
import { fromHex, toHex } from "../../devnet/ledger/cbor.ts";
import { dataPath, skipWithoutData } from "../support/data.js";
import { bech32Of, own, pointer } from "../support/keys.js";
import { hexOf, raw } from "../support/transactions.js";
import { assertFails, loupe } from "./built.js";

const MAX_UINT64 = 2n ** 64n - 1n;
const POLICY = "ab".repeat(28);

test("a value's quantities are exact", () => {
  const value = [MAX_UINT64, new Map([[fromHex(POLICY), new Map([[fromHex(""), 2n ** 53n + 1n]])]])];
  assert.deepEqual(loupe.valueToJson(hexOf(value)), {
    coin: String(MAX_UINT64),
    assets: { [POLICY]: { "": "9007199254740993" } },
  });
  assert.deepEqual(loupe.valueToJson("00"), { coin: "0" });
});

test("Plutus data keeps large integers, order and repeated keys", () => {
  const integer = (value) => ({ tag: "integer", value: String(value) });
  for (const [cbor, expected] of [
    ["1bffffffffffffffff", integer(MAX_UINT64)],
    ["3bffffffffffffffff", integer(-(2n ** 64n))],
    [`c2581901${"00".repeat(23)}01`, integer(2n ** 192n + 1n)],
    ["c349010000000000000000", integer(-(2n ** 64n) - 1n)],
    ["5f41014102ff", { tag: "bytes", value: "0102" }],
    ["d9050080", { tag: "constr", alternative: "7", data: [] }],
    ["d866821bffffffffffffffff8101", { tag: "constr", alternative: String(MAX_UINT64), data: [integer(1)] }],
    [
      "a3020001000201",
      {
        tag: "map",
        contents: [
          [2, 0],
          [1, 0],
          [2, 1],
        ].map(([key, value]) => ({ key: integer(key), value: integer(value) })),
      },
    ],
  ])
    assert.deepEqual(loupe.plutusDataToJson(cbor), expected);
});

test("a pointer address and an over-long one are bech32 of their bytes", () => {
  for (const address of [own.address(), pointer(own.external(), [1, 2, 3]), `${own.address()}c0ffee`]) {
    const { input, output } = loupe.utxoToJson(
      hexOf([
        [fromHex("cd".repeat(32)), 3],
        [fromHex(address), 5],
      ]),
    );
    assert.deepEqual(input, { transaction_id: "cd".repeat(32), index: 3 });
    assert.deepEqual(output, {
      address: bech32.encode("addr_test", bech32.toWords(fromHex(address)), false),
      amount: { coin: "5" },
    });
  }
});

describe("real transactions", { skip: skipWithoutData }, () => {
  if (skipWithoutData) return;
  const read = (...path) => readFileSync(dataPath(...path), "utf8").trim();
  const corpus = JSON.parse(read("transactions/index.json")).map((entry) => ({
    ...entry,
    cbor: read("transactions", entry.file),
  }));
  const REMOVED_FROM_LEDGER = ["byron-era-format", "cert-5", "cert-6", "duplicate-input"];
  const isConway = ({ features }) => !features.some((feature) => REMOVED_FROM_LEDGER.includes(feature));

  const within = (least, most) => (text) => /^-?\d+$/.test(text) && BigInt(text) >= least && BigInt(text) <= most;
  const formats = {
    hex: /^([0-9a-f]{2})*$/,
    uint16: within(0n, 65535n),
    uint64: within(0n, MAX_UINT64),
    posint64: within(1n, MAX_UINT64),
    int128: within(-(2n ** 127n), 2n ** 127n - 1n),
    string64: (text) => Buffer.byteLength(text) <= 64,
    string128: (text) => Buffer.byteLength(text) <= 128,
    bech32: (text) => Boolean(bech32.decodeUnsafe(text, false)),
    base58: /^[1-9A-HJ-NP-Za-km-z]+$/,
    ipv6: (text) => URL.canParse(`http://[${text}]`),
  };
  const ajv = new Ajv({ strict: false, formats }).addSchema(JSON.parse(read("specs/cip116-conway.json")));

  /** The schema has no form for a pointer address, or for one that is longer than its kind. */
  function withoutOddAddresses(key, value) {
    if (key !== "address" || !String(value).startsWith("addr")) return value;
    const bytes = bech32.fromWords(bech32.decode(value, false).words);
    const kind = bytes[0] >> 4;
    return kind === 4 || kind === 5 || bytes.length > (kind < 4 ? 57 : 29) ? bech32Of(own.address()) : value;
  }

  function assertValid(definition, json, file) {
    const validate = ajv.getSchema(`cardano-conway.json#/definitions/${definition}`);
    let text = JSON.stringify(json, withoutOddAddresses);
    // The ledger's sample makes up a pool's metadata hash of two bytes, where the schema and a node need 32.
    if (file === "cardano-ledger/conway.hex") text = text.replace('"hash":"7b7d"', `"hash":"${"00".repeat(32)}"`);
    assert.ok(validate(JSON.parse(text)), `${file}: ${ajv.errorsText(validate.errors, { separator: "\n" })}`);
  }

  /** Every integer in some CBOR that a JavaScript number could not hold. */
  function largeIntegers(item) {
    if (item.major <= 1) return Number.isSafeInteger(Number(item.int)) ? [] : [item.int];
    return (item.children ?? []).flatMap(largeIntegers);
  }

  test("each that Conway could hold is valid, with its id, fee and large integers exact", (t) => {
    let large = 0;
    for (const { file, cbor, txid } of corpus.filter(isConway)) {
      const json = loupe.txToJson(cbor);
      assertValid("Transaction", json, file);
      assert.equal(loupe.txId(cbor), txid, file);
      assert.equal(json.body.fee, String(raw(cbor).at(0).field(2).int), file);
      const text = JSON.stringify(json);
      for (const integer of largeIntegers(raw(cbor))) {
        assert.ok(text.includes(`"${integer}"`), `${file} lacks ${integer}`);
        large++;
      }
    }
    assert.ok(large > 0);
    t.diagnostic(`${corpus.filter(isConway).length} transactions, ${large} large integers`);
  });

  test("their outputs, values and datums are valid alone, and the same as in the transaction", () => {
    for (const { file, cbor } of corpus.filter(isConway)) {
      const [{ body, witness_set: witnesses }, tx] = [loupe.txToJson(cbor), raw(cbor)];
      assert.equal(body.outputs.length, tx.at(0).field(1).list.length, file);
      tx.at(0)
        .field(1)
        .list.forEach((output, index) => {
          const utxo = loupe.utxoToJson(hexOf([[Buffer.alloc(32), index], output]));
          assertValid("TransactionUnspentOutput", utxo, file);
          assert.deepEqual(utxo.output, body.outputs[index], file);
          const value = loupe.valueToJson(toHex((output.major === 5 ? output.field(1) : output.at(1)).raw));
          assertValid("Value", value, file);
          assert.deepEqual(value, utxo.output.amount, file);
        });
      const datums = (tx.at(1).field(4)?.list ?? []).map((datum) => loupe.plutusDataToJson(toHex(datum.raw)));
      for (const datum of datums) assertValid("PlutusData", datum, file);
      assert.deepEqual(datums, witnesses.plutus_data ?? [], file);
    }
  });

  test("the rest are refused", async () => {
    for (const { cbor } of corpus.filter((entry) => !isConway(entry)))
      await assertFails(() => loupe.txToJson(cbor), -1);
  });
});
