import { walletError, type WalletError } from "../boundary.ts";

export interface HydraError extends WalletError {
  /** The tag of the node's message, if the node refused. */
  tag?: string;
  /** Set if a deposit may be on the parent chain. `recover` takes it. */
  depositTxId?: string;
}

// The codes are those of submitTx.
export const notSent = (info: string): HydraError => walletError(1, info);

export const failed = (info: string, tag?: string): HydraError => Object.assign(walletError(2, info), tag && { tag });
