import type { Extension, Provider, WalletApi } from "./api.ts";
import { type Connection, type ConnectionEvents, createEvents } from "./events.ts";
import { paginate } from "./pages.ts";
import { encodeArguments, type Transport } from "./transport.ts";

export interface ProviderOptions extends Transport {
  name: string;
  icon: string;
}

export const SUPPORTED_EXTENSIONS: Extension[] = [{ cip: 95 }, { cip: 103 }, { cip: 104 }, { cip: 142 }];

type Method = <Result>(name: string) => (...args: unknown[]) => Promise<Result>;

/**
 * A CIP-30 provider that passes every call to a wallet, which alone judges it.
 * Its objects are plain and its methods ignore `this`, because dApp libraries spread and detach them.
 */
export function createProvider({ name, icon, call, onChange }: ProviderOptions): Provider {
  const methodsOf =
    (session?: string): Method =>
    <Result>(method: string) =>
    async (...args: unknown[]) =>
      (await call({ method, args: encodeArguments(args), session })) as Result;

  const method = methodsOf();
  const events = createEvents(() => method<Connection | null>("connection")());
  onChange(events.check);

  return {
    name,
    icon,
    apiVersion: "1",
    supportedExtensions: SUPPORTED_EXTENSIONS.map(({ cip }) => ({ cip })),
    isEnabled: method("isEnabled"),
    async enable(...args) {
      const granted = await method<Connection & { extensions: Extension[] }>("enable")(...args);
      events.observe(granted);
      return createApi(methodsOf(granted.session), granted.extensions, events);
    },
  };
}

export function createApi(
  method: Method,
  extensions: Extension[],
  { on, off }: Pick<ConnectionEvents, "on" | "off">,
): WalletApi {
  const paginated =
    (name: string) =>
    (...args: unknown[]) =>
      paginate(method<string[][]>(name)(...args));

  return {
    async getExtensions(...args) {
      await method("getExtensions")(...args);
      return extensions.map(({ cip }) => ({ cip }));
    },
    getNetworkId: method("getNetworkId"),
    getUtxos: method("getUtxos"),
    getCollateral: method("getCollateral"),
    getBalance: method("getBalance"),
    getUsedAddresses: method("getUsedAddresses"),
    getUnusedAddresses: method("getUnusedAddresses"),
    getChangeAddress: method("getChangeAddress"),
    getRewardAddresses: method("getRewardAddresses"),
    signTx: method("signTx"),
    signTxs: method("signTxs"),
    signData: method("signData"),
    submitTx: method("submitTx"),
    // dApps use these three without having asked for them, as other wallets allow.
    cip95: {
      getPubDRepKey: method("cip95.getPubDRepKey"),
      getRegisteredPubStakeKeys: method("cip95.getRegisteredPubStakeKeys"),
      getUnregisteredPubStakeKeys: method("cip95.getUnregisteredPubStakeKeys"),
      signData: method("signData"),
    },
    cip103: { signTxs: method("signTxs"), submitTxs: method("submitTxs") },
    cip142: { getNetworkMagic: method("cip142.getNetworkMagic") },
    ...(extensions.some(({ cip }) => cip === 104) && { cip104: { getAccountPub: method("cip104.getAccountPub") } }),
    experimental: {
      getCollateral: method("getCollateral"),
      signTxs: method("signTxs"),
      getBalanceDetails: method("getBalanceDetails"),
      paginateUtxos: paginated("paginateUtxos"),
      paginateUsedAddresses: paginated("paginateUsedAddresses"),
      on,
      off,
    },
  };
}
