// Plutus data means the same however it is written. Scalus judges each transaction, and gives the budget to match.
import assert from "node:assert/strict";
import { test } from "node:test";
import { loupe } from "../package/built.js";
import { ADA, fund, hexOf } from "../support/transactions.js";
import { addressOf, budgetsOf, mintOne, refuses, setUp } from "./chain.js";
import { builtin, bytes, constant, ERROR, UNIT, when } from "./flat.js";
import { budgetsOn } from "./scalus.js";
import { field, validator } from "./plutus.js";

const [sameData, serialise, sameBytes] = [builtin("equalsData"), builtin("serialiseData"), builtin("equalsByteString")];
const [head, tail] = [builtin("headList", 1), builtin("tailList", 1)];
const demand = (condition, then = UNIT) => when(condition, then, ERROR);

/** Its redeemer is a list of two. */
const comparing = (compare) =>
  validator(3, false, (redeemer) => {
    const items = builtin("unListData")(redeemer);
    return demand(compare(head(items), head(tail(items))));
  });
const EQUAL = comparing(sameData);
const EQUAL_ONCE_REMADE = comparing((one, other) => sameData(builtin("iData")(builtin("unIData")(one)), other));
const SERIALISES_TO = comparing((data, wanted) => sameBytes(serialise(data), builtin("unBData")(wanted)));

/** As it is written, and as `serialiseData` writes it. */
const FORMS = [
  ["c24105", "05"],
  ["c34104", "24"],
  ["c240", "00"],
  ["c340", "20"],
  ["1b0000000000000005", "05"],
  ["c348ffffffffffffffff", "3bffffffffffffffff"],
  ["c24a00010000000000000000", "c249010000000000000000"],
  ["c34a00010000000000000000", "c349010000000000000000"],
  ["c25f41014102ff", "190102"],
  ["d866820180", "d87a80"],
  ["d866820781c24105", "d905009f05ff"],
  ["d8668218809fff", "d86682188080"],
  ["bfc3410481d866820080ff", "a1249fd87980ff"],
  ["5f41014102ff", "420102"],
];
const UNEQUAL = [
  ["3bffffffffffffffff", "c349010000000000000000"],
  ["24", "c34105"],
  ["00", "c340"],
  ["d87980", "d866821b000000010000000080"],
];

const pair = (one, other) => ({ cbor: `82${one}${other}` });

async function passes({ devnet, send }, builder) {
  assert.deepEqual(budgetsOf(await builder.complete()), budgetsOn(devnet, await builder.complete()));
  await send(builder);
}

test("a redeemer is compared and serialised by its value", async (t) => {
  const chain = await setUp(t);
  for (const [written, shortest] of FORMS) {
    const builder = mintOne(chain.wallet.newTx(), EQUAL, pair(written, shortest));
    await passes(chain, mintOne(builder, SERIALISES_TO, pair(written, hexOf(Buffer.from(shortest, "hex")))));
  }
  for (const [written, shortest] of FORMS.slice(0, 9))
    await passes(chain, mintOne(chain.wallet.newTx(), EQUAL_ONCE_REMADE, pair(shortest, written)));
});

test("values that differ are not equal, in the builder, the review and the ledger", async (t) => {
  const { devnet, wallet } = await setUp(t);
  const trusting = { evaluateTx: async () => [{ tag: "MINT", index: 0, budget: { mem: 1e6, steps: 5e8 } }] };
  for (const values of UNEQUAL) {
    const builder = mintOne(wallet.newTx(), EQUAL, pair(...values));
    await refuses(builder, /failed: it refused the transaction/);
    const tx = await builder.evaluateWith(trusting).complete();
    assert.equal((await wallet.reviewTx(tx)).scripts[0].outcome, "failed");
    const signed = await wallet.signTxReturnFullTx(tx);
    assert.throws(() => devnet.submit(signed), /script/i);
  }
});

test("so are a script's constants, its datum, and the data in its context", async (t) => {
  const chain = await setUp(t);
  const [written, shortest] = [
    "d8668201 83 c34104 c24a00010000000000000000 a0",
    "d87a9f 24 c249010000000000000000 a0ff",
  ].map((hex) => hex.replaceAll(" ", ""));
  const isIt = (data, then) => demand(sameBytes(serialise(data), bytes(shortest)), then);
  const firstOutput = (context) => head(builtin("unListData")(field(field(context, 0), 2)));
  const script = validator(3, true, (_, context) => {
    const [datum, paidDatum] = [field(field(field(context, 2), 1), 0), field(field(firstOutput(context), 2), 0)];
    return isIt(
      constant("data", written),
      isIt(head(constant(["list", "data"], [written])), isIt(datum, isIt(paidDatum))),
    );
  });
  const datum = { cbor: written };
  for (const held of [{ inlineDatum: written }, { datumHash: loupe.dataHash(datum) }]) {
    const { reference } = fund(chain.devnet, addressOf(script), 9n * ADA, held);
    const builder = chain.wallet.newTx().spend(reference, { script, redeemer: 0, ...(held.datumHash && { datum }) });
    await passes(chain, builder.payTo(addressOf(script), {}, { datum }));
  }
});

test("data that the library would misread is not run", async (t) => {
  const { wallet } = await setUp(t);
  const open = "9fd8669f0180ff05ff";
  const holding = validator(3, false, () => demand(sameData(constant("data", open), constant("data", "82d87a8005"))));
  await refuses(mintOne(wallet.newTx(), holding, 0), /could not be run: some of the script's data/, -2);
  const paying = mintOne(wallet.newTx(), EQUAL, [1, 1]).payTo(addressOf(EQUAL), {}, { datum: { cbor: open } });
  await refuses(paying, /could not be run: some of the script's data/, -2);
});
