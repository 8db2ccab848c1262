// Whatever happens to the chain, the servers and the background, following gives what a fresh reading gives.
//
// LOUPE_RUNS  how many runs on each backend
// LOUPE_SEED  the first run's seed, an integer
import assert from "node:assert/strict";
import { test } from "node:test";
import { SERVICES } from "../support/headless.js";
import { own, reward } from "../support/keys.js";
import { readUtxo, readValue } from "../support/transactions.js";
import { World } from "./following/world.js";

const { LOUPE_RUNS = "6", LOUPE_SEED = "1" } = process.env;
const STEPS = 50;
/** More than any server lags by, and than the wallet waits before it checks a doubt. */
const SETTLING_BLOCKS = 45;
const WEIGHTS = { payment: 6, spendingElsewhere: 5, failedScript: 1, emptyBlocks: 3, rollback: 3, rewards: 1, lag: 2 };
const EVENTS = Object.entries({ ...WEIGHTS, stop: 2, lostCache: 1 }).flatMap(([name, weight]) =>
  Array(weight).fill(name),
);
const TROUBLES = ["nothing", "nothing", "nothing", "errors", "a stop", "a full disk", "a block"];
const READS = ["getUtxos", "getBalanceDetails", "getUsedAddresses", "getUnusedAddresses", "getRewardAddresses"];

/** A listing, or a poll of more keys than Koios takes at once, is put together from several servers' replies. */
function mayMixServers(requests) {
  const count = (pattern) => requests.filter(({ url }) => pattern.test(url)).length;
  return count(/utxos/) > 0 || count(/credential_txs\?order/) > 1;
}

async function answersOf(site) {
  const answers = {};
  for (const method of READS) answers[method] = await site.call(method);
  const { entries } = await site.wallet.screen("activity", { page: 0 });
  return { ...answers, activity: entries.map(({ id, status, leaves, arrives }) => ({ id, status, leaves, arrives })) };
}

async function assertEqualsFreshReading(world) {
  if (world.isLagging || world.hasLagged) {
    world.setLag([0]);
    await world.site.call("getUtxos");
    world.mint(SETTLING_BLOCKS);
    world.hasLagged = world.isMixed = false;
  }
  world.log.push("compare");
  const followed = await answersOf(world.site);
  assert.equal(World.stateOf(followed.getUtxos.map(readUtxo)), World.stateOf(world.coins()));
  assert.equal(
    readValue(followed.getBalanceDetails.rewards).lovelace,
    world.devnet.account(reward(own.stake())).rewards,
  );
  assert.deepEqual(followed, await answersOf(world.freshSite()));
}

async function run(world, tally) {
  for (let step = 1; step <= STEPS; step++) {
    for (let count = 1 + world.random.below(3); count > 0; count--) world.happen(world.pick(EVENTS));
    world.hasLagged ||= world.isLagging;
    const [trouble, before] = [world.pick(TROUBLES), world.wallet.requests.length];
    const coins = await world.troubledRead(trouble);
    world.isMixed ||= world.isLagging && mayMixServers(world.wallet.requests.slice(before));
    tally(coins ? "answered" : "failed");
    const state = coins && World.stateOf(coins);
    if (coins && !world.hasLagged && trouble !== "a block") assert.equal(state, World.stateOf(world.coins()));
    // A server that lags may give an old answer, but never one that was not true at some block.
    else if (coins && !world.isMixed) assert.ok(world.pastStates.has(state), `never held together: ${state}`);
    if (step % 10 === 0) await assertEqualsFreshReading(world);
  }
}

for (const service of SERVICES)
  test(`the followed state equals a fresh reading, on ${service}`, async (t) => {
    const counts = {};
    const tally = (name) => void (counts[name] = (counts[name] ?? 0) + 1);
    for (let seed = Number(LOUPE_SEED); seed < Number(LOUPE_SEED) + Number(LOUPE_RUNS); seed++) {
      await t.test(`seed ${seed}`, async (t) => {
        const world = await World.start(t, service, seed);
        await run(world, tally).catch((error) => {
          const story = world.log.slice(-16).join("\n  ");
          assert.fail(`${error.message ?? JSON.stringify(error)}\nafter:\n  ${story}`);
        });
      });
    }
    t.diagnostic(JSON.stringify(counts));
  });
