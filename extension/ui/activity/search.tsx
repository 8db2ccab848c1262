import type { Query, SearchStep } from "#background";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Trouble } from "../backend/trouble.tsx";
import { ask } from "../background.ts";
import { Button, LinkButton } from "../components/button.tsx";
import { Empty } from "../components/feedback.tsx";
import { useAction } from "../hooks.ts";
import { dayOf } from "./days.ts";
import { Entries } from "./entry.tsx";
import type { FlightActions } from "./flight.tsx";

const TYPING_PAUSE_MS = 250;
/** A search pauses after so many more, since each transaction that is not saved yet costs the user's quota. */
const FOUND_AT_ONCE = 20;
const SEARCHED_AT_ONCE = 1000;

function joined(before: SearchStep | undefined, step: SearchStep): SearchStep {
  if (!before) return step;
  return {
    ...step,
    entries: [...before.entries, ...step.entries],
    lacksTokens: before.lacksTokens || step.lacksTokens,
    hasUnreadable: before.hasUnreadable || step.hasUnreadable,
  };
}

/** Key it by its query. */
export function SearchResults(props: { query: Query; onClear: () => void } & FlightActions): VNode {
  const { query, onClear, ...actions } = props;
  const [found, setFound] = useState<SearchStep>();
  const [shown, setShown] = useState(FOUND_AT_ONCE);
  const searching = useAction();
  const isGone = useRef(false);

  async function searchOn(wanted: number): Promise<void> {
    const limit = (found?.searched ?? 0) + SEARCHED_AT_ONCE;
    let all = found;
    setShown(wanted);
    while (!isGone.current && (!all || (all.next !== null && all.entries.length < wanted && all.searched < limit))) {
      all = joined(all, await ask({ type: "searchActivity", query, from: all?.next ?? undefined }));
      setFound(all);
    }
  }
  useEffect(() => {
    const timer = setTimeout(() => searching.run(() => searchOn(shown)), TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      isGone.current = true;
    };
  }, []);

  const entries = found?.entries.slice(0, shown) ?? [];
  const hasUnshown = found !== undefined && found.entries.length > entries.length;
  const isBusy = searching.busy || (!found && searching.error === undefined);
  const goOn = (): unknown => searching.run(() => searchOn(entries.length + FOUND_AT_ONCE));
  return (
    <>
      <div class="activity-reach">
        <small role="status" data-search={isBusy ? "busy" : found?.next === null ? "whole" : "paused"}>
          {found ? reachOf(found) : isBusy && "Searching…"}
        </small>
        <LinkButton onClick={onClear}>Clear</LinkButton>
      </div>
      <Trouble of={{ ...searching, reload: goOn }}>The search goes on from where it stopped.</Trouble>
      {found?.lacksTokens && <small>Some tokens could not be looked up, so their names were not searched.</small>}
      {found?.hasUnreadable && <small>Some transactions could not be read, so only their ids were searched.</small>}
      {entries.length > 0 && <Entries entries={entries} {...actions} />}
      {found?.next === null && entries.length === 0 && (
        <Empty icon="search" title="Nothing matches">
          Try fewer words, or at least six characters of an address or id.
        </Empty>
      )}
      {(hasUnshown || found?.next) && (
        <Button busy={isBusy} onClick={goOn}>
          {hasUnshown ? "Show more" : "Search further back"}
        </Button>
      )}
    </>
  );
}

function reachOf({ entries, searched, backTo, next }: SearchStep): string {
  if (next === null) return `${entries.length} found in the whole history`;
  const since = backTo === null ? "" : ` Searched back to: ${dayOf(backTo)}.`;
  return `${entries.length} found in the latest ${searched.toLocaleString("en")} transactions.${since}`;
}
