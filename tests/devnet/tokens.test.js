import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { decode, fromHex, toHex } from "../../devnet/ledger/cbor.ts";
import { ADA, FEE, makeActor, setUp } from "./actor.js";
import { request } from "./client.js";

const POLICY = "ab".repeat(28);
const hex = (text) => toHex(Buffer.from(text));

/** The token's row at Blockfrost and at Koios. */
async function lookUp(devnet, unit) {
  const blockfrost = await request(`${devnet.blockfrostUrl}/assets/${unit}`);
  const koios = await request(`${devnet.koiosUrl}/asset_info`, { _asset_list: [[unit.slice(0, 56), unit.slice(56)]] });
  return [blockfrost.body, koios.body[0]];
}

test("a mint's CIP-25 metadata is served, and goes with a rollback", async (t) => {
  const { devnet, actor } = await setUp(t);
  const script = CSL.NativeScript.new_script_pubkey(CSL.ScriptPubkey.new(actor.payment.hash));
  const [policy, fields] = [script.hash().to_hex(), { name: "Cat", image: ["ipfs://", "cat"] }];
  const tokens = new Map([[fromHex(policy), new Map([[Buffer.from("Cat"), 1]])]]);
  const home = decode(fromHex(devnet.utxos(actor.address)[0].cbor)).at(0);
  for (const [version, isAlonzo, json] of [
    [1, false, { [policy]: { Cat: fields } }],
    [2, true, { [`0x${policy}`]: { [`0x${hex("Cat")}`]: fields }, version: 2 }],
  ]) {
    const [metadata, auxiliary] = [CSL.GeneralTransactionMetadata.new(), CSL.AuxiliaryData.new()];
    const value = CSL.encode_json_str_to_metadatum(JSON.stringify(json), CSL.MetadataJsonSchema.BasicConversions);
    metadata.insert(CSL.BigNum.from_str("721"), value);
    auxiliary.set_metadata(metadata);
    auxiliary.set_prefer_alonzo_format(isAlonzo);
    const { cbor, txId } = actor.tx({
      fields: {
        1: [[home, [1000n * ADA - FEE, tokens]]],
        7: fromHex(CSL.hash_auxiliary_data(auxiliary).to_hex()),
        9: tokens,
      },
      witnesses: { 1: [decode(fromHex(script.to_hex()))] },
      auxiliary: decode(fromHex(auxiliary.to_hex())),
    });
    devnet.submit(cbor);
    const [blockfrost, koios] = await lookUp(devnet, policy + hex("Cat"));
    assert.deepEqual([blockfrost.onchain_metadata, blockfrost.onchain_metadata_standard], [fields, `CIP25v${version}`]);
    assert.deepEqual([blockfrost.quantity, blockfrost.initial_mint_tx_hash, blockfrost.metadata], ["1", txId, null]);
    assert.deepEqual(koios.minting_tx_metadata, { 721: json });
    devnet.rollBack();
    const [gone, noRow] = await lookUp(devnet, policy + hex("Cat"));
    assert.deepEqual([gone.status_code, noRow], [404, undefined]);
  }
});

test("a CIP-68 token is described by its reference token's datum, if that has the right shape", async (t) => {
  const { devnet, actor } = await setUp(t);
  const map = [
    { k: { bytes: hex("name") }, v: { bytes: hex("Dog") } },
    { k: { bytes: hex("image") }, v: { list: [{ bytes: hex("ipfs://") }, { bytes: hex("dog") }] } },
    { k: { bytes: hex("legs") }, v: { int: 4 } },
  ];
  const describe = (name, datum) => {
    const inlineDatum = CSL.PlutusData.from_json(JSON.stringify(datum), CSL.PlutusDatumSchema.DetailedSchema).to_hex();
    devnet.fund(makeActor(devnet).address, { [`${POLICY}000643b0${name}`]: 1n }, { inlineDatum });
    devnet.fund(actor.address, { [`${POLICY}000de140${name}`]: 1n });
    return lookUp(devnet, `${POLICY}000de140${name}`);
  };
  const datum = { constructor: 0, fields: [{ map }, { int: 3 }] };
  const [blockfrost, koios] = await describe("01", datum);
  assert.deepEqual(blockfrost.onchain_metadata, { name: "Dog", image: "ipfs://dog", legs: "04" });
  assert.equal(blockfrost.onchain_metadata_standard, "CIP68v3");
  assert.deepEqual(koios.cip68_metadata, { 222: datum });
  assert.equal((await describe("02", { int: 1 }))[0].onchain_metadata, null);
});

test("a description gives a registry entry, or on-chain metadata", async (t) => {
  const { devnet, actor } = await setUp(t);
  // The first is one of CIP-14's examples.
  const [coin, picture] = ["7eae28af2208be856f7a119668ae52a49b73725e326dc16579dcc373", `${POLICY}ff`];
  const image = `ipfs://${"a".repeat(59)}`;
  devnet.describeToken(coin, { name: "Coin", ticker: "CN", decimals: 6 });
  devnet.describeToken(picture, { name: "Picture", image });
  devnet.fund(actor.address, { [coin]: 5n, [picture]: 1n });
  const [blockfrost, koios] = await lookUp(devnet, coin);
  const entry = { name: "Coin", description: "", ticker: "CN", url: null, logo: null, decimals: 6 };
  assert.deepEqual([blockfrost.metadata, koios.token_registry_metadata], [entry, entry]);
  assert.equal(blockfrost.fingerprint, "asset1rjklcrnsdzqp65wjgrg55sy9723kw09mlgvlc3");
  const [{ metadata, onchain_metadata }] = await lookUp(devnet, picture);
  assert.deepEqual([metadata, onchain_metadata], [null, { name: "Picture", image: [image.slice(0, 64), "aa"] }]);
  assert.equal((await request(`${devnet.blockfrostUrl}/assets/lovelace`)).status, 400);
});

test("a token's holders are summed by address, and a handle has one", async (t) => {
  const { devnet, actor } = await setUp(t);
  const { address } = makeActor(devnet);
  devnet.fund(actor.address, [{ [POLICY]: 2n }, { [POLICY]: 3n }]);
  devnet.fund(address, { [POLICY]: 1n });
  const holders = async (query) => (await request(`${devnet.blockfrostUrl}/assets/${POLICY}/addresses?${query}`)).body;
  assert.deepEqual(await holders("count=1"), [{ address: actor.address, quantity: "5" }]);
  assert.deepEqual(await holders("count=1&order=desc"), [{ address, quantity: "1" }]);

  devnet.giveHandle("ada", actor.address);
  const query = "_asset_policy=f0ff48bbb7bbe9d59a40f1ce90e9e9d0ff5002ec48f232b49ca0fb9a&_asset_name=000de140616461";
  assert.deepEqual((await request(`${devnet.koiosUrl}/asset_addresses?${query}`)).body, [
    { payment_address: actor.address, stake_address: actor.stakeAddress, quantity: "1" },
  ]);
});

test("the gateway serves a picture's bytes, and the request is logged", async (t) => {
  const { devnet } = await setUp(t);
  // The well-known id of the empty raw block.
  const empty = "ipfs://bafkreihdwdcefgh4dqkjv67uzcmw7ojee6xedzdetojuzjevtenxquvyku";
  assert.equal(devnet.addPicture(Buffer.of(), "image/png"), empty);
  const bytes = Buffer.of(0x89, 0, 0xff);
  const path = devnet.addPicture(bytes, "image/png").replace("ipfs://", "/ipfs/");
  const response = await fetch(devnet.url + path);
  assert.equal(response.headers.get("content-type"), "image/png");
  assert.deepEqual(Buffer.from(await response.arrayBuffer()), bytes);
  assert.equal(devnet.requests.at(-1).path, path);
  assert.equal((await request(`${devnet.url}/ipfs/unknown`)).status, 404);
});

test("only a demo has seeds, and tokens in the faucet's first payment", async (t) => {
  for (const demo of [false, true]) {
    const { devnet } = await setUp(t, { demo });
    const { address } = makeActor(devnet);
    for (let count = 0; count < 2; count++) await request(`${devnet.url}/faucet`, { address });
    const { lovelace, ...tokens } = devnet.balance(address);
    assert.deepEqual([lovelace, Object.values(tokens)], [2000n * ADA, demo ? [1_234_500_000n, 1n] : []]);
    const count = async (list) => (await request(`${devnet.koiosUrl}/${list}_list`)).body.length;
    assert.deepEqual(await Promise.all(["pool", "drep", "proposal"].map(count)), demo ? [3, 3, 1] : [0, 0, 0]);
    if (!demo) continue;
    const [[coin], [nft]] = await Promise.all(Object.keys(tokens).map((unit) => lookUp(devnet, unit)));
    assert.equal(coin.metadata.decimals, 6);
    assert.match(nft.onchain_metadata.image.join(""), /^data:image\/png;base64,iVBOR/);
  }
});
