// Scripts: running them, holding them against the body, and trying policies as a stranger.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { addressOf, keyScript, meshUtxo, mintOne, PLAIN_PARAMETERS, unitOf } from "../builder/chain.js";
import { LOOPS, TRACES_FOR_EVER, WANTS_THE_FEE, wantsNumber } from "../builder/plutus.js";
import { walletWith } from "../package/built.js";
import { bech32Of } from "../support/keys.js";
import { ADA, FEE, fund, hexOf, raw, SHOP } from "../support/transactions.js";
import { assertAlarms, HOME, onEach, output, paying, setUp, withWitnesses } from "./reviewing.js";

const [DATUMS, REDEEMERS, V2_SCRIPTS] = [4, 5, 6];
const MAX_MEMORY_PAGES = 8192;
const LOCK = wantsNumber(2, 42, { isSpending: true });

const stating = (tag, mem = 1_000_000, steps = 500_000_000) => ({
  evaluateTx: async () => [{ tag, index: 0, budget: { mem, steps } }],
});

/** A builder that spends 50 ADA, and nothing else, from a script. The output holds only its datum's hash. */
function unlocking({ devnet, wallet }, redeemer = 42, script = LOCK) {
  const address = addressOf(script);
  const datumHash = "03170a2e7597b7b7e3d84c05391d139a62b157e78786d8c082f29dcf4c111314";
  devnet.fund(address, { lovelace: 50n * ADA }, { datumHash });
  return wallet.newTx().spend(meshUtxo(devnet.utxos(address).at(-1)), { script, redeemer, datum: 0 });
}

onEach("script-fails", async (chain) => {
  const { raises, isQuiet } = chain;
  const wrong = await unlocking(chain, 41).evaluateWith(stating("SPEND")).complete();
  const { scripts } = await raises(wrong, ["script-fails", "danger", "that guarantees it"]);
  assert.deepEqual([scripts[0].outcome, scripts[0].traces], ["failed", ["wrong number"]]);
  await raises(
    await unlocking(chain)
      .evaluateWith(stating("SPEND", 10, 10))
      .complete(),
    ["script-fails", "danger"],
  );

  const right = await unlocking(chain).complete();
  const [body, witnesses, , auxiliary] = raw(right).list;
  await raises(hexOf([body, witnesses, false, auxiliary]), ["script-fails", "danger", "marked"]);
  const review = await isQuiet(right);
  assert.deepEqual(review.net, { lovelace: 50n * ADA - review.fee });
  assert.deepEqual([review.scripts[0].outcome, review.integrity.scriptData], ["passed", "matches"]);
});

test("script-fails: a script that never ends", async (t) => {
  const chain = await setUp(t);
  const tx = await unlocking(chain, 0, LOOPS).evaluateWith(stating("SPEND")).complete();
  assert.match((await chain.raises(tx, ["script-fails", "danger"])).scripts[0].reason, /budget/);
});

test("a script cannot take memory without bound", async (t) => {
  const chain = await setUp(t);
  const generous = stating("SPEND", 14_000_000, 10_000_000_000);
  const tx = await unlocking(chain, 0, TRACES_FOR_EVER).evaluateWith(generous).complete();
  const [{ outcome, traces }] = (await chain.review(tx)).scripts;
  assert.deepEqual([outcome, traces.length], ["failed", 50]);

  const { exports } = await WebAssembly.instantiate(
    await WebAssembly.compile(await readFile(new URL("../../dist/npm/evaluator.wasm", import.meta.url))),
  );
  assert.throws(() => exports.memory.grow(MAX_MEMORY_PAGES), RangeError);
});

onEach("script-data-mismatch", async (chain) => {
  const signed = await unlocking(chain, 41).evaluateWith(stating("SPEND")).complete();
  const shown = withWitnesses(signed, { [REDEEMERS]: [[0, 0, 42, [1_000_000, 500_000_000]]] });
  const { integrity } = await chain.raises(shown, ["script-data-mismatch", "caution"]);
  assert.equal(integrity.scriptData, "differs");

  const withDatum = chain.wallet.newTx().payTo(addressOf(LOCK), { lovelace: 2n * ADA }, { hashedDatum: 1 });
  await chain.isQuiet(await withDatum.complete());
  const hiding = paying([chain.coin], [output(HOME, 100n * ADA - FEE)], { 11: Buffer.alloc(32) });
  assert.equal((await chain.raises(hiding, ["script-data-mismatch", "caution"])).integrity.scriptData, "withheld");
});

onEach("missing-script", async (chain) => {
  const tx = await unlocking(chain).complete();
  const without = (...fields) => withWitnesses(tx, Object.fromEntries(fields.map((field) => [field, undefined])));
  await chain.raises(without(V2_SCRIPTS), ["missing-script", "caution", "a contract that this uses"]);
  await chain.raises(without(REDEEMERS, DATUMS), ["missing-script", "caution", "what this asks"]);
  await chain.raises(without(DATUMS), ["script-data-mismatch", "caution"], ["missing-script", "caution", "the terms"]);
  await chain.isQuiet(without());
});

test("script-unchecked: without the network's clock, a script that sees the time cannot be run", async (t) => {
  const chain = await setUp(t);
  const tx = await unlocking(chain)
    .validUntil(chain.devnet.slot() + 600)
    .complete();
  const { fetcher } = await setUp(t, "fetcher");
  fetcher.fetchUTxOs = async (id) =>
    chain.devnet
      .utxos()
      .filter(({ txId }) => txId === id)
      .map(meshUtxo);
  const review = await (await walletWith({ fetcher })).reviewTx(tx);
  assertAlarms(review);
  assert.equal(review.scripts[0].outcome, "notRun");
  assert.equal(review.warnings.find(({ code }) => code === "script-unchecked").severity, "info");
  assert.deepEqual((await chain.review(tx)).warnings, []);
});

test("script-unchecked: without cost models, redeemers are not shown as checked, nor as wrong", async (t) => {
  const chain = await setUp(t, "fetcher");
  const tx = await unlocking(chain).complete();
  for (const fetchProtocolParameters of [async () => PLAIN_PARAMETERS, undefined]) {
    const review = await (await walletWith({ fetcher: { ...chain.fetcher, fetchProtocolParameters } })).reviewTx(tx);
    assertAlarms(review);
    assert.equal(review.integrity.scriptData, "unchecked");
    assert.ok(review.warnings.some(({ code }) => code === "script-unchecked"));
  }
});

onEach("open-minting-policy: Plutus", async ({ wallet, raises, isQuiet }) => {
  for (const script of [1, 2, 3].map((version) => wantsNumber(version, 7))) {
    const tx = await mintOne(wallet.newTx(), script, 7).complete();
    await raises(tx, ["open-minting-policy", "caution", "1 smallest unit of"]);
  }
  // A stranger could pass it with another redeemer, which the review does not try. It must not be called safe.
  const review = await isQuiet(await mintOne(wallet.newTx().minimumFee(FEE), WANTS_THE_FEE, FEE).complete());
  assert.doesNotMatch([...review.actions, ...review.warnings.map(({ message }) => message)].join(), /safe/i);
});

test("open-minting-policy: a policy in a reference input", async (t) => {
  const { devnet, wallet, raises } = await setUp(t);
  const script = wantsNumber(3, 7);
  const { reference } = fund(devnet, SHOP, 20n * ADA, { script: { type: "plutusV3", cbor: script.cbor } });
  const deployed = meshUtxo(devnet.utxos(SHOP).find(({ txId }) => reference.startsWith(txId)));
  const tx = await wallet
    .newTx()
    .readFrom(deployed)
    .mint({ [unitOf(script)]: 1 }, { redeemer: 7 })
    .complete();
  await raises(tx, ["open-minting-policy", "caution"]);
});

onEach("an honest mint with a message, and a payment, raise nothing", async ({ wallet, isQuiet }) => {
  const builder = mintOne(wallet.newTx(), keyScript())
    .message("Thanks")
    .payTo(bech32Of(SHOP), { lovelace: 5n * ADA });
  const { net, fee, actions } = await isQuiet(await builder.complete());
  assert.deepEqual(net, { lovelace: -5n * ADA - fee, [unitOf(keyScript())]: 1n });
  assert.match(actions.join(), /^Mints 1 smallest unit of “.*” \(unverified, asset1/);
});
