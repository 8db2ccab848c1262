import type { Subscribe, WalletEvents } from "./api.ts";
import { invalidRequest } from "./errors.ts";

/** What a site is connected to. */
export interface Connection {
  session: string;
  account: string;
  /** Tells a Hydra head from its parent, whose id and magic it shares. */
  network?: string;
  networkId: number;
  networkMagic: number;
  addresses: string[];
}

export interface ConnectionEvents {
  on: Subscribe;
  off: Subscribe;
  /** Takes in the connection as it now is, and tells listeners how it differs from the last one. */
  observe: (connection: Connection | null) => void;
  /** Reads the connection again, if anyone is listening. */
  check: () => void;
}

export function createEvents(readConnection: () => Promise<Connection | null>): ConnectionEvents {
  const listeners = new Map<string, Set<unknown>>();
  let seen: Connection | null = null;
  let checks = Promise.resolve();

  function emit<Name extends keyof WalletEvents>(event: Name, ...args: Parameters<WalletEvents[Name]>): void {
    for (const listener of listeners.get(event) ?? []) {
      // A task each, so that a listener that throws does not silence the rest.
      queueMicrotask(() => (listener as (...args: unknown[]) => void)(...args));
    }
  }

  function observe(now: Connection | null): void {
    const before = seen;
    seen = now;
    if (!before) return;
    if (!now) return emit("disconnect");
    if (now.networkMagic !== before.networkMagic || now.network !== before.network)
      emit("networkChange", now.networkId);
    if (now.account !== before.account) emit("accountChange", now.addresses);
  }

  return {
    observe,
    on(event, listener) {
      if (typeof listener !== "function") throw invalidRequest("The listener must be a function.");
      listeners.set(event, (listeners.get(event) ?? new Set()).add(listener));
    },
    off(event, listener) {
      listeners.get(event)?.delete(listener);
    },
    check() {
      if (![...listeners.values()].some((set) => set.size > 0)) return;
      // In turn, so that an older answer cannot overtake a newer one. A failed read is no news.
      checks = checks.then(readConnection).then(observe, () => undefined);
    },
  };
}
