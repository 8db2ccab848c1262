import { useEffect } from "preact/hooks";

/** About one block. */
const REFRESH_EVERY_MS = 20_000;

export function useRefreshWhileVisible(reload: () => void): void {
  useEffect(() => {
    const refresh = (): unknown => document.hidden || reload();
    const timer = setInterval(refresh, REFRESH_EVERY_MS);
    document.addEventListener("visibilitychange", refresh);
    addEventListener("online", refresh);
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", refresh);
      removeEventListener("online", refresh);
    };
  }, [reload]);
}
