// Answers the review that the wallet shows for a transaction of its own.
import { click, find, until } from "../../scripts/lib/browser-page.ts";

function readApproval() {
  return {
    ids: [...document.querySelectorAll(".submitted code")].map((code) => code.textContent),
    obstacle: document.querySelector("[role=alert], main:has(+ footer [type=checkbox]:not(:checked)) .warnings")
      ?.innerText,
    enabled: document.querySelector("#approve:enabled") !== null,
  };
}

/** Waits for the review, signs, presses Done, and gives the ids that were submitted. A danger is not accepted. */
export async function approveOwn(page, whenSent) {
  await page.bringToFront();
  await find(page, '//*[@id="approve"] | //*[@role="alert"]');
  const submitted = await until("the transaction to be sent", async () => {
    const { ids, obstacle, enabled } = await page.evaluate(readApproval);
    if (obstacle) throw new Error(`It cannot be approved: ${obstacle}`);
    // A click that also focuses the window is ignored, so it is repeated.
    if (enabled) await page.click("#approve").catch(() => undefined);
    return ids.length > 0 && ids;
  });
  await whenSent?.();
  await click(page, "Done");
  return submitted;
}
