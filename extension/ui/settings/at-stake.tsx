import type { AccountAtStake, LastBalance } from "#background";
import type { VNode } from "preact";
import { useContext } from "preact/hooks";
import { AccountAvatar } from "../components/avatar.tsx";
import { List, Row } from "../components/list.tsx";
import { Networks } from "../head/networks.ts";
import { counted, timeAgo } from "../words.ts";

/** A wallet's accounts, each with its picture, its first address and what it last held. */
export function AtStake({ accounts }: { accounts: AccountAtStake[] }): VNode {
  const networks = useContext(Networks);
  return (
    <List label="Its accounts">
      {accounts.map(({ account, address, balances }) => (
        <Row key={account.id} picture={<AccountAvatar account={account} />} title={account.ownName}>
          <div class="at-stake">
            <code>{address}</code>
            {networks.map(({ id, name }) => (
              <p key={id}>
                <bdi>{name}</bdi>: <Balance of={balances.find(({ network }) => network === id)} />
              </p>
            ))}
          </div>
        </Row>
      ))}
    </List>
  );
}

function Balance({ of }: { of?: LastBalance }): VNode {
  if (!of) return <span class="muted">not read yet, so it may hold funds</span>;
  const parts = [
    `${of.ada} ADA`,
    of.tokens > 0 && counted(of.tokens, "token"),
    of.rewards && `${of.rewards} ADA of rewards`,
  ];
  return (
    <>
      <strong class="tabular">
        {of.isEmpty ? "empty" : <span class="private">{parts.filter(Boolean).join(", ")}</span>}
      </strong>
      {of.readAt && <span class="muted"> when last read, {timeAgo(of.readAt)}</span>}
    </>
  );
}
