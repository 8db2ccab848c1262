import type { Chain } from "./chain.ts";

/** What one server knows: its own `state` and `tip`, which may lag, and the one mempool. */
export type View = Readonly<
  Pick<Chain, "state" | "tip" | "clock" | "networkMagic" | "pending" | "withheld" | "submit">
>;
