// What a script is shown, and the transactions that it cannot be shown.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fromHex, hashHex, tagged } from "../../devnet/ledger/cbor.ts";
import { loupe } from "../package/built.js";
import { ADA, fund, hexOf, numbered, raw } from "../support/transactions.js";
import { budgetsOf, HOME, mintOne, setUp, STRANGER } from "./chain.js";
import { builtin, constant, ERROR, UNIT, when } from "./flat.js";
import { INPUT, judge, minting, OUTPUT, policyOf, verdictOf } from "./judging.js";
import { COSTS_BY_HASH, field, validator, wantsNumber } from "./plutus.js";
import { budgetsOn } from "./scalus.js";

const OTHER_INPUT = [Buffer.alloc(32, 2), 0];
const WITH_INLINE_DATUM = numbered({ 0: OUTPUT[0], 1: OUTPUT[1], 2: [1, raw("d8184101")] });
const BYRON = [fromHex("82d818582183581c" + "11".repeat(28) + "a0001a00000000"), OUTPUT[1]];

const demand = (condition) => when(condition, UNIT, ERROR);
const referringTo = (output) => ({
  fields: { 18: [OTHER_INPUT] },
  utxos: [
    [INPUT, OUTPUT],
    [OTHER_INPUT, output],
  ],
});
/** Passes where that field of the transaction's summary is this data. */
const seeing = (version, position, cbor) =>
  validator(version, false, (_, context) =>
    demand(builtin("equalsData")(field(field(context, 0), position), constant("data", cbor))),
  );

test("Plutus V1 runs beside reference inputs and outputs that hold scripts, as in Scalus", async (t) => {
  const { devnet, wallet, send } = await setUp(t);
  const holding = { script: { type: "plutusV3", cbor: COSTS_BY_HASH.cbor } };
  const builder = mintOne(wallet.newTx(), wantsNumber(1, 1), 1)
    .readFrom(fund(devnet, STRANGER, 20n * ADA, holding).reference)
    .spend(fund(devnet, HOME, 20n * ADA, holding).reference)
    .deployScript(COSTS_BY_HASH);
  const tx = await builder.complete();
  assert.deepEqual(budgetsOf(tx), budgetsOn(devnet, tx));
  assert.equal((await wallet.reviewTx(tx)).scripts[0].outcome, "passed");
  await send(builder);
});

test("Plutus V1 sees the id of the whole transaction, reference inputs included", async () => {
  const wantsId = validator(1, false, (redeemer, context) =>
    demand(builtin("equalsData")(field(field(field(context, 0), 9), 0), redeemer)),
  );
  const setting = referringTo(OUTPUT);
  const naming = ({ id }) => judge(wantsId, { ...setting, redeemer: hexOf(fromHex(id)) });
  assert.equal(verdictOf(await naming(minting(wantsId, setting))), "passed");
  assert.equal(verdictOf(await naming(minting(wantsId))), "failed");
});

// From the ledger's source, since the devnet orders withdrawals in another way.
test("V1 and V2 see the withdrawals of keys first, and V3 those of scripts", async () => {
  const [key, locked] = [0, 1].map((alternative) => ({ alternative, fields: ["11".repeat(28)] }));
  const fields = { 5: new Map(["e0", "f0"].map((header) => [fromHex(header + "11".repeat(28)), 0])) };
  const wrapped = (...parts) => ({ alternative: 0, fields: parts });
  const views = [
    [1, 5, [key, locked].map((account) => wrapped(wrapped(account), 0))],
    [2, 6, new Map([key, locked].map((account) => [wrapped(account), 0]))],
    [3, 6, new Map([locked, key].map((account) => [account, 0]))],
  ];
  for (const [version, position, view] of views)
    assert.equal(verdictOf(await judge(seeing(version, position, loupe.encodeData(view)), { fields })), "passed");
});

test("a proposal's payees and committee members are seen sorted, scripts first", async () => {
  const hash = "11".repeat(28);
  const [key, locked] = [0, 1].map((alternative) => ({ alternative, fields: [hash] }));
  const [accounts, members] = [
    ["e0", "f0"].map((header) => fromHex(header + hash)),
    [0, 1].map((kind) => [kind, fromHex(hash)]),
  ];
  const eachWithOne = (keys) => new Map(keys.map((each) => [each, 1]));
  const proposed = [
    [2, eachWithOne(accounts), null],
    [4, null, members, eachWithOne(members), raw("d81e820102")],
  ].map((action) => [0, accounts[0], action, ["", Buffer.alloc(32)]]);
  const [nothing, half] = [
    { alternative: 1, fields: [] },
    { alternative: 0, fields: [1, 2] },
  ];
  const seen = [
    { alternative: 2, fields: [eachWithOne([locked, key]), nothing] },
    { alternative: 4, fields: [nothing, [locked, key], eachWithOne([locked, key]), half] },
  ].map((action) => ({ alternative: 0, fields: [0, key, action] }));
  assert.equal(verdictOf(await judge(seeing(3, 13, loupe.encodeData(seen)), { fields: { 20: proposed } })), "passed");
});

test("an output's native script is shown by the hash of its own bytes", async () => {
  const allOfNone = "82019fff";
  const output = numbered({ 0: OUTPUT[0], 1: OUTPUT[1], 3: tagged(24, fromHex(`8200${allOfNone}`)) });
  const wanted = constant(
    "data",
    loupe.encodeData({ alternative: 0, fields: [hashHex(fromHex(`00${allOfNone}`), 28)] }),
  );
  const setting = {
    fields: { 1: [output], 18: [OTHER_INPUT] },
    utxos: [INPUT, OTHER_INPUT].map((input) => [input, output]),
  };
  for (const version of [2, 3])
    for (const list of [0, 1, 2]) {
      const policy = validator(version, false, (_, context) => {
        const first = builtin("headList", 1)(builtin("unListData")(field(field(context, 0), list)));
        return demand(builtin("equalsData")(field(list < 2 ? field(first, 1) : first, 3), wanted));
      });
      assert.equal(verdictOf(await judge(policy, setting)), "passed");
    }
});

test("a datum that is given twice is seen once", async () => {
  const view = loupe.encodeData(new Map([[loupe.dataHash(7), 7]]));
  for (const version of [2, 3])
    assert.equal(verdictOf(await judge(seeing(version, 10, view), { witnesses: { 4: [7, 7] } })), "passed");
});

test("a transaction that a node would turn away before its scripts is not run", async () => {
  const twice = [0, 1].map((data) => [1, 0, data, [0, 0]]);
  const refused = [
    [1, referringTo(WITH_INLINE_DATUM), /V1 beside an inline datum/],
    [1, { utxos: [[INPUT, WITH_INLINE_DATUM]] }, /V1 beside an inline datum/],
    [1, { fields: { 1: [WITH_INLINE_DATUM] } }, /V1 beside an inline datum/],
    [2, { fields: { 22: 1 } }, /V1 and V2 beside/],
    [2, { fields: { 4: [[9, [0, Buffer.alloc(28)], [2]]] } }, /V1 and V2 beside/],
    [3, { fields: { 1: [BYRON] } }, /Byron address/],
    [3, { fields: { 18: [INPUT] } }, /both spent and referred to/],
    [3, { witnesses: { 5: twice } }, /two redeemers/],
    [3, { utxos: [] }, /cannot be found/],
  ];
  for (const [version, setting, reason] of refused)
    assert.match((await judge(policyOf(UNIT, version), setting)).notRun.reason, reason);
  assert.equal(verdictOf(await judge(policyOf(UNIT, 2), referringTo(WITH_INLINE_DATUM))), "passed");
  assert.equal(verdictOf(await judge(policyOf(UNIT, 2), { fields: { 18: [INPUT] } })), "passed");
});

test("a panic in the library is not a failure, and its words are not shown", async () => {
  const noTokens = [OUTPUT[0], [OUTPUT[1], new Map([[Buffer.alloc(28), new Map()]])]];
  assert.deepEqual(await judge(policyOf(UNIT), { utxos: [[INPUT, noTokens]] }), {
    notRun: { reason: "the evaluator met something that it cannot handle" },
  });
});
