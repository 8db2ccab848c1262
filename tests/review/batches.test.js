// `net` and `worst`, held against every part of a batch that the devnet's ledger accepts, in any order.
import assert from "node:assert/strict";
import { test } from "node:test";
import { enterprise, own, seededRandom, strangerKey } from "../support/keys.js";
import { ADA, coinAt, FEE, fund, SHOP, signed, spend } from "../support/transactions.js";
import { ACCOUNT, ADDRESSES, randomBatch, signedByAll, TOKEN } from "./batches.js";
import { assertAlarms, HOME, onEach, output, paying, setUp } from "./reviewing.js";

const BATCHES = 60;
const UNITS = ["lovelace", TOKEN];
const BACKENDS = ["blockfrost", "koios"];

const byUnit = (quantityOf) => Object.fromEntries(UNITS.map((unit) => [unit, quantityOf(unit)]));
const whole = (figure) => byUnit((unit) => figure[unit] ?? 0n);
const sum = (figures) => byUnit((unit) => figures.reduce((total, figure) => total + (figure[unit] ?? 0n), 0n));
const held = (devnet) =>
  sum([...ADDRESSES.map((address) => devnet.balance(address)), { lovelace: devnet.account(ACCOUNT).rewards }]);

/** Each part that the ledger accepts, as its transactions' ids, with the change in what we hold. */
function outcomes(devnet, batch) {
  const [before, found] = [held(devnet), new Map()];
  const candidates = batch.map((tx) => ({ id: tx.id, cbor: signedByAll(tx) }));
  const nameOf = (ids) => ids.toSorted().join();
  (function explore(ids) {
    const now = held(devnet);
    found.set(nameOf(ids), { ids, change: byUnit((unit) => now[unit] - before[unit]) });
    for (const { id, cbor } of candidates) {
      if (ids.includes(id) || found.has(nameOf([...ids, id]))) continue;
      try {
        devnet.submit(cbor);
      } catch {
        continue;
      }
      explore([...ids, id]);
      devnet.rollBack(1, { replace: false });
    }
  })([]);
  return [...found.values()];
}

test("net and worst are what the ledger makes of seeded batches", async (t) => {
  const seen = new Map();
  const note = (kind) => seen.set(kind, (seen.get(kind) ?? 0) + 1);
  for (let seed = 0; seed < BATCHES; seed++)
    await t.test(`seed ${seed}`, async (t) => {
      const random = seededRandom(`batch ${seed}`);
      const { devnet, wallet } = await setUp(t, BACKENDS[seed % BACKENDS.length]);
      const batch = randomBatch(devnet, random, 1 + (seed % 5));
      const twice = batch.filter(() => random.below(5) === 0);
      const { net, worst, transactions } = await wallet.reviewTxs([...batch, ...twice].map((tx) => tx.cbor));
      const netOf = (ids) => sum(ids.map((id) => transactions.find((review) => review.id === id).net));

      const parts = outcomes(devnet, batch);
      for (const { ids, change } of parts) assert.deepEqual(netOf(ids), change);
      assert.deepEqual(whole(net), netOf(batch.map(({ id }) => id)));
      const least = (unit) => parts.map(({ change }) => change[unit]).reduce((a, b) => (a < b ? a : b));
      assert.deepEqual(whole(worst), byUnit(least));

      for (const tx of batch) if (parts.some(({ ids }) => ids.includes(tx.id))) tx.kinds.forEach(note);
      if (twice.length > 0) note("given twice");
      if (worst.lovelace < net.lovelace && worst.lovelace < 0n) note("worse than net");
      if (worst.lovelace > net.lovelace) note("better than net");
      parts.forEach(() => note("parts"));
    });
  t.diagnostic(JSON.stringify(Object.fromEntries(seen)));
  // Else a generator whose transactions are all refused would pass.
  for (const kind of [
    ...["payment", "withdrawal", "proposal", "a stranger's proposal", "registration", "a stranger's registration"],
    ...["deregistration", "DRep registration", "DRep retirement", "chain", "reference", "conflict"],
    ...["given twice", "worse than net", "better than net"],
  ])
    assert.ok(seen.get(kind) >= 3, `${kind}: ${seen.get(kind)}`);
});

onEach("a gift that is on chain already is not set against the payment that spends it", async ({ devnet, wallet }) => {
  const stranger = strangerKey();
  const theirs = fund(devnet, enterprise(stranger), 60n * ADA + FEE);
  const gift = paying([theirs], [output(HOME, 60n * ADA)]);
  const payment = paying([coinAt(gift.id, 0)], [output(SHOP, 60n * ADA - FEE)]);
  const figures = async () => {
    const { net, worst } = await wallet.reviewTxs([gift.cbor, payment.cbor]);
    return [net.lovelace, worst.lovelace];
  };
  assert.deepEqual(await figures(), [0n, 0n]);
  devnet.submit(signed(gift, stranger).cbor);
  assert.deepEqual(await figures(), [0n, -60n * ADA]);
});

onEach("the ledger lets a stranger take the refund of our DRep, and the review says so", async (chain) => {
  const { devnet, wallet, review } = chain;
  const [stranger, drep, deposit] = [strangerKey(), own.drep(), 500n * ADA];
  const to = enterprise(stranger);
  const fields = { 4: [[16, drep.credential, deposit, null]] };
  const registration = spend(fund(devnet, HOME, 1000n * ADA), { gain: -deposit, fields });
  assertAlarms(await review(registration));
  devnet.submit(signed(registration, await wallet.signTx(registration.cbor)).cbor);

  const retiring = { gain: deposit, fields: { 4: [[17, drep.credential, deposit]] } };
  assertAlarms(await review(spend(registration.change, retiring)));
  const theft = spend(fund(devnet, to, 10n * ADA), { to, ...retiring });
  const result = await review(theft);
  assertAlarms(result, ["foreign-refund", "danger", "500 ADA"]);
  assert.deepEqual(result.net, { lovelace: 0n });
  devnet.submit(signed(theft, await wallet.signTx(theft.cbor, true), stranger).cbor);
  assert.equal(devnet.balance(to).lovelace, 510n * ADA - FEE);
});
