import type { WalletStatus, WalletView } from "#background";
import type { VNode } from "preact";
import { ProgressBar } from "../backend/progress.tsx";
import { ask } from "../background.ts";
import { LinkButton } from "../components/button.tsx";
import { Failure } from "../components/feedback.tsx";
import { useAction } from "../hooks.ts";
import { openInTab } from "../tab.ts";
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
  const viewing = useAction();
  const accounts = wallet.accounts.filter((account) => account.wallet === held.id);
  const isInView = accounts.some(({ id }) => id === wallet.account);
  const view = (account: string): unknown => viewing.run(() => ask({ type: "view", account, network: wallet.network }));
  const rename = (what: "wallet" | "account", id: string, name: string): VNode => (
    <LinkButton
      label={`Rename ${name}`}
      onClick={() => onOpen(<Rename {...page} what={what} id={id} current={name} />)}
    >
      Rename
    </LinkButton>
  );

  return (
    <div class="card wallet-card" role="group" aria-label={held.name}>
      <div class="entry">
        <h3>{held.name}</h3>
        {rename("wallet", held.id, held.name)}
      </div>
      {held.isWatchOnly && <small>Loupe has only its public key, so it cannot sign.</small>}
      <ul>
        {accounts.map(({ id, ownName }) => (
          <li key={id} class="entry">
            <span>{ownName}</span>
            {id === wallet.account ? (
              <small>In view</small>
            ) : (
              <LinkButton label={`View ${ownName}`} onClick={() => view(id)}>
                View
              </LinkButton>
            )}
            {rename("account", id, ownName)}
          </li>
        ))}
      </ul>
      {held.search && <ProgressBar label="Search for its other accounts" {...held.search} />}
      {held.search && <small>If it has paused, open Home and it goes on.</small>}
      <Failure error={viewing.error} />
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
