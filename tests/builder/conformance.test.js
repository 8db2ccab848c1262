// The Plutus conformance cases, each run as a minting policy in the built wasm. docs/scripts.md gives the figures.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { dataPath, skipWithoutData } from "../support/data.js";
import { checkOf, withPoints } from "./expected-result.js";
import { call, constant, discard, force, integer, UNIT } from "./flat.js";
import { judge, policyOf, verdictOf } from "./judging.js";
import { parseProgram, termOf } from "./uplc-text.js";

const MOST = 2n ** 63n - 1n;
/** What the cases give for a program that is one constant. */
const ONE_CONSTANT = { memory: 200n, steps: 16_100n };

const under = (folder, names) => names.split(" ").map((name) => `builtin/parser/${folder}/${name}`);
/** Left out: their fault is in the text form alone, which no script on a chain has, and which Loupe does not read. */
const LEFT_OUT = [
  ...under("array", "illTypedArray-01 illTypedArray-02"),
  ...under("bls12-381", "G1/bad-syntax-01 G1/bad-syntax-02 G2/bad-syntax-01 G2/bad-syntax-02"),
  ...under("bool", "Maybe boolean false-lc true-lc"),
  ...under("bytestring", "bytestring-04"),
  ...under("data", "dataMisByteString dataMisConstr dataMisInteger dataMisList dataMisMap"),
  ...under("integer", "integer-09 integer10"),
  ...under("list", "illTypedList-01 illTypedList-02 simpleList unitList"),
  ...under("pair", "illTypedNestedPair illTypedPair-01 illTypedPair-02"),
  ...under("string", "string-06 string-08"),
  ...under("unit", "unit-fail-1 unit-fail-2"),
  ...under("value", "ill-formed"),
  "term/parser/constr/negative-tag",
];

/** In V1 and V2, `consByteString` wraps what is no byte, and division has other prices. */
const DIFFERS_BEFORE_V3 = { result: /\/consByteString-0[12]$/, budget: /(divide|quotient|remainder|mod)Integer/ };

/** A script sees a function only by using it. Each of these is tried on the result, and on the one expected. */
const USES = [
  (target) => call(target, integer(3)),
  (target) => call(target, integer(3), integer(4)),
  (target) => call(target, constant("bool", true), integer(3), integer(4)),
  (target) => call(force(target), constant("bool", true), integer(3), integer(4)),
  (target) => call(force(target), integer(3), integer(4)),
  (target) => force(call(target, integer(3))),
];

function readCases() {
  const text = readFileSync(dataPath("plutus-conformance.json"), "utf8").replace(/"(cpu|mem)":\s*(\d+)/g, '"$1":"$2"');
  return JSON.parse(text);
}

function readCostModels() {
  const { cost_models_raw } = JSON.parse(readFileSync(dataPath("params/mainnet-epoch-645.blockfrost.json"), "utf8"));
  return [1, 2, 3].map((version) => cost_models_raw[`PlutusV${version}`]);
}

const minus = (one, other) => ({ memory: one.memory - other.memory, steps: one.steps - other.steps });

for (const version of [3, 2, 1])
  test(`the conformance cases, as Plutus V${version}`, { skip: skipWithoutData }, async (t) => {
    const options = { costModels: readCostModels(), limit: [MOST, MOST] };
    const run = (term, core) => judge(policyOf(discard(term), version, core), options);
    const { passed: frame } = await run(UNIT);

    /** What the policy spends round the program: on its arguments, and on making the points that it cannot hold. */
    async function overheadOf(points) {
      let overhead = minus(frame, ONE_CONSTANT);
      for (const point of points) overhead = minus(overhead, minus(frame, (await run(point)).passed));
      return overhead;
    }

    async function behaviourOf(term, core) {
      const { passed: alone } = await run(term, core);
      const outcomes = await Promise.all(USES.map((use) => run(use(term), core)));
      return outcomes.map((outcome) => (outcome.passed ? minus(outcome.passed, alone) : outcome));
    }

    async function check({ name, program, expected, budget }) {
      const { core, syntax } = parseProgram(program);
      const points = [];
      const term = termOf(syntax, withPoints(points));
      const outcome = await run(term, core);
      if (version < 3 && DIFFERS_BEFORE_V3.result.test(name)) return assert.equal(verdictOf(outcome), "passed");
      if (expected === "evaluation failure") return assert.match(verdictOf(outcome), /^(failed|outOfBudget)$/);
      if (expected === "parse/decode error") {
        // A bad point is refused when it is made, and a free variable when the script starts.
        const isRead = points.length > 0 || name === "term/var";
        return assert.equal(
          outcome.notRun?.reason ?? verdictOf(outcome),
          isRead ? "failed" : "the script's code cannot be read",
        );
      }

      assert.ok(outcome.passed, JSON.stringify(outcome.failed ?? outcome.notRun));
      if (version === 3 || !DIFFERS_BEFORE_V3.budget.test(program)) {
        const { memory, steps } = await overheadOf(points);
        const total = steps + BigInt(budget.cpu);
        assert.deepEqual(outcome.passed, { memory: memory + BigInt(budget.mem), steps: total < MOST ? total : MOST });
      }
      const result = parseProgram(expected).syntax;
      assert.equal(verdictOf(await run(checkOf(result, term), core)), "passed", "its result differs");
      if (result[0] !== "con") assert.deepEqual(await behaviourOf(term, core), await behaviourOf(termOf(result), core));
    }

    const cases = readCases();
    const leftOut = cases.filter(({ name }) => LEFT_OUT.includes(name));
    assert.deepEqual(
      leftOut.map(({ expected }) => expected),
      LEFT_OUT.map(() => "parse/decode error"),
    );
    const faults = [];
    for (const each of cases.filter((one) => !leftOut.includes(one)))
      await check(each).catch(({ message }) => faults.push(`${each.name}: ${message}`));
    assert.equal(faults.length, 0, faults.join("\n"));
    t.diagnostic(`${cases.length - leftOut.length} of ${cases.length} cases were run`);
  });

test("the check of a result tells it from any other", async () => {
  const results = [
    ...["integer 1", "integer 2", "bytestring #01", 'string "a"', "unit ()", "bool True", "bool False", "data (I 1)"],
    ...["(list integer) []", "(list bool) []", "(list integer) [1]", "(list integer) [1, 2]", "(array integer) [1]"],
    ...["(array integer) [2]", "(pair integer bool) (1, True)", "value []", "value [(#, [(#, 1)])]"],
  ].map((text) => `(con ${text})`);
  results.push("(lam x (lam y x))", "(lam x (lam y y))", "(constr 2 (con integer 1))", "(constr 3 (con integer 1))");
  const all = results.map((text) => parseProgram(`(program 1.1.0 ${text})`).syntax);
  for (const [row, wanted] of all.entries())
    for (const [column, given] of all.entries()) {
      const outcome = await judge(policyOf(discard(checkOf(wanted, termOf(given)))));
      assert.equal(verdictOf(outcome), row === column ? "passed" : "failed", `${results[row]}, ${results[column]}`);
    }
});
