// A wallet with money, and what its screens say of it.
import { OTHER, sending, to } from "../everyday/wallet.js";
import { startWallet } from "../support/headless.js";
import { own } from "../support/keys.js";
import { ADA, fund, signed, spend } from "../support/transactions.js";

export const SUBMIT = /submit|\/transaction$|\/decommit$/;
export const SEND = sending([to(OTHER, "7")]);
/** More than a dropped transaction is waited for. */
export const PATIENCE_BLOCKS = 7;

export const payment = (coin, options) => signed(spend(coin, { pay: 10n * ADA, ...options }), own.external());
export const rowsOf = async (wallet, request = "activity") => (await wallet.screen(request, { page: 0 })).entries;
export const rowOf = async (wallet, id) => (await rowsOf(wallet)).find((row) => row.id === id);
export const journalOf = ({ storage }) => [...storage.local.keys()].filter((key) => key.startsWith("journal:"));
export const failing = (server, route, reply) => server.intercept(({ path }) => (route.test(path) ? reply : undefined));

export function mintEmpty(devnet, count) {
  for (let made = 0; made < count; made++) devnet.mintBlock(0);
}

/** Long enough for whatever the wallet would send again to get on chain. */
export async function passBlocks(devnet, wallet) {
  for (let round = 0; round < 4; round++) {
    mintEmpty(devnet, PATIENCE_BLOCKS);
    await wallet.screen("home");
    devnet.mintBlock();
  }
}

export async function requestsDuring(wallet, work) {
  const before = wallet.requests.length;
  await work();
  return wallet.requests.slice(before).map(({ url }) => new URL(url).pathname);
}

/** The wallet has read its one coin. */
export async function startRead(t, options) {
  const started = await startWallet(t, options);
  const coin = fund(started.devnet);
  await started.site.call("getBalance");
  return { ...started, coin };
}

/** And no block comes unless the test mints it. */
export async function startHeld(t, service) {
  const started = await startRead(t, { service });
  started.devnet.holdBlocks();
  return started;
}
