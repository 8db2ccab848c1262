// The stand-in head's drafts, read with an outside library, and what becomes of them.
import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { parseAddress } from "../../devnet/ledger/address.ts";
import { toHex } from "../../devnet/ledger/cbor.ts";
import { ADA, ALWAYS_SUCCEEDS, makeActor, unlockingTx } from "./actor.js";
import { envelope, referenceOf, setUpHead, signDraft, tagsOf, utxoJson, VERSIONS } from "./head.js";

const [POLICY, NAME] = ["ab".repeat(28), "4c"];
const VALIDATORS = {
  "1.2.0": "ae01dade3a9c346d5c93ae3ce339412b90a0b8f83f94ec6baa24e30c",
  "2.3.0": "c78e8c9205721eb3ef4410f3db9c6169fa6db497c24641d29c20529c",
};

const read = ({ cborHex }) => JSON.parse(CSL.Transaction.from_hex(cborHex).to_json());
const constr = (constructor, ...fields) => ({ constructor, fields });
const dataHex = (json) => CSL.PlutusData.from_json(JSON.stringify(json), CSL.PlutusDatumSchema.DetailedSchema).to_hex();
const entry = (key, v) => ({ k: { bytes: key }, v });
const hexOf = (address) => toHex(parseAddress(address).bytes);

/** A blueprint that moves `lovelace` of the coin into the head. */
function part(actor, from, lovelace, changeAddress) {
  const blueprint = actor.tx({
    from,
    fee: 0n,
    keys: [],
    fields: { 1: [[parseAddress(actor.address).bytes, lovelace]] },
  });
  return [{ blueprintTx: envelope(blueprint), utxo: utxoJson(from), changeAddress }, blueprint.txId];
}

for (const version of VERSIONS) {
  test(`${version}: a deposit has the real one's shape`, async (t) => {
    const { devnet, actor, head, http } = await setUpHead(t, { version });
    devnet.fund(actor.address, { lovelace: 9n * ADA, [POLICY + NAME]: 7n }, { inlineDatum: "d8798101" });
    const coin = devnet.utxos(actor.address)[1];
    const draft = (await http("/commit", { utxoToCommit: utxoJson(coin) })).body;
    const { body, auxiliary_data, witness_set } = read(draft);
    const [deposit, change] = body.outputs;
    const [fuel] = devnet.utxos(head.nodeAddress);
    assert.equal(hexOf(deposit.address), `70${VALIDATORS[version]}`);
    assert.deepEqual(deposit.amount, { coin: "9000000", multiasset: { [POLICY]: { [NAME]: "7" } } });
    assert.deepEqual(
      [change.address, BigInt(change.amount.coin) + BigInt(body.fee)],
      [head.nodeAddress, fuel.assets.lovelace],
    );
    assert.deepEqual(body.collateral, [{ transaction_id: fuel.txId, index: fuel.index }]);
    assert.deepEqual(auxiliary_data.metadata, { 55555: `{"string":"HydraV${version[0]}/DepositTx"}` });
    assert.equal(witness_set.vkeys.length, 1);

    const key = ({ hash }) => constr(0, { bytes: hash.to_hex() });
    const output = constr(
      0,
      constr(0, key(actor.payment), constr(0, constr(0, key(actor.stake)))),
      { map: [entry("", { map: [entry("", { int: 9_000_000 })] }), entry(POLICY, { map: [entry(NAME, { int: 7 })] })] },
      constr(2, constr(0, { int: 1 })),
      constr(1),
    );
    const deadline = (devnet.systemStart + Number(body.ttl) - 100 + 3 * 3600) * 1000;
    const commit = constr(0, constr(0, { bytes: coin.txId }, { int: 0 }), { bytes: dataHex(output) });
    const datum = CSL.Transaction.from_hex(draft.cborHex).body().outputs().get(0).plutus_data();
    assert.equal(datum.to_hex(), dataHex(constr(0, { bytes: head.id() }, { int: deadline }, { list: [commit] })));

    assert.equal((await http("/cardano-transaction", draft)).body.tag, "FailedToPostTx");
    assert.deepEqual(await http("/cardano-transaction", envelope({ cbor: signDraft(draft, actor) })), {
      status: 200,
      body: { tag: "TransactionSubmitted" },
    });
    assert.deepEqual(
      head.utxos().map((each) => [referenceOf(each), each.assets, each.inlineDatum]),
      [[referenceOf(coin), coin.assets, "d8799f01ff"]],
    );
  });

  test(`${version}: a blueprint's outputs enter the head, and the rest goes to the change address or the node`, async (t) => {
    const { devnet, actor, head, http } = await setUpHead(t, { version });
    const deposit = async (...request) => {
      const [body, blueprintId] = part(actor, devnet.utxos(actor.address)[0], ...request);
      devnet.submit(signDraft((await http("/commit", body)).body, actor));
      return `${blueprintId}#0`;
    };
    const reference = await deposit(30n * ADA, actor.address);
    assert.deepEqual(head.utxos().map(referenceOf), [reference]);
    assert.deepEqual(devnet.balance(actor.address), { lovelace: 970n * ADA });
    await deposit(70n * ADA);
    assert.deepEqual([head.balance(actor.address), devnet.utxos(actor.address)], [{ lovelace: 100n * ADA }, []]);
    assert.ok(devnet.balance(head.nodeAddress).lovelace > 1899n * ADA);
  });

  test(`${version}: a deposit that expires is recovered after its deadline`, async (t) => {
    const { devnet, actor, head, http, client } = await setUpHead(t, {
      version,
      depositSeconds: 100,
      timeoutSeconds: 0.05,
    });
    head.holdDeposits();
    const draft = (await http("/commit", utxoJson(devnet.utxos(actor.address)[0]))).body;
    const recoverTxId = devnet.submit(signDraft(draft, actor));
    assert.deepEqual((await http("/commits")).body, [recoverTxId]);
    devnet.advanceTime(201);
    head.releaseDeposits();
    assert.deepEqual(tagsOf(await client.until("DepositExpired")), ["CommitRecorded", "DepositExpired"]);
    assert.equal(
      (await client.ask({ tag: "Recover", recoverTxId }, "PostTxOnChainFailed")).postChainTx.tag,
      "RecoverTx",
    );
    const recover = (id) => http(`/commits/${id}`, undefined, "DELETE");
    assert.equal((await recover(recoverTxId)).body.tag, "RecoverSubmitted");
    assert.equal((await recover("nonsense")).status, 400);
    devnet.advanceTime(100);
    assert.deepEqual(await recover(recoverTxId), { status: 200, body: "OK" });
    assert.deepEqual([devnet.balance(actor.address), head.utxos()], [{ lovelace: 1000n * ADA }, []]);
    assert.deepEqual((await http("/commits")).body, []);
  });

  test(`${version}: drafts are refused with the node's reasons`, async (t) => {
    const { devnet, actor, head, http } = await setUpHead(t, { version, idle: true, badInput: true });
    const [coin] = devnet.utxos(actor.address);
    const notOpen = version === "1.2.0" ? { tag: "FailedToDraftTxNotInitializing" } : "Head is not open";
    assert.deepEqual(await http("/commit", utxoJson(coin)), { status: 400, body: notOpen });
    head.open();
    assert.equal((await http("/commit", utxoJson({ ...coin, assets: { lovelace: 5n } }))).body.tag, "DepositTooLow");
    assert.equal((await http("/commit", utxoJson({ ...coin, assets: { lovelace: "5000000" } }))).status, 400);
    const unknown = await http("/commit", { ...part(actor, coin, 5n * ADA)[0], utxo: {} });
    assert.deepEqual([unknown.status, unknown.body.tag], [version === "1.2.0" ? 400 : 500, "InternalWalletError"]);
    assert.deepEqual(await http("/nothing"), { status: 400, body: "Resource not found" });
  });
}

test("1.2.0: an initial commit opens the head with the coin, or an abort pays it back", async (t) => {
  const { devnet, actor, head, http, client } = await setUpHead(t, { version: "1.2.0", idle: true });
  const draft = async () => {
    await client.ask({ tag: "Init" }, "HeadIsInitializing");
    return (await http("/commit", utxoJson(devnet.utxos(actor.address)[0]))).body;
  };
  const first = await draft();
  const [output] = read(first).body.outputs;
  assert.equal(hexOf(output.address), "7061458bc2f297fff3cc5df6ac7ab57cefd87763b0b7bd722146a1035c");
  assert.deepEqual(output.amount.multiasset, { [head.id()]: { [hexOf(head.nodeAddress).slice(2)]: "1" } });
  devnet.holdBlocks();
  devnet.submit(signDraft(first, actor));
  devnet.mintBlock();
  devnet.dropPending();
  devnet.releaseBlocks();
  client.send({ tag: "Abort" });
  assert.deepEqual(tagsOf(await client.until("HeadIsAborted")), ["Committed", "HeadIsAborted"]);
  const [coin] = devnet.utxos(actor.address);
  assert.deepEqual(coin.assets, { lovelace: 1000n * ADA });

  devnet.submit(signDraft(await draft(), actor));
  assert.deepEqual([head.status(), head.utxos()], ["Open", [coin]]);
});

test("a deposit can be spent only once the parent holds its increment", async (t) => {
  const { devnet, actor, head, http } = await setUpHead(t);
  const [from] = devnet.utxos(actor.address);
  devnet.holdBlocks();
  devnet.submit(signDraft((await http("/commit", utxoJson(from))).body, actor));
  assert.deepEqual(head.utxos(), []);
  devnet.mintBlock();
  assert.deepEqual(head.utxos(), [from]);
  const payment = envelope(actor.tx({ from, fee: 0n }));
  assert.equal((await http("/transaction", payment)).status, 400);
  devnet.mintBlock();
  assert.equal((await http("/transaction", payment)).status, 202);
});

test("a script's output is deposited with a blueprint that has its redeemer", async (t) => {
  const { devnet, actor, head, http } = await setUpHead(t);
  const tx = CSL.Transaction.from_hex((await unlockingTx(devnet, actor, ALWAYS_SUCCEEDS)).cbor);
  const body = CSL.TransactionBody.new_tx_body(tx.body().inputs(), CSL.TransactionOutputs.new(), CSL.BigNum.zero());
  const locked = devnet.utxos().at(-1);
  const blueprintTx = envelope({ cbor: CSL.Transaction.new(body, tx.witness_set()).to_hex() });
  devnet.submit((await http("/commit", { blueprintTx, utxo: utxoJson(locked) })).body.cborHex);
  assert.deepEqual(head.utxos(), [locked]);
});

test("quantities above 2^53 stay exact, in and out", async (t) => {
  const { devnet, actor, head, http } = await setUpHead(t);
  devnet.fund(actor.address, { lovelace: 9n * ADA, [POLICY + NAME]: 9_007_199_254_740_993n });
  devnet.submit(signDraft((await http("/commit", utxoJson(devnet.utxos(actor.address)[1]))).body, actor));
  assert.match(await (await fetch(`${head.url}/snapshot/utxo`)).text(), /"4c":9007199254740993}/);
  assert.match(
    head.sent.find((text) => text.includes("CommitRecorded")),
    /"4c":9007199254740993}/,
  );
});

test("an altered draft is still one that the parent accepts", async (t) => {
  const { devnet, actor, head, http } = await setUpHead(t);
  const other = makeActor(devnet).address;
  const spare = `${devnet.fund(actor.address, { lovelace: 3n * ADA })}#0`;
  const takeMore = (draft) => {
    draft.assets.lovelace += ADA;
    draft.outputs[0].assets.lovelace -= ADA;
  };
  // What each leaves: the actor's gain in the head, and the change that comes back.
  const faults = {
    "another script": [(draft) => (draft.address = `70${POLICY}`), 0n, 30n],
    "another head": [(draft) => (draft.headId = POLICY), 0n, 30n],
    "another recipient": [(draft) => (draft.commits[0].address = other), 0n, 30n],
    "more than asked": [(draft) => (takeMore(draft), (draft.commits[0].assets.lovelace += ADA)), 21n, 29n],
    "a datum short of the value": [takeMore, 0n, 29n],
    "no change": [(draft) => (draft.outputs = []), 20n, 0n],
    "foreign change": [(draft) => (draft.outputs[0].address = other), 20n, 0n],
    "a far deadline": [(draft) => (draft.deadline += 1e12), 20n, 30n],
    "an extra input": [(draft) => draft.inputs.push(spare), 20n, 27n],
    "an extra output": [(draft) => draft.outputs.push({ address: other, assets: { lovelace: 2n * ADA } }), 20n, 30n],
  };
  for (const [name, [alter, gain, change]] of Object.entries(faults)) {
    const holdings = () => [head, devnet].map((ledger) => ledger.balance(actor.address).lovelace);
    const [inHead, onParent] = holdings();
    devnet.fund(actor.address, { lovelace: 50n * ADA });
    const stop = head.alterDraft(alter);
    const [request] = part(actor, devnet.utxos(actor.address).at(-1), 20n * ADA, actor.address);
    devnet.submit(signDraft((await http("/commit", request)).body, actor));
    stop();
    assert.deepEqual(holdings(), [inHead + gain * ADA, onParent + change * ADA], name);
  }
});
