import { grantedExtensions } from "#core";
import icon from "../../injected/loupe.svg";
import type { Provider } from "../../injected/api.ts";
import type { Connection } from "../../injected/events.ts";
import { createProvider } from "../../injected/provider.ts";
import type { Call } from "../../injected/transport.ts";
import { invalid, object, text, walletError } from "./boundary.ts";
import { coreOf, type Wallet } from "./wallet.ts";

/** What the extension would open a prompt for. */
export interface ApprovalRequest {
  method: "enable" | "signTx" | "signTxs" | "signData" | "cip104.getAccountPub";
  args: unknown[];
}

export interface InjectOptions {
  /** The key in `window.cardano`: "loupe" by default. */
  name?: string;
  /** Stands in for the user. Without it, everything is approved. */
  approve?: (request: ApprovalRequest) => boolean | Promise<boolean>;
}

export interface InjectedWallet {
  provider: Provider;
  /** Revokes the page's access, as a user can in the extension. */
  disconnect(): void;
  /** Disconnects, and takes the entry out of `window.cardano`. */
  remove(): void;
}

/** Makes a wallet appear as `window.cardano.<name>`, so that a dApp's tests need no extension. */
export function injectWallet(wallet: Wallet, options: InjectOptions = {}): InjectedWallet {
  const { name = "loupe", approve = () => true } = object(options, "options");
  if (typeof approve !== "function") throw invalid("approve must be a function.");
  const core = coreOf(wallet);
  let session: string | undefined;
  let sessions = 0;
  let announce = (): void => {};

  async function connection(): Promise<Connection | null> {
    const [address, networkId] = [await wallet.getChangeAddress(), await wallet.getNetworkId()];
    // The magic is only compared with itself, and this wallet's network never changes.
    return session ? { session, account: address, networkId, networkMagic: 0, addresses: [address] } : null;
  }

  async function call({ method, args, session: claimed }: Call): Promise<unknown> {
    const ask = (): unknown => approve({ method, args: JSON.parse(args) } as ApprovalRequest);
    if (method === "isEnabled") return session !== undefined;
    if (method === "connection") return connection();
    if (method === "enable") {
      const extensions = grantedExtensions(args);
      if (!session && !(await ask())) throw walletError(-3, "The user declined to connect.");
      session ??= String(++sessions);
      return { ...(await connection()), extensions };
    }
    requireSession(claimed);
    if (method === "getExtensions") return null;
    return core.call(method, args, false, async () => {
      const answer = await ask();
      requireSession(claimed);
      return answer;
    });
  }

  function requireSession(claimed: string | undefined): void {
    if (!session || claimed !== session) throw walletError(-3, "This page is not connected. Call enable.");
  }

  const provider = createProvider({
    name: text(name, "name"),
    icon,
    call,
    onChange: (listener) => (announce = listener),
  });
  const page = (globalThis.window ?? globalThis) as { cardano?: Record<string, unknown> };
  const entries = (page.cardano ??= {});
  entries[name] = provider;

  function disconnect(): void {
    session = undefined;
    announce();
  }
  return {
    provider,
    disconnect,
    remove() {
      disconnect();
      if (entries[name] === provider) Reflect.deleteProperty(entries, name);
    },
  };
}
