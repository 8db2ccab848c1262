import { HOME } from "./homes.ts";
import { fragmentOf, goTo } from "./route.ts";

/** Shows a page in a tab, for what would be lost when the popup closes at a click elsewhere. */
export async function openInTab(...route: string[]): Promise<void> {
  if (HOME === "tab") return goTo(...route);
  await chrome.tabs.create({ url: chrome.runtime.getURL(`wallet.html${route.length > 0 ? fragmentOf(route) : ""}`) });
  if (HOME === "popup") window.close();
}

/** Leaves the popup for the side panel. A browser opens that only in answer to a click. */
export async function openInPanel(): Promise<void> {
  const { sidebarAction } = chrome as { sidebarAction?: { open: () => Promise<void> } };
  if (sidebarAction) await sidebarAction.open();
  else
    await chrome.sidePanel.open({
      windowId: (await chrome.windows.getCurrent()).id ?? chrome.windows.WINDOW_ID_CURRENT,
    });
  window.close();
}
