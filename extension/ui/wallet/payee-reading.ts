import { useEffect } from "preact/hooks";
import { ask } from "../background.ts";

/**
 * Has the background read whom the account in `view` has paid, so that a review seldom needs to.
 * A failure is not shown: the next review tries again, and says how much it knows.
 */
export function usePayeeReading(view: string | undefined): void {
  useEffect(() => {
    let isWanted = view !== undefined;
    async function read(): Promise<void> {
      for (let isDone = false; isWanted && !isDone;) isDone = await ask({ type: "readPastPayees" });
    }
    read().catch(() => undefined);
    return () => void (isWanted = false);
  }, [view]);
}
