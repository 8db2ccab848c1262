// How long each list takes to open in a large wallet, against a small one in the same browser.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import type { ScreenRequest, Status } from "#background";
import type { Page } from "puppeteer-core";
import { type Devnet, startDevnet } from "../../devnet/index.ts";
import { openWallet } from "../../scripts/lib/browser-wallet.ts";
import { launchBrowser } from "../../scripts/lib/browser.ts";
import type { BrowserName } from "../../scripts/lib/extension.ts";
import { ADA, ADDRESS, unitOf } from "../account.ts";
import { atMost, duration } from "../figures.ts";
import { fromTests } from "../test-support.ts";
import { median, takeTurns } from "../turns.ts";

const { browsers, PASSWORD, PHRASE } = await fromTests("support/journey.js");
const { reload } = await fromTests("journeys/wallet-screens.js");

const GOAL = 2;
const ROUNDS = { warmUp: 1, counted: 7 };
const SIZES = [
  { assets: 50, transactions: 50 },
  { assets: 5000, transactions: 10_000 },
];
const TRANSACTIONS_PER_BLOCK = 50;
/** For the screen that is left to finish its reads. */
const SETTLE_MS = 150;
const FULL_PAGE = 20;

interface List {
  name: string;
  /** The route that it is opened from, and what is drawn there once that is ready. */
  from: [route: string, ready: string];
  /** A route, or the selector of a button. */
  opener: string;
  row: string;
}

const TOKEN_ROW = ".holdings .list > [data-unit]";
const ELSEWHERE: List["from"] = ["#sites", "main h1"];
const LISTS: List[] = [
  { name: "Tokens", from: ELSEWHERE, opener: "#home", row: TOKEN_ROW },
  { name: "NFTs", from: ["#home", TOKEN_ROW], opener: "[role=tab][id$=-nfts]", row: ".gallery > li" },
  { name: "Activity", from: ELSEWHERE, opener: "#activity", row: "[data-transaction]" },
  { name: "Outputs", from: ELSEWHERE, opener: "#outputs", row: "[data-output]" },
];

export async function runLists(): Promise<void> {
  const devnets = await Promise.all(SIZES.map(chainWith));
  try {
    for (const browser of browsers) await runIn(browser, devnets);
  } finally {
    await Promise.all(devnets.map((devnet) => devnet.close()));
  }
}

/** Half of the assets are NFTs. Every transaction leaves an output. */
async function chainWith({ assets, transactions }: (typeof SIZES)[number], position: number): Promise<Devnet> {
  const devnet = await startDevnet({ networkMagic: 42 + position, logRequests: false });
  devnet.holdBlocks();
  for (let index = 0; index < transactions; index++) {
    const token = index < assets && { [unitOf(index % 100, index)]: index % 2 ? 1n : 1000n };
    devnet.fund(ADDRESS, { lovelace: BigInt(3 + (index % 20)) * ADA, ...token });
    if ((index + 1) % TRANSACTIONS_PER_BLOCK === 0) devnet.mintBlock();
  }
  // Until they are deep in the chain, transactions are kept as a rollback needs them.
  for (let block = 0; block < 300; block++) devnet.mintBlock();
  return devnet;
}

async function runIn(name: BrowserName, devnets: Devnet[]): Promise<void> {
  const browser = await launchBrowser(name, { timed: true });
  try {
    const page = await openWallet(browser);
    await page.setViewport({ width: 380, height: 600 });
    const views = [];
    for (const devnet of devnets) views.push(await readWallet(page, devnet, views.length === 0));
    const sizes = "5,000 assets and 10,000 transactions against 50 of each";
    console.log(`Opening a list, with ${sizes}, in ${await browser.puppeteer.version()} (lists)`);
    for (const list of LISTS) {
      const times = await takeTurns(views, ROUNDS, (view) => timeOpening(page, view, list));
      const [small = NaN, large = NaN] = times.map(median);
      console.log(`  ${list.name} ${duration(large)} | ${duration(small)}: ${atMost(large / small, GOAL)}`);
    }
    console.log();
  } finally {
    await browser.close();
  }
}

async function ask<Reply>(page: Page, request: ScreenRequest): Promise<Reply> {
  const reply = await page.evaluate((request) => chrome.runtime.sendMessage({ from: "screen", request }), request);
  if (!reply || "error" in reply) throw new Error(`${request.type} failed: ${reply?.error.message}`);
  return reply.ok;
}

/** Gives the request that brings it into view. */
async function readWallet(page: Page, devnet: Devnet, isFirst: boolean): Promise<ScreenRequest> {
  const network = {
    chain: "custom",
    service: "koios",
    url: devnet.koiosUrl.replace("127.0.0.1", "devnet.test"),
  } as const;
  const { wallet } = await ask<Status>(
    page,
    isFirst
      ? { type: "setUp", phrase: PHRASE, passphrase: "", password: PASSWORD, network }
      : { type: "setNetwork", network },
  );
  assert.ok(wallet);
  const { tokenCount } = await ask<{ tokenCount: number }>(page, { type: "home", now: true });
  assert.equal(tokenCount, Object.keys(devnet.balance(ADDRESS)).length - 1, "The tokens are not the ledger's.");
  await reload(page);
  await page.waitForSelector("main");
  return { type: "view", account: wallet.account, network: wallet.network };
}

async function timeOpening(page: Page, view: ScreenRequest, { from: [route, ready], opener, row }: List) {
  await page.evaluate(drawnAfter, ELSEWHERE[0], ELSEWHERE[1], 1);
  await ask(page, view);
  await sleep(SETTLE_MS);
  if (route !== ELSEWHERE[0]) {
    await page.evaluate(drawnAfter, route, ready, FULL_PAGE);
    await sleep(SETTLE_MS);
  }
  const ms = await page.evaluate(drawnAfter, opener, row, FULL_PAGE);
  // Home opens on the list that it was left on.
  if (!opener.startsWith("#")) await page.evaluate(drawnAfter, "[role=tab][id$=-tokens]", TOKEN_ROW, FULL_PAGE);
  return ms;
}

/** Runs in the page. Gives the milliseconds until a frame with so many of `row` has been painted. */
function drawnAfter(opener: string, row: string, count: number): Promise<number> {
  return new Promise((resolve, reject) => {
    const start = performance.now();
    const observer = new MutationObserver(() => {
      if (document.querySelectorAll(row).length < count) return;
      observer.disconnect();
      // A message that is posted as a frame begins arrives once that frame is painted.
      const { port1, port2 } = new MessageChannel();
      requestAnimationFrame(() => port2.postMessage(null));
      port1.onmessage = () => resolve(performance.now() - start);
    });
    observer.observe(document, { childList: true, subtree: true });
    setTimeout(() => reject(new Error(`${opener} drew no ${row}.`)), 60_000);
    if (location.hash === opener) resolve(0);
    else if (opener.startsWith("#")) location.hash = opener;
    else document.querySelector<HTMLElement>(opener)?.click();
  });
}
