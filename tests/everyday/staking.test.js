import assert from "node:assert/strict";
import { test } from "node:test";
import { SERVICES } from "../support/headless.js";
import { own, reward } from "../support/keys.js";
import { ADA, carryOut, OWN, startFunded } from "./wallet.js";

const STAKE = reward(own.stake());

for (const service of SERVICES) {
  test(`a stake key is delegated, paid, emptied and deregistered, on ${service}`, async (t) => {
    const { devnet, wallet } = await startFunded(t, { service });
    const { id } = devnet.seedPool({ ticker: "OAK", name: "Oak" });
    devnet.seedPool({ ticker: "ELM", name: "Elm" });
    assert.deepEqual(
      (await wallet.screen("pools", { search: "oak" })).map((pool) => pool.id),
      [id],
    );
    await carryOut(wallet, { kind: "delegateStake", pool: id });
    assert.deepEqual((await wallet.screen("staking")).pools, [id]);

    devnet.setRewards(STAKE, 100n * ADA);
    assert.equal((await wallet.screen("staking")).needsVoteDelegation, true);
    await assert.rejects(carryOut(wallet, { kind: "withdraw" }), { message: /DRep|vote/ });
    await carryOut(wallet, { kind: "delegateVotes", drep: "abstain" });
    await carryOut(wallet, { kind: "deregister" });
    assert.equal((await wallet.screen("staking")).isRegistered, false);
    assert.ok(devnet.balance(OWN).lovelace > 5099n * ADA);
  });

  test(`a DRep registers, votes and retires, on ${service}`, async (t) => {
    const { devnet, wallet } = await startFunded(t, { service });
    const proposal = devnet.seedProposal();
    await carryOut(wallet, { kind: "registerDrep" });
    const { isDrep, ownDrepId, proposals } = await wallet.screen("governance");
    assert.equal(isDrep, true);
    assert.deepEqual(
      (await wallet.screen("dreps", { search: "" })).map(({ id }) => id),
      [ownDrepId],
    );
    await carryOut(wallet, { kind: "vote", action: proposals[0].id, vote: "no" });
    assert.equal(devnet.votes(proposal).length, 1);
    await carryOut(wallet, { kind: "retireDrep" });
    assert.equal((await wallet.screen("governance")).isDrep, false);
    assert.ok(devnet.balance(OWN).lovelace > 4999n * ADA);
  });
}
