// Where the evaluator's library and a node differ on a builtin or a term. Each runs in the built wasm, 32 bits wide.
import assert from "node:assert/strict";
import { test } from "node:test";
import { loupe } from "../package/built.js";
import {
  builtin,
  bytes,
  call,
  caseOf,
  constant,
  constr,
  delay,
  discard,
  ERROR,
  force,
  integer,
  lambda,
  UNIT,
  when,
} from "./flat.js";
import { judge, policyOf, verdictOf } from "./judging.js";
import { selfApplied } from "./plutus.js";

const WIDE = [2n ** 31n, 2n ** 32n, 2n ** 32n + 1n, 2n ** 63n - 1n];
const TOO_WIDE = [2n ** 63n, 2n ** 64n, 2n ** 128n, -(2n ** 63n) - 1n, -(2n ** 128n)];
const [TRUE, TWO_BYTES] = [constant("bool", true), bytes("0102")];
const NUMBERS = constant(["list", "integer"], [1, 2]);

const demand = (condition) => when(condition, UNIT, ERROR);
const isBytes = (term, hex) => demand(builtin("equalsByteString")(term, bytes(hex)));
const isInteger = (term, value) => demand(builtin("equalsInteger")(term, integer(value)));
const zeros = (length) => bytes("00".repeat(length));

async function gives(verdict, term, { version = 3, ...options } = {}) {
  const outcome = await judge(policyOf(discard(term), version), options);
  assert.equal(verdictOf(outcome), verdict, JSON.stringify(outcome.failed ?? outcome.notRun));
  return outcome[verdict];
}

for (const [version, protocol] of [
  [3, 10],
  [3, 11],
  [2, 11],
]) {
  const setting = { version, protocol };

  test(`a slice takes any 64-bit start and count, in V${version} at protocol ${protocol}`, async () => {
    const slice = (start, count) => builtin("sliceByteString")(integer(start), integer(count), TWO_BYTES);
    for (const wide of WIDE) {
      await gives("passed", isBytes(slice(1, wide), "02"), setting);
      await gives("passed", isBytes(slice(wide, 2), ""), setting);
      await gives("passed", isBytes(slice(-wide - 1n, 1), "01"), setting);
      await gives("passed", isBytes(slice(0, -wide - 1n), ""), setting);
    }
    for (const wide of TOO_WIDE)
      for (const term of [slice(0, wide), slice(wide, 0)]) await gives("failed", term, setting);
  });

  test(`a wide index or size fails, and does not wrap, in V${version} at protocol ${protocol}`, async () => {
    const uses = [
      (number) => builtin("indexByteString")(TWO_BYTES, integer(number)),
      (number) => builtin("readBit")(TWO_BYTES, integer(number)),
      (number) => builtin("writeBits")(TWO_BYTES, constant(["list", "integer"], [number]), TRUE),
      (number) => builtin("replicateByte")(integer(number), integer(0)),
      (number) => builtin("replicateByte")(integer(1), integer(number)),
      (number) => builtin("integerToByteString")(TRUE, integer(number), integer(1)),
    ];
    if (protocol === 11)
      uses.push(
        (number) => builtin("indexArray", 1)(builtin("listToArray", 1)(NUMBERS), integer(number)),
        (number) => caseOf(integer(number), [UNIT, UNIT]),
      );
    for (const use of uses) {
      await gives("passed", use(1), setting);
      for (const wide of [...WIDE, ...TOO_WIDE]) await gives("failed", use(wide), setting);
    }
    await gives("failed", builtin("writeBits")(TWO_BYTES, integer(0), TRUE), setting);
  });

  test(`a shift or rotation is limited to 64 bits only at protocol 11, in V${version} at ${protocol}`, async () => {
    const moved = (name, count) => builtin(name)(TWO_BYTES, integer(count));
    for (const count of [2n ** 32n + 8n, -(2n ** 32n) - 8n, 2n ** 64n + 8n]) {
      const verdict = count > 2n ** 63n && protocol === 11 ? "failed" : "passed";
      await gives(verdict, isBytes(moved("shiftByteString", count), "0000"), setting);
      await gives(verdict, isBytes(moved("rotateByteString", count), "0201"), setting);
    }
  });

  test(`a constructor's tag has 64 bits, in V${version} at protocol ${protocol}`, async () => {
    const made = (tag) => builtin("constrData")(integer(tag), constant(["list", "data"], []));
    await gives("passed", caseOf(constr(1, []), [ERROR, UNIT]), setting);
    for (const tag of [...WIDE, 2n ** 64n - 1n]) {
      await gives("failed", caseOf(constr(tag, []), [UNIT, UNIT]), setting);
      await gives("passed", isInteger(builtin("fstPair", 2)(builtin("unConstrData")(made(tag))), tag), setting);
    }
    await gives("passed", isBytes(builtin("serialiseData")(made(2n ** 32n)), "d866821b000000010000000080"), setting);
    // A node took these before protocol 11, and the library has no way to hold them.
    for (const tag of [-1n, 2n ** 64n]) await gives(protocol === 11 ? "failed" : "notRun", made(tag), setting);
  });
}

test("a wide count drops a whole list, and is paid for in full", async () => {
  const drop = (count) => demand(builtin("nullList", 1)(builtin("dropList", 1)(integer(count), NUMBERS)));
  const limit = [2n ** 62n, 2n ** 62n];
  const [few, many] = [await gives("passed", drop(2), { limit }), await gives("passed", drop(2n ** 32n), { limit })];
  assert.equal(many.steps - few.steps, 1957n * (2n ** 32n - 2n));
});

test("at protocol 11, builtins refuse integers and byte strings over their limits", async () => {
  const [most, point] = [2n ** 262_143n, builtin("bls12_381_G1_hashToGroup")(TWO_BYTES, TWO_BYTES)];
  const limits = [
    (over) => builtin("addInteger")(integer(most - 1n + over), integer(1)),
    (over) => builtin("lessThanInteger")(integer(1), integer(-most - over)),
    (over) => builtin("bls12_381_G1_scalarMul")(integer(2n ** 4095n - 1n + over), point),
    (over) => builtin("sha2_256")(zeros(65_536 + Number(over))),
    (over) => builtin("appendByteString")(TWO_BYTES, zeros(65_536 + Number(over))),
    (over) => builtin("writeBits")(zeros(4096 + Number(over)), NUMBERS, TRUE),
  ];
  for (const use of limits) {
    await gives("passed", use(0n));
    await gives("failed", use(1n));
    await gives("failed", use(1n), { version: 1 });
    await gives("passed", use(1n), { protocol: 10 });
  }
  await gives("passed", builtin("equalsInteger")(integer(most), integer(1)));
  await gives("passed", builtin("lengthOfByteString")(zeros(65_537)));
});

test("at protocol 11, a script with too many fields or too long a type is not run", async () => {
  const nested = (depth) =>
    constant(
      Array.from({ length: depth }).reduce((type) => ["list", type], "unit"),
      [],
    );
  const wide = (count) => constr(0, Array(count).fill(UNIT));
  for (const [within, over] of [
    [wide(1024), wide(1025)],
    [nested(15), nested(16)],
  ]) {
    await gives("passed", within);
    assert.match((await gives("notRun", over)).reason, /^a network refuses a script with/);
    await gives("passed", over, { protocol: 10 });
  }
});

for (const version of [1, 2])
  test(`at protocol 11, V${version} has values, arrays and a case on constants, and still wraps a byte`, async () => {
    const coins = builtin("insertCoin")(bytes(""), bytes(""), integer(5), constant("value", []));
    const uses = [
      isInteger(builtin("lookupCoin")(bytes(""), bytes(""), coins), 5),
      isInteger(builtin("lengthOfArray", 1)(builtin("listToArray", 1)(NUMBERS)), 2),
      caseOf(TRUE, [ERROR, UNIT]),
      isBytes(builtin("consByteString")(integer(257), bytes("02")), "0102"),
    ];
    await gives("passed", constr(0, uses), { version });
    await gives("failed", uses.at(-1), { version: 3 });
  });

test("what a protocol version does not have yet is not run", async () => {
  const [protocol, unreached] = [10, delay(builtin("unionValue")())];
  assert.match((await gives("notRun", unreached, { protocol })).reason, /uses unionValue/);
  assert.match((await gives("notRun", UNIT, { protocol, version: 2 })).reason, /version of Plutus/);
  await gives("failed", caseOf(TRUE, [UNIT, UNIT]), { protocol });
});

test("what the evaluator lacks is not run: a price, or an array inside another constant", async () => {
  const costModels = [null, null, Array(297).fill(1)];
  await gives("passed", UNIT, { costModels });
  assert.match((await gives("notRun", builtin("dropList", 1)(integer(1), NUMBERS), { costModels })).reason, /no price/);
  assert.match((await gives("notRun", constant(["list", ["array", "integer"]], []))).reason, /array inside/);
});

test("an array is no list, and a builtin hands it back whole", async () => {
  const array = constant(["array", "integer"], [1, 2]);
  for (const term of [builtin("headList", 1)(array), builtin("lengthOfArray", 1)(NUMBERS), caseOf(array, [UNIT, UNIT])])
    await gives("failed", term);
  await gives(
    "passed",
    isInteger(builtin("indexArray", 1)(builtin("ifThenElse", 1)(TRUE, array, UNIT), integer(1)), 2),
  );
});

test("a key of small order has signed nothing", async () => {
  const identity = `01${"00".repeat(31)}`;
  const isValid = builtin("verifyEd25519Signature")(bytes(identity), TWO_BYTES, bytes(identity + "00".repeat(32)));
  await gives("passed", when(isValid, ERROR, UNIT));
});

test("no depth of terms or of values overflows the stack", async () => {
  const deepTerm = (before, scope) => UNIT(before + "01010001".repeat(30_000), scope);
  await gives("passed", deepTerm);
  const nesting = call(
    selfApplied((self) => lambda((inner) => call(self, self, constr(0, [delay(inner)])))),
    UNIT,
  );
  await gives("outOfBudget", nesting, { costModels: [null, null, Array(350).fill(1)], limit: [500_000, 500_000] });
  await gives("failed", force(UNIT));
});

test("parameters are not applied to a script that writing it again would change", async () => {
  await loupe.applyParameters(policyOf(constr(2n ** 32n - 1n, [])), [1]);
  for (const term of [constr(2n ** 32n, []), constant(["array", "integer"], [])])
    await assert.rejects(loupe.applyParameters(policyOf(term), [1]), /cannot be written again/);
});
