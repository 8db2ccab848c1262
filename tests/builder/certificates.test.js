// Certificates, withdrawals, votes and proposals. What the devnet cannot judge, CSL reads back.
import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { loupe } from "../package/built.js";
import { bech32Of, own, reward, strangerKey } from "../support/keys.js";
import { ADA } from "../support/transactions.js";
import {
  accountOf,
  assertFeeIsTight,
  bodyOf,
  budgetsOf,
  feeOf,
  HOME,
  keyScript,
  paidBy,
  refuses,
  setUp,
} from "./chain.js";
import { wantsNumber } from "./plutus.js";

const ACCOUNT = bech32Of(reward(own.stake()));
const ANCHOR = { url: "https://example.com/a.json", hash: "aa".repeat(32) };
const READ_ANCHOR = { anchor_url: ANCHOR.url, anchor_data_hash: ANCHOR.hash };
const RICH = { funds: [2_000_000n * ADA, 10n * ADA] };
const hashOf = (key) => key.hash.toString("hex");
const WITNESSES = {
  "a key": {},
  "a native script": { script: keyScript(own.external(2)) },
  "Plutus V1": { script: wantsNumber(1, 7), redeemer: 7 },
  "Plutus V2": { script: wantsNumber(2, 7), redeemer: 7 },
  "Plutus V3": { script: wantsNumber(3, 7), redeemer: 7 },
};

for (const [kind, witness] of Object.entries(WITNESSES))
  test(`the stake of ${kind} registers, delegates, withdraws and leaves`, async (t) => {
    const { devnet, wallet, send } = await setUp(t);
    const [account, pool] = [witness.script ? accountOf(witness.script) : ACCOUNT, devnet.seedPool().id];
    await send(wallet.newTx().registerStake({ script: witness.script }));
    await send(wallet.newTx().delegate({ ...witness, pool }));
    assert.equal(devnet.account(account).pool, pool);
    if (!witness.script) await send(wallet.newTx().delegate({ drep: "abstain" }));
    devnet.setRewards(account, 3n * ADA);
    await wallet.getBalance();
    await refuses(wallet.newTx().deregisterStake(witness), /3000000 lovelace of rewards/);
    const { tx } = await send(wallet.newTx().withdraw(witness));
    assert.deepEqual(bodyOf(tx).withdrawals, { [account]: "3000000" });
    await send(wallet.newTx().deregisterStake(witness));
    assert.equal(devnet.account(account).registered, false);
  });

for (const kind of ["a key", "a native script", "Plutus V3"]) {
  const witness = WITNESSES[kind];

  test(`every form of delegation, for ${kind}`, async (t) => {
    const { devnet, wallet, send } = await setUp(t);
    const account = witness.script ? accountOf(witness.script) : ACCOUNT;
    for (const targets of [{ pool: true }, { drep: true }, { pool: true, drep: true }]) {
      for (const register of [true, false]) {
        const [pool, drep] = [
          targets.pool && devnet.seedPool().id,
          targets.drep && devnet.seedDrep(undefined, register ? "key" : "script").id,
        ];
        await send(wallet.newTx().delegate({ ...witness, pool, drep, register }));
        const now = devnet.account(account);
        assert.deepEqual([now.pool, now.drep], [pool, drep]);
      }
      await send(wallet.newTx().deregisterStake(witness));
    }
    await send(
      wallet
        .newTx()
        .registerStake(witness)
        .delegate({ ...witness, drep: "noConfidence" }),
    );
  });

  test(`a DRep that is ${kind} registers, updates, votes and retires`, async (t) => {
    const { devnet, wallet, send } = await setUp(t);
    await send(wallet.newTx().registerDRep({ ...witness, anchor: ANCHOR }));
    await send(wallet.newTx().updateDRep(witness));
    const proposals = [devnet.seedProposal(), devnet.seedProposal(), devnet.seedProposal()];
    const builder = wallet.newTx();
    for (const [position, vote] of ["no", "yes", "abstain"].entries())
      builder.vote({ ...witness, action: `${proposals[position].txId}#0`, vote, anchor: ANCHOR });
    const [{ votes }] = bodyOf((await send(builder)).tx).voting_procedures;
    const cast = ({ txId }) => votes.find(({ action_id }) => action_id.transaction_id === txId).voting_procedure.vote;
    assert.deepEqual(proposals.map(cast), ["No", "Yes", "Abstain"]);
    await send(wallet.newTx().retireDRep(witness));
    assert.deepEqual(devnet.dreps(), []);
  });

  test(`a committee member that is ${kind} authorizes, votes and resigns`, async (t) => {
    const { wallet, sign } = await setUp(t);
    const key = strangerKey();
    const hash = witness.script ? loupe.scriptHash(witness.script) : hashOf(key);
    const [member, read] = witness.script
      ? [{ scriptHash: hash }, { Script: hash }]
      : [{ keyHash: hash }, { Key: hash }];
    const builder = wallet
      .newTx()
      .authorizeCommitteeKey({ ...witness, cold: member, hot: { keyHash: "11".repeat(28) } })
      .resignFromCommittee({ ...witness, cold: member, anchor: ANCHOR })
      .vote({ ...witness, committee: member, action: `${"22".repeat(32)}#3`, vote: "yes" });
    const { tx, excess } = await sign(await builder.complete(), witness.script ? [] : [key]);
    assertFeeIsTight(excess);
    assert.deepEqual(bodyOf(tx).certs, [
      { CommitteeHotAuth: { committee_cold_credential: read, committee_hot_credential: { Key: "11".repeat(28) } } },
      { CommitteeColdResign: { committee_cold_credential: read, anchor: READ_ANCHOR } },
    ]);
    assert.deepEqual(bodyOf(tx).voting_procedures[0].voter, { ConstitutionalCommitteeHotCred: read });
    assert.equal(budgetsOf(tx).length, witness.redeemer ? 3 : 0);
  });
}

test("a withdrawal that the ledger would refuse says why", async (t) => {
  const { devnet, wallet, send } = await setUp(t);
  await refuses(wallet.newTx().withdraw({ stake: bech32Of(reward(strangerKey())) }), /not registered/);
  devnet.setRewards(ACCOUNT, 5n * ADA);
  await refuses(wallet.newTx().withdraw().deregisterStake(), /first delegate its votes/);
  await send(wallet.newTx().delegate({ drep: "abstain" }));
  await refuses(wallet.newTx().withdraw({ lovelace: 1 }), /all its rewards, 5000000/);
  await refuses(wallet.newTx().withdraw().withdraw(), /twice/);
  await send(wallet.newTx().withdraw().deregisterStake());
});

test("redeemers find their withdrawals and voters among those of keys", async (t) => {
  const { devnet, wallet, send } = await setUp(t);
  const action = `${devnet.seedProposal().txId}#0`;
  devnet.setRewards(ACCOUNT, ADA, { drep: devnet.seedDrep(hashOf(own.drep())).id });
  const builder = wallet.newTx().withdraw().vote({ action, vote: "no" });
  for (const redeemer of [1, 2, 3, 4]) {
    const script = wantsNumber(3, redeemer);
    devnet.setRewards(accountOf(script), 0n);
    devnet.seedDrep(loupe.scriptHash(script), "script");
    builder.withdraw({ script, redeemer }).vote({ script, redeemer, action, vote: "yes" });
  }
  assert.equal(budgetsOf((await send(builder)).tx).length, 8);
});

test("a pool registers, updates, votes and retires", async (t) => {
  const { devnet, wallet, send } = await setUp(t);
  const [cold, owner] = [strangerKey(), strangerKey()];
  const pool = {
    pool: hashOf(cold),
    vrfKeyHash: "33".repeat(32),
    pledge: 5n * ADA,
    cost: 170n * ADA,
    margin: { numerator: 1, denominator: 50 },
    rewardAddress: ACCOUNT,
    owners: [ACCOUNT, { keyHash: hashOf(owner) }],
    relays: [{ host: "192.0.2.1", port: 3001 }, { host: "relay.example.com", port: 1 }, { host: "example.com" }],
    metadata: ANCHOR,
  };
  const { tx } = await send(wallet.newTx().registerPool(pool), cold, owner);
  assert.deepEqual(bodyOf(tx).certs[0].PoolRegistration.pool_params.relays, [
    { SingleHostAddr: { port: 3001, ipv4: [192, 0, 2, 1], ipv6: null } },
    { SingleHostName: { port: 1, dns_name: "relay.example.com" } },
    { MultiHostName: { dns_name: "example.com" } },
  ]);
  // An update pays no second deposit.
  const update = await wallet
    .newTx()
    .registerPool({ ...pool, isUpdate: true })
    .sendEverythingTo(HOME)
    .complete();
  assert.equal(paidBy(update)[0].assets.lovelace + feeOf(update), devnet.balance(HOME).lovelace);
  await send(wallet.newTx().vote({ pool: pool.pool, action: `${devnet.seedProposal().txId}#0`, vote: "yes" }), cold);
  // Scalus takes the slot for the epoch.
  await send(wallet.newTx().retirePool({ pool: pool.pool, epoch: devnet.slot() + 18 }), cold);
});

test("every kind of proposal, and a donation", async (t) => {
  const { wallet, send } = await setUp(t, RICH);
  await send(wallet.newTx().registerStake());
  const previous = { transaction_id: "44".repeat(32), index: 1 };
  const half = { numerator: "1", denominator: "2" };
  const propose = async (action, more) => {
    const builder = wallet.newTx().propose({ action, anchor: ANCHOR, ...more });
    // Scalus cannot read the tag on a committee update's set.
    const tx = action.type === "updateCommittee" ? await builder.complete() : (await send(builder)).tx;
    const [{ governance_action, ...rest }] = bodyOf(tx).voting_proposals;
    assert.deepEqual(rest, { anchor: READ_ANCHOR, reward_account: ACCOUNT, deposit: "100000000000" });
    return governance_action;
  };
  assert.deepEqual(await propose({ type: "info" }), { InfoAction: [] });
  assert.deepEqual(await propose({ type: "noConfidence" }, { previous: `${previous.transaction_id}#1` }), {
    NoConfidenceAction: { gov_action_id: previous },
  });
  assert.deepEqual(
    (await propose({ type: "hardFork", major: 11, minor: 0 })).HardForkInitiationAction.protocol_version,
    { major: 11, minor: 0 },
  );
  assert.deepEqual(
    (await propose({ type: "newConstitution", constitution: ANCHOR })).NewConstitutionAction.constitution.anchor,
    READ_ANCHOR,
  );
  const update = {
    type: "updateCommittee",
    remove: [{ keyHash: "55".repeat(28) }],
    add: [{ cold: { scriptHash: "66".repeat(28) }, lastEpoch: 9 }],
    threshold: half,
  };
  const { committee, members_to_remove } = (await propose(update)).UpdateCommitteeAction;
  assert.deepEqual(members_to_remove, [{ Key: "55".repeat(28) }]);
  assert.deepEqual(committee, {
    members: [{ stake_credential: { Script: "66".repeat(28) }, term_limit: 9 }],
    quorum_threshold: half,
  });

  const guard = WITNESSES["Plutus V3"];
  const payments = [{ address: ACCOUNT, lovelace: 5 }];
  assert.deepEqual((await propose({ type: "treasuryWithdrawals", payments }, guard)).TreasuryWithdrawalsAction, {
    withdrawals: { [ACCOUNT]: "5" },
    policy_hash: loupe.scriptHash(guard.script),
  });
  const changes = { max_tx_size: 20_000, expansion_rate: half, max_tx_ex_units: { mem: 1, steps: 2 } };
  const { protocol_param_updates: read } = (await propose({ type: "parameterChange", changes }, guard))
    .ParameterChangeAction;
  assert.deepEqual(
    [read.max_tx_size, read.expansion_rate, read.max_tx_ex_units],
    [20_000, half, { mem: "1", steps: "2" }],
  );

  const { tx } = await send(
    wallet
      .newTx()
      .donate(2n * ADA)
      .donate(ADA),
  );
  assert.equal(CSL.Transaction.from_hex(tx).body().donation().to_str(), "3000000");
});

test("what the ledger reads as a set holds nothing twice", async (t) => {
  const { wallet } = await setUp(t, RICH);
  const payment = { address: ACCOUNT, lovelace: 5 };
  const info = { action: { type: "info" }, anchor: ANCHOR };
  await refuses(wallet.newTx().delegate({ drep: "abstain" }).delegate({ drep: "abstain" }), /twice|repeat/);
  await refuses(wallet.newTx().propose(info).propose(info), /twice|repeat/);
  await refuses(
    wallet.newTx().propose({ ...info, action: { type: "treasuryWithdrawals", payments: [payment, payment] } }),
    /twice|repeat/,
  );
});
