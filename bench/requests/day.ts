// A day of use on a fake clock, under the services' real quotas and rate limits.
import assert from "node:assert/strict";
import type { Home } from "#background";
import type { Devnet } from "../../devnet/index.ts";
import { ADA, lovelaceOf } from "../account.ts";
import { addressAt, BLOCK_MS, chainWith, ledgerLovelace, type Service } from "./chain.ts";
import { Extension } from "./clients.ts";

export interface Day {
  service: Service;
  token?: string;
  addresses: number;
  quota: number;
}

export const DAYS: Day[] = [
  { service: "koios", addresses: 1, quota: 5000 },
  { service: "koios", addresses: 60, quota: 5000 },
  { service: "koios", token: "free", addresses: 600, quota: 50_000 },
  ...[1, 60, 600].map((addresses): Day => ({ service: "blockfrost", addresses, quota: 50_000 })),
];

const DAY_MS = 24 * 60 * 60 * 1000;
const SITE_POLL_MS = 2000;
const HOME_POLL_MS = 10_000;
const PAYMENTS = 20;
const PAYMENT_MS = DAY_MS / PAYMENTS;

/** Gives the requests that the day spent. Any read or payment that fails is an error. */
export async function simulateDay({ service, token, addresses }: Day): Promise<number> {
  const extension = new Extension({ isRemote: true });
  const devnet = await chainWith(addresses, { now: extension.now, logRequests: false });
  try {
    // The wallet is restored on the eve, since quotas start anew at midnight.
    const midnight = (Math.floor(extension.now() / DAY_MS) + 2) * DAY_MS;
    extension.pass(midnight - 30 * 60_000 - extension.now());
    devnet.mintBlock();
    devnet.setConditions({ quotas: true, rateLimits: true, busy: true });
    await extension.restore(devnet, service, token);
    await extension.finishRestore();
    devnet.holdBlocks();
    const sent = await live(extension, devnet, midnight, addresses);

    const home: Home = await extension.wallet.screen("home");
    assert.equal(sent.filter((id) => devnet.isOnChain(id)).length, PAYMENTS, "A payment is not on chain.");
    assert.deepEqual(
      [lovelaceOf(home.ada), await extension.getBalance(), home.pendingTransactions],
      [ledgerLovelace(devnet), ledgerLovelace(devnet), 0],
      "The day did not end on the ledger's balance.",
    );
    assert.ok(extension.now() < midnight + DAY_MS, "The day ran past midnight, so its count is lost.");
    return devnet.quotaUsed(service);
  } finally {
    await devnet.close();
  }
}

/** As many payments arrive as leave, each at a new address, so the last balance can only be known by following. */
async function live(extension: Extension, devnet: Devnet, midnight: number, addresses: number): Promise<string[]> {
  const sent: string[] = [];
  for (let time = 0; time < DAY_MS; time += SITE_POLL_MS) {
    extension.pass(Math.max(0, midnight + time - extension.now()));
    if (time % BLOCK_MS === 0) devnet.mintBlock();
    if (time % PAYMENT_MS === PAYMENT_MS / 4) sent.push(await extension.pay());
    if (time % PAYMENT_MS === PAYMENT_MS / 2)
      devnet.fund(addressAt(addresses + sent.length - 1), { lovelace: 9n * ADA });
    if (time % HOME_POLL_MS === 0) await extension.wallet.screen("home");
    await extension.getBalance();
  }
  return sent;
}
