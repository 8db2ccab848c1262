// The evaluator: its budgets beside those of Scalus, and scripts that misbehave.
import assert from "node:assert/strict";
import { copyFileSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/paths.ts";
import { loupe, walletWith } from "../package/built.js";
import { dataPath, skipWithoutData } from "../support/data.js";
import { ADA, fund, raw } from "../support/transactions.js";
import {
  accountOf,
  addressOf,
  budgetsOf,
  fetcherOver,
  HOME,
  keyScript,
  mintOne,
  PARAMETERS,
  refuses,
  setUp,
  STRANGER,
} from "./chain.js";
import { outcomesOf } from "./judging.js";
import { COUNTS_DOWN, LOOPS, NEEDS_PROTOCOL_11, RECURSES, RETURNS_A_NUMBER, wantsNumber } from "./plutus.js";
import { budgetsOn, scalusBudgets } from "./scalus.js";

const require = createRequire(import.meta.url);
const PACKAGE = join(root, "dist/npm");

const sorted = (budgets) => budgets.map(String).sort();

for (const version of [1, 2, 3])
  test(`budgets equal those of Scalus for each purpose in Plutus V${version}`, async (t) => {
    const { devnet, wallet } = await setUp(t, { funds: [200_000n * ADA] });
    const [lock, script] = [wantsNumber(version, 1, { isSpending: true }), wantsNumber(version, 2)];
    const witness = { script, redeemer: 2 };
    devnet.setRewards(accountOf(script), 5n);
    const locked = fund(devnet, addressOf(lock), 9n * ADA, { datumHash: loupe.dataHash([1]) }).reference;
    const builder = mintOne(wallet.newTx(), script, 2)
      .spend(locked, { script: lock, redeemer: 1, datum: [1] })
      .withdraw(witness)
      .delegate({ ...witness, pool: devnet.seedPool().id })
      .requireSigner(HOME)
      .validFrom(1)
      .validUntil(devnet.slot() + 100);
    if (version > 1) builder.readFrom(fund(devnet, STRANGER).reference).payTo(STRANGER, {}, { datum: "ab", script });
    if (version > 2) {
      const action = { type: "treasuryWithdrawals", payments: [{ address: HOME, lovelace: 1 }] };
      builder.propose({ ...witness, action, anchor: { url: "a", hash: "00".repeat(32) } }).donate(1);
      builder.vote({ ...witness, action: `${"00".repeat(32)}#0`, vote: "yes" });
    }
    const tx = await builder.complete();
    assert.equal(budgetsOf(tx).length, version > 2 ? 6 : 4);
    assert.deepEqual(sorted(budgetsOf(tx)), sorted(budgetsOn(devnet, tx)));
  });

test("budgets equal those of Scalus on Aiken's transactions", { skip: skipWithoutData }, async (t) => {
  for (const file of readdirSync(dataPath("resolved/aiken")))
    await t.test(file, async () => {
      const name = readdirSync(dataPath("transactions/aiken")).find((each) =>
        each.startsWith(file.replace("json", "")),
      );
      const tx = readFileSync(dataPath("transactions/aiken", name), "utf8").trim();
      const utxos = JSON.parse(readFileSync(dataPath("resolved/aiken", file), "utf8")).map(({ input, output }) => [
        raw(input),
        raw(output),
      ]);
      const anchorTimeMs = 1_660_003_200_000;
      const outcomes = await outcomesOf(tx, utxos, { costModels: PARAMETERS.costModels, protocol: 10, anchorTimeMs });
      const byScalus = () => scalusBudgets(tx, utxos, anchorTimeMs);
      if (outcomes.some(({ failed }) => failed)) assert.throws(byScalus, { message: /Error evaluated|expected Unit/ });
      else assert.deepEqual(sorted(outcomes.map(({ passed }) => [passed.memory, passed.steps])), sorted(byScalus()));
    });
});

test("scripts run under mainnet's parameters of epoch 645", { skip: skipWithoutData }, async (t) => {
  const { devnet, wallet: older } = await setUp(t);
  await assert.rejects(
    mintOne(older.newTx(), NEEDS_PROTOCOL_11, 0).complete(),
    /could not be run: .* uses expModInteger/,
  );
  const body = JSON.parse(readFileSync(dataPath("params/mainnet-epoch-645.blockfrost.json"), "utf8"));
  devnet.intercept(({ path }, proceed) => (path.endsWith("/parameters") ? { ...proceed(), body } : undefined));
  const wallet = await walletWith({ fetcher: new loupe.BlockfrostProvider(devnet.blockfrostUrl) });
  const models = ["PlutusV1", "PlutusV2", "PlutusV3"].map((language) => body.cost_models_raw[language]);

  for (const version of [1, 2, 3]) {
    const tx = await mintOne(wallet.newTx(), wantsNumber(version, 1), 1).complete();
    assert.deepEqual(budgetsOf(tx), budgetsOn(devnet, tx, models));
  }
  const [[memory, steps]] = budgetsOf(await mintOne(wallet.newTx(), NEEDS_PROTOCOL_11, 0).complete());
  assert.ok(memory > 0n && steps > 0n);
});

for (const [kind, script] of Object.entries({ "in tail position": LOOPS, "outside tail position": RECURSES }))
  test(`a script that loops ${kind} ends at the budget, and the wallet goes on`, async (t) => {
    const { wallet, send } = await setUp(t);
    const { info } = await mintOne(wallet.newTx(), script, 0)
      .complete()
      .catch((error) => error);
    await send(mintOne(wallet.newTx(), COUNTS_DOWN, 3));
    assert.match(info, /failed: it ran out of budget/);
  });

test("scripts that pass the limit together name it", async (t) => {
  const { devnet, wallet } = await setUp(t);
  const alone = mintOne(wallet.newTx(), COUNTS_DOWN, 4500);
  assert.ok(budgetsOf(await alone.complete())[0][0] * 2n > BigInt(PARAMETERS.maxTxExMem));
  await refuses(alone.spend(fund(devnet, addressOf(COUNTS_DOWN)).reference, { redeemer: 4500 }), /16500000/);
});

test("a Plutus V3 script must return unit", async (t) => {
  const { wallet } = await setUp(t);
  await refuses(mintOne(wallet.newTx(), RETURNS_A_NUMBER, 0), /failed: it did not return unit/);
});

async function assertNotRun(builder, reason = /./) {
  const { info } = await refuses(builder, /could not be run/, -2);
  assert.match(info, reason);
  assert.doesNotMatch(info, /script \w+ \(.*\) failed/);
}

test("a script that could not be run is not said to fail", async (t) => {
  const { devnet, wallet } = await setUp(t, { protocol: PARAMETERS });
  await assertNotRun(mintOne(wallet.newTx(), { type: "PlutusV3", cbor: "43ffffff" }, 0));
  await assertNotRun(mintOne(wallet.newTx(), COUNTS_DOWN, 0).validUntil(devnet.slot() + 9), /option `network`/);
  await assertNotRun(mintOne(wallet.newTx(), COUNTS_DOWN, 0).evaluateWith({ evaluateTx: async () => [] }), /no budget/);
});

test("a proposal that changes cost models is not run, and the next script runs", async (t) => {
  const { wallet, send } = await setUp(t, { funds: [200_000n * ADA] });
  const action = { type: "parameterChange", changes: { cost_models: { plutus_v3: [1] } } };
  const proposal = { script: COUNTS_DOWN, redeemer: 0, action, anchor: { url: "a", hash: "00".repeat(32) } };
  await assertNotRun(wallet.newTx().propose(proposal), /cannot show a script a proposal that changes cost models/);
  await send(mintOne(wallet.newTx(), COUNTS_DOWN, 3));
});

test("Plutus V1 is not run beside an inline datum", async (t) => {
  const { wallet } = await setUp(t);
  const builder = mintOne(wallet.newTx(), wantsNumber(1, 1), 1).payTo(STRANGER, {}, { datum: 1 });
  await assert.rejects(builder.complete(), /inline datum/i);
});

test("Plutus V2 is not run beside what only V3 can see", async (t) => {
  const { wallet } = await setUp(t);
  const minting = () => mintOne(wallet.newTx(), wantsNumber(2, 1), 1);
  await refuses(minting().donate(ADA), /V2|V3/);
  await refuses(minting().delegate({ drep: "abstain", register: true }), /V2|V3/);
  await refuses(minting().vote({ action: `${"00".repeat(32)}#0`, vote: "yes" }), /V2|V3/);
});

test("another evaluator's budgets are used, and held to the limit", async (t) => {
  const { wallet, send } = await setUp(t);
  const giving = (mem) => ({ evaluateTx: async () => [{ tag: "MINT", index: 0, budget: { mem, steps: 90_000_000 } }] });
  const minting = (evaluator) => mintOne(wallet.newTx(), COUNTS_DOWN, 1).evaluateWith(evaluator);
  assert.deepEqual(budgetsOf((await send(minting(giving(500_000)))).tx), [[500_000n, 90_000_000n]]);
  await refuses(minting(giving(17_000_000)), /memory would be 17000000, over the limit of 16500000/);
  await refuses(minting({ evaluateTx: () => Promise.reject(new Error("offline")) }), /evaluator threw.*offline/);
});

test("evaluator.wasm is not read until a script must run, and again after a failure", async (t) => {
  const { devnet } = await setUp(t);
  const folder = mkdtempSync(join(tmpdir(), "loupe-"));
  t.after(() => rmSync(folder, { recursive: true }));
  cpSync(PACKAGE, folder, { recursive: true, filter: (path) => !/evaluator\.wasm$|types$/.test(path) });
  const wallet = await walletWith({ fetcher: fetcherOver(devnet) }, require(join(folder, "index.cjs")).Wallet);
  const submit = async (builder) => devnet.submit(await wallet.signTxReturnFullTx(await builder.complete()));

  await submit(
    mintOne(wallet.newTx(), keyScript()).deployScript(COUNTS_DOWN).payTo(addressOf(COUNTS_DOWN), {}, { datum: 1 }),
  );
  const minting = mintOne(wallet.newTx(), COUNTS_DOWN, 1);
  await assertNotRun(minting, /evaluator\.wasm/);
  writeFileSync(join(folder, "evaluator.wasm"), "damaged");
  await assertNotRun(minting);
  copyFileSync(join(PACKAGE, "evaluator.wasm"), join(folder, "evaluator.wasm"));
  await submit(minting);
});
