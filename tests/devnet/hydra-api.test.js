// The stand-in head's connections, and its JSON.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { parseExact, stringifyExact } from "../../devnet/hydra/json.ts";
import { readUtxosJson, utxosJson } from "../../devnet/hydra/wire.ts";
import { dataPath, skipWithoutData as skip } from "../support/data.js";
import { checkAgainstSpec } from "../support/hydra-spec.js";
import { ADA, ALWAYS_SUCCEEDS } from "./actor.js";
import { connect, setUpHead, tagsOf, VERSIONS } from "./head.js";

for (const version of VERSIONS) {
  test(`${version}: history comes only when asked for, before Greetings`, async (t) => {
    const { actor, head } = await setUpHead(t, { version });
    head.fund(actor.address, {}, { inlineDatum: "d8799f01ff", script: { type: "plutusV3", cbor: ALWAYS_SUCCEEDS } });
    for (const query of ["", "?history=no"])
      assert.deepEqual(tagsOf((await connect(head, query)).first), ["Greetings"]);
    const { first } = await connect(head, "?history=yes");
    assert.deepEqual(tagsOf(first), ["HeadIsOpen", "TxValid", "SnapshotConfirmed", "Greetings"]);
    assert.ok(first[0].seq < first[1].seq && first[1].seq < first[2].seq);
    assert.deepEqual([first[3].snapshotUtxo, first[3].hydraHeadId], [first[2].snapshot.utxo, head.id()]);
    const bare = (await connect(head, "?history=yes&snapshot-utxo=no")).first;
    assert.deepEqual([bare[2].snapshot.utxo, bare[3].snapshotUtxo], [undefined, undefined]);
    assert.equal((await connect(head, `?history=yes&address=${actor.address}`)).first.length, 4);
    assert.equal((await connect(head, `?history=yes&address=${head.nodeAddress}`)).first.length, 3);
  });

  test(`${version}: what is not a command is refused without a tag`, async (t) => {
    const { actor, head, client } = await setUpHead(t, { version, badInput: true });
    head.fund(actor.address, { ["ab".repeat(28)]: 1n });
    await client.until("SnapshotConfirmed");
    const inputs = [
      "{",
      "null",
      '{"tag":"GetUTxO"}',
      '{"tag":"NewTx","transaction":{"cborHex":"00"}}',
      '{"tag":"SafeClose"}',
    ];
    for (const input of inputs) assert.equal((await client.ask(input, undefined)).input, input);
    await client.ask({ tag: "Abort" }, version === "1.2.0" ? "CommandFailed" : undefined);
    assert.equal(head.status(), "Open");
  });
}

test("a test can lose a command, or its answer, and refuse connections", async (t) => {
  const { head, client } = await setUpHead(t);
  head.send('{"tag":"Novelty"}');
  await client.until("Novelty");
  const stop = head.onCommand(() => (head.dropConnections(), false));
  client.send({ tag: "Close" });
  await once(client.socket, "close");
  stop();
  head.refuseConnections(true);
  await assert.rejects(connect(head));
  head.refuseConnections(false);

  const second = await connect(head);
  assert.equal(second.first[0].headStatus, "Open");
  head.onCommand(() => head.dropConnections());
  second.send({ tag: "Close" });
  await once(second.socket, "close");
  assert.deepEqual([head.status(), tagsOf(head.commands)], ["Closed", ["Close", "Close"]]);
});

test("preflights are refused unless allowed, and the head closes with the devnet", async (t) => {
  const { devnet, actor, head, client } = await setUpHead(t);
  const preflight = async ({ url }) =>
    (await fetch(`${url}/commit`, { method: "OPTIONS" })).headers.get("access-control-allow-origin");
  assert.deepEqual([await preflight(head), await preflight(await devnet.startHead({ cors: true }))], [null, "*"]);
  assert.equal((await fetch(`${head.url}/head`)).headers.get("access-control-allow-origin"), "*");
  head.fund(actor.address, { lovelace: 5n * ADA });
  await Promise.all([once(client.socket, "close"), devnet.close()]);
  await assert.rejects(fetch(`${head.url}/head`));
});

test("outputs are written as in the node's published samples", { skip }, () => {
  const sets = [
    "CommitApproved",
    "CommitRecorded",
    "CommitRecovered",
    "DecommitApproved",
    "HeadIsFinalized",
    "TxInvalid",
  ]
    .flatMap(
      (name) => parseExact(readFileSync(dataPath("hydra", "golden", `ServerOutput-${name}.json`), "utf8")).samples,
    )
    .map(
      (sample) =>
        sample.utxoToCommit ?? sample.recoveredUTxO ?? sample.utxoToDecommit ?? sample.finalizedUTxO ?? sample.utxo,
    );
  assert.ok(sets.some((set) => Object.keys(set).length > 0));
  for (const set of sets) assert.deepEqual(parseExact(stringifyExact(utxosJson(readUtxosJson(set)))), set);
});

test("the check against api.yaml finds what does not fit", { skip }, () => {
  const check = (traffic) => () =>
    checkAgainstSpec({ version: "2.3.0", commands: [], sent: [], requests: [], ...traffic });
  assert.throws(check({ commands: [{ tag: "Abort" }] }), /no command Abort/);
  assert.throws(
    check({ commands: [{ tag: "NewTx", transaction: { cborHex: "00" } }] }),
    /transaction must have required property/,
  );
  assert.throws(check({ sent: ['{"tag":"ReadyToFanout","headId":"00"}'] }), /required property 'seq'/);
  assert.throws(
    check({ requests: [{ method: "POST", path: "/commit", body: '{"utxos":[]}' }] }),
    /body of POST \/commit/,
  );
  assert.throws(check({ requests: [{ method: "GET", path: "/commits", status: 200, reply: "{}" }] }), /200 of GET/);
  assert.throws(check({ requests: [{ method: "GET", path: "/utxo" }] }), /no route/);
});
