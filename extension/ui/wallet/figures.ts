import type { Home } from "#background";
import { useEffect } from "preact/hooks";
import { type ChainLoad, useChainLoad } from "../backend/chain-load.ts";
import { ask } from "../background.ts";

let askedEarly: Promise<Home | null> | undefined;

/** Asks for the cached figures beside the status, which spares Home's first paint a round trip. */
export function askForFiguresEarly(): void {
  askedEarly = ask({ type: "cachedHome" });
  // It fails while Loupe is locked, and then nothing takes it.
  askedEarly.catch(() => undefined);
}

/** Call it once the first screen is drawn: a later Home may be another account's. */
export function dropEarlyFigures(): void {
  askedEarly = undefined;
}

const balanceListeners = new Set<() => void>();
let lastShown: string | undefined;

/** Calls the listener when a screen gets a whole balance that differs from the last. Gives a way to stop. */
export function onBalanceShown(listener: () => void): () => void {
  balanceListeners.add(listener);
  return () => balanceListeners.delete(listener);
}

function announce({ address, ada, rewards, pendingTransactions, isPartial }: Home): void {
  const shown = `${address} ${ada} ${rewards} ${pendingTransactions}`;
  if (isPartial || shown === lastShown) return;
  lastShown = shown;
  for (const listener of balanceListeners) listener();
}

/** The account's figures. Only Home has use for a first look, since nothing can be spent from one. */
export function useFigures({ takesFirstLook = false } = {}): ChainLoad<Home> {
  const figures = useChainLoad({
    cached: () => askedEarly ?? ask({ type: "cachedHome" }),
    partial: takesFirstLook ? () => ask({ type: "firstLook" }) : undefined,
    fresh: (now) => ask({ type: "home", now }),
  });
  useEffect(() => figures.value && announce(figures.value), [figures.value]);
  return figures;
}
