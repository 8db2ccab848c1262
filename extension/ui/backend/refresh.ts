import { useEffect, useRef } from "preact/hooks";

/** The background answers from its last poll for as long as the quota demands, so this is not the backend's rate. */
const REFRESH_EVERY_MS = 10_000;

export function useRefreshWhileVisible(reload: () => void): void {
  const latest = useRef(reload);
  useEffect(() => void (latest.current = reload));
  useEffect(() => {
    const refresh = (): unknown => document.hidden || latest.current();
    // A payment from a site or another window goes into the journal, and shows here at once.
    const followJournal = (changes: object): unknown =>
      Object.keys(changes).some((key) => key.startsWith("journal:")) && refresh();
    chrome.storage.onChanged.addListener(followJournal);
    const timer = setInterval(refresh, REFRESH_EVERY_MS);
    document.addEventListener("visibilitychange", refresh);
    addEventListener("online", refresh);
    return () => {
      clearInterval(timer);
      chrome.storage.onChanged.removeListener(followJournal);
      document.removeEventListener("visibilitychange", refresh);
      removeEventListener("online", refresh);
    };
  }, []);
}
