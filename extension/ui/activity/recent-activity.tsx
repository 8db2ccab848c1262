import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { LinkButton } from "../components/button.tsx";
import { Empty } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { useCachedFirst } from "./cached-first.ts";
import { Entries } from "./entry.tsx";

interface RecentActivityProps {
  wallet: WalletStatus;
  limit: number;
  onOpenAll: () => void;
  /** Differs whenever the balance does. */
  revision?: string;
}

/** The latest rows, for a card. */
export function RecentActivity({ wallet, ...props }: RecentActivityProps): VNode {
  return <Latest key={`${wallet.account} ${wallet.network}`} {...props} />;
}

function Latest({ limit, onOpenAll, revision }: Omit<RecentActivityProps, "wallet">): VNode {
  const activity = useCachedFirst(
    (isCached) => ask({ type: isCached ? "cachedActivity" : "activity", page: 0 }),
    revision,
  );
  // The cache lists a transaction before it has its bytes.
  const entries = activity.value?.entries.filter(({ status }) => activity.isFresh || status !== "unreadable") ?? [];
  if (entries.length > 0) {
    return (
      <>
        <Entries entries={entries.slice(0, limit)} isBrief onDismissed={async () => activity.reload()} />
        <LinkButton onClick={onOpenAll}>See all activity</LinkButton>
      </>
    );
  }
  // Home has said why.
  if (activity.error !== undefined) return <p class="muted">Your transactions could not be read just now.</p>;
  if (!activity.isFresh) return <Loading of={activity}>Reading your transactions…</Loading>;
  return (
    <Empty icon="activity" title="No transactions yet">
      What you send and receive will be listed here.
    </Empty>
  );
}
