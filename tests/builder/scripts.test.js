// Spending and minting with Plutus, and the helpers around scripts and data.
import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { hashHex } from "../../devnet/ledger/cbor.ts";
import { assertFails, loupe } from "../package/built.js";
import { bech32Of, own, reward } from "../support/keys.js";
import { ADA, fund, hexOf, raw } from "../support/transactions.js";
import {
  accountOf,
  addressOf,
  budgetsOf,
  HOME,
  inputsOf,
  keyScript,
  mintOne,
  refuses,
  setUp,
  STRANGER,
  unitOf,
} from "./chain.js";
import { COSTS_BY_HASH, WANTS_OWN_INDEX, WANTS_PARAMETER, WANTS_THE_FEE, wantsNumber } from "./plutus.js";

const DATUM = { alternative: 1, fields: [5n, "ab".repeat(70)] };

for (const version of [1, 2, 3]) {
  const [lock, policy] = [wantsNumber(version, 42, { isSpending: true }), wantsNumber(version, 7)];

  test(`Plutus V${version} spends and mints, attached`, async (t) => {
    const { devnet, wallet, send } = await setUp(t);
    const { id } = await send(wallet.newTx().payTo(addressOf(lock), 5n * ADA, { hashedDatum: DATUM }));
    const spending = (options) =>
      wallet.newTx().spend(`${id}#0`, { script: lock, redeemer: 42, datum: DATUM, ...options });
    await refuses(spending({ datum: undefined }), /needs the datum whose hash/);
    await refuses(spending({ redeemer: undefined }), /needs a redeemer \(spend \d\)/);
    await refuses(spending({ script: undefined }), /is needed. Attach it/);
    const failure = new RegExp(`${loupe.scriptHash(lock)} \\(spend \\d\\) failed.*\nTrace: wrong number`);
    await refuses(mintOne(spending({ redeemer: 41 }), policy, 7), failure);
    await refuses(mintOne(spending(), policy, 8), /\(mint 0\) failed/);
    await send(mintOne(spending(), policy, 7));
    await send(
      wallet
        .newTx()
        .attachScript(policy)
        .burn({ [unitOf(policy)]: 1 }, { redeemer: 7 }),
    );
    assert.deepEqual([devnet.utxos(addressOf(lock)), devnet.balance(HOME)[unitOf(policy)]], [[], undefined]);
  });

  if (version > 1)
    test(`Plutus V${version} runs by reference, and is then not attached`, async (t) => {
      const { wallet, send } = await setUp(t);
      const builder = wallet
        .newTx()
        .deployScript(lock)
        .deployScript(policy)
        .payTo(addressOf(lock), {}, { datum: DATUM });
      const { id } = await send(builder.payTo(STRANGER, {}, { datumHash: loupe.dataHash(9) }));
      const spending = wallet
        .newTx()
        .readFrom([`${id}#0`, `${id}#3`])
        .attachDatum(9)
        .spend(`${id}#1`);
      const { tx } = await send(mintOne(spending.spend(`${id}#2`, { redeemer: 42 }), policy, 7));
      assert.deepEqual(
        raw(tx)
          .at(1)
          .entries.map(([key]) => Number(key.int))
          .sort(),
        [0, 4, 5],
      );
    });
}

test("three languages and a native script share a transaction", async (t) => {
  const { wallet, send } = await setUp(t);
  const builder = mintOne(wallet.newTx(), keyScript());
  for (const version of [1, 2, 3]) mintOne(builder, wantsNumber(version, version), version);
  assert.equal(budgetsOf((await send(builder)).tx).length, 3);
});

test("only Plutus V3 spends an output with no datum", async (t) => {
  const { devnet, wallet, send } = await setUp(t);
  const spending = (script) => wallet.newTx().spend(fund(devnet, addressOf(script)).reference, { script, redeemer: 1 });
  await refuses(spending(wantsNumber(2, 1, { isSpending: true })), /has no datum/);
  await send(spending(wantsNumber(3, 1)));
});

test("delayed redeemers see the final inputs and fee", async (t) => {
  const { devnet, wallet, send } = await setUp(t, { funds: [] });
  for (let count = 0; count < 12; count++) fund(devnet, HOME, 3n * ADA);
  const builder = mintOne(wallet.newTx(), WANTS_THE_FEE, async ({ fee }) => fee).payTo(STRANGER, 30n * ADA);
  for (let count = 0; count < 4; count++) {
    const [txHash] = fund(devnet, addressOf(WANTS_OWN_INDEX), 2n * ADA).reference.split("#");
    const input = { txHash, outputIndex: 0 };
    builder.spend(input, { script: WANTS_OWN_INDEX, redeemer: (tx) => tx.inputIndex(input) });
  }
  assert.ok(inputsOf((await send(builder)).tx).length > 10);
});

test("a delayed redeemer finds outputs, withdrawals and redeemers", async (t) => {
  const { devnet, wallet, send } = await setUp(t);
  const [script, account] = [wantsNumber(3, 1), bech32Of(reward(own.stake()))];
  devnet.setRewards(accountOf(script), 0n);
  devnet.setRewards(account, 0n, { drep: devnet.seedDrep().id });
  const read = [fund(devnet, STRANGER).reference, fund(devnet, STRANGER).reference].sort();
  let seen;
  const redeemer = (tx) => {
    seen = [
      tx.outputIndex(({ address }) => address === STRANGER),
      tx.referenceInputIndex({ txHash: read[1].slice(0, 64), outputIndex: 0 }),
      tx.withdrawalIndex(account),
      tx.redeemerIndex("reward", tx.withdrawalIndex(accountOf(script))),
    ];
    return 1;
  };
  await send(
    mintOne(wallet.newTx(), script, 1)
      .payTo(HOME)
      .payTo(STRANGER)
      .readFrom(read.toReversed())
      .withdraw()
      .withdraw({ script, redeemer }),
  );
  assert.deepEqual(seen, [1, 1, 1, 1]);
  await refuses(
    mintOne(wallet.newTx(), script, (tx) => tx.outputIndex(() => false)),
    /no such output/,
  );
  await refuses(
    mintOne(wallet.newTx(), script, (tx) => loupe.txId(tx.cbor)),
    /did not settle/,
  );
});

test("a script whose cost depends on its own budget settles", async (t) => {
  const { wallet, send } = await setUp(t);
  await send(mintOne(wallet.newTx(), COSTS_BY_HASH, 0));
});

test("a blueprint's validator takes exactly its parameters", async (t) => {
  const { wallet, send } = await setUp(t);
  const hash = CSL.PlutusScript.from_hex_with_version(
    hexOf(Buffer.from(WANTS_PARAMETER.cbor, "hex")),
    CSL.Language.new_plutus_v3(),
  )
    .hash()
    .to_hex();
  const entry = { title: "a.mint", compiledCode: WANTS_PARAMETER.cbor, hash, parameters: [{ title: "wanted" }] };
  const file = (validator) => ({ preamble: { plutusVersion: "v3" }, validators: [validator] });
  const blueprint = loupe.loadBlueprint(`\uFEFF${JSON.stringify(file(entry))}`);
  const script = await blueprint.validator("a.mint", [DATUM]);
  assert.deepEqual(script, await loupe.applyParameters(WANTS_PARAMETER, [DATUM]));
  await refuses(mintOne(wallet.newTx(), script, 0), /failed/);
  await send(mintOne(wallet.newTx(), script, DATUM));

  await assertFails(() => blueprint.validator("a.mint"), -1, /takes 1 parameters, not 0/);
  await assertFails(() => blueprint.validator("b"), -1, /It has: a.mint/);
  await assertFails(
    () => loupe.loadBlueprint(file({ ...entry, hash: "00".repeat(28) })).validator("a.mint", [1]),
    -1,
    /hash/,
  );
  await assertFails(() => loupe.loadBlueprint("{"), -1, /not valid JSON/);
  await assertFails(() => loupe.loadBlueprint(Buffer.from("{}", "utf16le").toString()), -1, /UTF-16/);
});

test("a script has the id that CSL gives it, in each of its forms", () => {
  const { cbor } = wantsNumber(2, 1);
  const cborHex = hexOf(Buffer.from(cbor, "hex"));
  const expected = CSL.PlutusScript.from_hex_with_version(cborHex, CSL.Language.new_plutus_v2()).hash().to_hex();
  for (const form of [
    { type: "PlutusV2", cbor },
    { type: "PlutusV2", cbor: cborHex },
    { type: "PlutusScriptV2", cborHex },
  ])
    assert.equal(loupe.scriptHash(form), expected);

  const locks = [
    { type: "after", slot: 5 },
    { type: "before", slot: 2n ** 40n },
  ];
  const json = {
    type: "atLeast",
    required: 2,
    scripts: [keyScript(), { type: "any", scripts: locks }, { type: "all", scripts: [] }],
  };
  const native = hexOf([
    3,
    2,
    [
      [0, own.external().hash],
      [
        2,
        [
          [4, 5],
          [5, 2n ** 40n],
        ],
      ],
      [1, []],
    ],
  ]);
  for (const form of [json, { type: "Native", cbor: native }])
    assert.equal(loupe.scriptHash(form), CSL.NativeScript.from_hex(native).hash().to_hex());
  assert.throws(() => loupe.scriptHash({ type: "all" }), /scripts.*a list/);
});

test("plain values become the Plutus data that CSL reads, and come back", () => {
  const data = {
    alternative: 200,
    fields: [-(2n ** 70n), "cd".repeat(65), [], new Map([["01", { alternative: 7, fields: [1n] }]])],
  };
  const cbor = loupe.encodeData(data);
  const read = CSL.PlutusData.from_hex(cbor);
  assert.equal(
    read.to_json(CSL.PlutusDatumSchema.DetailedSchema),
    `{"constructor":200,"fields":[{"int":${-(2n ** 70n)}},{"bytes":"${"cd".repeat(65)}"},{"list":[]},{"map":[{"k":{"bytes":"01"},"v":{"constructor":7,"fields":[{"int":1}]}}]}]}`,
  );
  assert.deepEqual(loupe.decodeData(cbor), data);
  assert.equal(loupe.dataHash(data), CSL.hash_plutus_data(read).to_hex());
  assert.equal(loupe.readField({ cbor }, [3, "01", 0]), 1n);
  assert.throws(() => loupe.readField(data, [2, 0]), /nothing at \[2, 0\]/);
  assert.equal(loupe.encodeData([true, { cbor: "1800" }]), "9fd87a801800ff");
});

test("a unique token name hashes the output's id and index", () => {
  const txHash = "77".repeat(32);
  assert.equal(loupe.uniqueTokenName({ txHash, outputIndex: 300 }), hashHex(Buffer.from(`${txHash}19012c`, "hex"), 32));
});
