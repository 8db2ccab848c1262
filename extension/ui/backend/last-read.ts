// How this window's latest reading of the chain ended, whichever screen asked for it.
import { useLayoutEffect, useState } from "preact/hooks";

const listeners = new Set<(hasFailed: boolean) => void>();

export function reportReading(outcome: "read" | "failed"): void {
  listeners.forEach((listener) => listener(outcome === "failed"));
}

export function useHasReadingFailed(): boolean {
  const [hasFailed, setFailed] = useState(false);
  useLayoutEffect(() => {
    listeners.add(setFailed);
    return () => void listeners.delete(setFailed);
  }, []);
  return hasFailed;
}
