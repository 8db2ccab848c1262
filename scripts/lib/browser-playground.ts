import type { Page } from "puppeteer-core";
import { find, textAt } from "./browser-page.ts";

export interface Outcome {
  ok: boolean;
  text: string;
}

/** Presses one of the playground's buttons, does `meanwhile` (such as answering a prompt), and reads the result. */
export async function press(page: Page, id: string, meanwhile?: () => Promise<unknown>): Promise<Outcome> {
  await page.bringToFront();
  const button = await find(page, `//button[@id="${id}"][not(@disabled)]`);
  // Not by the mouse: a result that arrives above the button can move it from under the pointer.
  await button.evaluate((element) => (element as HTMLElement).click());
  await meanwhile?.();
  const result = `//*[@id="${id}-result"][@data-state="ok" or @data-state="error"]`;
  const ok = await (await find(page, result)).evaluate((output) => output.getAttribute("data-state") === "ok");
  return { ok, text: await textAt(page, result) };
}

/** Like `press`, but an error result is thrown. */
export async function pressOk(page: Page, id: string, meanwhile?: () => Promise<unknown>): Promise<string> {
  const { ok, text } = await press(page, id, meanwhile);
  if (!ok) throw new Error(`The playground's "${id}" failed: ${text}`);
  return text;
}

export async function readBalance(page: Page): Promise<bigint> {
  await pressOk(page, "refresh-balance");
  return BigInt(await page.$eval("#balance", (balance) => balance.getAttribute("data-lovelace") ?? "none"));
}
