import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer, request as forward } from "node:http";
import { test } from "node:test";
import { startDevnet } from "../../devnet/index.ts";
import { choose, click, fill, find, textAt, until, waitForText } from "../../scripts/lib/browser-page.ts";
import { fillCustomNetwork, openWallet, restoreWallet } from "../../scripts/lib/browser-wallet.ts";
import { approveOwn } from "../support/approval.js";
import { stopBackground } from "../support/background.js";
import { ADA, inEachBrowser, PASSWORD } from "../support/journey.js";
import { own } from "../support/keys.js";
import { accountOf, STRANGER } from "../support/payments.js";
import { checkScreen } from "../support/screens.js";
import { approveForOutcome, balanceOf, fillPayment, has, notice, refreshUntil, openSetting } from "./wallet-screens.js";

const tell = async (page, request) =>
  (await page.evaluate((request) => chrome.runtime.sendMessage({ from: "screen", request }), request)).ok;

async function cacheKeys(page, prefix) {
  const keys = await page.evaluate(async () => {
    const resultOf = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await resultOf(indexedDB.open("cache"));
    const all = await resultOf(database.transaction("records").objectStore("records").getAllKeys());
    database.close();
    return all;
  });
  return keys.filter((key) => key.startsWith(prefix));
}

/** The same server with no CORS headers, which a browser then reaches only with the host permission. */
async function withoutCors(t, url) {
  const server = createServer((request, response) => {
    const { method, headers } = request;
    const onReply = (reply) => {
      const kept = Object.entries(reply.headers).filter(([name]) => !name.startsWith("access-control-"));
      reply.pipe(response.writeHead(reply.statusCode, Object.fromEntries(kept)));
    };
    request.pipe(
      forward(new URL(request.url, url), { method, headers }, onReply).on("error", () => response.destroy()),
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  return `http://own.test:${server.address().port}${new URL(url).pathname}`;
}

function declareTests(world) {
  async function reopen() {
    await world.wallet.close();
    world.wallet = await openWallet(world.browser);
  }

  test("a search for accounts that meets a 503 says so, and goes on after a stop", async (t) => {
    const { browser, devnet } = world;
    devnet.fund(own.address(), { lovelace: 100n * ADA });
    for (const index of [3, 12]) devnet.fund(accountOf(index).address.to_bech32(), { lovelace: 5n * ADA });
    const isAbout = (index) => {
      const key = accountOf(index).payment.hash().to_hex();
      return ({ body }) => String(body).includes(key);
    };
    const isSecondStep = isAbout(12);
    const stop = devnet.intercept((request) => (isSecondStep(request) ? 503 : undefined));
    t.after(stop);
    await restoreWallet(world.wallet, world.settings);
    await find(world.wallet, balanceOf(100n * ADA));
    await waitForText(world.wallet, "Other accounts of");
    assert.match(await textAt(world.wallet, notice("offline")), /cannot reach the network.*may still be hidden/);
    assert.match(await textAt(world.wallet, notice("found-accounts")), /found 1 more account /);
    await waitForText(world.wallet, "other accounts: 10 of 14");
    await checkScreen(world.wallet, "search-failed");

    await world.wallet.close();
    await stopBackground(browser);
    const askedBefore = devnet.requests.length;
    const wallet = (world.wallet = await openWallet(browser));
    await find(wallet, notice("offline"));
    stop();
    await click(wallet, "Try again");
    await find(wallet, `//main[.${notice("found-accounts")}][not(.//progress)]`);
    const names = await wallet.$eval("select", ({ options }) => [...options].map(({ text }) => text));
    assert.deepEqual(names, ["Account 1", "Account 4", "Account 13"]);
    assert.deepEqual(devnet.requests.slice(askedBefore).filter(isAbout(5)), []);
    await click(wallet, "Got it");
  });

  test("a payment that a spent quota stops is said not to be sent", async () => {
    const { devnet, wallet } = world;
    await fillPayment(wallet, "5");
    await click(wallet, "Review");
    await find(wallet, '//*[@id="approve"][not(@disabled)]');
    devnet.setConditions({ quotas: { koios: 1 } });
    assert.equal(await approveForOutcome(wallet), "Not sent");
    await waitForText(wallet, "daily quota");
    assert.doesNotMatch(await textAt(wallet, '//*[@class="sheet"]'), /may still|Activity/);
    await checkScreen(wallet, "send-not-sent");
    await click(wallet, "Go back");
    await click(wallet, "Back");
    assert.equal(devnet.balance(STRANGER).lovelace, 0n);
  });

  test("a spent quota is named, and leads to a second backend that takes over", async () => {
    const { devnet, wallet } = world;
    devnet.fund(own.address(), { lovelace: 11n * ADA });
    assert.match(
      await textAt(wallet, notice("quota")),
      /quota.*used up.*ago[^]*Wait[^]*token or key[^]*second backend/,
    );
    await find(wallet, balanceOf(100n * ADA));
    await checkScreen(wallet, "quota-spent");
    await click(wallet, "Add a token or key");
    assert.equal(await wallet.$eval("input[type=text]", ({ value }) => value), devnet.koiosUrl);
    await checkScreen(wallet, "backend-change");
    await click(wallet, "Back");

    await click(wallet, "Add a second backend");
    await fill(wallet, "URL", devnet.blockfrostUrl);
    await checkScreen(wallet, "backend-second");
    await click(wallet, "Save");
    await find(wallet, balanceOf(111n * ADA));
    await find(wallet, notice("second-backend"));
    await checkScreen(wallet, "home-second-backend");

    devnet.setConditions({ quotas: false });
    await openSetting(wallet, "Networks");
    await (await find(wallet, '//*[@aria-label="Devnet 42"]')).scrollIntoView();
    await checkScreen(wallet, "settings-networks");
    await click(wallet, "Change the second backend of Devnet 42");
    await click(wallet, "Remove it");
    await find(wallet, '//button[.="Add a second backend"]');
  });

  test("an account can be read again from the network", async () => {
    const { devnet, wallet } = world;
    const askedBefore = devnet.requests.length;
    await openSetting(wallet, "Wallets and accounts");
    await click(wallet, "Read this account again from the network");
    await checkScreen(wallet, "read-again");
    await click(wallet, "Read it again");
    await find(wallet, balanceOf(111n * ADA));
    assert.ok(devnet.requests.slice(askedBefore).some(({ path }) => path.endsWith("/credential_utxos")));
  });

  test("a reply that is lost, and that the browser asks for again unbidden, is not taken for a refusal", async (t) => {
    const { devnet, wallet } = world;
    let tries = 0;
    const loseFirstReply = ({ method, path }, proceed) =>
      method === "POST" && path.endsWith("/submittx") && ++tries === 1 ? { ...proceed(), mishap: "lost" } : undefined;
    t.after(devnet.intercept(loseFirstReply));
    await fillPayment(wallet, "5");
    await click(wallet, "Review");
    const outcome = await approveForOutcome(wallet);
    await reopen();
    assert.equal(devnet.balance(STRANGER).lovelace, 5n * ADA);
    assert.equal(outcome, "Sent");
  });

  test("removing a wallet empties its cache, and no other's", async () => {
    const { wallet } = world;
    await click(wallet, "Home");
    const kept = (await tell(wallet, { type: "status" })).wallet;
    const { account } = (await tell(wallet, { type: "addWatchOnly", name: "Cold", key: accountOf(30).key.to_hex() }))
      .wallet;
    await find(wallet, balanceOf(0n));
    assert.notDeepEqual(await cacheKeys(wallet, `${kept.network}/${account}/`), []);
    await openSetting(wallet, "Wallets and accounts");
    await click(wallet, "Remove", '//*[@aria-label="Cold"]');
    await fill(wallet, "Password", PASSWORD);
    await click(wallet, "Remove the wallet");
    await find(wallet, '//h1[.="Settings"]');
    assert.deepEqual(await cacheKeys(wallet, `${kept.network}/${account}/`), []);
    assert.notDeepEqual(await cacheKeys(wallet, `${kept.network}/${kept.account}/`), []);
  });

  test("a server that takes no transactions gets a URL to submit to, and its network can be removed", async (t) => {
    const { wallet } = world;
    const ryo = await startDevnet({ server: "ryo", networkMagic: 43 });
    t.after(() => ryo.close());
    ryo.fund(own.address(), { lovelace: 40n * ADA });
    await openSetting(wallet, "Networks");
    await click(wallet, "Add or change a network");
    await fillCustomNetwork(wallet, { url: ryo.blockfrostUrl });
    await fill(wallet, "Submit URL", ryo.submitUrl);
    await checkScreen(wallet, "backend-submit-url");
    await click(wallet, "Use this network");
    await fillPayment(wallet, "4");
    await click(wallet, "Review");
    await approveOwn(wallet);
    assert.equal(ryo.balance(STRANGER).lovelace, 4n * ADA);
    await refreshUntil(wallet, balanceOf(ryo.balance(own.address()).lovelace));
    assert.notDeepEqual(await cacheKeys(wallet, "magic-43/"), []);

    await openSetting(wallet, "Networks");
    await click(wallet, "Remove the network Devnet 43");
    assert.match(await waitForText(wallet, "Remove this network?"), /sites[^]*heads[^]*waiting or in doubt/);
    await checkScreen(wallet, "network-remove");
    await click(wallet, "Remove the network");
    await find(wallet, '//h1[.="Settings"][not(//*[@aria-label="Devnet 43"])]');
    assert.deepEqual(await cacheKeys(wallet, "magic-43/"), []);
    assert.notDeepEqual(await cacheKeys(wallet, "magic-42/"), []);
    assert.equal(await has(wallet, '//button[starts-with(@aria-label, "Remove the network")]'), false);
  });

  test("the host permission is asked for once a server cannot be reached without it", async (t) => {
    const { browser, devnet, wallet } = world;
    const ALLOW = "Allow Loupe to reach own.test";
    await click(wallet, "Edit Devnet 42");
    await choose(wallet, "Service", "Blockfrost");
    await fill(wallet, "URL", await withoutCors(t, devnet.blockfrostUrl));
    assert.equal(await has(wallet, `//button[.="${ALLOW}"]`), false);
    await click(wallet, "Save");
    const offer = await find(wallet, `//button[.="${ALLOW}"]`);
    await until("the offer to be in view", () => offer.isIntersectingViewport({ threshold: 0.9 }));
    await checkScreen(wallet, "backend-permission");

    if (browser.name === "firefox") {
      await click(wallet, ALLOW);
      await waitForText(wallet, "Connected to");
      return;
    }
    // No driver can answer Chrome's own dialog, so the test ends at the question.
    await wallet.evaluate(() => void (chrome.permissions.request = async (asked) => !(globalThis.asked = asked)));
    await click(wallet, ALLOW);
    assert.deepEqual(await until("the question", () => wallet.evaluate(() => globalThis.asked)), {
      origins: ["http://own.test/*"],
    });
    await waitForText(wallet, "The browser did not allow it");
  });
}

inEachBrowser("Backends", declareTests, { restore: false, service: "Koios" });
