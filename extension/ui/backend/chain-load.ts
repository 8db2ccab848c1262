import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Load, problemOf } from "../hooks.ts";
import { reportReading } from "./last-read.ts";
import { useRefreshWhileVisible } from "./refresh.ts";

export interface ChainSource<Value> {
  /** `now` is true for what the user just did, and false for the timer. */
  fresh: (now: boolean) => Promise<Value>;
  /** Asks no backend. */
  cached?: () => Promise<Value | null>;
  /** A quick stand-in, for when nothing is cached. */
  partial?: () => Promise<Value | null>;
  /** For a read that always asks the backend: the timer repeats it only after a failure. */
  isCostly?: boolean;
  /** When it changes, the value is dropped and read anew. */
  subject?: string | number;
}

/** `busy` is only for a read that the user set off, so that the timer makes nothing flicker. */
export interface ChainLoad<Value> extends Load<Value> {
  /** Any read is under way. */
  isReading: boolean;
  /** False while the value is from the cache, or partial. */
  isFresh: boolean;
  /** Shows a change that needs no backend. */
  rereadCache: () => Promise<void>;
}

type State<Value> = Omit<ChainLoad<Value>, "reload" | "rereadCache">;

/** Shows what is cached at once, then what the backend has, and follows that while the page is in view. */
export function useChainLoad<Value>({
  fresh,
  cached,
  partial,
  isCostly,
  subject,
}: ChainSource<Value>): ChainLoad<Value> {
  const [state, setState] = useState<State<Value>>({ busy: true, isReading: true, isFresh: false });
  const latest = useRef(0);

  /** Gives a way to change the state, which says false and does nothing once a later read has begun. */
  function takeTurn(): (change: Partial<State<Value>>) => boolean {
    const turn = ++latest.current;
    return (change) => {
      if (turn === latest.current) setState((before) => ({ ...before, ...change }));
      return turn === latest.current;
    };
  }

  async function standIn(read?: () => Promise<Value | null>): Promise<{ value?: Value }> {
    const value = await read?.().catch(() => null);
    return value == null ? {} : { value };
  }

  async function read(now: boolean): Promise<void> {
    const update = takeTurn();
    update({ busy: now, isReading: true });
    const ended = { busy: false, isReading: false };
    try {
      update({
        ...ended,
        value: await fresh(now),
        isFresh: true,
        error: undefined,
        detail: undefined,
        trouble: undefined,
      });
    } catch (error) {
      // What was read before the failure is in the cache, and so is a payment that was made since.
      update({ ...ended, ...(await standIn(cached)), ...problemOf(error), isFresh: false });
    }
  }

  async function open(): Promise<void> {
    const update = takeTurn();
    const known = await standIn(cached);
    if (update(known) && ("value" in known || update(await standIn(partial)))) await read(true);
  }

  useLayoutEffect(() => {
    if (latest.current > 0) setState({ busy: true, isReading: true, isFresh: false });
    void open();
    return () => void takeTurn();
  }, [subject]);
  useLayoutEffect(() => {
    if (!state.isReading) reportReading(state.error === undefined ? "read" : "failed");
  }, [state.isReading]);
  useRefreshWhileVisible(() => {
    if (!state.isReading && (!isCostly || state.error !== undefined)) void read(false);
  });

  async function rereadCache(): Promise<void> {
    const known = await standIn(cached);
    setState((before) => ({ ...before, ...known }));
  }
  return { ...state, reload: () => void read(true), rereadCache };
}
