import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { SERVICES, startWallet } from "../support/headless.js";
import { OTHER, OWN, unitOf } from "./wallet.js";

const bytes = (text) => ({ bytes: Buffer.from(text).toString("hex") });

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
}

test("a picture comes only from its metadata, or through the chosen gateway", async (t) => {
  const { devnet, wallet } = await startWallet(t);
  const cid = `Qm${"a".repeat(44)}`;
  const images = [
    `ipfs://${cid}`,
    `https://tracker.example/ipfs/${cid}`,
    "https://tracker.example/a.png",
    `ipfs://${cid}/../x`,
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
  const atGateway = `${devnet.url}/ipfs/${cid}`;
  assert.deepEqual(await pictures(), [atGateway, atGateway, null, null]);
});
