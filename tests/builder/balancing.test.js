// The edges of selection, change, fees and collateral that the ledger judges, or that the package's arguments bear on.
// The rest are in wallet-core/src/builder/tests/.
import assert from "node:assert/strict";
import { test } from "node:test";
import { loupe, UNIT } from "../package/built.js";
import { own } from "../support/keys.js";
import { ADA, fund, hexOf, raw } from "../support/transactions.js";
import {
  addressOf,
  bodyOf,
  feeOf,
  HOME,
  inputsOf,
  keyScript,
  meshUtxo,
  mintOne,
  paidBy,
  PARAMETERS,
  refuses,
  setUp,
  STRANGER,
} from "./chain.js";
import { COUNTS_DOWN } from "./plutus.js";

const withFunds = (t, ...funds) => setUp(t, { funds, protocol: PARAMETERS });
const scriptOfSize = (bytes) => ({ script: { type: "plutusV3", cbor: hexOf(Buffer.alloc(bytes, 1)) } });
const manyTokens = (count, policy = "cd") =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [policy.repeat(28) + String(index).padStart(64, "0"), 1n]),
  );

test("dust takes another input, and goes to the fee only when there is none", async (t) => {
  const { devnet, wallet, sign, send } = await withFunds(t, 10n * ADA);
  const payment = wallet.newTx().payTo(STRANGER, 9_500_000n);
  assert.equal(feeOf((await sign(await payment.complete())).tx), 500_000n);
  devnet.fund(HOME, { [UNIT]: 1n });
  assert.equal(inputsOf((await send(payment)).tx).length, 2);
});

test("the shortfall that a refusal names is enough", async (t) => {
  const { wallet, send } = await withFunds(t, 4n * ADA, { lovelace: 3n * ADA, [UNIT]: 5n });
  const { info } = await refuses(wallet.newTx().payTo(STRANGER, 9n * ADA), /short of \d+ lovelace \([\d.]+ ADA\)/);
  const most = 9n * ADA - BigInt(info.match(/\d+/)[0]);
  await refuses(wallet.newTx().payTo(STRANGER, most + 1n), /short of 1 lovelace/);
  await refuses(wallet.newTx().payTo(STRANGER, { [UNIT]: 8n }), /short of 3 of abab/);
  await send(wallet.newTx().payTo(STRANGER, most));
});

test("quantities up to 2^64 - 1 are read, summed and split at 2^63 - 1", async (t) => {
  const most = 2n ** 64n - 1n;
  const { wallet } = await withFunds(t, 20n * ADA, { [UNIT]: most }, { [UNIT]: most });
  const tx = await wallet
    .newTx()
    .payTo(STRANGER, { [UNIT]: most })
    .payTo(STRANGER, { [UNIT]: "9007199254740993" })
    .complete();
  const held = (address) =>
    paidBy(tx)
      .filter((output) => output.address.text === address)
      .map(({ assets }) => assets[UNIT]);
  const limit = 2n ** 63n - 1n;
  assert.deepEqual(held(STRANGER), [limit, limit, 1n, 9007199254740993n]);
  assert.deepEqual(held(HOME), [limit, most - limit - 9007199254740993n]);
  await refuses(wallet.newTx().payTo(STRANGER, { [UNIT]: 2 ** 53 }), /payTo/);
  await refuses(wallet.newTx().payTo(STRANGER, { [UNIT]: most + 1n }), /payTo/);
});

test("change is split at the value size limit", async (t) => {
  const { wallet, send } = await withFunds(
    t,
    5n * ADA,
    manyTokens(110, "c1"),
    manyTokens(110, "c2"),
    manyTokens(110, "c3"),
  );
  const { tx } = await send(wallet.newTx().sendEverythingTo(STRANGER));
  assert.equal(paidBy(tx).length, 3);
});

test("reference scripts are paid for in tiers, spent or referenced", async (t) => {
  const { devnet, wallet, send } = await withFunds(t, 50n * ADA);
  const [spent, ...read] = [HOME, STRANGER, STRANGER, STRANGER].map(
    (address) => fund(devnet, address, 70n * ADA, scriptOfSize(15_000)).reference,
  );
  const { tx } = await send(wallet.newTx().spend(spent).readFrom(read));
  assert.ok(feeOf(tx) > ADA);
});

test("a token beside a datum does not cost a deployed script", async (t) => {
  const { devnet, wallet, send } = await withFunds(t, 20n * ADA);
  devnet.fund(HOME, { [UNIT]: 1n }, { inlineDatum: "01" });
  const deployed = fund(devnet, HOME, 50n * ADA, scriptOfSize(100));
  const { tx } = await send(wallet.newTx().payTo(STRANGER, { lovelace: 5n * ADA, [UNIT]: 1n }));
  assert.ok(!inputsOf(tx).includes(deployed.reference));
});

test("plain outputs go first where they cannot pay alone", async (t) => {
  const { devnet, wallet, send } = await withFunds(t, 10n * ADA);
  devnet.fund(HOME, [{ lovelace: 20n * ADA }, { lovelace: 20n * ADA }], scriptOfSize(100));
  await send(wallet.newTx().payTo(STRANGER, 25n * ADA));
  assert.equal(devnet.utxos(HOME).filter(({ scriptHash }) => scriptHash).length, 1);
});

test("a change address does not divert everything", async (t) => {
  const { wallet } = await withFunds(t, 10n * ADA);
  const outcome = await wallet
    .newTx()
    .sendEverythingTo(STRANGER)
    .changeTo(HOME)
    .complete()
    .catch((error) => error);
  if (outcome instanceof Error) assert.match(outcome.info, /change/i);
  else assert.equal(paidBy(outcome)[0].address.text, STRANGER);
});

test("a minimum fee, padding and further signers", async (t) => {
  const { wallet } = await withFunds(t, 10n * ADA);
  const feeWith = async (helper) => feeOf(await wallet.newTx().payTo(STRANGER).apply(helper).complete());
  const usual = await feeWith(() => {});
  assert.equal(await feeWith((tx) => tx.minimumFee(ADA)), ADA);
  assert.equal(await feeWith((tx) => tx.minimumFee(1000)), usual);
  assert.equal(await feeWith((tx) => tx.padFee(1234)), usual + 1234n);
  assert.equal(await feeWith((tx) => tx.expectSigners(2)), usual + 2n * 101n * 44n);
});

test("chosen collateral, with its tokens returned to a chosen address", async (t) => {
  const { devnet, wallet, send } = await withFunds(t, 50n * ADA);
  const pledge = `${devnet.fund(HOME, { lovelace: 5n * ADA, [UNIT]: 3n })}#0`;
  const { tx } = await send(mintOne(wallet.newTx(), COUNTS_DOWN, 1).useCollateral(pledge).collateralChangeTo(STRANGER));
  const { collateral_return: back, total_collateral: total } = bodyOf(tx);
  assert.deepEqual(inputsOf(tx, 13), [pledge]);
  assert.equal(BigInt(total), (feeOf(tx) * 3n + 1n) / 2n);
  assert.deepEqual([back.address, BigInt(back.amount.coin)], [STRANGER, 5n * ADA - BigInt(total)]);
});

test("collateral is made of several outputs where one is too small", async (t) => {
  const { wallet, send } = await withFunds(t, ...Array(6).fill(ADA));
  const { tx } = await send(mintOne(wallet.newTx(), COUNTS_DOWN, 3000));
  assert.ok(inputsOf(tx, 13).length > 1);
});

test("collateral that loses its return as the fee settles", async (t) => {
  const { devnet, wallet, send } = await withFunds(t, 50n * ADA);
  const { tx } = await send(
    mintOne(wallet.newTx(), COUNTS_DOWN, 1).useCollateral(fund(devnet, HOME, 1_220_000n).reference),
  );
  assert.equal(raw(tx).at(0).field(16), undefined);
});

test("collateral that moves to another key as the fee settles", async (t) => {
  const { devnet, wallet, send } = await setUp(t, { funds: [50n * ADA] });
  fund(devnet, own.address(own.external(1)), 1_220_000n);
  await send(mintOne(wallet.newTx(), COUNTS_DOWN, 1));
});

test("unfit collateral is refused", async (t) => {
  const { devnet, wallet } = await withFunds(t, { [UNIT]: 1n });
  const locked = fund(devnet, addressOf(keyScript())).reference;
  const minting = () => mintOne(wallet.newTx(), COUNTS_DOWN, 1).spend(locked, { script: keyScript() });
  await refuses(minting(), /need \d+ lovelace of collateral/);
  await refuses(minting().useCollateral(locked), /cannot be collateral/);
  await refuses(minting().useCollateral([1, 2, 3, 4].map(() => fund(devnet).reference)), /4, over the limit of 3/);
});

test("a coin selector is asked until the transaction balances", async (t) => {
  const { wallet, send } = await withFunds(t, 2n * ADA, 3n * ADA, 4n * ADA, 100n * ADA);
  const asked = [];
  const smallest = (candidates, needed) => {
    asked.push(needed.lovelace);
    return [candidates.sort((a, b) => a.output.amount[0].quantity - b.output.amount[0].quantity)[0]];
  };
  const payment = () => wallet.newTx().payTo(STRANGER, 5n * ADA);
  await refuses(
    payment().selectWith(() => []),
    /Insufficient funds/,
  );
  await refuses(
    payment().selectWith(() => assert.fail("no luck")),
    /coin selector threw.*no luck/,
  );
  assert.equal(inputsOf((await send(payment().selectWith(smallest))).tx).length, 3);
  assert.ok(asked.length === 3 && asked[0] > 5n * ADA && asked[2] < 2n * ADA);
});

test("selection keeps to the outputs given, in any of their forms", async (t) => {
  const { devnet, wallet } = await withFunds(t, 5n * ADA, 100n * ADA);
  const small = meshUtxo(devnet.utxos().find(({ index }) => index === 0));
  const reference = `${small.input.txHash}#0`;
  const hex = (await wallet.getUtxos()).find((utxo) => loupe.utxoToJson(utxo).input.index === 0);
  for (const form of [small, small.input, reference, hex, [small, hex]])
    assert.deepEqual(inputsOf(await wallet.newTx().payTo(STRANGER).selectFrom(form).complete()), [reference]);
  await refuses(
    wallet
      .newTx()
      .payTo(STRANGER, 6n * ADA)
      .selectFrom(small),
    /Insufficient funds/,
  );
});
