// The connection to the wallet: made once, found again after a reload, and followed when the user moves or ends it.
import type { Provider, WalletApi } from "../injected/api.ts";

const EXTENSIONS = [95, 103, 142];

let enabled: WalletApi | undefined;

/** Has a "change" whenever what the page shows of the wallet is out of date. Its detail says whether it is connected. */
export const connection = new EventTarget();
const announce = (isConnected: boolean): void =>
  void connection.dispatchEvent(new CustomEvent("change", { detail: isConnected }));

export const findProvider = (): Provider | undefined =>
  (window as { cardano?: Record<string, Provider> }).cardano?.loupe;

export function provider(): Provider {
  const found = findProvider();
  if (!found) throw new Error("There is no window.cardano.loupe. Load the extension, then reload this page.");
  return found;
}

export async function enable(cips = EXTENSIONS): Promise<WalletApi> {
  const isFirst = enabled === undefined;
  enabled = await provider().enable({ extensions: cips.map((cip) => ({ cip })) });
  // Listeners outlast the API object that they were added to.
  if (isFirst) {
    enabled.experimental.on("accountChange", followMove);
    enabled.experimental.on("networkChange", followMove);
    enabled.experimental.on("disconnect", () => announce(false));
  }
  announce(true);
  return enabled;
}

/** Never prompts, so it can run as the page loads. */
export async function reconnect(): Promise<void> {
  if (await findProvider()?.isEnabled()) await enable();
}

/** After a move the old API object refuses every call. */
function followMove(): void {
  announce(false);
  void reconnect();
}

export function api(): WalletApi {
  if (!enabled) throw new Error("Connect first.");
  return enabled;
}
