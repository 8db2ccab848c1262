// Hands the browser's events to the Rust background. The listeners are added before anything is awaited,
// because the browser delivers the event that woke the worker only to those.
import init, { Background } from "#background";
import { browser, describeSender } from "./browser.ts";

const started = init({ module_or_path: chrome.runtime.getURL("background.wasm") }).then(() => new Background(browser));

chrome.runtime.onMessage.addListener((message: unknown, sender, respond) => {
  started
    .then((background) => background.onMessage(JSON.stringify(message), JSON.stringify(describeSender(sender))))
    // The sender takes an empty answer as a call to try again.
    .then(respond, () => respond());
  return true;
});

chrome.windows.onRemoved.addListener(async (id) => (await started).onWindowClosed(id));
chrome.alarms.onAlarm.addListener(async () => (await started).onAlarm());

// Content scripts share a process with pages, and need nothing that is stored. Only Chrome can shut them out.
chrome.storage.local.setAccessLevel?.({ accessLevel: "TRUSTED_CONTEXTS" }).catch(() => undefined);
