// The popup closes at a click elsewhere or when a file is chosen, so these pages open in a tab.
import { AddHead } from "../head/add-head.tsx";
import { AddWallet } from "./add-wallet.tsx";
import { RestoreBackup } from "./backup.tsx";
import { ShowPhrase } from "./show-phrase.tsx";

export const TAB_PAGES = {
  "add-wallet": AddWallet,
  "show-phrase": ShowPhrase,
  "restore-backup": RestoreBackup,
  "add-head": AddHead,
};
export type TabPage = keyof typeof TAB_PAGES;
