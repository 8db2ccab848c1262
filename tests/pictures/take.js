// Takes the pictures in docs/images, from the last build: node --import tsx tests/pictures/take.js
import { join } from "node:path";
import { click, fill, find, waitForText } from "../../scripts/lib/browser-page.ts";
import { approveNext, decline, nextPrompt } from "../../scripts/lib/browser-prompts.ts";
import { openWallet, restoreWallet } from "../../scripts/lib/browser-wallet.ts";
import { launchBrowser } from "../../scripts/lib/browser.ts";
import { root } from "../../scripts/lib/paths.ts";
import { PASSWORD, PHRASE } from "../support/journey.js";
import { bech32Of, strangerKey } from "../support/keys.js";
import { answered, call, codeOf, startSite } from "../support/site.js";
import { ADA } from "../support/transactions.js";
import { CAFE, liveThroughHistory, paying, swapOutput } from "./history.js";

const POPUP = { width: 380, height: 600, deviceScaleFactor: 1.5 };
const TAB = { width: 1280, height: 860 };

async function take(page, name, viewport = POPUP) {
  await page.bringToFront();
  await page.setViewport(viewport);
  await page.waitForNetworkIdle({ idleTime: 1500 });
  await page.mouse.move(0, 0);
  await page.screenshot({ path: join(root, "docs/images", `${name}.png`) });
}

const { devnet, coin } = await liveThroughHistory();
const [browser, site] = [await launchBrowser("chrome"), await startSite()];
try {
  const wallet = await openWallet(browser);
  const ask = (request) =>
    wallet.evaluate(async (request) => (await chrome.runtime.sendMessage({ from: "screen", request })).ok, request);
  await restoreWallet(wallet, { phrase: PHRASE, password: PASSWORD, url: devnet.blockfrostUrl });
  await waitForText(wallet, "Account 2");
  const { accounts, network } = (await ask({ type: "status" })).wallet;
  for (const [index, name] of ["Everyday", "Savings"].entries())
    await ask({ type: "rename", id: accounts[index].id, name });
  await ask({ type: "saveContact", name: "Corner café", address: bech32Of(CAFE) });
  await wallet.reload();

  await take(wallet, "tab", TAB);
  await take(wallet, "home");
  for (const name of ["Activity", "Staking", "Settings"]) {
    await click(wallet, name, "//nav");
    await take(wallet, name.toLowerCase());
  }
  await click(wallet, "Home", "//nav");
  await click(wallet, "Send");
  await fill(wallet, "Address", bech32Of(CAFE));
  await fill(wallet, "ADA", "12.5");
  await find(wallet, '//button[.="Review"][not(@disabled)]');
  await take(wallet, "send");
  await click(wallet, "Back");

  const page = await browser.open(site.origin);
  await answered(call(page, "enable"), approveNext(browser));
  const thief = { payment: strangerKey(), stake: strangerKey() };
  for (const [name, parties] of Object.entries({ prompt: {}, warning: { receiver: thief } })) {
    const signing = codeOf(page, "signTx", paying(coin, swapOutput(parties), 504n * ADA).cbor);
    const prompt = await nextPrompt(browser);
    await waitForText(prompt, "1,912.4 DEMO");
    await take(prompt, name);
    await answered(signing, decline(prompt));
  }

  const head = await devnet.startHead({ version: "2.3.0" });
  head.open();
  await ask({ type: "addHead", name: "Market day", url: head.url, parent: network });
  const id = await ask({ type: "prepare", intent: { kind: "deposit", ada: "60", tokens: [] } });
  await ask({ type: "review", id });
  await ask({ type: "answer", id, approve: true });
  await wallet.bringToFront();
  await wallet.reload();
  await take(wallet, "head");
} finally {
  await browser.close();
  await Promise.all([devnet.close(), site.close()]);
}
