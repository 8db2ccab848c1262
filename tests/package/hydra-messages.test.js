import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { dataPath, skipWithoutData } from "../support/data.js";
import { own } from "../support/keys.js";
import { UNIT } from "./built.js";
import { headFor, next, tagsOf } from "./head.js";

const LAST = '{"tag":"NetworkDisconnected"}';

/** What a listener gets when the node sends these texts. */
async function deliver({ head, hydra, seen }, texts) {
  const [before, end] = [seen.length, next(hydra, "NetworkDisconnected")];
  for (const text of [...texts, LAST]) head.send(text);
  await end;
  return seen.slice(before, -1);
}

const approved = (output) =>
  `{"tag":"CommitApproved","headId":"00","utxoToCommit":{"00#0":{"address":"a \\" 1",${output}}}}`;
const outputOf = (message) => message.utxoToCommit["00#0"];

test("every published sample of a message parses, with exact quantities", { skip: skipWithoutData }, async (t) => {
  const context = await headFor(t);
  const files = readdirSync(dataPath("hydra", "golden")).filter((name) => /^(ServerOutput|Greetings)-/.test(name));
  assert.ok(files.length >= 20);
  const byTag = {};
  for (const file of files) {
    const text = readFileSync(dataPath("hydra", "golden", file), "utf8");
    // Cut out as text, since parsing would round its numbers. Each file has one sample.
    const sample = text.slice(text.indexOf("[") + 1, text.lastIndexOf("]"));
    const [message] = await deliver(context, [sample]);
    byTag[message?.tag] = message;

    const rounded = JSON.stringify(message, (_key, each) => (typeof each === "bigint" ? Number(each) : each));
    assert.deepEqual([JSON.parse(rounded)], JSON.parse(text).samples, file);
    const exact = JSON.stringify(message, (key, each) => (typeof each === "bigint" ? `${key}: ${each}` : each));
    for (const [, key, digits] of sample.matchAll(/"(\w*)": (\d{16,}),?$/gm))
      assert.ok(exact.includes(`"${key}: ${digits}"`), `${file}: ${digits}`);
  }
  const quantities = Object.values(byTag.DecommitApproved.utxoToDecommit)
    .flatMap(({ value }) => Object.values(value))
    .flatMap((each) => (typeof each === "bigint" ? each : Object.values(each)));
  assert.ok(quantities.includes(2205090324786957174n));
});

test("a snapshot's quantities are bigints, however small or large, and its other numbers are numbers", async (t) => {
  const { head, hydra } = await headFor(t);
  const confirmed = next(hydra, "SnapshotConfirmed");
  head.fund(own.address(), { lovelace: 2_000_000n, [UNIT]: 2n ** 63n - 1n });
  const { snapshot } = await confirmed;
  assert.equal(snapshot.number, 1);
  assert.deepEqual(Object.values(snapshot.utxo)[0].value, {
    lovelace: 2_000_000n,
    [UNIT.slice(0, 56)]: { [UNIT.slice(56)]: 2n ** 63n - 1n },
  });
});

test("a datum may be nested 50,000 deep, and its integers are exact", async (t) => {
  const depth = 50_000;
  const datum = `${'{"constructor":0,"fields":['.repeat(depth)}{"int":-18446744073709551617}${"]}".repeat(depth)}`;
  const [message] = await deliver(await headFor(t), [approved(`"inlineDatum":${datum},"value":{"lovelace":1}`)]);
  let { inlineDatum: inner, ...rest } = outputOf(message);
  assert.deepEqual(rest, { address: 'a " 1', value: { lovelace: 1n } });
  for (let level = 0; level < depth; level++) [inner] = inner.fields;
  assert.deepEqual(inner, { int: -18446744073709551617n });
});

test("what is unknown, malformed or not JSON is ignored", async (t) => {
  const context = await headFor(t);
  const ignored = [
    '{"tag":"SomethingNew","headId":"00"}',
    '{"tag":"constructor"}',
    '{"tag":["TxValid"]}',
    '{"tag":"HeadIsClosed"}',
    '{"tag":"Greetings"}',
    '{"tag":"NetworkConnected"',
    approved('"value":{"lovelace":01}'),
    ...["", "null", "7", '"text"', "[]", "{}", "<html>", '"\\'],
  ];
  assert.deepEqual(await deliver(context, ignored), []);
  assert.equal(context.hydra.status, "Open");
});

test("HeadIsFinalized has finalizedUTxO in each of its forms", async (t) => {
  const output = '{"address":"a","value":{"lovelace":5}}';
  const fields = [`"utxo":{"00#0":${output}}`, `"finalizedUTxO":{"00#0":${output}}`, `"finalizedUTxO":[${output}]`];
  const texts = fields.map((field) => `{"tag":"HeadIsFinalized","headId":"00",${field}}`);
  const messages = await deliver(await headFor(t), texts);
  assert.deepEqual(
    messages.map(({ finalizedUTxO }) => Object.values(finalizedUTxO)[0].value.lovelace),
    [5n, 5n, 5n],
  );
});

test("a listener that throws or rejects harms no other, and a removed one hears no more", async (t) => {
  const reported = t.mock.method(console, "error", () => {});
  const context = await headFor(t);
  const heard = [];
  const stops = [
    context.hydra.onMessage(() => assert.fail("thrown")),
    context.hydra.onMessage(async () => assert.fail("rejected")),
    context.hydra.onMessage((message) => heard.push(message)),
  ];
  await deliver(context, []);
  for (const stop of stops) stop();
  await deliver(context, ['{"tag":"NetworkConnected"}']);
  assert.deepEqual(tagsOf(heard), ["NetworkDisconnected"]);
  assert.equal(reported.mock.callCount(), 2);
});
