// The wallet's own screens, as requests to the headless background.
import { startWallet } from "../support/headless.js";
import { bech32Of, deriveAccount, own } from "../support/keys.js";

export const ADA = 1_000_000n;
export const OWN = bech32Of(own.address());
export const stranger = deriveAccount(Buffer.alloc(16, 1));
export const OTHER = bech32Of(stranger.address());

export const unitOf = (name) => "ab".repeat(28) + Buffer.from(name).toString("hex");
export const to = (address, ada, tokens = []) => ({ address, ada, tokens });
export const sending = (recipients, note = "") => ({ kind: "send", recipients, note });

/** Prepares an intent, reads its review, and says yes. Gives the ids that were submitted. */
export async function carryOut(wallet, intent) {
  const id = await wallet.screen("prepare", { intent });
  await wallet.screen("review", { id });
  return wallet.screen("answer", { id, approve: true });
}

export async function startFunded(t, options) {
  const started = await startWallet(t, options);
  started.devnet.fund(OWN, { lovelace: 5000n * ADA });
  return started;
}
