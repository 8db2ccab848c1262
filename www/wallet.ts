import type { Provider, WalletApi } from "../injected/api.ts";

let enabled: WalletApi | undefined;

export const findProvider = (): Provider | undefined =>
  (window as { cardano?: Record<string, Provider> }).cardano?.loupe;

export function provider(): Provider {
  const found = findProvider();
  if (!found) throw new Error("There is no window.cardano.loupe. Load the extension, then reload this page.");
  return found;
}

export async function enable(cips: number[]): Promise<WalletApi> {
  enabled = await provider().enable({ extensions: cips.map((cip) => ({ cip })) });
  return enabled;
}

export function api(): WalletApi {
  if (!enabled) throw new Error("Connect first.");
  return enabled;
}
