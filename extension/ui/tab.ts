/** Leaves the toolbar popup for the same wallet in a tab. */
export async function openInTab(): Promise<void> {
  await chrome.tabs.create({ url: chrome.runtime.getURL("wallet.html") });
  window.close();
}
