import type { HeadFailure } from "#core";
import { walletError, type WalletError } from "../boundary.ts";

export interface HydraError extends WalletError {
  /** The tag of the node's message, if the node refused. */
  tag?: string;
  /** Set if a deposit may be on the parent chain. `recover` takes it. */
  depositTxId?: string;
}

export const hydraError = ({ code, info, tag }: HeadFailure): HydraError =>
  Object.assign(walletError(code, info), tag && { tag });
