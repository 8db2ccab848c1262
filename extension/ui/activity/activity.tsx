import type { ActivityPage, ActivityView, Intent, Query, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type ChainLoad, useChainLoad } from "../backend/chain-load.ts";
import { ReadingProgress } from "../backend/progress.tsx";
import { OutOfDate } from "../backend/trouble.tsx";
import { ask } from "../background.ts";
import { Button, IconButton } from "../components/button.tsx";
import { Empty, Notice } from "../components/feedback.tsx";
import { Select, TextField } from "../components/fields.tsx";
import { Loading } from "../components/loading.tsx";
import { Pager } from "../components/pager.tsx";
import { counted, timeAgo } from "../words.ts";
import { Entries } from "./entry.tsx";
import { ExportStatus, useExport } from "./export.tsx";
import type { FlightActions } from "./flight.tsx";
import { KIND_FILTERS } from "./kinds.ts";
import { SearchResults } from "./search.tsx";

const DIRECTIONS = [
  { id: "any", name: "In and out" },
  { id: "in", name: "Coming in" },
  { id: "out", name: "Going out" },
] as const;

interface ActivityProps {
  wallet: WalletStatus;
  onApprove: (intent: Intent) => void;
}

export function Activity({ wallet, onApprove }: ActivityProps): VNode {
  const [page, setPage] = useState(0);
  const [text, setText] = useState("");
  const [kind, setKind] = useState("all");
  const [direction, setDirection] = useState<(typeof DIRECTIONS)[number]["id"]>("any");
  const [refreshes, setRefreshes] = useState(0);
  const activity = useChainLoad({
    cached: () => ask({ type: "cachedActivity", page }),
    fresh: (now) => ask({ type: "activity", page, now }),
    subject: page,
  });
  const account = wallet.accounts.find(({ id }) => id === wallet.account);
  const network = wallet.networks.find(({ id }) => id === wallet.network);
  const exporting = useExport(`loupe activity ${account?.name} ${network?.name}`);

  const query: Query = {
    text: text.trim(),
    kinds: KIND_FILTERS.find(({ id }) => id === kind)?.kinds ?? [],
    direction: direction === "any" ? undefined : direction,
  };
  const isSearching = query.text !== "" || kind !== "all" || direction !== "any";
  const onCancel = account?.isWatchOnly ? undefined : (id: string) => onApprove({ kind: "cancel", id });
  function clear(): void {
    setText("");
    setKind("all");
    setDirection("any");
  }
  // A search starts afresh when the list's newest rows change.
  const newest = activity.value?.entries.slice(0, 3).map(({ id, status }) => id + status);
  const searchKey = JSON.stringify([query, refreshes, newest]);
  const searchAgain = async (): Promise<void> => setRefreshes(refreshes + 1);
  return (
    <>
      <div class="activity-bar" role="search" aria-busy={activity.busy}>
        <div class="activity-search">
          <TextField
            kind="search"
            label="Search"
            placeholder="Name, address, token, note, amount"
            value={text}
            onChange={setText}
          />
          <IconButton icon="refresh" label="Refresh" onClick={activity.reload} />
        </div>
        <div class="activity-filters">
          <Select label="Kind" value={kind} onChange={setKind} options={KIND_FILTERS} />
          <Select label="Direction" value={direction} onChange={setDirection} options={[...DIRECTIONS]} />
          <Button busy={exporting.busy} disabled={!activity.value?.entries.length} onClick={exporting.start}>
            Export CSV
          </Button>
        </div>
      </div>
      <ExportStatus of={exporting} />
      {activity.isReading && !exporting.busy && !isSearching && <ReadingProgress />}
      {isSearching && <OutOfDate of={activity} />}
      {isSearching ? (
        <SearchResults key={searchKey} query={query} onClear={clear} onCancel={onCancel} onDismissed={searchAgain} />
      ) : (
        <Listing of={activity} page={page} onTurn={setPage} onCancel={onCancel} onDismissed={activity.rereadCache} />
      )}
    </>
  );
}

/** The cache lists a transaction before it has its bytes. */
const asSaved = (entry: ActivityView): ActivityView =>
  entry.status === "unreadable" ? { ...entry, title: "Not read yet" } : entry;

interface ListingProps extends FlightActions {
  of: ChainLoad<ActivityPage>;
  page: number;
  onTurn: (page: number) => void;
}

function Listing({ of: activity, page, onTurn, ...actions }: ListingProps): VNode {
  // An empty cache does not show that there are no transactions.
  if (!activity.value || (!activity.isFresh && activity.value.entries.length === 0)) {
    return (
      <>
        <Loading of={activity}>Reading your transactions…</Loading>
        {activity.error && <p class="muted">Loupe has no saved transactions to show here meanwhile.</p>}
        {activity.error && <Pager page={page} hasMore={false} onTurn={onTurn} />}
      </>
    );
  }
  const { entries, hasMore, readAt, unreadableRecords, unreadablePayees, lacksDecimals } = activity.value;
  return (
    <>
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
        <Empty icon="activity" title="No transactions yet">
          What you send and receive will be listed here.
        </Empty>
      ) : (
        <Entries entries={activity.isFresh ? entries : entries.map(asSaved)} {...actions} />
      )}
      <Pager page={page} hasMore={hasMore} onTurn={onTurn} />
      {!activity.isFresh && activity.error === undefined && readAt && <small>Read {timeAgo(readAt)}</small>}
    </>
  );
}
