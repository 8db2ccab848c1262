import assert from "node:assert/strict";
import { test } from "node:test";
import { click, find, textAt, waitForText } from "../../scripts/lib/browser-page.ts";
import { ADA, inEachBrowser } from "../support/journey.js";
import { own } from "../support/keys.js";
import { checkScreen } from "../support/screens.js";

/** Each screen's button, and what the screen says once it has its answer. */
const SCREENS = { Activity: "Received", Staking: "Find a pool", Receive: "fresh address", "Tidy up": "Network fee" };

inEachBrowser("With the backend refusing", (world) => {
  for (const [name, recovered] of Object.entries(SCREENS)) {
    test(`${name} names the cause, and can be tried again`, async () => {
      const { devnet, wallet } = world;
      devnet.fund(own.address(), { lovelace: 50n * ADA });
      if (!(await wallet.$("nav"))) await (await find(wallet, '//button[@aria-label="Back"]')).click();
      await click(wallet, "Home");
      await find(wallet, '//*[contains(@class, "balance") and not(@aria-busy="true")]');
      const stop = devnet.intercept(() => 403);
      try {
        await click(wallet, name);
        assert.match(await textAt(wallet, '//*[@role="alert"]'), /Blockfrost/);
        await checkScreen(wallet, `refused-${name}`);
      } finally {
        stop();
      }
      await click(wallet, "Try again");
      await waitForText(wallet, recovered);
    });
  }
});
