import type { WalletStatus } from "#background";
import type { ComponentType } from "preact";
import { MoveIn, MoveOut } from "../head/move.tsx";
import { Receive } from "../receive/receive.tsx";
import { Outputs } from "../send/outputs.tsx";
import { Send } from "../send/send.tsx";
import { Tidy } from "../send/tidy.tsx";
import { TokenProfilePage } from "../tokens/token-profile.tsx";

export interface AccountPageProps {
  wallet: WalletStatus;
  onBack: () => void;
}

/** Pages about one account on one network, by the first segment of their route. Each draws its own `Screen`. */
export const PAGES = {
  send: Send,
  receive: Receive,
  token: TokenProfilePage,
  tidy: Tidy,
  outputs: Outputs,
  moveIn: MoveIn,
  moveOut: MoveOut,
} satisfies Record<string, ComponentType<AccountPageProps>>;
