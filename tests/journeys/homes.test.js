// The popup, the side panel and the tab: their header, their routes, and hidden amounts.
import assert from "node:assert/strict";
import { test } from "node:test";
import { choose, click, fill, find, textAt, until, waitForText } from "../../scripts/lib/browser-page.ts";
import { unlock } from "../../scripts/lib/browser-wallet.ts";
import { ADA, inEachBrowser, PASSWORD } from "../support/journey.js";
import { accountOf, STRANGER } from "../support/payments.js";
import { checkScreen } from "../support/screens.js";
import { approveForOutcome, balanceOf, fillPayment, has, openSetting, refreshUntil, reload } from "./wallet-screens.js";

const LONG_NAME = "Savings for the long winter at the house beside the lake";
const HOME = '//*[@id="balance"]';
const heading = (title) => `//h1[.="${title}"]`;
const shownText = (page) => page.evaluate(() => document.body.innerText);
const goBack = (page) => page.evaluate(() => history.back());
const typedValues = (page) => page.$$eval("main :is(input, textarea)", (fields) => fields.map(({ value }) => value));

inEachBrowser("The three homes", (world) => {
  const open = (file) => world.browser.open(world.browser.urlOf(file));
  const paidToStranger = () => world.devnet.balance(STRANGER).lovelace ?? 0n;

  test("the tab's sidebar has each account's balance and their total, and switches between them", async () => {
    const { devnet, wallet } = world;
    await openSetting(wallet, "Wallets and accounts");
    devnet.fund(accountOf(0).address.to_bech32(), { lovelace: 4_321n * ADA });
    devnet.fund(accountOf(1).address.to_bech32(), { lovelace: 90_000_000n * ADA });
    await click(wallet, "Add an account");
    await click(wallet, "Rename Account 2");
    await fill(wallet, "Name", LONG_NAME);
    await click(wallet, "Save");
    await click(wallet, "Home");
    await click(wallet, LONG_NAME, "//aside");
    await find(wallet, `//header//bdi[.="${LONG_NAME}"]`);
    await refreshUntil(wallet, balanceOf(90_000_000n * ADA));
    await click(wallet, "Account 1", "//aside");
    await find(wallet, '//header//bdi[.="Account 1"]');
    await refreshUntil(wallet, balanceOf(4_321n * ADA));
    await find(wallet, '//*[@id="total"][.="90,004,321 ADA"]');
    assert.match(
      await textAt(wallet, "//aside"),
      /Account 1\s+4,321 ADA[^]*lake\s+90,000,000 ADA[^]*Devnet 42\s+Read /,
    );
    await checkScreen(wallet, "homes-tab");
  });

  test("a page survives a reload, and the browser's Back returns from it", async () => {
    const { wallet } = world;
    await openSetting(wallet, "Networks");
    await reload(wallet);
    await click(wallet, "Add or change a network");
    await find(wallet, heading("Choose a network"));
    await goBack(wallet);
    await find(wallet, '//h2[.="Networks"]');

    await click(wallet, "Home");
    await click(wallet, "Receive");
    await reload(wallet);
    await find(wallet, heading("Receive"));
    assert.match(await textAt(wallet, "//header"), /Account 1\s+Test network · Devnet 42/);
    assert.ok(await has(wallet, "//aside//nav"));
    await goBack(wallet);
    await find(wallet, HOME);

    for (const unknown of ["#constructor", "#%E0%A4%A"]) {
      await click(wallet, "Sites");
      await find(wallet, heading("Connected sites"));
      await wallet.evaluate((hash) => void (location.hash = hash), unknown);
      await find(wallet, HOME);
    }
  });

  test("neither a reload nor Back brings a payment back once it is sent", async () => {
    const { wallet } = world;
    await fillPayment(wallet, "7");
    await click(wallet, "Review");
    assert.equal(await approveForOutcome(wallet), "Sent");
    await reload(wallet);
    await find(wallet, '//label[starts-with(., "Address")]');
    assert.ok(!(await typedValues(wallet)).includes(STRANGER));
    await goBack(wallet);
    await find(wallet, HOME);
    await wallet.evaluate(() => history.forward());
    await find(wallet, '//label[starts-with(., "Address")]');
    assert.ok(!(await typedValues(wallet)).includes(STRANGER));
    assert.equal(paidToStranger(), 7n * ADA);
  });

  test("a payment under review ends when the panel switches to another account", async () => {
    const { wallet } = world;
    await fillPayment(wallet, "9");
    await click(wallet, "Review");
    await find(wallet, '//*[@id="approve"]');
    const panel = await open("panel.html");
    await choose(panel, "Account", LONG_NAME);
    await find(panel, balanceOf(90_000_000n * ADA));
    await checkScreen(panel, "homes-panel");
    await wallet.bringToFront();
    await find(wallet, balanceOf(90_000_000n * ADA));
    await click(wallet, "Send");
    await find(wallet, '//label[starts-with(., "Address")]');
    assert.ok(!(await typedValues(wallet)).includes(STRANGER));
    assert.equal(paidToStranger(), 7n * ADA);
    await click(wallet, "Back");
    await panel.close();
  });

  test("the popup shows a long name whole, and reopens on Send until that is left", async () => {
    let popup = await open("popup.html");
    await find(popup, HOME);
    const name = await popup.$eval(".account-name", (shown) => [
      shown.innerText,
      shown.scrollWidth - shown.clientWidth,
    ]);
    assert.deepEqual(name, [LONG_NAME, 0]);
    await checkScreen(popup, "homes-popup");
    await click(popup, "Send");
    await find(popup, heading("Send"));
    await popup.close();

    popup = await open("popup.html");
    await find(popup, heading("Send"));
    await click(popup, "Back");
    await find(popup, HOME);
    await popup.close();
    popup = await open("popup.html");
    await find(popup, HOME);
    await popup.close();
  });

  test("hidden amounts stay hidden in every window and after a lock, but not in a review", async () => {
    const { wallet } = world;
    const panel = await open("panel.html");
    await find(panel, HOME);
    await click(wallet, "Home");
    await click(wallet, "Hide amounts");
    await find(panel, '//button[@aria-label="Show amounts"]');
    assert.doesNotMatch(await shownText(panel), /90,000/);
    await checkScreen(panel, "homes-hidden");
    await panel.close();

    await click(wallet, "Lock");
    await reload(wallet);
    await unlock(wallet, PASSWORD);
    await find(wallet, balanceOf(90_000_000n * ADA));
    await find(wallet, '//*[@id="total"]');
    assert.doesNotMatch(await shownText(wallet), /90,00|4,31/);
    await checkScreen(wallet, "homes-hidden-tab");

    await fillPayment(wallet, "1234");
    assert.doesNotMatch(await shownText(wallet), /90,00|89,99/);
    await click(wallet, "Review");
    await find(wallet, '//*[@id="approve" and not(@disabled)]');
    assert.match(await textAt(wallet, "//main"), /1,234/);
    await click(wallet, "Cancel");
    await click(wallet, "Activity");
    await find(wallet, '//li[@data-transaction][contains(., "90,000,000")]');
    assert.doesNotMatch(await shownText(wallet), /90,00/);
    await click(wallet, "Show amounts");
    await click(wallet, "Home");
    assert.match(await waitForText(wallet, "90,000,000"), /90,000,000/);
  });

  test("the popup opens the browser's side panel", async () => {
    const isOpen = async () =>
      chrome.sidebarAction
        ? chrome.sidebarAction.isOpen({})
        : (await chrome.runtime.getContexts({ contextTypes: ["SIDE_PANEL"] })).length > 0;
    assert.equal(await world.wallet.evaluate(isOpen), false);
    const popup = await open("popup.html");
    await find(popup, HOME);
    // The popup closes itself, which the driver may report as a failed click.
    await click(popup, "Open in the side panel").catch(() => undefined);
    await until("the side panel", () => world.wallet.evaluate(isOpen));
  });
});
