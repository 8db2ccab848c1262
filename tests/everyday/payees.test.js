// Handles of every kind, and contacts.
import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { SERVICES, startWallet } from "../support/headless.js";
import { bech32Of } from "../support/keys.js";
import { OTHER, OWN, stranger } from "./wallet.js";

const FIRST = "f0ff48bbb7bbe9d59a40f1ce90e9e9d0ff5002ec48f232b49ca0fb9a";
const SECOND = "6c32db33a422e0bc2cb535bb850b5a6e9a9572222056d6ddc9cbc26e";
const SCRIPT = bech32Of(`70${"5c".repeat(28)}`);
const hex = (text) => Buffer.from(text).toString("hex");

function datumFor(address) {
  const under = (key, value) => ({ map: [{ k: { bytes: hex(key) }, v: value }] });
  const extra = under("resolved_addresses", under("ada", { bytes: address }));
  const json = JSON.stringify({ constructor: 0, fields: [{ map: [] }, { int: 1 }, extra] });
  return CSL.PlutusData.from_json(json, CSL.PlutusDatumSchema.DetailedSchema).to_hex();
}

for (const service of SERVICES) {
  test(`subhandles and the second policy resolve, and a virtual one never to its holder, on ${service}`, async (t) => {
    const { devnet, wallet } = await startWallet(t, { service });
    const payee = async (text) => (await wallet.screen("readPayee", { text })).address;
    const giveVirtual = (name, address, attachments) =>
      devnet.fund(address, { [`${FIRST}00000000${hex(name)}`]: 1n }, attachments);
    devnet.giveHandle("desk@office", OTHER);
    devnet.fund(OTHER, { [`${SECOND}000de140${hex("meadow")}`]: 1n });
    giveVirtual("door@office", SCRIPT, { inlineDatum: datumFor(stranger.address()) });
    for (const text of ["$desk@office", "$Meadow", "$door@office"]) assert.equal(await payee(text), OTHER, text);

    giveVirtual("bare@office", OTHER);
    giveVirtual("junk@office", SCRIPT, { inlineDatum: datumFor("00ff") });
    for (const text of ["$bare@office", "$junk@office"])
      await assert.rejects(payee(text), { message: /names no address/ }, text);
    devnet.giveHandle("meadow", OWN);
    await assert.rejects(payee("$meadow"), { message: /no single holder/ });
  });
}

test("a contact is renamed only when that is asked for, and is found by its name", async (t) => {
  const { wallet } = await startWallet(t);
  const save = async (contact) => (await wallet.screen("saveContact", contact)).wallet.contacts;
  const payee = async (text) => (await wallet.screen("readPayee", { text })).address;
  await save({ name: "Corner café", address: OTHER });
  await assert.rejects(save({ name: "Thief", address: OTHER.toUpperCase() }), {
    field: "known",
    message: /Corner café/,
  });
  assert.equal(await payee(" corner CAFÉ "), OTHER);
  assert.deepEqual(await save({ name: "Café", address: OWN, editing: OTHER }), [{ name: "Café", address: OWN }]);

  await save({ name: "café", address: OTHER });
  await assert.rejects(payee("Café"), { message: /Several contacts/ });
  await assert.rejects(save({ name: "Both", address: OWN, editing: OTHER }), { field: "address" });
  await save({ name: "$shop", address: OTHER, editing: OTHER });
  await assert.rejects(payee("$shop"), { message: /No one holds/ });
});
