// Answers the wallet's prompts, for `npm start` and the tests.
import type { Page } from "puppeteer-core";
import { click, find, until } from "./browser-page.ts";
import { addressOf, type LoupeBrowser } from "./browser.ts";

const handedOut = new WeakSet<Page>();

/** The prompt windows that are open now. */
export async function openPrompts(browser: LoupeBrowser): Promise<Page[]> {
  const prompts = [];
  // A window may close while it is being listed or asked.
  for (const page of await browser.puppeteer.pages().catch(() => [])) {
    if ((await addressOf(page)).startsWith(browser.urlOf("prompt.html"))) prompts.push(page);
  }
  return prompts;
}

/** Waits for a prompt window that no earlier call has returned. */
export async function nextPrompt(browser: LoupeBrowser): Promise<Page> {
  const prompt = await until("a prompt", async () => (await openPrompts(browser)).find((page) => !handedOut.has(page)));
  handedOut.add(prompt);
  await find(prompt, "//h1");
  return prompt;
}

/** Says yes as soon as the prompt allows it, and gives the text that it showed. A danger is not accepted. */
export async function approve(prompt: Page): Promise<string> {
  await prompt.bringToFront();
  let shown = "";
  await until("the prompt to accept a yes", async () => {
    const state = await prompt.evaluate(readPrompt).catch(() => undefined);
    if (!state) return isClosed(prompt);
    if (state.obstacle) throw new Error(`The prompt cannot be approved: ${state.obstacle}`);
    if (!state.enabled) return false;
    shown = state.text;
    // A click that also focuses the window is ignored, so it is repeated until the window has closed.
    await prompt.click("#approve").catch(() => undefined);
    return false;
  });
  return shown;
}

function readPrompt(): { text: string; enabled: boolean; obstacle?: string } {
  const failure = document.querySelector<HTMLElement>("[role=alert]");
  const danger = document.querySelector<HTMLElement>("main:has(+ footer [type=checkbox]:not(:checked)) .warnings");
  return {
    text: document.body.innerText,
    enabled: document.querySelector("#approve:enabled") !== null,
    obstacle: (failure ?? danger)?.innerText,
  };
}

export interface ShownReview {
  /** By unit: lovelace, and the digits shown for each token. Of a batch, the total. */
  net: Record<string, bigint>;
  /** The codes of the warnings above `info`, sorted. */
  warnings: string[];
}

/** Reads a transaction prompt's figures and warnings off the screen, once its review is complete. */
export async function readReview(prompt: Page): Promise<ShownReview> {
  const isComplete = '//main[.//*[contains(@class, "net-effect")]][not(..//footer//*[@role="status"])]';
  await find(prompt, `${isComplete} | //*[@role="alert"]`);
  const { failure, amounts, warnings } = await prompt.evaluate(() => ({
    failure: document.querySelector("[role=alert]")?.textContent,
    amounts: [...document.querySelectorAll<HTMLElement>("main > .net-effect .total [data-unit]")].map((row) => ({
      unit: String(row.dataset.unit),
      text: row.innerText,
    })),
    warnings: [...document.querySelectorAll<HTMLElement>(".warnings :is(.caution, .danger)")].map((notice) =>
      String(notice.dataset.code),
    ),
  }));
  if (failure) throw new Error(`The review failed: ${failure}`);
  const net = amounts.map(({ unit, text }) => {
    const [, sign, whole = "", fraction = ""] = /^([+−])([\d,]+)(?:\.(\d+))?\s/.exec(text) ?? [];
    if (!sign) throw new Error(`"${text}" is not an amount.`);
    const parts = BigInt(whole.replaceAll(",", "") + fraction.padEnd(unit === "lovelace" ? 6 : 0, "0"));
    return [unit, sign === "+" ? parts : -parts];
  });
  return { net: Object.fromEntries(net), warnings: warnings.sort() };
}

export async function decline(prompt: Page): Promise<void> {
  await find(prompt, '//button[.="Decline"]');
  // The window may be gone before the browser has reported the click.
  await click(prompt, "Decline").catch(() => undefined);
  await until("the prompt to close", () => isClosed(prompt));
}

/** Closes the window without answering. */
export async function closeWindow(prompt: Page): Promise<void> {
  await prompt.evaluate(() => window.close()).catch(() => undefined);
  await until("the prompt to close", () => isClosed(prompt));
}

/** Firefox does not report that an extension's window has closed; its page just stops answering. */
export async function isClosed(prompt: Page): Promise<boolean> {
  return prompt.evaluate(() => false).catch(() => true);
}

export const approveNext = async (browser: LoupeBrowser): Promise<string> => approve(await nextPrompt(browser));
export const declineNext = async (browser: LoupeBrowser): Promise<void> => decline(await nextPrompt(browser));
export const closeNext = async (browser: LoupeBrowser): Promise<void> => closeWindow(await nextPrompt(browser));
