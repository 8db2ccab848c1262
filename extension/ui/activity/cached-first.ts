import { useLayoutEffect, useState } from "preact/hooks";
import { type Load, problemOf } from "../hooks.ts";

type State<Value> = Omit<Load<Value>, "reload"> & { isFresh: boolean };

/** For a card beside Home's balance. It never polls: it reads again when `revision` says that the balance changed. */
export function useCachedFirst<Value>(
  read: (isCached: boolean) => Promise<Value>,
  revision: string | undefined,
): State<Value> & Load<Value> {
  const [state, setState] = useState<State<Value>>({ busy: true, isFresh: false });
  const [tries, setTries] = useState(0);
  useLayoutEffect(() => {
    let isCurrent = true;
    const update = (next: State<Value>): unknown => isCurrent && setState(next);
    async function readBoth(): Promise<void> {
      const value = state.value ?? (await read(true).catch(() => undefined));
      if (!isCurrent) return;
      update({ value, busy: true, isFresh: state.isFresh });
      await read(false).then(
        (fresh) => update({ value: fresh, busy: false, isFresh: true }),
        (error) => update({ value, busy: false, isFresh: false, ...problemOf(error) }),
      );
    }
    void readBoth();
    return () => void (isCurrent = false);
  }, [revision, tries]);
  return { ...state, reload: () => setTries(tries + 1) };
}
