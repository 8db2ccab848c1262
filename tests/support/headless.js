// The extension's real background in Node, with storage and windows in memory and a clock that skips its waits.
import { randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { transformSync } from "esbuild";
import { WebSocket } from "ws";
import { startDevnet } from "../../devnet/index.ts";
import { createEvaluator } from "../../evaluator/evaluate.ts";
import { compilePart, loadPartsOnDemand } from "../../extension/background/parts.ts";
import { SkippingClock } from "./skipping-clock.js";

/** Its entropy is all zeros. */
export const PHRASE = `${"abandon ".repeat(11)}about`;
export const PASSWORD = "lantern orbit meadow 42";
export const SERVICES = ["blockfrost", "koios"];
/** A name that the wallet takes for a hosted service, and that leads to loopback. */
const REMOTE_HOST = "devnet.test";
const OWN_URL = "chrome-extension://loupe/";

const built = (name) => readFileSync(new URL(`../../build/background/${name}`, import.meta.url));
const shippedWasm = new WebAssembly.Module(built("background_bg.wasm"));
const shippedParts = [];
const compileShippedPart = (part) => (shippedParts[part] ??= compilePart(built("background_parts.wasm"), part));
// As a function, the bindings give a new instance on each start, and take their clock and network as arguments.
const { code } = transformSync(built("background.js").toString(), { format: "cjs", logLevel: "error" });
const loadBindings = new Function("module", "setTimeout", "Date", "fetch", code);

const evaluate = createEvaluator(() => readFile(new URL("../../build/evaluator/evaluator.wasm", import.meta.url)));

const never = () => new Promise(() => {});
/** What a call gives when the background leaves it unanswered, as it does for a page that has gone. */
export const NO_REPLY = Symbol("no reply");
const unwrap = (outcome = { ok: NO_REPLY }) => ("error" in outcome ? Promise.reject(outcome.error) : outcome.ok);

const keysUnder = (map, prefix) => [...map.keys()].filter((key) => key.startsWith(prefix)).sort();

/** No key is the start of another, so a whole key needs no search. */
const valuesUnder = (map, prefix) => (map.has(prefix) ? [prefix] : keysUnder(map, prefix)).map((key) => map.get(key));

function writeBatch(cache, { clear, set }) {
  for (const prefix of clear) for (const key of keysUnder(cache, prefix)) cache.delete(key);
  for (const [key, text] of Object.entries(set)) {
    if (text === null) cache.delete(key);
    else cache.set(key, text);
  }
}

function onLoopback(url) {
  const local = url.replace(`//${REMOTE_HOST}:`, "//127.0.0.1:");
  if (new URL(local).hostname !== "127.0.0.1") throw new Error("Tests reach only 127.0.0.1");
  return local;
}

export const networkOf = (devnet, service = "koios", token) => ({
  chain: "custom",
  service,
  url: devnet[`${service}Url`],
  token,
});

/** The same choice as a backend with a quota to spare. */
export const asRemote = (network) => ({ ...network, url: network.url.replace("127.0.0.1", REMOTE_HOST) });

export class HeadlessWallet {
  clock = new SkippingClock();
  /** Each request to a backend: its `url`, and `at` what time on the clock it left. */
  requests = [];
  /** The id of the prompt in each open window. */
  windows = new Map();
  promptsOpened = 0;
  /** Stands before each call to the browser or to `fetch`, which is `{ name, args }`, and may fail or delay it. */
  interceptCall = (call, proceed) => proceed();
  /** Carries the requests. A devnet's own `fetch` can stand here, to answer with no socket. */
  fetch = (url, options) => fetch(url, options);
  /** What the running background's wasm exports. */
  wasmExports;
  /** The numbers of the wasm's parts that it has needed. */
  loadedParts;
  #wasm;
  #events = new EventEmitter().setMaxListeners(0);
  #endedVisits = new Set();
  #background;
  #run;

  constructor(storage = { local: new Map(), session: new Map() }, wasm = shippedWasm) {
    this.#wasm = wasm;
    this.storage = storage;
    storage.cache ??= new Map();
    this.restartBackground();
  }

  get wasmMemory() {
    return this.wasmExports.memory;
  }

  /** The old background is cut off from everything, and its calls are never answered. */
  restartBackground() {
    const run = (this.#run = Symbol());
    const whileRunning =
      (name, work) =>
      async (...args) => {
        const result = run === this.#run ? await this.interceptCall({ name, args }, () => work(...args)) : undefined;
        return run === this.#run ? result : never();
      };
    const { now, setTimeout } = this.clock;
    const module = {};
    const SkippingDate = Object.assign(class extends Date {}, { now });
    loadBindings(module, setTimeout, SkippingDate, whileRunning("fetch", this.#fetch));
    this.wasmExports = module.exports.initSync({ module: this.#wasm });
    this.loadedParts = loadPartsOnDemand(this.#wasm, this.wasmExports, compileShippedPart);
    const browser = Object.entries(this.#browser).map(([name, work]) => [name, whileRunning(name, work)]);
    this.#background = new module.exports.Background(Object.fromEntries(browser));
  }

  /** Keeps only what is on disk, so the wallet is locked. */
  restartBrowser() {
    this.storage.session.clear();
    this.windows.clear();
    this.restartBackground();
  }

  /** Restarts the background with nothing of what it read from the chain. What it signed is kept. */
  forgetChain() {
    for (const key of this.storage.cache.keys()) if (!key.includes("/signed/")) this.storage.cache.delete(key);
    this.restartBackground();
  }

  /** A request from one of the wallet's own screens. */
  screen(type, fields) {
    return this.send({ from: "screen", request: { type, ...fields } }, { url: `${OWN_URL}popup.html` });
  }

  async send(message, sender) {
    const described = JSON.stringify({ ownUrl: OWN_URL, isFrame: false, ...sender });
    return unwrap(await this.#background.onMessage(JSON.stringify(message), described));
  }

  setUp(network, { phrase = PHRASE, passphrase = "" } = {}) {
    return this.screen("setUp", { phrase, passphrase, password: PASSWORD, network });
  }

  async connect(origin = "https://dapp.example") {
    const site = new Site(this, origin);
    site.session = (await site.approve("enable")).session;
    return site;
  }

  async nextPrompt() {
    const [window, id] = await once(this.#events, "prompt");
    return this.promptIn(window, id);
  }

  promptIn(window, id = this.windows.get(window)) {
    return {
      view: () => this.screen("prompt", { id }),
      review: () => this.screen("review", { id }),
      answer: (approve, target) => this.screen("answer", { id, approve, target }),
      close: () => this.#closeWindow(window),
    };
  }

  ringAlarm() {
    return this.#background.onAlarm();
  }

  endVisit(visit) {
    this.#endedVisits.add(visit);
    this.#events.emit(visit);
  }

  #closeWindow(window) {
    const wasOpen = this.windows.delete(window);
    if (wasOpen) void this.#background.onWindowClosed(window);
    return wasOpen;
  }

  #browser = {
    evaluate: (request) => this.clock.during(() => evaluate(request)),
    read: (area, key) => this.storage[area].get(key),
    write: (area, key, text) => void this.storage[area].set(key, text),
    remove: (area, key) => void this.storage[area].delete(key),
    keys: (area) => [...this.storage[area].keys()],
    readAll: (area, prefix) => valuesUnder(this.storage[area], prefix),
    readCache: (prefixes) => prefixes.flatMap((prefix) => valuesUnder(this.storage.cache, prefix)),
    writeCache: (batch) => writeBatch(this.storage.cache, JSON.parse(batch)),
    openPrompt: (id) => {
      const window = ++this.promptsOpened;
      this.windows.set(window, id);
      setImmediate(() => this.#events.emit("prompt", window, id));
      return window;
    },
    findPrompt: (id) => [...this.windows].find(([, shown]) => shown === id)?.[0],
    closeWindow: (window) => this.#closeWindow(window),
    hasWindow: (window) => this.windows.has(window),
    hasTab: () => true,
    untilPageGoes: (tab, frame, visit) => (this.#endedVisits.has(visit) ? undefined : once(this.#events, visit)),
    setAlarm: () => {},
    setDraftAlarm: () => {},
    announceGrantsChanged: () => {},
    sendOverSocket: (url, text) =>
      this.clock.during(async () => {
        const socket = new WebSocket(onLoopback(url));
        await once(socket, "message");
        socket.send(text);
        socket.close();
        await once(socket, "close");
      }),
  };

  #fetch = (url, options) =>
    this.clock.during(async () => {
      this.requests.push({ url, at: this.clock.now() });
      const response = await this.fetch(onLoopback(url), options);
      return new Response(await response.arrayBuffer(), response);
    });
}

/** A page, as the bridge speaks for it. Methods have their names on the wire, such as "cip95.getPubDRepKey". */
export class Site {
  session;
  visit = randomUUID();

  constructor(wallet, origin) {
    this.wallet = wallet;
    this.origin = origin;
  }

  /** Gives a function that delivers the call. The bridge does so again when the background has stopped. */
  prepare(method, ...args) {
    const message = { from: "page", id: randomUUID(), method, args: JSON.stringify(args), session: this.session };
    return () =>
      this.wallet.send({ ...message, visit: this.visit }, { origin: this.origin, url: `${this.origin}/`, tab: 1 });
  }

  /** The page is closed or left. A call that is delivered after this comes from it as it returns. */
  leave() {
    this.wallet.endVisit(this.visit);
    this.visit = randomUUID();
  }

  call(method, ...args) {
    return this.prepare(method, ...args)();
  }

  /** Gives the call's `prompt` and its `result` to come, or no prompt if it needed none. Rejects if it is refused first. */
  async ask(method, ...args) {
    const deliver = this.prepare(method, ...args);
    const opened = this.wallet.nextPrompt();
    const result = deliver();
    return { prompt: await Promise.race([opened, result.then(() => undefined)]), result, deliver };
  }

  /** Calls, reads the prompt as its screen would, and says yes. What a transaction's prompt showed is in `review`. */
  async approve(method, ...args) {
    const { prompt, result } = await this.ask(method, ...args);
    // A request that proves impossible ends its own prompt, and the page's error is then the one that counts.
    const answered = prompt && this.#sayYes(prompt).catch((error) => prompt.close() && Promise.reject(error));
    await Promise.allSettled([result, answered]);
    await answered;
    return result;
  }

  async #sayYes(prompt) {
    const { subject } = await prompt.view();
    if (subject.kind === "transactions") this.review = await prompt.review();
    await prompt.answer(true);
  }
}

let firstWallet;

/** Stretching a password is slow, so each wallet starts from a copy of the first one's storage. */
async function storageAfterSetUp(network) {
  const wallet = new HeadlessWallet();
  await wallet.setUp(network);
  await wallet.screen("setLockMinutes", { minutes: 24 * 60 });
  return wallet.storage;
}

/** A new devnet, an unlocked wallet on it and a connected site. `t` is a test, or anything with its `after`. */
export async function startWallet(t, { service, token, isRemote, ...devnetOptions } = {}) {
  const devnet = await startDevnet(devnetOptions);
  t.after(() => devnet.close());
  const network = networkOf(devnet, service, token);
  const wallet = new HeadlessWallet(structuredClone(await (firstWallet ??= storageAfterSetUp(network))));
  await wallet.screen("setNetwork", { network: isRemote ? asRemote(network) : network });
  return { devnet, wallet, site: await wallet.connect() };
}
