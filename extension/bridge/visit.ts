// Lets the background see this page go, so that its prompts close with it.
import { randomId } from "./random-id.ts";

/** Names this showing of the page. One that comes back from the back/forward cache is on a new visit. */
export let visit: string = randomId();

let watchers: chrome.runtime.Port[] = [];

chrome.runtime.onConnect.addListener((port) => (port.name === visit ? watchers.push(port) : port.disconnect()));

window.addEventListener("pagehide", ({ isTrusted }) => {
  if (!isTrusted) return;
  for (const port of watchers) port.disconnect();
  [visit, watchers] = [randomId(), []];
});
