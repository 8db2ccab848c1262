import type { Assets, UtxoLike } from "../builder/types.ts";
import type { BlockfrostProvider, KoiosProvider } from "../providers.ts";
import type { Wallet } from "../wallet.ts";

export interface HydraOptions {
  httpUrl: string;
  /** The chain that the head lives on. With it, a wallet signs nothing in the head that could be spent there. */
  parent?: BlockfrostProvider | KoiosProvider;
  /** How long a command waits for its end: 300,000 by default. */
  timeoutMs?: number;
  /** How long a command that a drop left in doubt may show no effect before it is sent again: 120,000 by default. */
  resendAfterMs?: number;
  /** For a node whose deposit script this package does not know. */
  depositScriptHash?: string;
}

/** `wallet` is on the parent chain. `timeoutMs` replaces the provider's. */
export type DepositRequest = { wallet: Wallet; timeoutMs?: number } & (
  { assets: Assets; utxos?: undefined } | { utxos: readonly UtxoLike[]; assets?: undefined }
);
