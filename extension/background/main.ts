// Hands the browser's events to the Rust background. The listeners are added before anything is awaited,
// because the browser delivers the event that woke the worker only to those.
import { Background, initSync } from "#background";
import { browser, describeSender } from "./browser.ts";
import { openCache } from "./cache.ts";
import { compilePart, loadPartsOnDemand } from "./parts.ts";

const bytesOf = async (file: string): Promise<ArrayBuffer> => (await fetch(file)).arrayBuffer();

async function start(): Promise<Background> {
  // Firefox takes longer to compile it off this thread, which has nothing else to do meanwhile.
  const compiling = bytesOf("/background.wasm").then((bytes) => new WebAssembly.Module(bytes));
  // The other parts must be at hand before any call, since a stub cannot wait for them.
  const [module, parts] = await Promise.all([compiling, bytesOf("/background-parts.wasm")]);
  loadPartsOnDemand(module, initSync({ module }), (part) => compilePart(parts, part));
  return new Background(browser);
}

const started = start();
openCache().catch(() => undefined);
// Firefox, where the background is a page, is slow to open its storage too. That can go on while the wasm loads.
if ("document" in globalThis) chrome.storage.local.get("profile").catch(() => undefined);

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
