// Steps through the wallet's own screens that several journeys take.
import { click, fill, find, until } from "../../scripts/lib/browser-page.ts";
import { STRANGER } from "../support/payments.js";

export const entry = (id, status) => `//li[@data-transaction="${id}"]${status ? `[@data-status="${status}"]` : ""}`;
export const notice = (code) => `//*[@data-code="${code}"]`;

/** Home's whole balance, as a first look's is not. */
export function balanceOf(lovelace) {
  const fraction = String(lovelace % 1_000_000n).padStart(6, "0");
  const ada = `${(lovelace / 1_000_000n).toLocaleString("en")}.${fraction}`.replace(/\.?0*$/, "");
  return `//*[@data-partial="false"]/*[@id="balance"][.="${ada} ADA"]`;
}

export const has = (page, xpath) =>
  page.evaluate((path) => document.evaluate(`boolean(${path})`, document).booleanValue, xpath);

/** Firefox reports no navigation of an extension's page, so a mark on the old document is watched. */
export async function reload(page) {
  await page.evaluate(() => {
    window.isOld = true;
    setTimeout(() => location.reload());
  });
  await until("the reload", () => page.evaluate(() => !window.isOld).catch(() => false));
}

/** Presses Refresh until the screen has the element at this XPath. */
export function refreshUntil(page, xpath) {
  return until(xpath, async () => {
    await click(page, "Refresh");
    await find(page, '//main[not(.//*[@aria-busy="true"])]');
    return has(page, xpath);
  });
}

/** From any tab to one of the pages of the settings. */
export async function openSetting(page, title) {
  await click(page, "Settings", "//nav");
  await click(page, title, "//main");
}

/** From any tab to a Send form that is filled in. */
export async function fillPayment(page, ada) {
  await click(page, "Home");
  await click(page, "Send");
  await fill(page, "Address", STRANGER);
  await fill(page, "ADA", ada);
}

/** Says yes to the review, and gives the title of the screen that follows, whichever that is. */
export async function approveForOutcome(page) {
  await find(page, '//*[@id="approve"]');
  return until("the outcome", async () => {
    // A click that also focuses the window is ignored, so it is repeated.
    if (await page.$("#approve:enabled")) await page.click("#approve").catch(() => undefined);
    return page.evaluate(() => !document.querySelector("#approve") && document.querySelector("h1").textContent);
  });
}
