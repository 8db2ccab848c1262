import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import puppeteer, { type Browser, type LaunchOptions, type Page } from "puppeteer-core";
import { until } from "./browser-page.ts";
import { type BrowserName, extensionFolder, readManifest } from "./extension.ts";
import { findProgram } from "./shell.ts";
import { installSystemPackages } from "./system-packages.ts";

const PROGRAMS = {
  chrome: { names: ["chromium", "chromium-browser", "google-chrome"], debianPackage: "chromium", title: "Chromium" },
  firefox: { names: ["firefox", "firefox-esr"], debianPackage: "firefox-esr", title: "Firefox" },
};

/** Firefox gives an extension's pages a random host, unless its preferences name one. */
const FIREFOX_HOST = "6c6f7570-6500-4000-8000-000000000000";

/** The path of the browser's program, which is installed if it is not on PATH. */
export function ensureBrowser(name: BrowserName): string {
  const { names, debianPackage, title } = PROGRAMS[name];
  if (!findProgram(...names)) installSystemPackages(title, [debianPackage]);
  const program = findProgram(...names);
  if (!program) throw new Error(`${title} is not on PATH as ${names.join(" or ")}.`);
  return program;
}

export interface BrowserOptions {
  /** Shows the browser and lets it reach the internet. Otherwise it is headless and reaches only loopback, where *.test leads too. */
  visible?: boolean;
  /** A profile folder to keep. Without one, a temporary profile lasts until `close`. */
  profile?: string;
  /** The extension's folder, in place of the one in dist/. */
  folder?: string;
  /** Leaves requests unwatched, since reporting each one to the driver takes time. */
  timed?: boolean;
}

/** A browser with Loupe loaded from dist/. */
export interface LoupeBrowser {
  name: BrowserName;
  puppeteer: Browser;
  extensionId: string;
  /** The address of one of the extension's files. */
  urlOf(file: string): string;
  open(url: string): Promise<Page>;
  /** Quits, and starts again with the same profile. */
  restart(): Promise<void>;
  close(): Promise<void>;
}

export async function launchBrowser(name: BrowserName, options: BrowserOptions = {}): Promise<LoupeBrowser> {
  const { visible = false, timed = false, folder = extensionFolder(name) } = options;
  const { profile = mkdtempSync(join(tmpdir(), "loupe-profile-")) } = options;

  async function start(): Promise<Pick<LoupeBrowser, "puppeteer" | "extensionId">> {
    const started = await puppeteer.launch({
      ...(name === "chrome" ? chromeOptions(visible) : firefoxOptions(visible)),
      executablePath: ensureBrowser(name),
      headless: !visible,
      userDataDir: profile,
      defaultViewport: null,
      networkEnabled: !timed,
      timeout: 120_000,
    });
    try {
      return { puppeteer: started, extensionId: await started.installExtension(folder) };
    } catch (error) {
      await started.close();
      throw error;
    }
  }

  const browser: LoupeBrowser = {
    name,
    ...(await start()),
    urlOf: (file) =>
      name === "chrome"
        ? `chrome-extension://${browser.extensionId}/${file}`
        : `moz-extension://${FIREFOX_HOST}/${file}`,
    async open(url) {
      const page = await browser.puppeteer.newPage();
      await (url.startsWith("moz-extension:") ? goToFirefoxExtensionPage(page, url) : page.goto(url));
      return page;
    },
    async restart() {
      await browser.puppeteer.close();
      Object.assign(browser, await start());
    },
    async close() {
      await browser.puppeteer.close();
      if (!options.profile) rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
  return browser;
}

/** Firefox reports no navigation to an extension's page, so `goto` never returns. */
async function goToFirefoxExtensionPage(page: Page, url: string): Promise<void> {
  page.goto(url, { timeout: 0 }).catch(() => undefined);
  await until(url, async () => (await addressOf(page)).startsWith(url));
}

/** Firefox lists an extension's pages as about:blank, so the page itself is asked. */
export async function addressOf(page: Page): Promise<string> {
  return page.url() === "about:blank" ? page.evaluate(() => location.href).catch(() => "") : page.url();
}

function chromeOptions(visible: boolean): LaunchOptions {
  const args = ["--disable-background-networking", "--disable-component-update"];
  const hosts = "MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1";
  if (!visible) args.push("--disable-quic", `--host-resolver-rules=${hosts}`);
  // Chromium refuses to start as root with its sandbox on.
  if (process.getuid?.() === 0) args.push("--no-sandbox");
  return { browser: "chrome", pipe: true, enableExtensions: true, args };
}

function firefoxOptions(visible: boolean): LaunchOptions {
  const id = readManifest().browser_specific_settings?.gecko.id ?? "";
  return {
    browser: "firefox",
    args: ["--remote-allow-system-access"],
    extraPrefsFirefox: {
      "extensions.webextensions.uuids": JSON.stringify({ [id]: FIREFOX_HOST }),
      // An extension loaded from a folder is uninstalled at exit, which would erase the wallet.
      "extensions.webextensions.keepStorageOnUninstall": true,
      "extensions.webextensions.keepUuidOnUninstall": true,
      // No driver can answer the browser's own dialog, so with no one watching, what a click asks for is granted.
      "extensions.webextOptionalPermissionPrompts": visible,
      "network.dns.forceResolve": visible ? "" : "127.0.0.1",
    },
  };
}
