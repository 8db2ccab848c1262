import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { SERVICES, startWallet } from "../support/headless.js";
import { listedTokens } from "../support/tokens.js";
import { exportCsv } from "./activity.js";
import { ADA, carryOut, OTHER, OWN, sending, startFunded, to, unitOf } from "./wallet.js";

const bytes = (text) => ({ bytes: Buffer.from(text).toString("hex") });
const CID = `Qm${"a".repeat(44)}`;
const mapOf = (fields) => ({ map: Object.entries(fields).map(([key, v]) => ({ k: bytes(key), v })) });

/** Pays the wallet 2,500,000 of a CIP-68 token whose datum holds `metadata`, and gives its unit. */
function fundWithDatum(devnet, name, metadata, { version = 1, label = "0014df10" } = {}) {
  const [reference, unit] = ["000643b0", label].map((label) => unitOf("") + label + bytes(name).bytes);
  const datum = JSON.stringify({ constructor: 0, fields: [metadata, { int: version }] });
  const inlineDatum = CSL.PlutusData.from_json(datum, CSL.PlutusDatumSchema.DetailedSchema).to_hex();
  devnet.fund(OTHER, { [reference]: 1n }, { inlineDatum });
  devnet.fund(OWN, { [unit]: 2_500_000n });
  return unit;
}

for (const service of SERVICES) {
  test(`a CIP-68 NFT takes its name and picture from its reference token, on ${service}`, async (t) => {
    const { devnet, wallet } = await startWallet(t, { service });
    const [reference, nft] = ["000643b0", "000de140"].map((label) => `${unitOf("")}${label}01`);
    const image = "data:image/svg+xml,%3Csvg/%3E";
    const map = [
      { k: bytes("name"), v: bytes("Dog") },
      { k: bytes("image"), v: { list: [bytes(image.slice(0, 9)), bytes(image.slice(9))] } },
    ];
    const datum = JSON.stringify({ constructor: 0, fields: [{ map }, { int: 3 }] });
    const inlineDatum = CSL.PlutusData.from_json(datum, CSL.PlutusDatumSchema.DetailedSchema).to_hex();
    devnet.fund(OTHER, { [reference]: 1n }, { inlineDatum });
    devnet.fund(OWN, { [nft]: 1n });
    await wallet.screen("home");
    const [{ name, picture, isNft }] = await wallet.screen("describeTokens", { units: [nft] });
    assert.deepEqual([name, picture, isNft], ["Dog", image, true]);
  });

  test(`a CIP-68 currency reads the same however its metadata is laid out, on ${service}`, async (t) => {
    const { devnet, wallet } = await startWallet(t, { service });
    const fields = mapOf({
      name: bytes("Pear"),
      ticker: bytes("PEAR"),
      decimals: { int: 6 },
      logo: bytes(`ipfs://${CID}`),
    });
    const nested = mapOf({
      721: { map: [{ k: { bytes: unitOf("") }, v: mapOf({ other: mapOf({}), four: fields }) }] },
    });
    const units = [
      fundWithDatum(devnet, "one", fields),
      fundWithDatum(devnet, "four", nested, { version: 4 }),
      fundWithDatum(devnet, "rich", fields, { label: "001bc280" }),
      fundWithDatum(devnet, "listed", fields),
    ];
    devnet.describeToken(units[3], { name: "Plum", ticker: "PLUM" });
    await wallet.screen("setGateway", { url: devnet.url });
    await wallet.screen("home");
    const views = await wallet.screen("describeTokens", { units });
    const [pear, plum] = [
      ["Pear", "PEAR", "unverified"],
      ["Plum", "PLUM", "registered"],
    ];
    assert.deepEqual(
      views.map(({ name, ticker, standing }) => [name, ticker, standing]),
      [pear, pear, pear, plum],
    );
    for (const { quantity, hasOwnDecimals, picture } of views) {
      assert.deepEqual([quantity, hasOwnDecimals, picture], ["2.5", true, `${devnet.url}/ipfs/${CID}`]);
    }
  });

  test(`one smallest unit has one name and one amount on Home, in Activity and in CSV, on ${service}`, async (t) => {
    const { devnet, wallet } = await startWallet(t, { service });
    const [real, fake, formula] = [unitOf("real"), `cd${unitOf("fake").slice(2)}`, unitOf("x;=1+1")];
    devnet.fund(OWN, { lovelace: 9n * ADA, [real]: 1n, [formula]: 1n, [fake]: 1n });
    devnet.describeToken(real, { name: "Demo Token", ticker: "DEMO", decimals: 6 });
    devnet.describeToken(fake, { name: "Other", ticker: "AD\u0410" });
    const read = ({ quantity, label, standing }) => `${quantity} ${label} ${standing}`;
    const expected = ["0.000001 DEMO registered", "1 x;=1+1 unverified", "1 AD\u0410 lookalike"];
    await wallet.screen("home");
    assert.deepEqual(
      (await listedTokens(wallet)).map(({ lacksDecimals }) => lacksDecimals),
      [true, true, true],
    );
    const [{ arrives }] = (await wallet.screen("activity", { page: 0 })).entries;
    assert.deepEqual(arrives.slice(1).map(read), expected);
    assert.deepEqual((await listedTokens(wallet)).map(read).sort(), expected.toSorted());

    const csv = await exportCsv(wallet);
    assert.match(csv, /,"DEMO",asset1\w{38},0\.000001,,,1,received,/);
    assert.match(csv, /,"“x;'=1\+1” \(unverified, asset1\w{6}…\w{6}\)",/);
    assert.match(csv, /,"“AD\u0410” \(look-alike, asset1\w{6}…\w{6}\)",/);
    const intent = sending([to(OTHER, "2", [{ unit: real, quantity: "1", decimals: 6 }])]);
    await assert.rejects(wallet.screen("prepare", { intent }), (error) =>
      /that much of DEMO\./.test(error.info ?? error.message),
    );
  });
}

test("Activity names a recipient who is a contact", async (t) => {
  const { wallet } = await startFunded(t);
  await wallet.screen("saveContact", { name: "Corner café", address: OTHER });
  await carryOut(wallet, sending([to(OTHER, "12.5")]));
  const [{ parties }] = (await wallet.screen("activity", { page: 0 })).entries;
  assert.deepEqual(
    parties.map(({ kind, name, address }) => [kind, name, address]),
    [["contact", "Corner café", OTHER]],
  );
});

test("a picture comes only from its metadata, or through the chosen gateway", async (t) => {
  const { devnet, wallet } = await startWallet(t);
  const images = [
    `ipfs://${CID}`,
    `https://tracker.example/ipfs/${CID}`,
    "https://tracker.example/a.png",
    `ipfs://${CID}/../x`,
  ];
  const units = images.map((image, at) => {
    devnet.fund(OWN, { [unitOf(`nft${at}`)]: 1n });
    devnet.describeToken(unitOf(`nft${at}`), { name: "Art", image });
    return unitOf(`nft${at}`);
  });
  await wallet.screen("home");
  const pictures = async () => (await wallet.screen("describeTokens", { units })).map(({ picture }) => picture);
  assert.deepEqual(await pictures(), [null, null, null, null]);
  await wallet.screen("setGateway", { url: devnet.url });
  const atGateway = `${devnet.url}/ipfs/${CID}`;
  assert.deepEqual(await pictures(), [atGateway, atGateway, null, null]);
});
