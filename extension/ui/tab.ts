import { HOME } from "./homes.ts";
import { fragmentOf, goTo } from "./route.ts";

/** Shows a page in a tab, for what would be lost when the popup closes at a click elsewhere. */
export async function openInTab(...route: string[]): Promise<void> {
  if (HOME === "tab") return goTo(...route);
  await chrome.tabs.create({ url: chrome.runtime.getURL(`wallet.html${route.length > 0 ? fragmentOf(route) : ""}`) });
  if (HOME === "popup") window.close();
}

interface PanelApis {
  sidebarAction?: { open: () => Promise<void> };
  sidePanel?: { open: (options: { windowId: number }) => Promise<void> };
}

/** Leaves the popup for the side panel. A browser opens that only in answer to a click. */
export async function openInPanel(): Promise<void> {
  // Each browser has only one of the two.
  const { sidebarAction, sidePanel } = chrome as PanelApis;
  if (sidebarAction) await sidebarAction.open();
  else await sidePanel?.open({ windowId: (await chrome.windows.getCurrent()).id ?? chrome.windows.WINDOW_ID_CURRENT });
  window.close();
}
