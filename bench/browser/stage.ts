// One browser that holds both Loupe and the bare extension, with a page for each contender.
import { EventEmitter, once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { ScreenRequest } from "#background";
import type { CDPSession, Page } from "puppeteer-core";
import type { UtxoView } from "../../devnet/controls.ts";
import { serve } from "../../devnet/http/server.ts";
import { type Devnet, startDevnet } from "../../devnet/index.ts";
import { until } from "../../scripts/lib/browser-page.ts";
import { approveNext } from "../../scripts/lib/browser-prompts.ts";
import { openWallet } from "../../scripts/lib/browser-wallet.ts";
import { launchBrowser, type LoupeBrowser } from "../../scripts/lib/browser.ts";
import { type BrowserName, extensionFolder } from "../../scripts/lib/extension.ts";
import { ADA, ADDRESS, unitOf } from "../account.ts";
import { fromTests } from "../test-support.ts";
import { addProbe, type Drawn } from "./probe.ts";

const { stopBackground } = await fromTests("support/background.js");
const { PASSWORD, PHRASE } = await fromTests("support/journey.js");
const { call, startSite } = await fromTests("support/site.js");

export const OUTPUTS = 100;
const WINDOW_PATIENCE_MS = 30_000;

export interface Contender {
  page: Page;
  extensionId: string;
  /** A page that its extension shows as a popup. */
  popupUrl: string;
  /** What the ledger holds for the wallet. The bare extension has none. */
  utxos?: UtxoView[];
  devnet?: Devnet;
}

export interface Stage {
  version: string;
  bare: Contender;
  /** Loupe, with a backend that it takes for a remote one. */
  remote: Contender;
  loopback: Contender;
  nextDrawn(): Promise<Drawn>;
  stopBackground(contender: Contender): Promise<void>;
}

type Defer = (cleanUp: () => unknown) => void;

export async function withStage(name: BrowserName, play: (stage: Stage) => Promise<void>): Promise<void> {
  const cleanUps: (() => unknown)[] = [];
  try {
    await play(await setStage(name, (cleanUp) => cleanUps.unshift(cleanUp)));
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}

async function setStage(name: BrowserName, defer: Defer): Promise<Stage> {
  const closedLater = <Open extends { close(): unknown }>(open: Open): Open => (defer(() => open.close()), open);
  const windows = new EventEmitter();
  const listener = closedLater(
    await serve(0, ({ body }) => (windows.emit("drawn", JSON.parse(body.toString())), { status: 200, body: null })),
  );
  const folders = probedCopies(name, listener.url, defer);
  const browser = closedLater(await launchBrowser(name, { folder: folders.loupe, timed: true }));
  const newSite = async (): Promise<string> => closedLater(await startSite()).origin;

  // Each contender has a page that only its own scripts are put into, so that none pays for another's listeners.
  const extensionId = await browser.puppeteer.installExtension(folders.bare);
  const wallet = await openWallet(browser);
  async function connectOn(host: string, networkMagic: number, isFirst: boolean): Promise<Contender> {
    const devnet = closedLater(await fundedDevnet(networkMagic));
    const network = {
      chain: "custom",
      service: "blockfrost",
      url: devnet.blockfrostUrl.replace("127.0.0.1", host),
    } as const;
    if (isFirst) await ask(wallet, { type: "setUp", phrase: PHRASE, passphrase: "", password: PASSWORD, network });
    else await ask(wallet, { type: "setNetwork", network });
    const page = await browser.open(await newSite());
    await Promise.all([call(page, "enable"), approveNext(browser)]);
    const popupUrl = browser.urlOf("popup.html");
    return { page, extensionId: browser.extensionId, popupUrl, utxos: devnet.utxos(ADDRESS), devnet };
  }
  const remote = await connectOn("devnet.test", 42, true);
  const loopback = await connectOn("127.0.0.1", 43, false);
  const page = await browser.open((await newSite()).replace("127.0.0.1", "bare.test"));
  const popupUrl = await page.evaluate(() => document.documentElement.dataset.barePopup ?? "");
  const bare = { page, extensionId, popupUrl };
  // An open screen would keep Loupe's process alive, and its wasm compiled.
  await wallet.close();

  const chrome = name === "chrome" ? await leaveNewTargetsAlone(browser) : undefined;
  return {
    version: await browser.puppeteer.version(),
    bare,
    remote,
    loopback,
    nextDrawn: async () => (await once(windows, "drawn", { signal: AbortSignal.timeout(WINDOW_PATIENCE_MS) }))[0],
    stopBackground: ({ extensionId }) =>
      chrome ? stopWorker(chrome, extensionId) : stopBackground({ ...browser, extensionId }),
  };
}

function probedCopies(name: BrowserName, url: string, defer: Defer): { loupe: string; bare: string } {
  const folder = mkdtempSync(join(tmpdir(), "loupe-bench-"));
  defer(() => rmSync(folder, { recursive: true }));
  const [loupe, bare] = [join(folder, "loupe"), join(folder, "bare")];
  cpSync(extensionFolder(name), loupe, { recursive: true });
  cpSync(fileURLToPath(new URL("bare", import.meta.url)), bare, { recursive: true });
  addProbe(join(loupe, "prompt.html"), ["#origin", ".net-effect [data-unit=lovelace]"], url);
  addProbe(join(loupe, "popup.html"), ["#balance"], url);
  addProbe(join(bare, "empty.html"), ["body"], url);
  letSitesOpen(loupe, "popup.html");
  letSitesOpen(bare, "empty.html");
  return { loupe, bare };
}

/** Nothing can click a headless toolbar, and a background that opened the popup could not be a stopped one. */
function letSitesOpen(folder: string, page: string): void {
  const path = join(folder, "manifest.json");
  const opened = { web_accessible_resources: [{ resources: [page], matches: ["http://*/*"] }] };
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, "utf8")), ...opened }));
}

/** Each output comes from a transaction of its own, and every fourth holds a token. */
async function fundedDevnet(networkMagic: number): Promise<Devnet> {
  const devnet = await startDevnet({ networkMagic });
  for (let index = 0; index < OUTPUTS; index++) {
    const token = index % 4 === 3 ? { [unitOf(index % 5, index)]: 1000n } : {};
    devnet.fund(ADDRESS, { lovelace: BigInt(5 + index) * ADA, ...token });
  }
  return devnet;
}

async function ask(wallet: Page, request: ScreenRequest): Promise<void> {
  const reply = await wallet.evaluate((request) => chrome.runtime.sendMessage({ from: "screen", request }), request);
  if (!reply || "error" in reply) throw new Error(`${request.type} failed: ${reply?.error.message}`);
}

/** Puppeteer pauses each new worker and window until it has attached, which would pad both sides of a ratio. */
async function leaveNewTargetsAlone({ puppeteer }: LoupeBrowser): Promise<CDPSession> {
  const session = await puppeteer.target().createCDPSession();
  await session.connection()?.send("Target.setAutoAttach", {
    autoAttach: true,
    waitForDebuggerOnStart: false,
    flatten: true,
    filter: [{ type: "browser" }, { exclude: true }],
  });
  return session;
}

async function stopWorker(session: CDPSession, extensionId: string): Promise<void> {
  const url = `chrome-extension://${extensionId}/background.js`;
  const running = async () => (await session.send("Target.getTargets")).targetInfos.find((each) => each.url === url);
  const { targetId } = await until("the service worker", running);
  await session.send("Target.closeTarget", { targetId });
  await until("the service worker to stop", async () => !(await running()));
}
