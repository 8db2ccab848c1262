import assert from "node:assert/strict";
import { after, test } from "node:test";
import { click, textAt, waitForText } from "../../scripts/lib/browser-page.ts";
import { press, pressOk, readBalance } from "../../scripts/lib/browser-playground.ts";
import { approve, approveNext, declineNext, nextPrompt } from "../../scripts/lib/browser-prompts.ts";
import { openWallet, unlock } from "../../scripts/lib/browser-wallet.ts";
import { startPlayground } from "../../scripts/lib/playground.ts";
import { ADA, inEachBrowser, PASSWORD } from "../support/journey.js";
import { accountOf, STRANGER } from "../support/payments.js";

const address = accountOf(0).address.to_bech32();
const inAda = (lovelace) => (Number(lovelace) / 1e6).toLocaleString("en-US", { maximumFractionDigits: 6 });

inEachBrowser("A dApp's journey", (world) => {
  const dApp = {};
  const yes = () => approveNext(world.browser);
  const onChain = () => world.devnet.balance(address).lovelace;
  after(() => dApp.site?.close());

  test("connects on the second try, after a no", async () => {
    dApp.site = await startPlayground({ devnetUrl: world.devnet.url });
    dApp.page = await world.browser.open(dApp.site.url);
    assert.match((await press(dApp.page, "connect", () => declineNext(world.browser))).text, /"code": -3/);
    const connected = await pressOk(dApp.page, "connect", async () => assert.ok((await yes()).includes(dApp.site.url)));
    assert.equal(connected, address);
  });

  test("reads what the faucet gave", async () => {
    assert.equal(await readBalance(dApp.page), 0n);
    await pressOk(dApp.page, "faucet");
    assert.equal(await readBalance(dApp.page), 1000n * ADA);
  });

  test("pays, and the prompt's figures are the ledger's", async () => {
    let shown;
    const txId = await pressOk(dApp.page, "pay", async () => (shown = await yes()));
    assert.ok(world.devnet.isOnChain(txId));
    assert.equal(world.devnet.balance(STRANGER).lovelace, 10n * ADA);
    assert.equal(await readBalance(dApp.page), onChain());

    const spent = 1000n * ADA - onChain();
    for (const expected of [dApp.site.url, `−${inAda(spent)} ADA`, `${inAda(spent - 10n * ADA)} ADA`, STRANGER]) {
      assert.ok(shown.includes(expected), `"${expected}" is missing from:\n${shown}`);
    }
  });

  test("shows the new balance and the address at home", async () => {
    await click(world.wallet, "Refresh");
    assert.match(await waitForText(world.wallet, `${inAda(onChain())} ADA`), /Test network/);
    assert.equal(await textAt(world.wallet, "//code"), address);
  });

  test("signs a chained batch under one prompt", async () => {
    const before = onChain();
    let shown;
    const txIds = (await pressOk(dApp.page, "batch", async () => (shown = await yes()))).split("\n");
    assert.deepEqual(
      txIds.map((id) => world.devnet.isOnChain(id)),
      [true, true, true],
    );
    assert.ok(shown.includes(`−${inAda(before - onChain())} ADA`), shown);
    assert.match(shown, /All 3 transactions together[^]*may send only some[^]*The 3 transactions, one by one/);
  });

  test("signs a message", async () => {
    const result = await pressOk(dApp.page, "sign-message", async () =>
      assert.match(await yes(), /Hello from the Loupe/),
    );
    assert.match(result, /"verified": true/);
  });

  test("gives each declined prompt its code, and spends nothing", async () => {
    const before = onChain();
    for (const [button, code] of Object.entries({ pay: 2, batch: 2, "sign-message": 3 })) {
      const { text } = await press(dApp.page, button, () => declineNext(world.browser));
      assert.equal(JSON.parse(text).code, code, button);
    }
    assert.equal(await readBalance(dApp.page), before);
  });

  test("after a restart is still connected, is locked, and signs once unlocked", async () => {
    await world.browser.restart();
    await waitForText(await openWallet(world.browser), "Loupe is locked");
    const page = await world.browser.open(dApp.site.url);
    await pressOk(page, "connect");
    assert.equal(await readBalance(page), onChain());
    const txId = await pressOk(page, "pay", async () => {
      const prompt = await nextPrompt(world.browser);
      await unlock(prompt, PASSWORD);
      await approve(prompt);
    });
    assert.ok(world.devnet.isOnChain(txId));
  });
});
