// Goes through the wallet's own screens, for `npm start` and the tests.
import type { Page } from "puppeteer-core";
import { choose, click, fill, find, textAt, waitForText } from "./browser-page.ts";
import type { LoupeBrowser } from "./browser.ts";

export interface NetworkSettings {
  url: string;
  service?: "Blockfrost" | "Koios";
}

export interface WalletSettings extends NetworkSettings {
  password: string;
}

export function openWallet(browser: LoupeBrowser): Promise<Page> {
  return browser.open(browser.urlOf("wallet.html"));
}

/** From the welcome screen to the end of the first run. Gives the new phrase. */
export async function createWallet(page: Page, settings: WalletSettings): Promise<string> {
  const words = await writePhraseDown(page);
  await confirmPhrase(page, words);
  await finishFirstRun(page, settings);
  return words.join(" ");
}

export async function writePhraseDown(page: Page): Promise<string[]> {
  await click(page, "Create a new wallet");
  const words = (await textAt(page, "//ol")).trim().split(/\s+/);
  await click(page, "I have written them down, in order");
  await click(page, "Continue");
  return words;
}

export async function confirmPhrase(page: Page, words: string[]): Promise<void> {
  const asked = await waitForText(page, "Confirm your phrase");
  for (const [label, position] of asked.matchAll(/^Word (\d+)$/gm)) {
    await fill(page, label, words[Number(position) - 1] ?? "");
  }
  await click(page, "Continue");
}

/** From the welcome screen to the end of the first run. */
export async function restoreWallet(
  page: Page,
  { phrase, passphrase, ...settings }: WalletSettings & { phrase: string; passphrase?: string },
): Promise<void> {
  await click(page, "Restore a wallet");
  await fill(page, "Recovery phrase", phrase);
  if (passphrase) {
    await click(page, "My phrase has a passphrase");
    await fill(page, "Passphrase", passphrase);
  }
  await click(page, "Continue");
  await finishFirstRun(page, settings);
}

export async function setPassword(page: Page, password: string, repeated = password): Promise<void> {
  await fill(page, "Password", password);
  await fill(page, "Repeat the password", repeated);
  await click(page, "Continue");
}

export async function fillCustomNetwork(page: Page, { url, service = "Blockfrost" }: NetworkSettings): Promise<void> {
  await click(page, "Local devnet or custom URL");
  await choose(page, "Service", service);
  await fill(page, "URL", url);
}

export async function finishFirstRun(page: Page, { password, ...network }: WalletSettings): Promise<void> {
  await setPassword(page, password);
  await fillCustomNetwork(page, network);
  await click(page, "Finish");
  // The home screen, or the question of the site that asked to connect.
  await find(page, '//nav | //*[@id="approve"]');
}

/** Fills in the unlock form, of the wallet or of a prompt. */
export async function unlock(page: Page, password: string): Promise<void> {
  await fill(page, "Password", password);
  await click(page, "Unlock");
}
