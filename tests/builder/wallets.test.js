// Seeded payments from awkward wallets. The devnet judges each, and a model says which must not be refused.
import assert from "node:assert/strict";
import { test } from "node:test";
import { makeOutput, sumAssets } from "../../devnet/ledger/output.ts";
import { parameters } from "../../devnet/ledger/parameters.ts";
import { bech32Of, enterprise, own, seededRandom } from "../support/keys.js";
import { ADA, hexOf } from "../support/transactions.js";
import {
  assertFeeIsTight,
  FEE_TOLERANCE,
  HOME,
  inputsOf,
  mintOne,
  paidBy,
  PARAMETERS,
  referenceOf,
  referenceScriptFee,
  setUp,
  STRANGER,
} from "./chain.js";
import { COUNTS_DOWN } from "./plutus.js";

const SEEDS = Number(process.env.LOUPE_SEEDS ?? 12);
const MAX_QUANTITY = 2n ** 63n - 1n;
const WIDTHS = [24n, 2n ** 8n, 2n ** 16n, 2n ** 32n];
const BARE_HOME = bech32Of(enterprise(own.external()));

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const tokensIn = (assets) => Object.entries(assets).filter(([unit, quantity]) => unit !== "lovelace" && quantity > 0n);
const leastFor = (address, tokens) => makeOutput({ address, assets: Object.fromEntries(tokens) }).assets.lovelace;
const isPlain = ({ datumHash, scriptHash }) => !datumHash && !scriptHash;

function dice(seed) {
  const { bytes, below } = seededRandom(seed);
  const policies = times(1 + below(40), () => bytes(28).toString("hex"));
  const pick = (list) => list[below(list.length)];
  const unit = () => pick(policies) + bytes(32).toString("hex", 0, pick([0, 1, 8, 23, 24, 32]));
  return { bytes, below, pick, unit, upTo: (limit) => BigInt(`0x${bytes(12).toString("hex")}`) % (limit + 1n) };
}

/** Change that is sure to be enough: one token after another, with room to spare in each output. */
function changeFor(tokens) {
  const parts = [];
  for (const [unit, total] of tokens.sort())
    for (let left = total; left > 0n; left -= MAX_QUANTITY) {
      const entry = [unit, left < MAX_QUANTITY ? left : MAX_QUANTITY];
      const part = parts.find((each) => each.length < 60 && each.every(([other]) => other !== unit));
      if (part) part.push(entry);
      else parts.push([entry]);
    }
  return parts.map((part) => makeOutput({ address: HOME, assets: Object.fromEntries(part) }));
}

/** The most lovelace that these inputs can surely pay along with `tokens`, or -1. */
function mostFrom(inputs, tokens) {
  const left = sumAssets(inputs);
  for (const [unit, quantity] of Object.entries(tokens)) left[unit] = (left[unit] ?? 0n) - quantity;
  if (Object.values(left).some((quantity) => quantity < 0n)) return -1n;
  const change = changeFor(tokensIn(left));
  const payment = makeOutput({ address: STRANGER, assets: { ...tokens, lovelace: left.lovelace } });
  const outputBytes = [payment, ...change].reduce((sum, { item }) => sum + item.raw.length, 0);
  // The frame and one signature take 128 bytes or so.
  const size = 132 + inputs.reduce((sum, { index }) => sum + 35 + hexOf(index).length / 2, 0) + outputBytes;
  if (size > parameters.maxTxSize) return -1n;
  const scriptBytes = inputs.reduce((sum, { scriptHash, cbor }) => sum + (scriptHash ? cbor.length / 2 : 0), 0);
  const fee = BigInt(parameters.txFeeFixed + size * parameters.txFeePerByte) + referenceScriptFee(scriptBytes);
  return left.lovelace - fee - sumAssets(change).lovelace;
}

/** The best of a few obvious choices: the tokens' holders, and the richest of the rest, with or without tokens. */
function mostAffordable(utxos, tokens) {
  const holds = ({ assets }) => Object.keys(tokens).some((unit) => assets[unit]);
  const rest = utxos.filter((utxo) => !holds(utxo)).sort((a, b) => Number(b.assets.lovelace - a.assets.lovelace));
  const choices = [rest, rest.filter(({ assets }) => tokensIn(assets).length === 0)].flatMap((list) =>
    [1, 2, 5, 40, 400].map((count) => [...utxos.filter(holds), ...list.slice(0, count)]),
  );
  return choices.map((inputs) => mostFrom(inputs, tokens)).reduce((a, b) => (a > b ? a : b));
}

const coin = (lovelace) => ({ assets: { lovelace } });
const WALLETS = {
  "hundreds of small outputs": ({ below }) => times(150 + below(400), () => coin(ADA + BigInt(below(300_000)))),
  "hundreds of tokens": ({ below, unit }) => [
    ...times(3 + below(6), () => ({
      assets: Object.fromEntries(times(20 + below(45), () => [unit(), BigInt(1 + below(1000))])),
    })),
    ...times(below(3), () => coin(ADA * BigInt(1 + below(30)))),
  ],
  "hundreds of outputs with a token each": ({ below, unit }) => [
    ...times(100 + below(150), () => ({ assets: { [unit()]: 1n } })),
    coin(2n * ADA),
  ],
  "huge quantities": ({ below, pick, unit }) => {
    const units = times(3, unit);
    const quantity = () => pick([2n ** 53n + 1n, MAX_QUANTITY - 1n, MAX_QUANTITY]);
    return [
      ...times(2 + below(8), () => ({ assets: { [pick(units)]: quantity(), [pick(units)]: quantity() } })),
      coin(9n * ADA),
    ];
  },
  "amounts at CBOR's widths": ({ below, pick, unit }) =>
    times(pick([1, 2, 23, 24, 25]), () => ({
      assets: {
        lovelace: 2n ** 32n + BigInt(below(3) - 1),
        ...(below(2) ? { [unit()]: pick(WIDTHS) + BigInt(below(3) - 1) } : {}),
      },
    })),
  "a few small outputs": ({ below, unit }) =>
    times(1 + below(4), () => ({
      assets: { lovelace: 1_400_000n + BigInt(below(2_000_000)), ...(below(3) ? {} : { [unit()]: 7n }) },
    })),
  "datums and reference scripts": ({ below, pick, bytes, unit }) =>
    times(3 + below(8), () => ({
      assets: { lovelace: ADA * BigInt(3 + below(60)), ...(below(3) ? {} : { [unit()]: 7n }) },
      ...pick([
        {},
        {},
        { inlineDatum: "d87980" },
        { datumHash: bytes(32).toString("hex") },
        { script: { type: pick(["plutusV2", "plutusV3"]), cbor: hexOf(bytes(1 + below(15_000))) } },
        { script: { type: "timelock", cbor: hexOf([0, bytes(28)]) } },
      ]),
    })),
};

function paymentFrom(utxos, { below, pick, upTo }) {
  const held = tokensIn(sumAssets(utxos));
  const some = ([unit, total]) => {
    const most = total < MAX_QUANTITY ? total : MAX_QUANTITY;
    return [unit, pick([most, 1n, 1n + upTo(most - 1n)])];
  };
  const tokens = Object.fromEntries(times(held.length > 0 ? pick([0, 0, 1, 3, 20]) : 0, () => some(pick(held))));
  const [least, most] = [leastFor(STRANGER, Object.entries(tokens)), mostAffordable(utxos, tokens)];
  const { lovelace: total } = sumAssets(utxos);
  const wanted = pick([
    most,
    most - BigInt(below(1_200_000)),
    most + BigInt(below(20_000)),
    upTo(total),
    upTo(total / 8n),
    total > 2n ** 32n ? total - 2n ** 32n - 160_000n - BigInt(below(20_000)) : least,
  ]);
  return { tokens, lovelace: wanted > least ? wanted : least, most };
}

for (const [kind, outputsFor] of Object.entries(WALLETS)) {
  test(`payments from a wallet of ${kind}`, async (t) => {
    let built = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const [random, label] = [dice(`${kind} ${seed}`), `with seed ${seed}`];
      const { devnet, wallet, sign } = await setUp(t, { funds: [], protocol: PARAMETERS });
      devnet.fundOutputs(outputsFor(random).map((output) => ({ address: random.pick([HOME, BARE_HOME]), ...output })));
      const utxos = devnet.utxos();
      const { tokens, lovelace, most } = paymentFrom(utxos, random);

      const unsigned = await wallet
        .newTx()
        .payTo(STRANGER, { ...tokens, lovelace })
        .complete()
        .catch((error) => {
          assert.ok(lovelace > most, `${lovelace} of an affordable ${most} was refused ${label}: ${error.info}`);
          assert.match(error.info, /^Insufficient funds: short of \d+ lovelace|over the limit of 16384/, label);
        });
      if (!unsigned) continue;
      const { tx, excess } = await sign(unsigned);
      assert.doesNotThrow(() => devnet.submit(tx), label);
      built++;

      const [payment, ...change] = paidBy(tx);
      assert.deepEqual(payment.assets, { ...tokens, lovelace }, label);
      for (const { address, assets } of change) {
        assert.equal(address.text, HOME, label);
        assert.ok(
          Object.values(assets).every((quantity) => quantity <= MAX_QUANTITY),
          label,
        );
      }
      const spent = new Set(inputsOf(tx));
      const plain = utxos.filter(isPlain);
      if (lovelace <= mostAffordable(plain, tokens))
        assert.ok(
          utxos.every((utxo) => isPlain(utxo) || !spent.has(referenceOf(utxo))),
          `plain outputs sufficed ${label}`,
        );
      if (change.length > 0 || excess <= FEE_TOLERANCE) assertFeeIsTight(excess, label);
      else {
        const dustLimit = leastFor(HOME, []) + 5000n;
        assert.ok(excess < dustLimit, `${excess} is more than dust ${label}`);
        const spare = plain.filter((utxo) => !spent.has(referenceOf(utxo)) && utxo.assets.lovelace > 2n * ADA);
        assert.deepEqual(spare, [], `another input could have saved the dust ${label}`);
      }
    }
    assert.ok(built >= SEEDS / 3, `only ${built} were built`);
  });

  test(`everything is sent from a wallet of ${kind}`, async (t) => {
    const { devnet, wallet, send } = await setUp(t, { funds: [30n * ADA], protocol: PARAMETERS });
    devnet.fundOutputs(
      outputsFor(dice(kind))
        .slice(0, 120)
        .map((output) => ({ address: HOME, ...output })),
    );
    const tokens = tokensIn(devnet.balance(HOME));
    await send(wallet.newTx().sendEverythingTo(STRANGER));
    assert.deepEqual(devnet.utxos(HOME), []);
    assert.deepEqual(tokensIn(devnet.balance(STRANGER)).sort(), tokens.sort());
  });
}

test("the fee stays tight whichever small outputs become collateral", async (t) => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { below, pick, unit } = dice(`collateral ${seed}`);
    const { devnet, wallet, sign } = await setUp(t, { funds: [], protocol: PARAMETERS });
    const small = () => ({
      lovelace: 1_200_000n + BigInt(below(400_000)),
      ...(below(4) ? {} : { [unit().slice(0, 56)]: 1n }),
    });
    const outputs = [...times(1 + below(3), small), { lovelace: pick([4n * ADA, 2n ** 32n + 260_000n]) }];
    devnet.fundOutputs(outputs.map((assets) => ({ address: pick([HOME, BARE_HOME]), assets })));
    const { tx, excess } = await sign(await mintOne(wallet.newTx(), COUNTS_DOWN, below(500)).complete());
    devnet.submit(tx);
    assertFeeIsTight(excess, `with seed ${seed}`);
  }
});
