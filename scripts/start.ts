// `npm start`: the wallet in a browser, with a local chain, a stand-in Hydra head and a dApp to try it on.
import { randomUUID } from "node:crypto";
import { parseArgs } from "node:util";
import { type Devnet, startDevnet } from "../devnet/index.ts";
import { pressOk, readBalance } from "./lib/browser-playground.ts";
import { approveNext } from "./lib/browser-prompts.ts";
import { createWallet, openWallet } from "./lib/browser-wallet.ts";
import { ensureBrowser, launchBrowser, type LoupeBrowser } from "./lib/browser.ts";
import { buildExtension } from "./lib/build-all.ts";
import { startPlayground } from "./lib/playground.ts";
import { step } from "./lib/shell.ts";

/** The wallet's network screen offers this port. */
const DEVNET_PORT = 8042;

const { values: flags } = parseArgs({ options: { firefox: { type: "boolean" }, headless: { type: "boolean" } } });
const name = flags.firefox ? "firefox" : "chrome";
const hasDisplay = process.platform !== "linux" || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
const visible = hasDisplay && !flags.headless;

ensureBrowser(name);
await buildExtension({ quick: true });

const running: { close: () => unknown }[] = [];
try {
  const devnet = await startDevnet({ port: DEVNET_PORT, demo: true }).catch((error: NodeJS.ErrnoException) => {
    if (error.code === "EADDRINUSE") return startDevnet({ demo: true });
    throw error;
  });
  running.push(devnet);
  step(`Devnet: ${devnet.blockfrostUrl}`);

  const head = await devnet.startHead({ version: "2.3.0" });
  running.push(head);
  head.open();
  step(`Stand-in Hydra head: ${head.url}`);

  const playground = await startPlayground({ devnetUrl: devnet.url, port: 0 });
  running.push(playground);
  step(`Playground: ${playground.url}`);

  const browser = await launchBrowser(name, { visible });
  running.push(browser);
  await (visible ? handOver : payHeadless)(browser, devnet, playground.url);
} finally {
  for (const each of running.reverse()) await each.close();
}

async function handOver(browser: LoupeBrowser, devnet: Devnet, playgroundUrl: string): Promise<void> {
  const closed = new Promise((resolve) => browser.puppeteer.once("disconnected", resolve));
  await browser.open(playgroundUrl);
  await openWallet(browser);
  console.log(`
  1. In the Loupe tab, create a wallet. Choose "Local devnet or custom URL", with ${devnet.blockfrostUrl}
  2. In the playground tab, connect, press the faucet, and pay.
  3. To pay inside a Hydra head, add the one above in Settings, move funds in, and move the playground to it under Sites.

The chain and this browser's wallet are thrown away when you close the browser.`);
  await closed;
}

async function payHeadless(browser: LoupeBrowser, devnet: Devnet, playgroundUrl: string): Promise<void> {
  step("Creating a wallet, in a headless browser");
  await createWallet(await openWallet(browser), { password: randomUUID(), url: devnet.blockfrostUrl });

  step("Connecting the playground");
  const page = await browser.open(playgroundUrl);
  await pressOk(page, "connect", () => approveNext(browser));

  step("Pressing the faucet");
  await pressOk(page, "faucet");
  console.log(`  Balance: ${await readBalance(page)} lovelace`);

  step("Paying, and approving the prompt");
  const result = await pressOk(page, "pay", () => approveNext(browser));
  const txId = result.match(/\b[0-9a-f]{64}\b/g)?.find((id) => devnet.isOnChain(id));
  if (!txId) throw new Error(`The payment is not on the devnet. The playground says: ${result}`);
  console.log(`  Balance: ${await readBalance(page)} lovelace`);
  step(`The devnet accepted transaction ${txId}`);
}
