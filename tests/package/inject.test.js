import assert from "node:assert/strict";
import { test } from "node:test";
import { own } from "../support/keys.js";
import { assertSignedBy, spend } from "../support/transactions.js";
import { assertFails, ListFetcher, loupe, walletWith } from "./built.js";

async function inject(t, options) {
  const fetcher = new ListFetcher();
  const injected = loupe.injectWallet(await walletWith({ fetcher }), options);
  t.after(injected.remove);
  return { ...injected, tx: spend(fetcher.add()) };
}

test("the wallet appears beside others, approves by default, and can be removed", async (t) => {
  globalThis.cardano = { other: {} };
  const { provider, remove, tx } = await inject(t);
  assert.equal(globalThis.cardano.loupe, provider);
  assert.equal(await provider.isEnabled(), false);
  const api = await provider.enable({ extensions: [{ cip: 95 }, { cip: 9999 }] });
  assert.equal(await provider.isEnabled(), true);
  assert.deepEqual(await api.getExtensions(), [{ cip: 95 }]);
  assertSignedBy(await api.signTx(tx.cbor), tx, [own.external()]);
  remove();
  assert.deepEqual(Object.keys(globalThis.cardano), ["other"]);
});

test("the callback is asked where the extension would prompt, and a no has the extension's code", async (t) => {
  const asked = [];
  let answer = false;
  const { provider, tx } = await inject(t, { approve: async (request) => asked.push(request) && answer });
  await assertFails(() => provider.enable(), -3);
  answer = true;
  const api = await provider.enable({ extensions: [{ cip: 104 }] });
  answer = false;
  await provider.enable();
  assert.equal((await api.getUtxos()).length, 1);
  await assertFails(() => api.signTx("00"), -1);
  await assertFails(() => api.signTx(tx.cbor, true), 2);
  await assertFails(() => api.signTxs([tx.cbor]), 2);
  await assertFails(() => api.signData(own.address(), "00"), 3);
  await assertFails(() => api.cip104.getAccountPub(), -3);
  assert.deepEqual(
    asked.map(({ method }) => method),
    ["enable", "enable", "signTx", "signTxs", "signData", "cip104.getAccountPub"],
  );
  assert.deepEqual(asked[2].args, [tx.cbor, true]);
});

test("what the callback throws reaches the caller", async (t) => {
  const failure = new Error("an assertion of the dApp's test");
  const { provider, tx } = await inject(t, { approve: ({ method }) => method === "enable" || Promise.reject(failure) });
  await assert.rejects((await provider.enable()).signTx(tx.cbor), failure);
});

test("a disconnection is announced, and ends the old API object for good", async (t) => {
  const { provider, disconnect } = await inject(t);
  const api = await provider.enable();
  const announced = new Promise((resolve) => api.experimental.on("disconnect", resolve));
  disconnect();
  await announced;
  assert.equal(await provider.isEnabled(), false);
  assert.equal(await (await provider.enable()).getNetworkId(), 0);
  await assertFails(() => api.getBalance(), -3);
});

test("a disconnection ends a request that waits for its yes", async (t) => {
  const injected = await inject(t, {
    approve({ method }) {
      if (method === "signTx") injected.disconnect();
      return true;
    },
  });
  const api = await injected.provider.enable();
  await assertFails(() => api.signTx(injected.tx.cbor), -3);
});
