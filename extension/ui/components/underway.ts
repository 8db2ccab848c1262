// While a form is being saved or a transaction sent, the sidebar waits, since leaving would hide how it ended.
import { createContext } from "preact";
import { useContext, useLayoutEffect } from "preact/hooks";

export const ReportUnderway = createContext<(isUnderway: boolean) => void>(() => undefined);

export function useUnderway(isUnderway: boolean): void {
  const report = useContext(ReportUnderway);
  useLayoutEffect(() => {
    if (!isUnderway) return;
    report(true);
    return () => report(false);
  }, [isUnderway]);
}
