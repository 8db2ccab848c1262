import type { Trouble } from "#background";
import { useCallback, useLayoutEffect, useRef, useState } from "preact/hooks";

/** Why something failed. All are left out where it did not. */
export interface Problem {
  error?: string;
  /** The cause, in a developer's words. */
  detail?: string;
  /** The name of the field at fault. */
  field?: string;
  trouble?: Trouble;
}

const NO_PROBLEM: Problem = { error: undefined, detail: undefined, field: undefined, trouble: undefined };

const UNREADABLE_FILE = "The file cannot be read. Check that it is still there, and choose it again.";
/** What the browser throws is in a developer's words. */
const ADVICE_BY_NAME: Record<string, string | undefined> = {
  NotAllowedError: "The browser did not allow that. Click in this window, and try again.",
  NotFoundError: UNREADABLE_FILE,
  NotReadableError: UNREADABLE_FILE,
};

export function problemOf(error: unknown): Problem {
  if (!(error instanceof Error) || error.name !== "Error") {
    const advice = error instanceof Error ? ADVICE_BY_NAME[error.name] : undefined;
    return { ...NO_PROBLEM, error: advice ?? "Something went wrong. Try again.", detail: String(error) };
  }
  const { message, detail, field, trouble }: Error & Problem = error;
  return { error: message, detail, field, trouble };
}

export interface Load<Value> extends Problem {
  /** The latest result. It stays while a reload runs, and if that fails. */
  value?: Value;
  busy: boolean;
  reload: () => void;
}

/** Reads something when the component appears, and again on `reload`. */
export function useLoad<Value>(read: () => Promise<Value>): Load<Value> {
  const [state, setState] = useState<Omit<Load<Value>, "reload">>({ busy: true });
  const latest = useRef(0);
  const reload = useCallback(() => {
    const turn = ++latest.current;
    const update = (change: Partial<typeof state>): void => {
      if (turn === latest.current) setState((before) => ({ ...before, ...change }));
    };
    update({ busy: true });
    read().then(
      (value) => update({ value, ...NO_PROBLEM, busy: false }),
      (error) => update({ ...problemOf(error), busy: false }),
    );
  }, []);
  // A plain effect waits for a frame, and a prompt makes three reads in a row.
  useLayoutEffect(reload, []);
  return { ...state, reload };
}

/** Every change that the background makes is stored, so this is how one screen learns of another's. */
export function useStorageChanges(listener: () => void): void {
  useLayoutEffect(() => {
    chrome.storage.onChanged.addListener(listener);
    return () => chrome.storage.onChanged.removeListener(listener);
  }, [listener]);
}

export interface Action extends Problem {
  busy: boolean;
  run: (work: () => unknown) => Promise<void>;
  forgetProblem: () => void;
}

/** Tracks something that the user set off: whether it is running, and why it failed. */
export function useAction(): Action {
  const [state, setState] = useState<Problem & { busy: boolean }>({ busy: false });
  async function run(work: () => unknown): Promise<void> {
    setState({ busy: true });
    try {
      await work();
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, ...problemOf(error) });
    }
  }
  return { ...state, run, forgetProblem: () => setState(({ busy }) => ({ busy })) };
}
