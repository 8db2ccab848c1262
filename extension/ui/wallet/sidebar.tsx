import type { AccountBalances, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useHasReadingFailed } from "../backend/last-read.ts";
import { ask } from "../background.ts";
import { AccountAvatar } from "../components/avatar.tsx";
import { Failure } from "../components/feedback.tsx";
import { Icon, Logo } from "../components/icon.tsx";
import { List, Row } from "../components/list.tsx";
import { useAccountBalances } from "../dashboard/account-balances.ts";
import { listedName, networkInView } from "../head/networks.ts";
import { useAction } from "../hooks.ts";
import { timeAgo } from "../words.ts";
import { type Section, SectionNav } from "./sections.tsx";

interface SidebarProps {
  wallet: WalletStatus;
  current: Section;
  disabled: boolean;
}

export function Sidebar({ wallet, current, disabled }: SidebarProps): VNode {
  return (
    <aside class="sidebar" aria-label="Sidebar">
      <p class="brand">
        <Logo size={28} />
        Loupe
      </p>
      <SectionNav network={networkInView(wallet)} current={current} disabled={disabled} />
      {/* The key clears one network's failure before it can pass for another's. */}
      <Accounts key={wallet.network} wallet={wallet} disabled={disabled} />
    </aside>
  );
}

function Accounts({ wallet, disabled }: Omit<SidebarProps, "current">): VNode {
  const switching = useAction();
  const hasFailed = useHasReadingFailed();
  const balances = useAccountBalances(wallet);
  const balanceOf = (account: string): AccountBalances["accounts"][number] | undefined =>
    balances?.accounts.find(({ id }) => id === account);
  const switchTo = (account: string): unknown =>
    disabled || switching.run(() => ask({ type: "view", account, network: wallet.network }));

  return (
    <>
      <section class="sidebar-accounts">
        <h2>Accounts</h2>
        <List>
          {wallet.accounts.map((account) => (
            <Row
              key={account.id}
              data-account={account.id}
              picture={<AccountAvatar account={account} size={28} />}
              title={<bdi>{account.name}</bdi>}
              subtitle={
                <>
                  {balances ? <Ada amount={balanceOf(account.id)?.ada} /> : "…"}
                  {account.isWatchOnly && " · Watched"}
                </>
              }
              isCurrent={account.id === wallet.account}
              onClick={() => switchTo(account.id)}
            />
          ))}
        </List>
        <Failure error={switching.error} detail={switching.detail} />
      </section>
      {balances && balances.accounts.length > 1 && <Totals balances={balances} />}
      <NetworkState wallet={wallet} readAt={balanceOf(wallet.account)?.readAt} hasFailed={hasFailed} />
    </>
  );
}

function Ada({ amount }: { amount?: string | null }): VNode {
  return amount ? <span class="private tabular">{amount} ADA</span> : <>Not read yet</>;
}

function Totals({ balances }: { balances: AccountBalances }): VNode {
  const { total, isPartial, watchedTotal, isWatchedPartial } = balances;
  return (
    <dl class="totals">
      <dt>{isPartial ? "Total so far" : "Total"}, with rewards</dt>
      <dd id="total">
        <Ada amount={total} />
      </dd>
      {watchedTotal !== null && (
        <>
          <dt>{isWatchedPartial ? "Watched so far" : "Watched"}, not in the total</dt>
          <dd>
            <Ada amount={watchedTotal} />
          </dd>
        </>
      )}
    </dl>
  );
}

interface NetworkStateProps {
  wallet: WalletStatus;
  readAt?: string | null;
  hasFailed: boolean;
}

function NetworkState({ wallet, readAt, hasFailed }: NetworkStateProps): VNode {
  const network = networkInView(wallet);
  const age = readAt ? `Read ${timeAgo(readAt)}` : "Not read yet";
  return (
    <p class="network-state" data-failed={hasFailed}>
      <Icon name={hasFailed ? "offline" : readAt ? "check" : "waiting"} />
      <span>
        <strong>{network && <bdi>{listedName(network)}</bdi>}</strong>
        {hasFailed ? "The last reading failed" : age}
      </span>
    </p>
  );
}
