// What browser tests share: a browser with the extension, a devnet, and a wallet restored on it.
import { after, before, beforeEach, describe } from "node:test";
import { startDevnet } from "../../devnet/index.ts";
import { approveNext, closeWindow, openPrompts } from "../../scripts/lib/browser-prompts.ts";
import { openWallet, restoreWallet } from "../../scripts/lib/browser-wallet.ts";
import { launchBrowser } from "../../scripts/lib/browser.ts";
import { BROWSERS } from "../../scripts/lib/extension.ts";
import { answered, call, startSite } from "./site.js";

export const ADA = 1_000_000n;
export const PHRASE = `${"abandon ".repeat(11)}about`;
export const PASSWORD = "lantern orbit meadow 42";

/** Both, unless LOUPE_BROWSER names one. */
export const browsers = BROWSERS.filter((name) => name === (process.env.LOUPE_BROWSER ?? name));

/**
 * Declares the same tests for each browser. They share `world`, which is filled in before the first of them:
 * `browser`, `devnet`, and `wallet`, a tab with the wallet's screens. With `restore: false` there is no wallet yet.
 */
export function inEachBrowser(title, declareTests, { restore = true, service = "Blockfrost", skip = false } = {}) {
  for (const name of browsers) {
    describe(`${title}, in ${name}`, { timeout: 600_000, skip }, () => {
      const servers = [];
      const world = {
        /** Starts a site with an origin of its own. */
        async site(pages) {
          const site = await startSite(pages);
          servers.push(site);
          return site.origin;
        },
        /** Opens a page of a new site. */
        async visit() {
          return world.browser.open(await world.site());
        },
        /** Opens a page of a new site, and connects it. */
        async connect(...enableArguments) {
          const page = await world.visit();
          await answered(call(page, "enable", ...enableArguments), approveNext(world.browser));
          return page;
        },
      };

      before(async () => {
        world.devnet = await startDevnet();
        servers.push(world.devnet);
        const url = service === "Koios" ? world.devnet.koiosUrl : world.devnet.blockfrostUrl;
        world.settings = { phrase: PHRASE, password: PASSWORD, service, url };
        world.browser = await launchBrowser(name);
        world.wallet = await openWallet(world.browser);
        if (restore) await restoreWallet(world.wallet, world.settings);
      });
      // A prompt left open by a failed test would hold up every later one.
      beforeEach(async () => {
        for (let open; world.browser && ([open] = await openPrompts(world.browser)).length > 0;)
          await closeWindow(open);
      });
      after(async () => {
        await world.browser?.close();
        await Promise.all(servers.map((server) => server.close()));
      });
      declareTests(world);
    });
  }
}
