import type { WalletStatus, WalletView } from "#background";
import type { VNode } from "preact";
import { ProgressBar } from "../backend/progress.tsx";
import { IconButton, LinkButton } from "../components/button.tsx";
import { List } from "../components/list.tsx";
import { openInTab } from "../tab.ts";
import { AccountRow, HiddenAccounts } from "./account-rows.tsx";
import { MoreAccounts } from "./more-accounts.tsx";
import type { PageProps } from "./page.tsx";
import { RemoveWallet } from "./remove-wallet.tsx";
import { Rename } from "./rename.tsx";

interface WalletCardProps {
  wallet: WalletStatus;
  held: WalletView;
  page: PageProps;
  onOpen: (page: VNode) => void;
}

export function WalletCard({ wallet, held, page, onOpen }: WalletCardProps): VNode {
  const [accounts = [], hidden = []] = [wallet.accounts, wallet.hiddenAccounts].map((all) =>
    all.filter((account) => account.wallet === held.id),
  );
  const isInView = accounts.some(({ id }) => id === wallet.account);
  const isAddress = [...accounts, ...hidden].some((account) => account.isAddress);
  const rename = (): void => onOpen(<Rename {...page} what="wallet" id={held.id} current={held.name} />);

  return (
    <div class="card wallet-card" role="group" aria-label={held.name}>
      <div class="entry">
        <h3>{held.name}</h3>
        <IconButton icon="edit" label={`Rename ${held.name}`} onClick={rename} />
      </div>
      {held.isWatchOnly && <small>Loupe has only its {isAddress ? "address" : "public key"}, so it cannot sign.</small>}
      {accounts.length > 0 && (
        <List>
          {accounts.map((account) => (
            <AccountRow key={account.id} wallet={wallet} account={account} page={page} onOpen={onOpen} />
          ))}
        </List>
      )}
      <HiddenAccounts accounts={hidden} />
      {held.search && <ProgressBar label="Search for its other accounts" {...held.search} />}
      {held.search && <small>If it has paused, open Home and it goes on.</small>}
      {isInView && !held.isWatchOnly && <MoreAccounts wallet={wallet} />}
      <div class="wallet-actions">
        {!held.isWatchOnly && (
          <LinkButton onClick={() => openInTab("show-phrase", held.id)}>Show the phrase</LinkButton>
        )}
        <LinkButton
          danger
          onClick={() => onOpen(<RemoveWallet {...page} held={held} isLast={wallet.wallets.length === 1} />)}
        >
          Remove
        </LinkButton>
      </div>
    </div>
  );
}
