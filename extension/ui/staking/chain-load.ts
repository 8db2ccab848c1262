import { useEffect } from "preact/hooks";
import { type Load, useLoad } from "../hooks.ts";

/** About one block. */
const REFRESH_EVERY_MS = 20_000;

/** Like `useLoad`, and reads again after each block while the page is in view. */
export function useChainLoad<Value>(read: () => Promise<Value>): Load<Value> {
  const load = useLoad(read);
  useEffect(() => {
    const timer = setInterval(() => document.hidden || load.reload(), REFRESH_EVERY_MS);
    return () => clearInterval(timer);
  }, [load.reload]);
  return load;
}
