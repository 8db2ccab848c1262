import type { AccountView, WalletStatus } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { AccountAvatar } from "../components/avatar.tsx";
import { IconButton, LinkButton } from "../components/button.tsx";
import { Badge, Failure } from "../components/feedback.tsx";
import { Disclosure } from "../components/fields.tsx";
import { List, Row } from "../components/list.tsx";
import { useAction } from "../hooks.ts";
import type { PageProps } from "./page.tsx";
import { PublicKey } from "./public-key.tsx";
import { Rename } from "./rename.tsx";

interface AccountRowProps {
  wallet: WalletStatus;
  account: AccountView;
  page: PageProps;
  onOpen: (page: VNode) => void;
}

export function AccountRow({ wallet, account, page, onOpen }: AccountRowProps): VNode {
  const { id, ownName } = account;
  const action = useAction();
  const view = (): unknown => action.run(() => ask({ type: "view", account: id, network: wallet.network }));
  const hide = (): unknown => action.run(() => ask({ type: "hideAccount", id, hidden: true }));
  const rename = (): void => onOpen(<Rename {...page} what="account" id={id} current={ownName} />);
  const showKey = (): void => onOpen(<PublicKey {...page} account={account} />);
  const actions = (
    <span class="row-actions">
      {id === wallet.account ? (
        <Badge tone="accent">In view</Badge>
      ) : (
        <LinkButton label={`View ${ownName}`} onClick={view}>
          View
        </LinkButton>
      )}
      <IconButton icon="edit" label={`Rename ${ownName}`} onClick={rename} />
      {!account.isAddress && <IconButton icon="key" label={`Public key of ${ownName}`} onClick={showKey} />}
      {wallet.accounts.length > 1 && <IconButton icon="eyeOff" label={`Hide ${ownName}`} onClick={hide} />}
    </span>
  );
  return (
    <Row picture={<AccountAvatar account={account} size={32} />} title={<bdi>{ownName}</bdi>} end={actions}>
      <Failure {...action} />
    </Row>
  );
}

export function HiddenAccounts({ accounts }: { accounts: AccountView[] }): VNode | null {
  const action = useAction();
  const show = (id: string): unknown => action.run(() => ask({ type: "hideAccount", id, hidden: false }));
  if (accounts.length === 0) return null;
  return (
    <Disclosure title={`Hidden accounts (${accounts.length})`}>
      <small>Lists and totals leave them out. Their funds are untouched, and their sites stay connected.</small>
      <List>
        {accounts.map((account) => (
          <Row
            key={account.id}
            picture={<AccountAvatar account={account} size={32} />}
            title={<bdi>{account.ownName}</bdi>}
            end={
              <LinkButton label={`Show ${account.ownName}`} onClick={() => show(account.id)}>
                Show
              </LinkButton>
            }
          />
        ))}
      </List>
      <Failure {...action} />
    </Disclosure>
  );
}
