// Every call settles, whatever stops, closes or changes while it waits.
import assert from "node:assert/strict";
import { test as untimed } from "node:test";
import { NO_REPLY, PASSWORD, startWallet } from "../support/headless.js";
import { own } from "../support/keys.js";
import { assertHolds, assertSignedBy, fund, SHOP, signed, spend } from "../support/transactions.js";

/** A call that never settles must fail its test, and not hold up the suite. */
const test = (name, body) => untimed(name, { timeout: 60_000 }, body);

/** Holds back the replies on a route. `reached` resolves at the first such request. */
function hold(devnet, route) {
  const held = {};
  const released = new Promise((resolve) => (held.release = resolve));
  held.reached = new Promise((reach) =>
    devnet.intercept(async ({ path }) => void (route.test(path) && (reach(), await released))),
  );
  return held;
}

/** Asks to sign while the backend is silent, for long enough that the window opens without it. */
async function askWhileHeld({ wallet, site }, held, tx) {
  const asking = site.ask("signTx", tx.cbor);
  await held.reached;
  wallet.clock.advance(1000);
  return asking;
}

test("a transaction that cannot be signed opens no window", async (t) => {
  const { devnet, wallet, site } = await startWallet(t);
  const { promptsOpened } = wallet;
  await assert.rejects(site.call("signTx", spend(fund(devnet, SHOP)).cbor), { code: 1 });
  assert.equal(wallet.promptsOpened, promptsOpened);
});

test("behind a slow backend the window opens, takes no blind yes, and can be closed", async (t) => {
  const started = await startWallet(t);
  const [coin, held] = [fund(started.devnet, own.address(own.change(1))), hold(started.devnet, /cbor/)];
  const { prompt, result } = await askWhileHeld(started, held, spend(coin));
  await assert.rejects(prompt.answer(true), { message: /not been shown/ });
  prompt.close();
  await assert.rejects(result, { code: 2 });
  held.release();
  await assertHolds(started.site, [coin]);
});

test("a window that opened early closes when the transaction proves impossible", async (t) => {
  const started = await startWallet(t);
  const held = hold(started.devnet, /tip/);
  const { result } = await askWhileHeld(started, held, spend(fund(started.devnet, SHOP)));
  held.release();
  await assert.rejects(result, { code: 1 });
  await started.site.call("getBalance");
  assert.equal(started.wallet.windows.size, 0);
});

test("declining in the middle of a reading of the chain leaves no read waiting", async (t) => {
  const started = await startWallet(t);
  const [coin, held] = [fund(started.devnet), hold(started.devnet, /credential_utxos/)];
  const { prompt, result } = await askWhileHeld(started, held, spend(fund(started.devnet, SHOP)));
  const read = assertHolds(started.site, [coin]);
  await Promise.all([assert.rejects(result, { code: 2 }), prompt.answer(false)]);
  held.release();
  await read;
});

test("a yes given after a restart signs what was shown, and reaches the call that is sent again", async (t) => {
  const { devnet, wallet, site } = await startWallet(t);
  fund(devnet, own.address(own.external(19)));
  const tx = spend(fund(devnet, own.address(own.external(30))));
  const { prompt, deliver } = await site.ask("signTx", tx.cbor);
  await prompt.review();
  wallet.restartBackground();
  await prompt.answer(true);
  wallet.restartBackground();
  assertSignedBy(await deliver(), tx, [own.external(30)]);
  assert.equal(wallet.windows.size, 0);
});

test("inputs too long to store are resolved again for a yes after a restart", async (t) => {
  const { devnet, wallet, site } = await startWallet(t);
  const tx = spend(fund(devnet));
  const { prompt, deliver } = await site.ask("signTx", tx.cbor);
  await prompt.review();
  const [key] = [...wallet.storage.session.keys()].filter((key) => key.startsWith("inputs:"));
  assert.ok(!wallet.storage.session.get("requests").includes(own.address()), "the inputs are stored with the queue");

  wallet.storage.session.set(key, "[]");
  wallet.restartBackground();
  await assert.rejects(prompt.answer(true), { message: /no longer as it was shown/ });
  wallet.storage.session.delete(key);
  await prompt.answer(true);
  assertSignedBy(await deliver(), tx, [own.external()]);
});

test("a yes that must read the chain again does not wait for ever on another site's request", async (t) => {
  const { devnet, wallet, site } = await startWallet(t);
  fund(devnet, own.address(own.external(19)));
  const tx = spend(fund(devnet, own.address(own.external(30))));
  const other = await wallet.connect("https://other.example");
  const { prompt, deliver } = await site.ask("signTx", tx.cbor);
  await prompt.review();
  wallet.forgetChain();

  const held = hold(devnet, /tip/);
  const second = other.call("signTx", tx.cbor);
  await held.reached;
  const answered = prompt.answer(true);
  await new Promise(setImmediate);
  wallet.clock.advance(1000);
  await new Promise(setImmediate);
  const next = wallet.nextPrompt();
  held.release();
  await Promise.race([answered, wallet.clock.sleep(600_000).then(() => assert.fail("The yes never took effect"))]);
  assertSignedBy(await deliver(), tx, [own.external(30)]);
  (await next).close();
  await assert.rejects(second, { code: 2 });
});

test("a submission that was cut off after the node took it gives its id when it is sent again", async (t) => {
  const { devnet, wallet, site } = await startWallet(t);
  const tx = signed(spend(fund(devnet)), own.external());
  const deliver = site.prepare("submitTx", tx.cbor);
  await new Promise((resolve) => {
    const stop = devnet.intercept(({ path }, proceed) => {
      if (/submit/.test(path)) resolve((stop(), proceed(), wallet.restartBackground()));
    });
    void deliver();
  });
  assert.equal(await deliver(), tx.id);
  await assertHolds(site, [tx.change]);
});

test("after the browser restarts, reads work and nothing is signed until the wallet is unlocked", async (t) => {
  const { devnet, wallet, site } = await startWallet(t);
  const coin = fund(devnet);
  const tx = spend(coin);
  wallet.restartBrowser();
  await assertHolds(site, [coin]);
  const { prompt, result } = await site.ask("signTx", tx.cbor);
  await assert.rejects(prompt.answer(true), { message: /locked/ });
  await wallet.screen("unlock", { password: PASSWORD });
  await prompt.review();
  await prompt.answer(true);
  assertSignedBy(await result, tx, [own.external()]);
});

test("moving or revoking a site ends its open prompt", async (t) => {
  const { devnet, wallet, site } = await startWallet(t);
  const { accounts, network } = (await wallet.screen("addAccount")).wallet;
  const { result } = await site.ask("signTx", spend(fund(devnet)).cbor);
  const move = wallet.screen("moveSite", { origin: site.origin, account: accounts[1].id, network });
  await Promise.all([assert.rejects(result, { code: -4 }), move]);

  const moved = await wallet.connect(site.origin);
  const message = await moved.ask("signData", await moved.call("getChangeAddress"), "00");
  await Promise.all([
    assert.rejects(message.result, { code: -3 }),
    wallet.screen("revokeSite", { origin: site.origin }),
  ]);
  assert.equal(wallet.windows.size, 0);
});

test("a page that goes takes its prompts with it, also after a restart, and is asked anew if it returns", async (t) => {
  const { devnet, wallet, site } = await startWallet(t);
  const tx = spend(fund(devnet));
  const { prompt, deliver } = await site.ask("signTx", tx.cbor);
  await prompt.review();
  wallet.restartBackground();
  const results = [deliver(), site.call("signData", own.address(), "00")];
  await wallet.clock.sleep(1000);
  site.leave();
  assert.deepEqual(await Promise.all(results), [NO_REPLY, NO_REPLY]);
  await assert.rejects(prompt.answer(true), { message: /no longer open/ });
  assert.equal(wallet.windows.size, 0);

  const [opened, again] = [wallet.nextPrompt(), deliver()];
  await (await opened).review();
  await (await opened).answer(true);
  assertSignedBy(await again, tx, [own.external()]);
});

test("a chain asked for all at once is shown in order, and each member finds its parent", async (t) => {
  const { devnet, wallet, site } = await startWallet(t);
  const first = spend(fund(devnet), { to: own.address(own.change()) });
  const second = spend(first.change);
  let opened = wallet.nextPrompt();
  const sets = Promise.all([first, second].map(({ cbor }) => site.call("signTx", cbor)));
  for (const { id } of [first, second]) {
    const prompt = await opened;
    opened = wallet.nextPrompt();
    assert.equal((await prompt.review()).transactions[0].id, id);
    await prompt.answer(true);
  }
  assertSignedBy((await sets)[1], second, [own.change()]);
});
