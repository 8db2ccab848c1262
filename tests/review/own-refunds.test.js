// What the wallet builds to pay or reclaim a deposit must not pass for a theft of it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ADA, carryOut, startFunded } from "../everyday/wallet.js";
import { own, reward } from "../support/keys.js";

test("our own deposits, withdrawals and refunds are not said to go to a stranger", async (t) => {
  const { devnet, wallet } = await startFunded(t);
  async function raisesNone(intent) {
    const id = await wallet.screen("prepare", { intent });
    const [{ warnings }] = (await wallet.screen("review", { id })).transactions;
    const others = warnings.filter(({ code }) => code !== "delegation-change");
    assert.deepEqual(others, [], intent.kind);
    await carryOut(wallet, intent);
  }
  await raisesNone({ kind: "delegateVotes", drep: "abstain" });
  for (const kind of ["withdraw", "deregister"]) {
    devnet.setRewards(reward(own.stake()), 25n * ADA);
    await wallet.screen("staking");
    await raisesNone({ kind });
  }
  for (const kind of ["registerDrep", "retireDrep"]) await raisesNone({ kind });
});
