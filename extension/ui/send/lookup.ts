import { useEffect, useMemo, useState } from "preact/hooks";
import { type Load, type Problem, problemOf } from "../hooks.ts";

const TYPING_PAUSE_MS = 200;

/**
 * Reads once typing pauses, and not at all without a `key`.
 * An answer is withdrawn in the very render in which its key changes, and a late one is dropped.
 */
export function useLookup<Value>(key: string | undefined, read: () => Promise<Value>): Load<Value> {
  const [attempt, setAttempt] = useState(0);
  const question = useMemo(() => ({}), [key, attempt]);
  const [answer, setAnswer] = useState<Problem & { question: object; value?: Value }>();
  useEffect(() => {
    if (key === undefined) return undefined;
    let isWanted = true;
    const timer = setTimeout(() => {
      read().then(
        (value) => isWanted && setAnswer({ question, value }),
        (error) => isWanted && setAnswer({ question, ...problemOf(error) }),
      );
    }, TYPING_PAUSE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [question]);
  const current = answer?.question === question ? answer : undefined;
  return {
    value: current?.value,
    error: current?.error,
    detail: current?.detail,
    field: current?.field,
    trouble: current?.trouble,
    busy: key !== undefined && !current,
    reload: () => setAttempt((before) => before + 1),
  };
}
