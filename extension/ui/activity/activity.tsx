import type { Intent, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useChainLoad } from "../backend/chain-load.ts";
import { ReadingProgress } from "../backend/progress.tsx";
import { OutOfDate, Trouble } from "../backend/trouble.tsx";
import { ask } from "../background.ts";
import { Button, IconButton } from "../components/button.tsx";
import { Notice } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { Pager } from "../components/pager.tsx";
import { download } from "../download.ts";
import { useAction } from "../hooks.ts";
import { counted, timeAgo } from "../words.ts";
import { Entry } from "./entry.tsx";

interface ActivityProps {
  wallet: WalletStatus;
  onApprove: (intent: Intent) => void;
}

export function Activity(props: ActivityProps): VNode {
  const [page, setPage] = useState(0);
  return <Page key={page} {...props} page={page} onTurn={setPage} />;
}

function Page({
  wallet,
  onApprove,
  page,
  onTurn,
}: ActivityProps & { page: number; onTurn: (page: number) => void }): VNode {
  const activity = useChainLoad({
    cached: () => ask({ type: "cachedActivity", page }),
    fresh: (now) => ask({ type: "activity", page, now }),
  });
  const exporting = useAction();
  const account = wallet.accounts.find(({ id }) => id === wallet.account);
  const network = wallet.networks.find(({ id }) => id === wallet.network);

  async function exportAll(): Promise<void> {
    const name = `loupe activity ${account?.name} ${network?.name}`.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
    download(`${name}.csv`, "text/csv;charset=utf-8", await ask({ type: "exportActivity" }));
  }

  const progress = (activity.isReading || exporting.busy) && <ReadingProgress />;
  // An empty cache does not show that there are no transactions.
  if (!activity.value || (!activity.isFresh && activity.value.entries.length === 0)) {
    return (
      <>
        <Loading of={activity}>Reading your transactions…</Loading>
        {progress}
        {activity.error && <p class="muted">Loupe has no saved transactions to show here meanwhile.</p>}
        {activity.error && <Pager page={page} hasMore={false} onTurn={onTurn} />}
      </>
    );
  }
  const { entries, hasMore, readAt, unreadableRecords, unreadablePayees, lacksDecimals } = activity.value;
  const onCancel = account?.isWatchOnly ? undefined : (id: string) => onApprove({ kind: "cancel", id });
  return (
    <>
      <div class="activity-tools" aria-busy={activity.busy}>
        <span class="muted">
          {account?.name}
          {!activity.isFresh && activity.error === undefined && readAt && <small> · read {timeAgo(readAt)}</small>}
        </span>
        <IconButton icon="refresh" label="Refresh" onClick={activity.reload} />
        <Button busy={exporting.busy} disabled={entries.length === 0} onClick={() => exporting.run(exportAll)}>
          Export CSV
        </Button>
      </div>
      {exporting.busy && <small role="status">Reading every transaction. Keep this window open.</small>}
      {progress}
      <Trouble of={{ ...exporting, reload: () => exporting.run(exportAll) }}>
        No file was saved. The next try goes on from where this one stopped.
      </Trouble>
      <OutOfDate of={activity} />
      {unreadableRecords > 0 && (
        <Notice severity="caution" code="unreadable-records">
          Loupe cannot read its record of {counted(unreadableRecords, "sent transaction")}: it is damaged, or from a
          later version of Loupe. What was sent may still arrive, and is listed here once it does.
        </Notice>
      )}
      {unreadablePayees > 0 && (
        <Notice severity="caution" code="unreadable-payees">
          Part of the list of addresses that this account has paid is damaged, so Loupe may miss an imitation of one.
        </Notice>
      )}
      {lacksDecimals && !activity.busy && (
        <small>Some tokens could not be looked up, so they are counted in their smallest units.</small>
      )}
      {entries.length === 0 ? (
        <p class="placeholder">No transactions yet. What you send and receive will be listed here.</p>
      ) : (
        <ul class="rows" aria-label="Transactions">
          {entries.map((entry) => (
            <Entry key={entry.id} entry={entry} onCancel={onCancel} onDismissed={activity.rereadCache} />
          ))}
        </ul>
      )}
      <Pager page={page} hasMore={hasMore} onTurn={onTurn} />
    </>
  );
}
