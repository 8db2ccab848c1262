import type { AccountBalances, WalletStatus } from "#background";
import { useEffect, useState } from "preact/hooks";
import { useRefreshWhileVisible } from "../backend/refresh.ts";
import { ask } from "../background.ts";
import { onBalanceShown } from "../wallet/figures.ts";

/** Every account's balance on the network in view: as cached at once, and then as the others are read. */
export function useAccountBalances(wallet: WalletStatus): AccountBalances | undefined {
  const [known, setKnown] = useState<{ network: string; balances: AccountBalances }>();
  const [reader, setReader] = useState<{ read: (now: boolean) => void }>();
  const { network } = wallet;

  useEffect(() => {
    let [isCurrent, isReading] = [true, false];
    const show = (balances: AccountBalances): unknown => isCurrent && setKnown({ network, balances });
    // Home says why a backend fails, and the last figures stay meanwhile.
    const ignore = (): void => {};
    function read(now: boolean): void {
      ask({ type: "accountBalances" }).then(show, ignore);
      if (isReading) return;
      isReading = true;
      void ask({ type: "accountBalances", fresh: true, now })
        .then(show, ignore)
        .then(() => (isReading = false));
    }
    read(true);
    setReader({ read });
    // What left the account in view may have gone to another.
    const stopListening = onBalanceShown(() => read(true));
    return () => {
      isCurrent = false;
      stopListening();
    };
  }, [network, JSON.stringify(wallet.accounts)]);
  useRefreshWhileVisible(() => reader?.read(false));

  return known?.network === network ? known.balances : undefined;
}
