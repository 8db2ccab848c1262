import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button, IconButton } from "../components/button.tsx";
import { Failure, Loading } from "../components/feedback.tsx";
import { Pager } from "../components/pager.tsx";
import { download } from "../download.ts";
import { useAction, useLoad } from "../hooks.ts";
import { useRefreshWhileVisible } from "../wallet/refresh.ts";
import { Entry } from "./entry.tsx";

export function Activity({ wallet }: { wallet: WalletStatus }): VNode {
  const [page, setPage] = useState(0);
  return <Page key={page} wallet={wallet} page={page} onTurn={setPage} />;
}

function Page({ wallet, page, onTurn }: { wallet: WalletStatus; page: number; onTurn: (page: number) => void }): VNode {
  const activity = useLoad(() => ask({ type: "activity", page }));
  useRefreshWhileVisible(activity.reload);
  const exporting = useAction();
  const account = wallet.accounts.find(({ id }) => id === wallet.account);
  const network = wallet.networks.find(({ id }) => id === wallet.network);

  async function exportAll(): Promise<void> {
    const name = `loupe activity ${account?.name} ${network?.name}`.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
    download(`${name}.csv`, "text/csv;charset=utf-8", await ask({ type: "exportActivity" }));
  }

  if (!activity.value) {
    return (
      <>
        <Loading of={activity}>Reading your transactions…</Loading>
        {activity.error && <Pager page={page} hasMore={false} onTurn={onTurn} />}
      </>
    );
  }
  const { entries, hasMore } = activity.value;
  return (
    <>
      <div class="activity-tools">
        <span class="muted">{account?.name}</span>
        <IconButton icon="refresh" label="Refresh" onClick={activity.reload} />
        <Button busy={exporting.busy} disabled={entries.length === 0} onClick={() => exporting.run(exportAll)}>
          Export CSV
        </Button>
      </div>
      {exporting.busy && <small role="status">Reading every transaction. Keep this window open.</small>}
      <Failure error={exporting.error} />
      <Failure error={activity.error && `This list may be out of date. ${activity.error}`} />
      {entries.length === 0 ? (
        <p class="placeholder">No transactions yet. What you send and receive will be listed here.</p>
      ) : (
        <ul class="rows" aria-label="Transactions">
          {entries.map((entry) => (
            <Entry key={entry.id} entry={entry} contacts={wallet.contacts} />
          ))}
        </ul>
      )}
      <Pager page={page} hasMore={hasMore} onTurn={onTurn} />
    </>
  );
}
