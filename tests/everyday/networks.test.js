// Choosing and editing networks, and what a screen is told when a server fails.
import assert from "node:assert/strict";
import { test } from "node:test";
import { startDevnet } from "../../devnet/index.ts";
import { HeadlessWallet, networkOf, startWallet } from "../support/headless.js";
import { carryOut, OTHER, sending, startFunded, to } from "./wallet.js";

const TOKEN = "secret-token-123";
const refusalOf = (asking) => asking.then(assert.fail, (error) => error);
const firstNetwork = async (wallet) => (await wallet.screen("status")).wallet.networks[0];

for (const [service, other, name] of [
  ["koios", "blockfrost", "Blockfrost"],
  ["blockfrost", "koios", "Koios"],
])
  test(`a ${other} URL is never saved as ${service}, and is named for what it is`, async (t) => {
    const { devnet, wallet } = await startWallet(t);
    const [network, before] = [{ ...networkOf(devnet, other), service }, await wallet.screen("status")];
    const [id, fresh] = [before.wallet.network, new HeadlessWallet()];
    for (const attempt of [
      () => wallet.screen("testNetwork", { network }),
      () => wallet.screen("checkNetwork", { network }),
      () => wallet.screen("setNetwork", { network }),
      () => wallet.screen("editNetwork", { id, name: "Renamed", backend: network }),
      () => wallet.screen("setSecondBackend", { network: id, backend: network }),
      () => fresh.setUp(network),
    ])
      await assert.rejects(attempt, { message: new RegExp(`seems to be a ${name} server`), field: "service" });
    assert.deepEqual(await wallet.screen("status"), before);
    assert.equal(fresh.storage.local.size, 0);
  });

test("a server or a head's node that hangs is given about ten seconds on the wallet's clock", async (t) => {
  const { devnet, wallet } = await startWallet(t);
  let allowedMs;
  t.mock.method(AbortSignal, "timeout", (ms) => ((allowedMs = ms), new AbortController().signal));
  wallet.fetch = () => {
    wallet.clock.advance(allowedMs);
    throw new DOMException("signal timed out", "TimeoutError");
  };
  for (const [type, fields] of [
    ["setNetwork", { network: networkOf(devnet) }],
    ["addHead", { name: "Head", url: devnet.url, parent: "magic-42" }],
  ]) {
    const start = wallet.clock.now();
    await assert.rejects(wallet.screen(type, fields), { field: "url", detail: /timed out/ });
    assert.equal(wallet.clock.now() - start, 10_250);
  }
});

test("a check saves nothing, and saving what was checked asks no server", async (t) => {
  const { devnet, wallet } = await startWallet(t);
  const network = networkOf(devnet, "blockfrost");
  assert.equal((await wallet.screen("checkNetwork", { network: networkOf(devnet) })).replaces, undefined);
  const { checked, replaces } = await wallet.screen("checkNetwork", { network });
  assert.deepEqual(replaces, { network: "magic-42", isSameChain: true });
  assert.equal((await firstNetwork(wallet)).url, devnet.koiosUrl);

  const asked = wallet.requests.length;
  await wallet.screen("setNetwork", { network: { ...network, checked }, keepsFormer: true });
  const { url, secondBackend } = await firstNetwork(wallet);
  assert.deepEqual([url, secondBackend.url, wallet.requests.length], [devnet.blockfrostUrl, devnet.koiosUrl, asked]);
});

test("an edit keeps the sites, sends the saved token to no other server, and takes no other chain", async (t) => {
  const { devnet, wallet, site } = await startWallet(t, { token: TOKEN });
  const other = await startDevnet({ networkMagic: 7 });
  t.after(() => other.close());
  const edit = (name, backend) => wallet.screen("editNetwork", { id: "magic-42", name, backend });

  await edit("Staging", { ...networkOf(devnet), keepsToken: true });
  const saved = await firstNetwork(wallet);
  assert.deepEqual([saved.name, saved.hasToken], ["Staging", true]);
  assert.ok(!JSON.stringify(saved).includes(TOKEN));

  await assert.rejects(edit("Other", { ...networkOf(other), keepsToken: true }), { message: /wrong network/ });
  assert.ok(other.requests.length > 0 && !JSON.stringify(other.requests).includes(TOKEN));
  await assert.rejects(edit("Mainnet"), { field: "name" });
  await assert.rejects(edit("Other", { ...networkOf(devnet), token: "a b" }), { field: "token" });
  await assert.rejects(edit("Other", { ...networkOf(devnet), submitUrl: "nowhere" }), { field: "submitUrl" });
  assert.deepEqual(await firstNetwork(wallet), saved);
  assert.equal(await site.call("getBalance"), "00");
});

test("a screen gets advice with the cause apart, and a page gets the cause", async (t) => {
  const { wallet, site } = await startWallet(t, { token: TOKEN });
  const html = (status) => () => new Response(`<html><body>Bearer ${TOKEN}</body></html>`, { status });
  for (const [fetch, advice, cause] of [
    [() => Promise.reject(new TypeError("Failed to fetch")), /Check your internet/, /Failed to fetch/],
    [html(200), /cannot use/, /not JSON/],
    [html(403), /refused the key/, /403/],
    [html(404), /Check the server's URL/, /404: <html>/],
    [html(502), /having trouble/, /502: <html>/],
  ]) {
    wallet.fetch = fetch;
    const { message, detail } = await refusalOf(wallet.screen("home", { now: true }));
    assert.match(message, advice);
    assert.doesNotMatch(message, /[<\d]|fetch|JSON/);
    assert.match(detail, cause);
    assert.ok(!detail.includes(TOKEN));
    await assert.rejects(site.call("getBalance"), { code: -2, info: detail });
  }
});

test("a ledger's refusal is put in plain words", async (t) => {
  const { devnet, wallet } = await startFunded(t);
  const said = "ConwayUtxowFailure (UtxoFailure (FeeTooSmallUTxO (Coin 1) (Coin 2)))";
  wallet.fetch = (url, options) =>
    url.endsWith("/submittx") ? new Response(said, { status: 400 }) : fetch(url, options);
  const { message, detail } = await refusalOf(carryOut(wallet, sending([to(OTHER, "5")])));
  assert.match(message, /^The network rejected the transaction. Its fee is lower/);
  assert.ok(detail.includes(said));
  assert.equal(devnet.balance(OTHER).lovelace, 0n);
});
