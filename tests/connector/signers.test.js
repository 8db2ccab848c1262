// Which keys sign a transaction. Each witness is compared with cardano-serialization-lib's.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { after, describe, test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { encode, fromHex, hashHex, tagged } from "../../devnet/ledger/cbor.ts";
import { startWallet } from "../support/headless.js";
import { base, enterprise, own, pointer, reward, strangerKey } from "../support/keys.js";
import * as txs from "../support/transactions.js";

const { ADA, assertSignedBy, coinAt, fund, nativeScript, numbered, raw, signed, spend } = txs;
const { devnet, wallet, site } = await startWallet({ after });
const [payment, stake, drep] = [own.external(), own.stake(), own.drep()];
const [alice, bob, sponsor] = [strangerKey(), strangerKey(), strangerKey()];
const ours = fund(devnet);
const theirs = fund(devnet, enterprise(sponsor));
const missing = coinAt("ab".repeat(32), 0, 100n * ADA);

const sig = (key) => [0, key.hash];
const withdrawal = (account) => new Map([[fromHex(reward(account)), 0]]);
const vote = (kind, { hash }) =>
  new Map([
    [
      [kind, hash],
      new Map([
        [
          [Buffer.alloc(32), 0],
          [1, null],
        ],
      ]),
    ],
  ]);
const mint = (policy) => new Map([[policy.hash, new Map([[Buffer.from("coin"), 1]])]]);
const pool = (operator, owners) => {
  const account = fromHex(reward(stake));
  return [3, operator.hash, Buffer.alloc(32), 0, 170n * ADA, tagged(30, [1, 100]), account, owners, [], null];
};
/** Someone else pays and has signed, so only what `options` adds can need a key. */
const sponsored = (options) => signed(spend(theirs, options), sponsor);

async function assertSigns(tx, keys, partialSign = false) {
  const set = await site.approve("signTx", tx.cbor, partialSign);
  assertSignedBy(set, tx, keys);
  return set;
}

/** Refused when all signatures are demanded, and signed by `keys` when some will do. */
async function assertSignsOnlyInPart(tx, keys, info) {
  await assert.rejects(site.approve("signTx", tx.cbor), { code: 1, info });
  return assertSigns(tx, keys, true);
}

describe("inputs and collateral", () => {
  test("two inputs at one address get one witness", () => assertSigns(spend([ours, fund(devnet)]), [payment]));

  test("each kind of address is signed for by its payment key", async () => {
    const keys = [own.external(3), own.change(0), own.external(7), own.change(19)];
    const addresses = [own.address(keys[0]), enterprise(keys[1]), base(keys[2], alice), pointer(keys[3], [1, 2, 3])];
    await assertSigns(spend(addresses.map((address) => fund(devnet, address))), keys);
  });

  test("a key past the first twenty signs, though the wallet was not read since it was paid", async () => {
    fund(devnet, own.address(own.external(19)));
    await assertSigns(spend(fund(devnet, own.address(own.external(39)))), [own.external(39)]);
  });

  test("our stake key in a stranger's address does not sign for it", () =>
    assertSignsOnlyInPart(spend(fund(devnet, base(alice, stake))), [], new RegExp(alice.hash.toString("hex"))));

  const collateralShown = () => site.review.summary.collateral.map(({ quantity }) => quantity);

  test("collateral alone is reason to sign, and the prompt shows what is at risk", async () => {
    await assertSigns(sponsored({ fields: { 13: [ours.input], 16: [fromHex(own.address()), 97n * ADA] } }), [payment]);
    assert.deepEqual(collateralShown(), ["3"]);
  });

  test("collateral whose return goes to a stranger is all at risk", async () => {
    await assertSigns(sponsored({ fields: { 13: [ours.input], 16: [fromHex(txs.SHOP), 97n * ADA] } }), [payment]);
    assert.deepEqual(collateralShown(), ["100"]);
  });

  test("collateral at another of our addresses adds that address's key", () => {
    const collateral = fund(devnet, own.address(own.change(4)));
    return assertSigns(spend(ours, { fields: { 13: [collateral.input] } }), [payment, own.change(4)]);
  });

  test("another party may supply the collateral, and then none of ours is at risk", async () => {
    await assertSignsOnlyInPart(spend(ours, { fields: { 13: [theirs.input] } }), [payment], /signature/);
    assert.deepEqual(collateralShown(), []);
  });

  test("reference inputs, outputs, a donation and a proposal need no key", async () => {
    const proposal = [100_000n * ADA, fromHex(reward(stake)), [6], [raw("6161"), Buffer.alloc(32)]];
    const set = await assertSigns(sponsored({ fields: { 18: [ours.input], 20: [proposal], 21: 5, 22: 1 } }), []);
    assert.equal(set, "a0");
    assert.deepEqual(site.review.transactions[0].signers, []);
  });

  test("a Byron input counts as signed only with its bootstrap witness", async () => {
    const key = CSL.Bip32PrivateKey.from_bip39_entropy(randomBytes(16), Buffer.alloc(0));
    const address = CSL.ByronAddress.icarus_from_key(key.to_public(), 42);
    const coins = [ours, fund(devnet, address.to_address().to_hex())];
    const tx = spend(coins);
    await assertSignsOnlyInPart(tx, [payment], new RegExp(address.to_base58()));
    const witness = CSL.make_icarus_bootstrap_witness(CSL.TransactionHash.from_hex(tx.id), address, key);
    await assertSigns(spend(coins, { witnesses: { 2: [raw(witness.to_hex())] } }), [payment]);
  });

  for (const [what, tx] of [
    ["an input of an unknown transaction", spend([ours, missing])],
    ["an input past a known transaction's last output", spend([ours, { ...ours, input: [ours.input[0], 1] }])],
    ["unknown collateral", spend(ours, { fields: { 13: [missing.input] } })],
  ])
    test(`${what} is signed only in part, with a warning`, async () => {
      await assertSignsOnlyInPart(tx, [payment], /cannot be found/);
      assert.ok(site.review.transactions[0].warnings.some(({ code }) => code === "unresolved-input"));
    });
});

describe("certificates, withdrawals, votes and required signers", () => {
  const [poolId, abstain, deposit] = [bob.hash, [2], 2n * ADA];
  const certificate =
    (kind, ...rest) =>
    (who) => ({ 4: [[kind, who.credential, ...rest]] });
  const voter = (keyKind) => (who) => ({ 19: vote(keyKind + who.credential[0], who) });
  const USES = [
    ["certificate 1, deregistration", stake, certificate(1)],
    ["certificate 2, delegation", stake, certificate(2, poolId)],
    ["certificate 7, registration with a deposit", stake, certificate(7, deposit)],
    ["certificate 8, deregistration with a refund", stake, certificate(8, deposit)],
    ["certificate 9, vote delegation", stake, certificate(9, drep.credential)],
    ["certificate 10, both delegations", stake, certificate(10, poolId, abstain)],
    ["certificate 11, registration and delegation", stake, certificate(11, poolId, deposit)],
    ["certificate 12, registration and vote delegation", stake, certificate(12, abstain, deposit)],
    ["certificate 13, registration and both delegations", stake, certificate(13, poolId, abstain, deposit)],
    ["certificate 14, a committee's hot key", payment, certificate(14, stake.credential)],
    ["certificate 15, resigning from the committee", payment, certificate(15, null)],
    ["certificate 16, a DRep's registration", drep, certificate(16, 500n * ADA, null)],
    ["certificate 17, a DRep's retirement", drep, certificate(17, 500n * ADA)],
    ["certificate 18, a DRep's update", drep, certificate(18, null)],
    ["a withdrawal", stake, (who) => ({ 5: withdrawal(who) })],
    ["a DRep's vote", drep, voter(2)],
    ["a committee member's vote", payment, voter(0)],
  ];
  for (const [what, key, fieldsFor] of USES)
    test(`${what}: signed for our key and for a script that names it, and not for a stranger`, async () => {
      await assertSigns(sponsored({ fields: fieldsFor(key) }), [key]);
      const script = nativeScript([3, 2, [sig(key), sig(alice), sig(bob)]]);
      const byScript = sponsored({ fields: fieldsFor(script), witnesses: { 1: [script.rule] } });
      await assertSignsOnlyInPart(byScript, [key], /native script/);
      await assertSignsOnlyInPart(sponsored({ fields: fieldsFor(alice) }), [], /not this wallet's/);
    });

  test("certificate 0, registration with no deposit, needs neither key nor script", async () => {
    await assertSigns(spend(ours, { fields: certificate(0)(stake) }), [payment]);
    await assertSigns(spend(ours, { fields: certificate(0)(nativeScript(sig(stake))) }), [payment]);
  });

  test("a pool's registration needs its operator and every owner, but not its reward account", async () => {
    const owned = sponsored({ fields: { 4: [pool(alice, tagged(258, [stake.hash, bob.hash]))] } });
    await assertSignsOnlyInPart(signed(owned, bob), [stake], new RegExp(alice.hash.toString("hex")));
    await assertSignsOnlyInPart(signed(owned, alice), [stake], new RegExp(bob.hash.toString("hex")));
    await assertSigns(signed(owned, alice, bob), [stake]);
    await assertSigns(signed(sponsored({ fields: { 4: [pool(alice, [bob.hash])] } }), alice, bob), []);
  });

  test("a pool's retirement and its vote need its cold key", async () => {
    for (const fields of [{ 4: [[4, alice.hash, 700]] }, { 19: vote(4, alice) }]) {
      await assertSignsOnlyInPart(spend(ours, { fields }), [payment], new RegExp(alice.hash.toString("hex")));
      await assertSigns(signed(spend(ours, { fields }), alice), [payment]);
    }
  });

  test("the phrase's own committee key never signs", () =>
    assertSignsOnlyInPart(sponsored({ fields: certificate(15, null)(own.committeeCold()) }), [], /not this wallet's/));

  test("required signers are matched against payment, change, stake and DRep keys", () => {
    const keys = [own.external(5), own.change(2), stake, drep];
    return assertSigns(sponsored({ fields: { 14: keys.map((key) => key.hash) } }), keys);
  });

  test("a key that is needed for several reasons signs once", () =>
    assertSigns(
      spend(ours, {
        fields: {
          4: [[8, stake.credential, deposit]],
          5: withdrawal(stake),
          13: [ours.input],
          14: [stake.hash, payment.hash],
        },
      }),
      [payment, stake],
    ));

  test("a script whose hash equals our key's hash gets no signature", () =>
    assertSignsOnlyInPart(sponsored({ fields: { 5: withdrawal({ credential: [1, stake.hash] }) } }), [], /script/));

  test("a proposal needs the guardrails script that it names", async () => {
    const script = nativeScript(sig(drep));
    const action = [2, new Map([[fromHex(reward(alice)), 5]]), script.hash];
    const fields = { 20: [[ADA, fromHex(reward(stake)), action, [raw("6161"), Buffer.alloc(32)]]] };
    await assertSignsOnlyInPart(sponsored({ fields }), [], /neither attached nor referenced/);
    await assertSigns(sponsored({ fields, witnesses: { 1: [script.rule] } }), [drep]);
  });

  test("genesis and MIR certificates get DeprecatedCertificate, even for a partial signature", async () => {
    for (const removed of [
      [5, alice.hash, bob.hash, Buffer.alloc(32)],
      [6, [0, 5]],
    ])
      await assert.rejects(site.approve("signTx", spend(ours, { fields: { 4: [removed] } }).cbor, true), { code: 3 });
  });
});

describe("native scripts", () => {
  const minting = (rule, fields) =>
    sponsored({ fields: { 9: mint(nativeScript(rule)), ...fields }, witnesses: { 1: [rule] } });

  test("every own key in a policy signs, at any depth", () => {
    const rule = [1, [sig(payment), [2, [sig(alice), [3, 1, [[1, [sig(stake), sig(own.change(6))]]]]]]]];
    return assertSigns(minting(rule), [payment, stake, own.change(6)]);
  });

  test("a key five hundred scripts deep signs", () => {
    const rule = Array.from({ length: 500 }).reduce((inner) => [1, [inner]], sig(stake));
    return assertSigns(minting(rule), [stake]);
  });

  test("a script written with indefinite lengths is read as the ledger reads it", async () => {
    const [first, second] = [payment, stake].map((key) => `9f00581c${key.hash.toString("hex")}ff`);
    await assertSigns(minting(raw(`82019f${first}${second}ff`)), [payment, stake]);
    await assertSigns(minting(raw(`9f0182${first}${second}ff`)), [payment, stake]);
  });

  test("a two-of-three spend needs a second signature, and then the ledger takes it", async () => {
    const script = nativeScript([3, 2, [sig(alice), sig(payment), sig(bob)]]);
    const tx = spend(fund(devnet, enterprise(script)), { witnesses: { 1: [script.rule] } });
    const alone = await assertSignsOnlyInPart(tx, [payment], /native script/);
    assert.throws(() => devnet.submit(signed(tx, alone).cbor));
    const begun = signed(tx, bob);
    assert.equal(devnet.submit(signed(begun, await assertSigns(begun, [payment])).cbor), tx.id);
  });

  test("a script on a reference input is followed, and the ledger takes the result", async () => {
    const script = nativeScript([1, [sig(stake), sig(own.external(2))]]);
    const holder = fund(devnet, txs.SHOP, 5n * ADA, script.attachment);
    const tx = spend(fund(devnet, enterprise(script)), { fields: { 18: [holder.input] } });
    assert.equal(devnet.submit(signed(tx, await assertSigns(tx, [stake, own.external(2)])).cbor), tx.id);
  });

  test("a script on a spent input is followed, but not one on collateral", async () => {
    const script = nativeScript(sig(drep));
    const holder = fund(devnet, own.address(), 5n * ADA, script.attachment);
    await assertSigns(spend(holder, { fields: { 9: mint(script) } }), [payment, drep]);
    const pledged = spend(ours, { fields: { 9: mint(script), 13: [holder.input] } });
    await assertSignsOnlyInPart(pledged, [payment], /neither attached nor referenced/);
  });

  test("a script that nothing needs gets no signature, attached or referenced", async () => {
    const [needed, unneeded] = [nativeScript(sig(drep)), nativeScript(sig(stake))];
    const holder = fund(devnet, txs.SHOP, 5n * ADA, unneeded.attachment);
    await assertSigns(spend(ours, { witnesses: { 1: [unneeded.rule] } }), [payment]);
    await assertSignsOnlyInPart(spend(ours, { fields: { 9: mint(needed), 18: [holder.input] } }), [payment], /script/);
    const both = { fields: { 9: mint(needed) }, witnesses: { 1: [needed.rule, unneeded.rule] } };
    await assertSigns(spend(ours, both), [payment, drep]);
  });

  test("a script of strangers gives an empty set, and the prompt lists no signer", async () => {
    assert.equal(await assertSignsOnlyInPart(minting([2, [sig(alice), sig(bob)]]), [], /native script/), "a0");
    assert.deepEqual(site.review.transactions[0].signers, []);
  });

  test("time locks are judged by the validity interval, to the slot", async () => {
    const rule = [1, [sig(payment), [4, 100], [5, 200]]];
    await assertSigns(minting(rule, { 8: 100, 3: 200 }), [payment]);
    for (const interval of [{ 8: 99, 3: 200 }, { 8: 100, 3: 201 }, { 8: 100 }, { 3: 200 }])
      await assertSignsOnlyInPart(minting(rule, interval), [payment], /validity interval/);
  });

  test("empty lists and thresholds at their edges follow the ledger", async () => {
    for (const rule of [
      [1, []],
      [3, 0, []],
      [3, -1, [sig(alice)]],
    ])
      await assertSigns(minting(rule), []);
    await assertSigns(minting([3, 2, [sig(stake), sig(stake)]]), [stake]);
    await assertSignsOnlyInPart(minting([2, []]), [], /native script/);
    await assertSignsOnlyInPart(minting([3, 2, [sig(stake)]]), [stake], /native script/);
  });

  test("a Plutus input needs only the collateral's key", () => {
    const script = fromHex("450101002499");
    const locked = fund(devnet, `70${CSL.PlutusScript.new_v3(script).hash().to_hex()}`);
    const witnesses = { 5: [[0, 0, 0, [1, 1]]], 7: [script] };
    return assertSigns(spend(locked, { fields: { 13: [ours.input] }, witnesses }), [payment]);
  });
});

describe("signatures already present", () => {
  const tx = spend([ours, theirs], { fields: { 14: [stake.hash] } });

  test("they count, and are not returned", async () => {
    await assertSigns(signed(tx, sponsor), [payment, stake]);
    await assertSigns(signed(tx, sponsor, stake), [payment]);
    await assertSigns(signed(tx, sponsor, stake, payment), []);
  });

  test("a placeholder does not count, whoever's key it names", () => {
    const witnesses = { 0: [sponsor, payment].map((key) => [fromHex(key.publicKey), Buffer.alloc(64)]) };
    return assertSignsOnlyInPart(spend([ours, theirs], { witnesses }), [payment], /not this wallet's/);
  });
});

describe("the bytes as they came", () => {
  const isTagged = (set) => set.startsWith("a100d90102");

  test("every set may carry tag 258 or not, and the witnesses are tagged if the body is", async () => {
    const proposal = [ADA, fromHex(reward(stake)), [6], [raw("6161"), Buffer.alloc(32)]];
    const sets = {
      0: [ours.input],
      4: [[1, stake.credential]],
      13: [ours.input],
      14: [drep.hash],
      18: [theirs.input],
      20: [proposal],
    };
    assert.ok(!isTagged(await assertSigns(spend(ours, { fields: sets }), [payment, stake, drep])));
    for (const [key, members] of Object.entries(sets)) {
      const tx = spend(ours, { fields: { ...sets, [key]: tagged(258, members) } });
      assert.ok(isTagged(await assertSigns(tx, [payment, stake, drep])), `field ${key}`);
    }
  });

  test("the witness set's lists may carry tag 258", () => {
    const script = nativeScript(sig(stake));
    const fields = { 9: mint(script) };
    const present = raw(sponsored({ fields }).cbor).at(1).field(0);
    const lists = { 0: present, 1: [script.rule], 3: [Buffer.of(1)], 4: [0], 6: [Buffer.of(2)], 7: [Buffer.of(3)] };
    const witnesses = Object.fromEntries(Object.entries(lists).map(([key, list]) => [key, tagged(258, list)]));
    return assertSigns(spend(theirs, { fields, witnesses }), [stake]);
  });

  test("a body with unsorted keys, wide numbers, indefinite lengths and a map output is accepted by the ledger", async () => {
    const coin = fund(devnet);
    const output = txs.hexOf(numbered({ 0: fromHex(own.address()), 1: 99n * ADA }));
    const tx = txs.transaction(raw(`a3021b00000000000f4240019f${output}ff18009f${txs.hexOf(coin.input)}ff`));
    assert.equal(await site.call("submitTx", signed(tx, await assertSigns(tx, [payment])).cbor), tx.id);
  });

  test("a body that is a map of indefinite length is signed as it is", () =>
    assertSigns(txs.transaction(raw(`bf0081${txs.hexOf(ours.input)}01800200ff`)), [payment]));

  test("certificates and voters written with indefinite lengths are read", async () => {
    const credential = (key, kind = "00") => raw(`9f${kind}581c${key.hash.toString("hex")}ff`);
    await assertSigns(sponsored({ fields: { 4: [[7, credential(stake), 2n * ADA]] } }), [stake]);
    const votes = new Map([
      [
        credential(drep, "02"),
        new Map([
          [
            [Buffer.alloc(32), 0],
            [1, null],
          ],
        ]),
      ],
    ]);
    await assertSigns(sponsored({ fields: { 19: votes } }), [drep]);
  });

  test("submitTx sends metadata and redeemers byte for byte", async (t) => {
    const auxiliary = raw("bf1902a29f61616162ffff");
    const fields = { 7: fromHex(hashHex(auxiliary.raw, 32)) };
    const tx = signed(
      spend(fund(devnet), { fields, auxiliary, witnesses: { 5: raw("9f8400009f01ff820101ff") } }),
      payment,
    );
    t.after(devnet.intercept(({ path }) => (path.endsWith("/submittx") ? 400 : undefined)));
    await assert.rejects(site.call("submitTx", tx.cbor), { code: 2 });
    assert.equal(devnet.requests.findLast(({ path }) => path.endsWith("/submittx")).body.toString("hex"), tx.cbor);
  });

  test("masked metadata is signed, and the signature fits once the real metadata is put back", async () => {
    const [coin, real] = [fund(devnet), numbered({ 721: 7 })];
    const fields = { 7: fromHex(hashHex(encode(real), 32)) };
    await assertSigns(spend(coin, { fields }), [payment]);
    const set = await assertSigns(spend(coin, { fields, auxiliary: numbered({ 721: 0 }) }), [payment]);
    const whole = spend(coin, { fields, auxiliary: real });
    assert.equal(devnet.submit(signed(whole, set).cbor), whole.id);
  });

  test("an expired transaction is signed", () => assertSigns(spend(ours, { fields: { 3: 1 } }), [payment]));

  test("metadata and Plutus data may repeat a key", () =>
    assertSigns(spend(ours, { auxiliary: raw("a101a201010102"), witnesses: { 4: [raw("a201010102")] } }), [payment]));

  test("an output to an address with a trailing byte does not stop the prompt", async () => {
    await assertSigns(spend(ours, { to: `${txs.SHOP}00` }), [payment]);
    assert.equal(site.review.summary.parties.length, 1);
  });
});

describe("batches", () => {
  const request = (...list) => list.map(({ cbor }) => ({ cbor }));

  test("a later member may spend or pledge an earlier one's outputs, under one prompt", async () => {
    const first = spend(fund(devnet), { to: own.address(own.change(1)), pay: 2n * ADA });
    const second = sponsored({ fields: { 13: [first.change.input] } });
    const third = spend(first.change, { pay: 3n * ADA });
    const { promptsOpened } = wallet;
    const sets = await site.approve("signTxs", request(first, second, third));
    assert.equal(wallet.promptsOpened, promptsOpened + 1);
    assertSignedBy(sets[0], first, [payment]);
    assertSignedBy(sets[1], second, [own.change(1)]);
    assertSignedBy(sets[2], third, [own.change(1)]);
    assert.deepEqual(
      site.review.transactions.map(({ id }) => id),
      [first.id, second.id, third.id],
    );
    assert.deepEqual(await site.call("submitTxs", [signed(first, sets[0]).cbor, signed(third, sets[2]).cbor]), [
      first.id,
      third.id,
    ]);
  });

  test("a later member may refer to a script that an earlier one puts on chain", async () => {
    const script = nativeScript(sig(stake));
    const holder = numbered({ 0: fromHex(txs.SHOP), 1: 99n * ADA, 3: tagged(24, encode([0, script.rule])) });
    const first = spend(ours, { fields: { 1: [holder] } });
    const second = sponsored({ fields: { 9: mint(script), 18: [first.change.input] } });
    assertSignedBy((await site.approve("signTxs", request(first, second)))[1], second, [stake]);
  });

  test("an earlier member may not spend a later one's outputs", async () => {
    const parent = spend(fund(devnet));
    await assert.rejects(site.approve("signTxs", request(spend(parent.change), parent)), { code: 1, info: /index 0/ });
  });

  test("one member that cannot be signed fails all, and is named; partialSign is for each member", async () => {
    const [mine, shared] = [spend(ours), spend([ours, theirs])];
    await assert.rejects(site.approve("signTxs", request(mine, shared)), { code: 1, info: /index 1/ });
    await assert.rejects(site.approve("signTxs", request(mine, { cbor: "zz" })), { code: -1, info: /index 1/ });
    const sets = await site.approve("signTxs", [{ cbor: mine.cbor }, { cbor: shared.cbor, partialSign: true }]);
    assertSignedBy(sets[1], shared, [payment]);
    assert.deepEqual(await site.approve("signTxs", [mine.cbor, shared.cbor], true), sets);
  });

  test("submitTxs tries every member, and throws an id or an error for each", async () => {
    const [first, unsigned, last] = [
      signed(spend(fund(devnet)), payment),
      spend(ours),
      signed(spend(fund(devnet)), payment),
    ];
    const outcomes = await site
      .call("submitTxs", [first.cbor, unsigned.cbor, last.cbor])
      .then(assert.fail, (thrown) => thrown);
    assert.deepEqual(
      outcomes.map((each) => each.code ?? each),
      [first.id, 2, last.id],
    );
  });
});
