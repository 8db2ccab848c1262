// Random runs of a wallet's life. After each step the wallet and the ledger both agree with a simple model.
//
// LOUPE_RUNS    how many runs on each backend
// LOUPE_SEED    an integer, or "random"
// LOUPE_REPLAY  what a failure printed, to go straight to its shrunk run
import assert from "node:assert/strict";
import { randomInt } from "node:crypto";
import { test } from "node:test";
import fc from "fast-check";
import { SERVICES } from "../support/headless.js";
import { ACTIONS } from "./stateful/actions.js";
import { EVENTS, payRewards, receive } from "./stateful/events.js";
import { Model } from "./stateful/model.js";
import { assertLedgerAgrees, assertPageAgrees, assertScreensAgree, startSystem } from "./stateful/system.js";

const { LOUPE_RUNS = "4", LOUPE_SEED = "1", LOUPE_REPLAY = "" } = process.env;
const numRuns = Number(LOUPE_RUNS);
const seed = LOUPE_SEED === "random" ? randomInt(2 ** 31) : Number(LOUPE_SEED);
assert.ok(Number.isInteger(numRuns) && numRuns > 0, "LOUPE_RUNS must be a positive integer");
assert.ok(Number.isInteger(seed), 'LOUPE_SEED must be an integer or "random"');
const [replayService, path, replayPath] = LOUPE_REPLAY.split(" ");

const MOST_STEPS = 60;
const STEPS = { ...EVENTS, ...ACTIONS };

/** One action, or a few events in a row that the wallet sees only the end of. */
class Step {
  constructor(parts) {
    this.parts = parts;
  }

  check(model) {
    return this.parts.every(({ name, args }) => STEPS[name].when?.(model, args) ?? true);
  }

  async run(model, system) {
    for (const { name, args } of this.parts) {
      await STEPS[name].run(model, system, args);
      system.tally(name);
      assertLedgerAgrees(model, system);
    }
    await assertPageAgrees(model, system);
    await assertScreensAgree(model, system);
    if (model.sent[model.account].length > 1) system.tally("(several pending)");
  }

  toString() {
    return `\n  ${this.parts.map(({ name, args }) => `${name} ${fc.stringify({ ...args })}`).join(" + ")}`;
  }
}

const oneOf = (kinds) =>
  fc.oneof(
    ...Object.entries(kinds).map(([name, { weight, args = {} }]) => ({
      weight,
      arbitrary: fc.record(args).map((args) => ({ name, args })),
    })),
  );

const runs = fc.record({
  isHolding: fc.boolean(),
  isStaking: fc.boolean(),
  steps: fc.commands(
    [
      oneOf(ACTIONS).map((action) => new Step([action])),
      fc.array(oneOf(EVENTS), { minLength: 1, maxLength: 3 }).map((events) => new Step(events)),
    ],
    { maxCommands: MOST_STEPS, size: "max", replayPath },
  ),
});

/** Both accounts start with money, and the first may have rewards to withdraw. */
async function begin(system, { isHolding, isStaking }) {
  const model = new Model();
  for (const owner of [0, 0, 1]) receive(model, system, { owner, at: "main", ada: 400, gold: 0 });
  if (isStaking) {
    await ACTIONS.delegateVotes.run(model, system);
    payRewards(model, system);
    await assertPageAgrees(model, system);
  }
  model.settle();
  model.isHolding = isHolding;
  return { model, real: system };
}

function report(service, { counterexample: [run], counterexamplePath, errorInstance, numShrinks }) {
  const [steps, replay] = String(run.steps).split(/ ?\/\*replayPath="|"\*\//);
  const again = `LOUPE_SEED=${seed} LOUPE_REPLAY="${service} ${counterexamplePath} ${replay}"`;
  return [
    `Shrunk ${numShrinks} times, to isHolding=${run.isHolding}, isStaking=${run.isStaking} and:${steps}`,
    errorInstance.stack ?? JSON.stringify(errorInstance),
    `Replay: ${again} node --import tsx --test tests/faults/stateful.test.js`,
  ].join("\n\n");
}

for (const [index, service] of SERVICES.entries()) {
  if (replayService && replayService !== service) continue;

  test(`the wallet agrees with the model and the ledger after every step, on ${service}`, async (t) => {
    const counts = {};
    const tally = (name) => void (counts[name] = (counts[name] ?? 0) + 1);
    const property = fc.asyncProperty(runs, async (run) => {
      const endings = [];
      try {
        const system = await startSystem({ after: (ending) => endings.push(ending) }, service);
        await fc.asyncModelRun(() => begin({ ...system, tally }, run), run.steps);
      } finally {
        for (const ending of endings) await ending();
      }
    });
    // Each backend gets runs of its own, and none is biased towards being short.
    const options = { seed: seed + index, numRuns, unbiased: true };
    const result = await fc.check(property, path ? { ...options, path, endOnFailure: true } : options);
    if (result.failed) assert.fail(report(service, result));
    t.diagnostic(`seed ${seed}, ${result.numRuns} runs: ${JSON.stringify(counts)}`);
  });
}
