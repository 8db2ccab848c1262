// What a script is hashed to, and which redeemer is its own.
import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { scriptDataHash, writeRedeemers } from "../../devnet/hydra/redeemers.ts";
import { decode, encode, fromHex, hashHex, tagged } from "../../devnet/ledger/cbor.ts";
import { ADA, ALWAYS_SUCCEEDS, FEE, input, makeActor, setUp } from "./actor.js";
import { request } from "./client.js";
import { contextChecker } from "./context-checker.js";

const hashOf = (native) => hashHex(fromHex(`00${native}`), 28);

/** One signature, asked for in ways that mean the same and hash differently. */
const encodings = (key) => ({
  plain: `8201818200581c${key}`,
  wideNumber: `83031801818200581c${key}`,
  indefiniteList: `82019f8200581c${key}ff`,
  indefiniteScript: `9f01819f00581c${key}ffff`,
  wideHeads: `98021801990001821b000000000000000059001c${key}`,
  wideSlot: `8201828200581c${key}82041a00000000`,
});

/** Adds the signature to the bytes as they are, where CSL would encode the scripts afresh. */
function signed(actor, fields, natives) {
  const [body, witnesses] = decode(fromHex(actor.tx({ fields: { 8: 0, ...fields } }).cbor)).list;
  const all = new Map([[0, witnesses.field(0)]]);
  if (natives.length > 0)
    all.set(
      1,
      natives.map((native) => decode(fromHex(native))),
    );
  return encode([body, all, true, null]).toString("hex");
}

function minting(devnet, actor, policies, natives) {
  const value = new Map(policies.toSorted().map((policy) => [fromHex(policy), new Map([[fromHex("01"), 1]])]));
  const [{ cbor, assets }] = devnet.utxos(actor.address);
  return signed(actor, { 1: [[decode(fromHex(cbor)).at(0), [assets.lovelace - FEE, value]]], 9: value }, natives);
}

test("a native script's hash is that of its own bytes", async (t) => {
  const { devnet, actor } = await setUp(t);
  // The hashes are CML 6.2's.
  const { wideNumber, indefiniteList } = encodings("0fdc780023d8be7c9ff3a6bdc0d8d3b263bd0cc12448c40948efbf42");
  for (const cbor of [wideNumber, indefiniteList])
    devnet.fund(`60${"11".repeat(28)}`, {}, { script: { type: "timelock", cbor } });
  assert.deepEqual(
    devnet.utxos(`60${"11".repeat(28)}`).map(({ scriptHash }) => scriptHash),
    [
      "9a90ddcb91ee13fb7e17019fdceb9051f6c4cb1b06002ed835c652f5",
      "f47a76f993b74594ec8ed8378e6bbeb0a31877e1572146120342dd18",
    ],
  );
  const { plain, ...others } = encodings(actor.payment.hash.to_hex());
  for (const [name, native] of Object.entries(others)) {
    assert.throws(() => devnet.submit(minting(devnet, actor, [hashOf(plain)], [native])), /script hashes/, name);
    devnet.submit(minting(devnet, actor, [hashOf(native)], [native]));
    assert.equal(devnet.balance(actor.address)[`${hashOf(native)}01`], 1n, name);
    devnet.rollBack(1);
  }
  const all = [plain, ...Object.values(others)];
  assert.ok(devnet.isOnChain(devnet.submit(minting(devnet, actor, all.map(hashOf), all))));
  devnet.rollBack(1);
  assert.throws(() => devnet.submit(minting(devnet, actor, [hashOf(wideNumber)], [wideNumber])), /native script/i);
});

test("a native script by reference is hashed and charged for as it is written", async (t) => {
  const { devnet, actor } = await setUp(t);
  for (const [name, cbor] of Object.entries(encodings(actor.payment.hash.to_hex()))) {
    const holder = { txId: devnet.fund(makeActor().address, {}, { script: { type: "timelock", cbor } }), index: 0 };
    const address = `70${hashOf(cbor)}`;
    devnet.fund(address, { lovelace: 10n * ADA });
    const spend = (fee) =>
      actor.tx({ from: devnet.utxos(address)[0], fee, fields: { 8: 0, 18: [input(holder)] } }).cbor;
    const least = BigInt(155_381 + 44 * (spend(FEE).length / 2 - 1) + (15 * cbor.length) / 2);
    assert.throws(() => devnet.submit(spend(least - 1n)), /fee/i, name);
    assert.ok(devnet.isOnChain(devnet.submit(spend(least))), name);
  }
});

const SCRIPT_HASH = "186e32faa80a26810392fda6d559c7ed4721a65ce1c9d4ef3e1c87b4";

/** An actor whose `role` key has a hash below the script's, and one whose key has a hash above it. */
const onBothSides = (devnet, role, scriptHash = SCRIPT_HASH) =>
  [true, false].map((below) => {
    let actor;
    do actor = makeActor(devnet);
    while (actor[role].hash.to_hex() < scriptHash !== below);
    devnet.fund(actor.address, { lovelace: 100n * ADA });
    return actor;
  });

function withRedeemer(
  devnet,
  actor,
  { purpose, index, fields, script = ALWAYS_SUCCEEDS, version = 3, data = 0, ...rest },
) {
  const redeemers = [{ purpose, index, data: decode(encode(data)), memory: 100_000n, steps: 100_000_000n }];
  const dataHash = scriptDataHash(redeemers, undefined, [{ type: `plutusV${version}` }]);
  return actor.tx({
    fields: { 11: dataHash, 13: [input(devnet.utxos(actor.address)[0])], ...fields },
    witnesses: { 5: writeRedeemers(redeemers), [[3, 6, 7][version - 1]]: [fromHex(script)] },
    ...rest,
  }).cbor;
}

test("a script's withdrawal is numbered before a key's, whatever their hashes", async (t) => {
  const { devnet } = await setUp(t);
  assert.equal(CSL.PlutusScript.new_v3(fromHex(ALWAYS_SUCCEEDS)).hash().to_hex(), SCRIPT_HASH);
  for (const actor of onBothSides(devnet, "stake")) {
    devnet.setRewards(actor.stakeAddress, 3n * ADA, { drep: "drep_always_abstain" });
    devnet.setRewards(`f0${SCRIPT_HASH}`, 2n * ADA);
    const fields = { 5: actor.withdrawal(3n * ADA).set(fromHex(`f0${SCRIPT_HASH}`), 2n * ADA) };
    const tx = (index) =>
      withRedeemer(devnet, actor, { purpose: 3, index, fields, gain: 5n * ADA, keys: [actor.payment, actor.stake] });
    assert.throws(() => devnet.submit(tx(1)), /redeemers/);
    const { body } = await request(`${devnet.blockfrostUrl}/utils/txs/evaluate`, Buffer.from(tx(0)));
    assert.deepEqual(Object.keys(body.result.EvaluationResult), ["withdrawal:0"]);
    devnet.submit(tx(0));
    assert.equal(devnet.account(`f0${SCRIPT_HASH}`).rewards, 0n);
  }
});

test("a script's vote is numbered before a key's, whatever their hashes", async (t) => {
  const { devnet } = await setUp(t);
  devnet.seedDrep(SCRIPT_HASH, "script");
  for (const actor of onBothSides(devnet, "drep")) {
    const { hash } = devnet.seedDrep(actor.drep.hash.to_hex());
    const proposal = devnet.seedProposal();
    const yes = new Map([[input(proposal), [1, null]]]);
    const fields = { 19: new Map().set([2, fromHex(hash)], yes).set([3, fromHex(SCRIPT_HASH)], yes) };
    const tx = (index) => withRedeemer(devnet, actor, { purpose: 4, index, fields, keys: [actor.payment, actor.drep] });
    assert.throws(() => devnet.submit(tx(1)), /redeemers/);
    devnet.submit(tx(0));
    assert.equal(devnet.votes(proposal).length, 2);
  }
});

const constr = (index, ...fields) => tagged(121 + index, fields);

/** Submits a transaction for each side of the script, which passes only if it sees what `describe` expects. */
function checkContext(devnet, { version, path, role }, describe) {
  const script = contextChecker(version, path);
  const hash = hashHex(fromHex(`0${version}${script}`), 28);
  for (const actor of onBothSides(devnet, role, hash)) {
    const credentials = { key: constr(0, actor[role].credential[1]), own: constr(1, fromHex(hash)) };
    const options = {
      script,
      version,
      index: 0,
      keys: [actor.payment, actor[role]],
      ...describe(actor, hash, credentials),
    };
    assert.throws(() => devnet.submit(withRedeemer(devnet, actor, { ...options, data: 0 })));
    assert.ok(devnet.isOnChain(devnet.submit(withRedeemer(devnet, actor, options))));
  }
}

const staking = (credential) => constr(0, credential);
const WITHDRAWAL_VIEWS = [
  ["V1 is run for its own withdrawal", 1, [1], ({ own }) => constr(2, staking(own))],
  ["V2 is run for its own withdrawal", 2, [1], ({ own }) => constr(2, staking(own))],
  ["V3 is run for its own withdrawal", 3, [2], ({ own }) => constr(2, own)],
  [
    "V1 sees keys' withdrawals first",
    1,
    [0, 5],
    ({ key, own }) => [key, own].map((each) => constr(0, staking(each), 0)),
  ],
  [
    "V2 sees keys' withdrawals first",
    2,
    [0, 6],
    ({ key, own }) => new Map([key, own].map((each) => [staking(each), 0])),
  ],
  ["V3 sees scripts' withdrawals first", 3, [0, 6], ({ key, own }) => new Map([own, key].map((each) => [each, 0]))],
];

for (const [name, version, path, expected] of WITHDRAWAL_VIEWS)
  test(`Plutus ${name}`, async (t) => {
    const { devnet } = await setUp(t);
    checkContext(devnet, { version, path, role: "stake" }, (actor, hash, credentials) => {
      for (const account of [actor.stakeAddress, `f0${hash}`])
        devnet.setRewards(account, 0n, { drep: "drep_always_abstain" });
      return {
        purpose: 3,
        fields: { 5: actor.withdrawal(0n).set(fromHex(`f0${hash}`), 0n) },
        data: expected(credentials),
      };
    });
  });

test("Plutus V3 is run for its own vote, and sees votes in the ledger's order", async (t) => {
  const { devnet } = await setUp(t);
  const proposals = [2, 10].map((index) => input(devnet.seedProposal("ab".repeat(32), index)));
  const yes = new Map(proposals.toReversed().map((proposal) => [proposal, [1, null]]));
  const seenYes = new Map(proposals.map((proposal) => [constr(0, ...proposal), constr(1)]));
  const views = [
    [[2], ({ own }) => constr(4, constr(1, own))],
    [[0, 12], ({ key, own }) => new Map([own, key].map((each) => [constr(1, each), seenYes]))],
  ];
  for (const [path, expected] of views)
    checkContext(devnet, { version: 3, path, role: "drep" }, (actor, hash, credentials) => {
      devnet.seedDrep(hash, "script");
      devnet.seedDrep(actor.drep.hash.to_hex());
      const votes = new Map().set([2, actor.drep.credential[1]], yes).set([3, fromHex(hash)], yes);
      return { purpose: 4, fields: { 19: votes }, data: expected(credentials) };
    });
});
