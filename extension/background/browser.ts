// The few things that the Rust background asks of the browser.
import type { Browser, Sender } from "#background";
import { createEvaluator } from "../../evaluator/evaluate.ts";
import { readCache, writeCache } from "./cache.ts";

const PROMPT_SIZE = { width: 400, height: 640 };
const SOCKET_TIMEOUT_MS = 20_000;
const promptUrl = (id: string): string => chrome.runtime.getURL(`prompt.html?id=${id}`);
const succeeds = (attempt: Promise<unknown>): Promise<boolean> =>
  attempt.then(
    () => true,
    () => false,
  );

const evaluate = createEvaluator(async () => (await fetch(chrome.runtime.getURL("evaluator.wasm"))).arrayBuffer());

export const browser: Browser = {
  // A turn of the event loop between scripts lets a refusal, or another site's call, through.
  evaluate: (request) => new Promise((resolve) => setTimeout(resolve)).then(() => evaluate(request)),

  read: async (area, key) => (await chrome.storage[area].get<Record<string, string>>(key))[key],
  write: (area, key, text) => chrome.storage[area].set({ [key]: text }),
  remove: (area, key) => chrome.storage[area].remove(key),
  keys: async (area) => Object.keys(await chrome.storage[area].get(null)),
  async readAll(area, prefix) {
    const stored = Object.entries(await chrome.storage[area].get<Record<string, string>>(null));
    return stored.flatMap(([key, text]) => (key.startsWith(prefix) ? [text] : []));
  },
  readCache,
  writeCache,

  async openPrompt(id) {
    const options = { url: promptUrl(id), type: "popup" as const, ...PROMPT_SIZE };
    return (await chrome.windows.create(options))?.id;
  },
  findPrompt: async (id) => (await chrome.runtime.getContexts({ documentUrls: [promptUrl(id)] }))[0]?.windowId,
  closeWindow: (id) => succeeds(chrome.windows.remove(id)),
  hasWindow: (id) => succeeds(chrome.windows.get(id)),
  hasTab: (id) => succeeds(chrome.tabs.get(id)),
  // The bridge holds the port for as long as its page is shown.
  untilPageGoes: (tab, frameId, name) =>
    new Promise((resolve) => {
      // Reading the error keeps it out of the console. It says only that the page had gone already.
      chrome.tabs
        .connect(tab, { frameId, name })
        .onDisconnect.addListener(() => resolve(void chrome.runtime.lastError));
    }),

  setAlarm: async (when) => chrome.alarms.create("lock", { when }),
  setDraftAlarm: async (when) => chrome.alarms.create("phraseDrafts", { when }),

  sendOverSocket: (url, text) =>
    new Promise((resolve, reject) => {
      const socket = new WebSocket(url);
      socket.onerror = socket.onclose = () => reject(new Error("the connection failed."));
      // A Hydra node reads commands once it has greeted.
      socket.onmessage = () => {
        socket.onmessage = null;
        socket.send(text);
        socket.close();
        resolve();
      };
      setTimeout(() => socket.close(), SOCKET_TIMEOUT_MS);
    }),

  // Without the "tabs" permission a tab's site is unknown, so all are told, and each asks for itself.
  async announceGrantsChanged() {
    for (const { id } of await chrome.tabs.query({})) {
      if (id !== undefined) void succeeds(chrome.tabs.sendMessage(id, { from: "background", event: "grantsChanged" }));
    }
  },
};

export function describeSender({ id, origin, url, frameId, tab }: chrome.runtime.MessageSender): Sender {
  return {
    ownUrl: id === chrome.runtime.id ? chrome.runtime.getURL("") : undefined,
    origin,
    url,
    isFrame: Boolean(frameId),
    frame: frameId ?? 0,
    tab: tab?.id,
    topOrigin: tab?.url && URL.canParse(tab.url) ? new URL(tab.url).origin : undefined,
  };
}
