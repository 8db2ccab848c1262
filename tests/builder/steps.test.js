// Payments, tokens, metadata, validity, and builders that compose.
import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { loupe, signerOf, UNIT } from "../package/built.js";
import { bech32Of, enterprise, own, reward, strangerKey } from "../support/keys.js";
import { ADA, fund, raw } from "../support/transactions.js";
import {
  addressOf,
  assertFeeIsTight,
  bodyOf,
  feeOf,
  fetcherOver,
  HOME,
  inputsOf,
  keyScript,
  meshUtxo,
  minimumFee,
  mintOne,
  paidBy,
  PARAMETERS,
  PLAIN_PARAMETERS,
  refuses,
  setUp,
  STRANGER,
  unitOf,
} from "./chain.js";
import { wantsNumber } from "./plutus.js";

const POLICY = keyScript();
const hex = (text) => Buffer.from(text).toString("hex");

function metadataOf(tx, label) {
  const value = CSL.Transaction.from_hex(tx)
    .auxiliary_data()
    .metadata()
    .get(CSL.BigNum.from_str(String(label)));
  return JSON.parse(CSL.decode_metadatum_to_json_str(value, CSL.MetadataJsonSchema.BasicConversions));
}

test("an output gets exactly its minimum, and a named amount below that is refused", async (t) => {
  const { wallet, send } = await setUp(t, { funds: [100n * ADA, { [UNIT]: 9n }] });
  const cost = CSL.DataCost.new_coins_per_byte(CSL.BigNum.from_str("4310"));
  for (const options of [
    {},
    { datum: "ab".repeat(200) },
    { hashedDatum: 5 },
    { datumHash: "11".repeat(32) },
    { script: wantsNumber(2, 1) },
    { script: POLICY },
  ]) {
    const { tx } = await send(wallet.newTx().payTo(STRANGER, { [UNIT]: 1 }, options));
    const output = CSL.Transaction.from_hex(tx).body().outputs().get(0);
    const least = BigInt(CSL.min_ada_for_output(output, cost).to_str());
    const [{ assets, datumHash, script }] = paidBy(tx);
    assert.deepEqual(assets, { lovelace: least, [UNIT]: 1n });
    const data = options.datum ?? options.hashedDatum;
    assert.equal(datumHash, data ? loupe.dataHash(data) : options.datumHash);
    assert.equal(script?.hash, options.script && loupe.scriptHash(options.script));
    await refuses(
      wallet.newTx().payTo(STRANGER, { [UNIT]: 1, lovelace: least - 1n }, options),
      new RegExp(`minimum of ${least} `),
    );
  }
});

test("a faulty step is reported by complete", async (t) => {
  const { wallet } = await setUp(t);
  for (const [step, message] of [
    [(tx) => tx.payTo("addr_test1nonsense"), /payTo.*address/],
    [(tx) => tx.payTo(bech32Of(`61${"5a".repeat(28)}`)), /another network/],
    [(tx) => tx.changeTo(bech32Of(`61${"5a".repeat(28)}`)), /another network/],
    [(tx) => tx.payTo(bech32Of(reward(own.stake()))), /stake address/],
    [(tx) => tx.payTo(STRANGER, 1.5), /payTo.*assets/],
    [(tx) => tx.payTo(STRANGER, { lovelace: -1n }), /payTo.*lovelace/],
    [(tx) => tx.payTo(STRANGER, { ada: 5 }), /payTo.*ada/],
    [(tx) => tx.payTo(STRANGER, {}, { inlineDatum: 1 }), /inlineDatum/],
    [(tx) => tx.payTo(STRANGER, {}, { datum: 1, hashedDatum: 1 }), /only one of/],
    [(tx) => tx.payTo(STRANGER, {}, { datum: "not hex" }), /datum/],
    [(tx) => tx.spend(`${"00".repeat(32)}#0`), /cannot be found/],
    [(tx) => tx.mint({ lovelace: 1 }), /ADA cannot be minted/],
    [(tx) => tx.mint({ [UNIT]: 1 }), /script abab\w+ is needed/],
    [(tx) => tx.mint({ [unitOf(POLICY)]: 2n ** 63n }, { script: POLICY }), /2\^63/],
    [(tx) => tx.burn({ [unitOf(POLICY)]: 2 }, { script: POLICY }), /short of .*2 of/],
    [(tx) => tx.mintNft({ script: POLICY, name: "x".repeat(33), metadata: {} }), /32/],
    [(tx) => tx.mintRoyalty({ script: POLICY, rate: "5" }), /between 0 and 1/],
    [(tx) => tx.metadata(1, "a").metadata(1, "b"), /two different values/],
    [(tx) => tx.metadata(1, { done: true }), /done/],
    [(tx) => tx.metadata(1, 2n ** 64n), /metadata/],
    [(tx) => tx.attachDatum(1), /No output .* has the datum/],
    [(tx) => tx.validFrom(9).validUntil(9), /ends before it starts/],
    [(tx) => tx.validUntil(new Date(NaN)), /valid Date/],
  ])
    await refuses(step(wallet.newTx()), message);
});

test("a native policy mints and burns, within its time lock", async (t) => {
  const { devnet, wallet, send } = await setUp(t);
  const slot = devnet.slot() + 500;
  const script = { type: "all", scripts: [POLICY, { type: "before", slot }] };
  await refuses(mintOne(wallet.newTx(), script), /time lock/);
  await send(
    wallet
      .newTx()
      .mint({ [unitOf(script)]: 2n ** 63n - 1n }, { script })
      .validUntil(slot),
  );
  await send(
    wallet
      .newTx()
      .burn({ [unitOf(script)]: 2n ** 63n - 8n }, { script })
      .validUntil(slot),
  );
  assert.equal(devnet.balance(HOME)[unitOf(script)], 7n);
});

test("a multisig pays for the fewest signers, or for as many as are expected", async (t) => {
  const { devnet, wallet, send } = await setUp(t);
  const others = [strangerKey(), strangerKey()];
  const script = { type: "atLeast", required: 2, scripts: [...others.map(keyScript), POLICY] };
  const spending = (options) => wallet.newTx().spend(fund(devnet, addressOf(script)).reference, options);
  await send(spending({ script }), others[1]);
  await send(spending({ script }).expectSigners(2), ...others);
  const { id } = await send(wallet.newTx().deployScript(script, STRANGER));
  await send(spending().readFrom(`${id}#0`), others[0]);
});

test("required signers are listed and paid for once each", async (t) => {
  const { wallet, send } = await setUp(t);
  const other = strangerKey();
  const builder = wallet
    .newTx()
    .requireSigner(HOME)
    .requireSigner(HOME)
    .requireSigner(bech32Of(reward(own.stake())));
  const { tx } = await send(builder.requireSigner(other.hash.toString("hex")), other);
  assert.deepEqual(
    bodyOf(tx).required_signers,
    [own.external(), own.stake(), other].map(({ hash }) => hash.toString("hex")).sort(),
  );
});

test("CIP-25 and CIP-27", async (t) => {
  const { devnet, wallet, send } = await setUp(t);
  const royalty = await send(wallet.newTx().mintRoyalty({ script: POLICY, rate: "0.05" }));
  assert.deepEqual(metadataOf(royalty.tx, 777), { rate: "0.05", addr: [HOME.slice(0, 64), HOME.slice(64)] });
  assert.equal(devnet.balance(HOME)[unitOf(POLICY, "")], 1n);

  const image = `ipfs://${"Q".repeat(70)}`;
  const nft = (name, to) => ({ script: POLICY, name, metadata: { name, image }, to });
  const { tx } = await send(wallet.newTx().mintNft(nft("One", STRANGER)).mintNft(nft("Två")));
  const described = (name) => ({ name, image: [image.slice(0, 64), image.slice(64)] });
  assert.deepEqual(metadataOf(tx, 721), {
    [loupe.scriptHash(POLICY)]: { One: described("One"), Två: described("Två") },
  });
  assert.equal(devnet.balance(STRANGER)[unitOf(POLICY, hex("One"))], 1n);
  assert.equal(devnet.balance(HOME)[unitOf(POLICY, hex("Två"))], 1n);
});

test("CIP-68", async (t) => {
  const { devnet, wallet, send } = await setUp(t);
  const image = `ipfs://${"Q".repeat(70)}`;
  for (const [kind, label] of Object.entries({ nft: "000de140", ft: "0014df10", rft: "001bc280" })) {
    const { tx } = await send(
      wallet
        .newTx()
        .mintWithReference({ script: POLICY, name: kind, kind, metadata: { image }, referenceTo: STRANGER }),
    );
    const [{ assets, inlineDatum }] = paidBy(tx);
    assert.equal(assets[unitOf(POLICY, `000643b0${hex(kind)}`)], 1n);
    assert.equal(devnet.balance(HOME)[unitOf(POLICY, label + hex(kind))], 1n);
    const { fields } = JSON.parse(CSL.PlutusData.from_hex(inlineDatum).to_json(CSL.PlutusDatumSchema.DetailedSchema));
    assert.deepEqual(fields[0], { map: [{ k: { bytes: hex("image") }, v: { bytes: hex(image) } }] });
  }
});

test("long text is split between characters, and free metadata keeps its values", async (t) => {
  const { wallet, send } = await setUp(t);
  const text = `a${"😀é".repeat(40)}`;
  const free = { list: [-5, Uint8Array.of(1, 2)], long: new Uint8Array(65), nested: new Map([[1, text]]) };
  const { tx } = await send(
    wallet
      .newTx()
      .message(text)
      .message(["two", "three"])
      .metadata(2n ** 64n - 1n, free),
  );
  const { msg } = metadataOf(tx, 674);
  assert.deepEqual([msg.slice(0, -2).join(""), ...msg.slice(-2)], [text, "two", "three"]);
  assert.deepEqual(metadataOf(tx, 2n ** 64n - 1n), {
    list: [-5, "0x0102"],
    long: [`0x${"00".repeat(64)}`, "0x00"],
    nested: { 1: msg.slice(0, -2) },
  });
});

test("metadata is masked for signing, and put back", async (t) => {
  const { devnet, wallet } = await setUp(t);
  const whole = await wallet.newTx().payTo(STRANGER).message("a secret").complete();
  const { tx, metadata } = loupe.maskMetadata(whole);
  assert.ok(!tx.includes(hex("a secret")));
  const signed = loupe.addWitnesses(tx, await wallet.signTx(tx));
  assert.throws(() => loupe.restoreMetadata(signed, "a10102"), /metadata/);
  assert.equal(devnet.submit(loupe.restoreMetadata(signed, metadata)), loupe.txId(whole));
});

test("a time becomes the slot that holds it", async (t) => {
  const { devnet, wallet, send } = await setUp(t);
  const [slot, at] = [devnet.slot(), (when) => new Date((devnet.systemStart + when) * 1000 + 999)];
  const { tx } = await send(
    wallet
      .newTx()
      .validFrom(at(slot - 5))
      .validUntil(at(slot + 600)),
  );
  assert.deepEqual(
    [8, 3].map((key) => Number(raw(tx).at(0).field(key).int)),
    [slot - 5, slot + 600],
  );
});

test("helpers and hooks add their steps in order, and completing changes nothing", async (t) => {
  const { wallet } = await setUp(t);
  const builder = wallet
    .newTx()
    .beforeComplete((tx) => tx.payTo(STRANGER, 4n * ADA))
    .apply(async (tx) => (await wallet.getBalance()) && tx.payTo(STRANGER, 3n * ADA))
    .apply((tx) => tx.payTo(STRANGER, 2n * ADA));
  const tx = await builder.complete();
  assert.deepEqual(
    paidBy(tx)
      .slice(0, -1)
      .map(({ assets }) => assets.lovelace / ADA),
    [2n, 3n, 4n],
  );
  assert.equal(paidBy(await builder.clone().payTo(STRANGER).complete()).length, 5);
  assert.equal(await builder.complete(), tx);
});

test("a hook can complete the transaction so far", async (t) => {
  const { wallet } = await setUp(t);
  const tx = await wallet
    .newTx()
    .beforeComplete(async (builder) => builder.minimumFee(2n * feeOf(await builder.complete())))
    .complete();
  assert.equal(feeOf(tx), 2n * feeOf(await wallet.newTx().complete()));
});

test("a helper's steps are never left out in silence", async (t) => {
  const { wallet } = await setUp(t);
  const slow = async (tx) => (await wallet.getBalance()) && tx.payTo(STRANGER);
  assert.throws(() => wallet.newTx().apply(slow).clone(), /async helper/);
  await assert.rejects(
    wallet
      .newTx()
      .apply(async () => assert.fail("late"))
      .complete(),
    /late/,
  );
  await assert.rejects(
    wallet
      .newTx()
      .apply(() => assert.fail("early"))
      .clone()
      .complete(),
    /early/,
  );
});

for (const [kind, protocol] of [["a provider"], ["a Mesh-style fetcher", PARAMETERS]])
  test(`transactions build on unsubmitted ones, with ${kind}`, async (t) => {
    const { devnet, wallet } = await setUp(t, { funds: [50n * ADA], protocol });
    const script = wantsNumber(3, 1);
    const first = await wallet
      .newTx()
      .payTo(addressOf(script), 5n * ADA, { datum: 0 })
      .complete();
    const second = await wallet
      .newTx()
      .after(first)
      .spend(loupe.outputsOf(first)[0], { script, redeemer: 1 })
      .complete();
    const third = await wallet.newTx().after(first).after(second).sendEverythingTo(STRANGER).complete();
    await refuses(wallet.newTx().after(first).spend(inputsOf(first)), /spent by an earlier/);
    for (const tx of [first, second, third]) devnet.submit(await wallet.signTxReturnFullTx(tx));
    assert.deepEqual(devnet.utxos(HOME), []);
  });

test("the stand-alone builder, with a provider, a fetcher, or neither", async (t) => {
  const { devnet, fetcher } = await setUp(t, { funds: [] });
  const key = strangerKey();
  const address = bech32Of(enterprise(key));
  fund(devnet, address);
  const script = wantsNumber(2, 1);
  for (const options of [
    { fetcher },
    { fetcher: new loupe.KoiosProvider(devnet.koiosUrl) },
    { fetcher: fetcherOver(devnet) },
    { parameters: PARAMETERS },
  ]) {
    const builder = mintOne(new loupe.TxBuilder({ networkId: 0, ...options }), script, 1).payTo(STRANGER);
    await refuses(builder, /address for the change/);
    if (!options.fetcher) builder.selectFrom(devnet.utxos(address).map(meshUtxo));
    const tx = await loupe.CardanoSigner.signTx(await builder.changeTo(address).complete(), [signerOf(key)], true);
    assertFeeIsTight(feeOf(tx) - minimumFee(tx, devnet.utxos()));
    devnet.submit(tx);
  }
  assert.equal(devnet.balance(address)[unitOf(script)], 4n);
  await refuses(new loupe.TxBuilder({ networkId: 1, fetcher }).changeTo(address), /network/);
});

test("a fetcher with no cost models and no tip serves all that does not need them", async (t) => {
  const { devnet, wallet, send } = await setUp(t, { protocol: PLAIN_PARAMETERS });
  const script = wantsNumber(3, 1);
  await send(
    mintOne(wallet.newTx(), POLICY)
      .deployScript(script)
      .message("hi")
      .validUntil(devnet.slot() + 99),
  );
  await send(
    wallet.newTx().payTo(addressOf(script), {}, { hashedDatum: 1 }).delegate({ drep: "abstain", register: true }),
  );
  await refuses(mintOne(wallet.newTx(), script, 1), /no cost model for Plutus V3/);
  await refuses(wallet.newTx().validUntil(new Date()), /option `network`/);
  await refuses(wallet.newTx().withdraw(), /Name the amount/);
  await refuses(wallet.newTx().registerDRep(), /drepDeposit/);
  await send(wallet.newTx().withdraw({ lovelace: 0 }).deregisterStake());
});
