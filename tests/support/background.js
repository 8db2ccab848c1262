import { until } from "../../scripts/lib/browser-page.ts";

/** Stops the extension's background, as the browser does when it is idle. */
export async function stopBackground(browser) {
  await (browser.name === "chrome" ? stopServiceWorker(browser) : stopEventPage(browser));
}

async function stopServiceWorker({ puppeteer, urlOf }) {
  const target = await puppeteer.waitForTarget((each) => each.url() === urlOf("background.js"));
  await (await target.worker()).close();
  await until("the service worker to stop", async () => !puppeteer.targets().includes(target));
}

/** What the "Terminate background script" button of about:debugging does. */
async function stopEventPage({ puppeteer: { connection }, extensionId }) {
  const tree = await connection.send("browsingContext.getTree", { "moz:scope": "chrome", maxDepth: 0 });
  const { result } = await connection.send("script.evaluate", {
    target: { context: tree.result.contexts[0].context },
    awaitPromise: true,
    expression: `WebExtensionPolicy.getByID(${JSON.stringify(extensionId)}).extension
      .terminateBackground({ ignoreDevToolsAttached: true, disableResetIdleForTest: true })`,
  });
  if (result.type !== "success") throw new Error(`The background did not stop: ${result.exceptionDetails.text}`);
}
