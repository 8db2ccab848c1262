// The package against the real Dolos.
import assert from "node:assert/strict";
import { test } from "node:test";
import { skipWithoutDolos as skip, startDolos } from "../support/dolos.js";
import { enterprise, own } from "../support/keys.js";
import { ADA, SHOP } from "../support/transactions.js";
import { RESTORE } from "./users.js";

const [FIRST, FAR, BARE] = [own.address(), own.address(own.external(19)), enterprise(own.external())];

async function dolosFor(t, options) {
  const dolos = await startDolos(options);
  t.after(() => dolos.close());
  return dolos;
}

async function ledgerBalance(dolos) {
  const balances = await Promise.all([FIRST, FAR, BARE].map((address) => dolos.balance(address)));
  return balances.reduce((sum, { lovelace }) => sum + lovelace, 0n);
}

/** The hash of the block that holds it, once there is one. */
async function blockOf(dolos, id) {
  for (let waited = 0; waited < 5; waited++) {
    const response = await fetch(`${dolos.url}/txs/${id}`);
    if (response.ok) return (await response.json()).block;
    await dolos.nextBlock();
  }
  assert.fail(`${id} is not on chain`);
}

test("the package restores, pays three times within one block, and follows the result", { skip }, async (t) => {
  const dolos = await dolosFor(t, { blockSeconds: 4 });
  await Promise.all([dolos.fund(FIRST, 100n * ADA), dolos.fund(FAR, 20n * ADA)]);
  const user = await RESTORE.package({ url: dolos.url });
  assert.equal(await user.balance(), 120n * ADA);

  await dolos.nextBlock();
  // Each needs the change of the one before.
  const ids = [await user.pay(31), await user.pay(32), await user.pay(33)];
  const whileWaiting = await user.balance();
  const blocks = [];
  for (const id of ids) blocks.push(await blockOf(dolos, id));
  assert.equal(new Set(blocks).size, 1);
  assert.equal((await dolos.balance(SHOP)).lovelace, 96n * ADA);
  assert.equal(whileWaiting, await ledgerBalance(dolos));
  assert.equal(await user.balance(), whileWaiting);

  await dolos.fund(FAR, 7n * ADA);
  assert.equal(await user.balance(), whileWaiting + 7n * ADA);
});

test("the package spends an output whose transaction the server does not hold", { skip }, async (t) => {
  const dolos = await dolosFor(t, { firstOutputs: [{ address: BARE, lovelace: 50n * ADA }] });
  assert.equal((await fetch(`${dolos.url}/txs/${dolos.firstOutputs[0].txId}/cbor`)).status, 404);
  const user = await RESTORE.package({ url: dolos.url });
  assert.equal(await user.balance(), 50n * ADA);

  await blockOf(dolos, await user.pay(10));
  assert.equal((await dolos.balance(SHOP)).lovelace, 10n * ADA);
  assert.equal((await dolos.balance(BARE)).lovelace, 0n);
  assert.equal(await user.balance(), await ledgerBalance(dolos));
});
