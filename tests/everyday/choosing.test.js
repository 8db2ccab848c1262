// Finding pools, DReps and proposals, what is told of them, and which of them are refused.
import assert from "node:assert/strict";
import { test } from "node:test";
import { hashHex } from "../../devnet/ledger/cbor.ts";
import { SERVICES } from "../support/headless.js";
import { bech32Of, own, reward } from "../support/keys.js";
import { ADA, carryOut, startFunded } from "./wallet.js";

const STAKE = bech32Of(reward(own.stake()));
const DAY = 86_400;
const idsOf = (found) => found.map(({ id }) => id);
const toPool = (pool) => ({ kind: "delegateStake", pool });
const toDrep = (drep) => ({ kind: "delegateVotes", drep });
const voteOn = ({ txId, index }, more) => ({ kind: "vote", action: `${txId}#${index}`, vote: "yes", ...more });
const refuses = (wallet, intent, message) => assert.rejects(wallet.screen("prepare", { intent }), { message });

for (const service of SERVICES) {
  test(`an id in any form, or a link, leads to its pool or DRep, on ${service}`, async (t) => {
    const { devnet, wallet } = await startFunded(t, { service });
    const plum = devnet.seedPool({ hash: "5a".repeat(28), ticker: "PLUM" });
    devnet.seedPool({ ticker: "PLUMS" });
    const [key, script] = [devnet.seedDrep("6b".repeat(28)), devnet.seedDrep("7c".repeat(28), "script")];
    const [byTicker, toKey] = ["web+cardano://stake?PLUM", `web+cardano://drep/${key.id}`];
    for (const search of [plum.hash, `web+cardano://stake?${plum.hash}`, byTicker])
      assert.deepEqual(idsOf(await wallet.screen("pools", { search })), [plum.id], search);
    for (const [search, { id }] of [
      ["drep1dd4kk6mtdd4kk6mtdd4kk6mtdd4kk6mtdd4kk6mtdd4kkajgz86", key],
      ["drep_vkh1dd4kk6mtdd4kk6mtdd4kk6mtdd4kk6mtdd4kk6mtdd4kkm4nlwq", key],
      ["drep_script10378clru0378clru0378clru0378clru0378clru0378cnx0tsx", script],
      [key.hash, key],
      [toKey, key],
    ])
      assert.deepEqual(idsOf(await wallet.screen("dreps", { search })), [id], search);

    await carryOut(wallet, toPool(byTicker));
    await carryOut(wallet, toDrep(toKey));
    assert.deepEqual([devnet.account(STAKE).pool, devnet.account(STAKE).drep], [plum.id, key.id]);
    const twin = devnet.seedPool({ ticker: "plum", pledge: ADA });
    await refuses(wallet, toPool(byTicker), /^2 pools have this ticker/);
    assert.deepEqual(idsOf(await wallet.screen("pools", { search: byTicker })), [twin.id, plum.id]);
    await refuses(wallet, toPool("web+cardano://stake?FIG"), /^No pool on this network/);
    await refuses(wallet, toPool(toKey), /link is to a DRep/);
  });

  test(`what the ledger would refuse is refused before signing, on ${service}`, async (t) => {
    const { devnet, wallet } = await startFunded(t, { service });
    const [retired, retiring] = [devnet.seedPool(), devnet.seedPool()];
    const [gone, idle] = [devnet.seedDrep(), devnet.seedDrep()];
    const outOfTime = devnet.seedProposal();
    devnet.retirePool(retired.id);
    devnet.retirePool(retiring.id, 500);
    devnet.retireDrep(gone.id);
    devnet.advanceTime(100 * DAY);

    await refuses(wallet, toPool("11".repeat(28)), /no such pool/);
    await refuses(wallet, toPool(retired.id), /pool has retired/);
    await refuses(wallet, toDrep("11".repeat(28)), /no such DRep/);
    await refuses(wallet, toDrep(gone.id), /DRep has retired/);
    await refuses(wallet, voteOn(devnet.seedProposal()), /not registered as a DRep/);
    await carryOut(wallet, { kind: "registerDrep" });
    await refuses(wallet, voteOn({ txId: "11".repeat(32), index: 0 }), /no such proposal/);
    await refuses(wallet, voteOn(outOfTime), /has expired/);
    for (const [outcome, words] of Object.entries({ ratified: /has passed/, expired: /expired/, dropped: /dropped/ })) {
      const proposal = devnet.seedProposal();
      devnet.closeProposal(proposal, outcome);
      await refuses(wallet, voteOn(proposal), words);
    }

    // These are only flagged.
    const [listed, ...others] = await wallet.screen("pools", { search: "" });
    assert.deepEqual([listed.id, listed.retiring.epoch, others], [retiring.id, 500, []]);
    assert.equal((await wallet.screen("describePools", { ids: [retired.id] }))[0].isRetired, true);
    assert.equal((await wallet.screen("describeDrep", { id: idle.id })).isInactive, true);
    await carryOut(wallet, toPool(retiring.id));
    await carryOut(wallet, toDrep(idle.id));
    assert.deepEqual([devnet.account(STAKE).pool, devnet.account(STAKE).drep], [retiring.id, idle.id]);
  });

  test(`a backend that cannot tell leaves it to the ledger, on ${service}`, async (t) => {
    const { devnet, wallet } = await startFunded(t, { service });
    const [pool, drep] = [devnet.seedPool(), devnet.seedDrep()];
    devnet.intercept(({ path }) => (/pool|drep|reward/.test(path) ? { status: 404, text: "" } : undefined));
    await carryOut(wallet, toPool(pool.id));
    await carryOut(wallet, toDrep(drep.id));
    assert.deepEqual([devnet.account(STAKE).pool, devnet.account(STAKE).drep], [pool.id, drep.id]);
    devnet.endEpoch({ [STAKE]: ADA });
    assert.equal((await wallet.screen("staking", { now: true })).rewards, "1");
    assert.equal(await wallet.screen("rewards"), null);
  });

  test(`a pool's figures and a DRep's profile are told, on ${service}`, async (t) => {
    const { devnet, wallet } = await startFunded(t, { service });
    const past = (epoch, rewards) => ({ epoch, blocks: 4, stake: 365_000n * ADA, rewards, fees: 170n * ADA });
    const { id } = devnet.seedPool({
      ticker: "OAK",
      description: "Old\u202e",
      homepage: "https://oak.invalid",
      pledge: 10n * ADA,
      livePledge: 9n * ADA,
      stake: 99_000_000n * ADA,
      delegators: 12,
      history: [past(0, 20n * ADA), past(1, 40n * ADA), past(2, 0n)],
    });
    const cheap = devnet.seedPool({ margin: 0 });
    const drep = devnet.seedDrep(undefined, "key", { givenName: { "@value": "Hazel" }, objectives: "Thrift" });
    devnet.seedDrep();
    devnet.advanceTime(3 * DAY);
    await wallet.screen("staking", { now: true });

    const [pool] = await wallet.screen("describePools", { ids: [id] });
    const { saturation, isOversaturated, isPledgeMet, stake, delegators, blocks, description, homepage } = pool;
    assert.deepEqual(
      [saturation, isOversaturated, isPledgeMet, stake, delegators, blocks, description, homepage],
      ["110", true, false, "99,000,000", 12, 12, "Old⟨U+202E⟩", "https://oak.invalid"],
    );
    assert.equal(await wallet.screen("poolReturn", { id }), "3");
    assert.equal(await wallet.screen("poolReturn", { id: cheap.id }), null);
    assert.deepEqual(idsOf(await wallet.screen("pools", { search: "", order: "leastMargin" })), [cheap.id, id]);
    const found = await wallet.screen("dreps", { search: "haz" });
    assert.deepEqual(found, [await wallet.screen("describeDrep", { id: drep.id })]);
    assert.deepEqual([found[0].name, found[0].objectives], ["Hazel", "Thrift"]);
  });

  test(`a vote carries its rationale, and shows on its proposal, on ${service}`, async (t) => {
    const { devnet, wallet } = await startFunded(t, { service });
    const proposal = devnet.seedProposal(undefined, 0, { title: "A bridge", abstract: "Over the river." });
    const shown = async () => (await wallet.screen("governance")).proposals[0];
    devnet.holdBlocks();
    await carryOut(wallet, { kind: "registerDrep" });
    const { title, summary, ownVote } = await shown();
    assert.deepEqual([title, summary, ownVote], ["A bridge", "Over the river.", null]);

    const file = Buffer.from(await wallet.screen("writeRationale", { words: "It is needed." }));
    assert.equal(JSON.parse(file).body.comment, "It is needed.");
    const reasoned = (url) => voteOn(proposal, { rationale: { url, file: file.toString("hex") } });
    await refuses(wallet, reasoned(`https://${"x".repeat(121)}`), /129 characters/);
    await carryOut(wallet, reasoned("ipfs://why"));
    assert.deepEqual((await shown()).ownVote, { vote: "yes", rationaleUrl: "ipfs://why", isPending: true });
    devnet.releaseBlocks();
    assert.deepEqual(devnet.votes(proposal)[0].anchor, { url: "ipfs://why", hash: hashHex(file, 32) });
    await carryOut(wallet, voteOn(proposal, { vote: "abstain" }));
    assert.deepEqual((await shown()).ownVote, { vote: "abstain", rationaleUrl: null, isPending: false });
  });

  test(`rewards are read to their last page, and again only when more is earned, on ${service}`, async (t) => {
    const { devnet, wallet } = await startFunded(t, { service });
    let asked = 0;
    devnet.intercept(({ path }) => void (asked += Number(/reward/.test(path))));
    const chart = () => wallet.screen("staking", { now: true }).then(() => wallet.screen("rewards"));
    devnet.setRewards(STAKE, 0n, { pool: devnet.seedPool().id, drep: "drep_always_abstain" });
    assert.deepEqual([await chart(), asked], [{ epochs: [], total: "0" }, 0]);

    devnet.endEpoch();
    for (let epoch = 0; epoch < 120; epoch++) devnet.endEpoch({ [STAKE]: 2n * ADA });
    devnet.endEpoch();
    const { epochs, total } = await chart();
    assert.deepEqual([total, epochs.length], ["240", 12]);
    assert.deepEqual(epochs.slice(-2), [
      { epoch: 119, ada: "2", height: 1 },
      { epoch: 120, ada: "0", height: 0 },
    ]);
    asked = 0;
    await carryOut(wallet, { kind: "withdraw" });
    assert.deepEqual([(await chart()).total, asked], ["240", 0]);
    devnet.endEpoch({ [STAKE]: ADA });
    assert.equal((await chart()).total, "241");
  });
}
