// Names, decimals and pictures are looked up only for the tokens that are shown, as an account may hold thousands.
import type { TokenPage, TokenQuery } from "#background";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useRefreshWhileVisible } from "../backend/refresh.ts";
import { ask } from "../background.ts";
import { type Load, problemOf, useAction } from "../hooks.ts";

/** A page, with the query that it answers, which is behind the latest for a moment. */
export type Answered = TokenPage & { query: TokenQuery };

interface Options {
  /** The tokens are those on the parent of the head in view. */
  onParent?: boolean;
  /** The page is read again whenever this changes. */
  balance?: unknown;
  /** "all" goes on past the page. "none" is for a partial balance, or a backend that is failing. */
  looksUp?: "none" | "shown" | "all";
}

export interface TokenPageLoad {
  page: Load<Answered>;
  lookUp: Load<never>;
}

export function useTokenPage(query: TokenQuery, { onParent, balance, looksUp = "shown" }: Options = {}): TokenPageLoad {
  const [state, setState] = useState<Omit<Load<Answered>, "reload">>({ busy: true });
  const [rereads, setRereads] = useState(0);
  const reload = (): void => setRereads((count) => count + 1);
  useLayoutEffect(() => {
    let isLatest = true;
    ask({ type: "tokens", query, onParent }).then(
      (page) => isLatest && setState({ busy: false, value: { ...page, query } }),
      (error) => isLatest && setState(({ value }) => ({ busy: false, value, ...problemOf(error) })),
    );
    return () => void (isLatest = false);
  }, [query.kind, query.search, query.page, balance, rereads]);

  const { items = [], nextUnknown = [] } = state.value ?? {};
  const shown = items.filter(({ isDescribed }) => !isDescribed).map(({ unit }) => unit);
  const wanted = { none: [], shown, all: shown.length > 0 ? shown : nextUnknown }[looksUp];
  return { page: { ...state, reload }, lookUp: useLookUp(wanted, reload, onParent) };
}

/** Asks once about each of the units. After a failure it waits for the timer, or for `reload`. */
export function useLookUp(wanted: string[], onFound: () => void, onParent?: boolean): Load<never> {
  const { run, ...action } = useAction();
  const answered = useRef(new Set<string>());
  const units = wanted.filter((unit) => !answered.current.has(unit));
  const reload = (): void =>
    void run(async () => {
      await ask({ type: "describeTokens", units, onParent });
      for (const unit of units) answered.current.add(unit);
      onFound();
    });
  const isDue = units.length > 0 && !action.busy;
  useEffect(() => {
    if (isDue && action.error === undefined) reload();
  });
  useRefreshWhileVisible(() => isDue && reload());
  return { ...action, error: units.length > 0 ? action.error : undefined, reload };
}
