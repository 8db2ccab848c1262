import type { NetworkView, WalletStatus } from "#background";
import { createContext } from "preact";

/** Names the account and the network that are in view. */
export const viewOf = ({ account, network }: WalletStatus): string => `${account} ${network}`;

/** The ways from a message to the screen that mends its cause. */
export interface Ways {
  /** The one in view. */
  network?: NetworkView;
  toActivity: () => void;
  toBackend: () => void;
  toSecondBackend: () => void;
}

/** A site's prompt has none. */
export const Navigation = createContext<Ways | undefined>(undefined);
