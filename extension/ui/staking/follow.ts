import type { Staking } from "#background";
import { useEffect, useRef } from "preact/hooks";
import { type Load, useLoad } from "../hooks.ts";

/** Reads again whenever the account is read, so that one Refresh serves all. The background spares the backend. */
export function useLoadWith<Value>(staking: Staking | undefined, read: () => Promise<Value>): Load<Value> {
  const load = useLoad(read);
  const first = useRef(staking);
  useEffect(() => {
    if (staking !== first.current) load.reload();
  }, [staking]);
  return load;
}
