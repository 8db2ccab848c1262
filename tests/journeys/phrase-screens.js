// What the journeys of the flows with a phrase share.
import { textAt, until } from "../../scripts/lib/browser-page.ts";
import { addressOf } from "../../scripts/lib/browser.ts";

export const alertOn = (page, text = "") => textAt(page, `//*[@role="alert"][contains(., "${text}")]`);
export const shownWords = async (page) => (await textAt(page, "//ol")).trim().split(/\s+/);

export const inSession = (page) => page.evaluate(async () => JSON.stringify(await chrome.storage.session.get(null)));
export const untilSessionHas = (page, text) => until(text, async () => (await inSession(page)).includes(text));
export const untilDraftIsWiped = (page) =>
  until("the draft to be wiped", async () => !(await inSession(page)).includes("phraseDrafts"));

/** The page does it itself, since Firefox reports no navigation of an extension's page. */
export async function reload(page) {
  await page.evaluate(() => {
    globalThis.isOld = true;
    setTimeout(() => location.reload());
  });
  await until("the page to reload", () =>
    page.evaluate(() => !globalThis.isOld && document.querySelector("h1") !== null).catch(() => false),
  );
}

/** The browser's Back. */
export function goBack(page) {
  return page.evaluate(
    () =>
      new Promise((resolve) => {
        addEventListener("popstate", () => resolve(), { once: true });
        history.back();
      }),
  );
}

export async function tabOpenedBy(browser, action) {
  const before = await browser.puppeteer.pages();
  await action();
  return until("a new tab of the wallet's", async () => {
    for (const page of await browser.puppeteer.pages()) {
      if (!before.includes(page) && (await addressOf(page)).startsWith(browser.urlOf("wallet.html"))) return page;
    }
  });
}
