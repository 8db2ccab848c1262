import { HOME } from "./homes.ts";
import { fragmentOf, goTo } from "./route.ts";

/** Shows a page in a tab, for what would be lost when the popup closes at a click elsewhere. */
export async function openInTab(...route: string[]): Promise<void> {
  if (HOME === "tab") return goTo(...route);
  await chrome.tabs.create({ url: chrome.runtime.getURL(`wallet.html${route.length > 0 ? fragmentOf(route) : ""}`) });
  if (HOME === "popup") window.close();
}
