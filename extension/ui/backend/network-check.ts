import type { NetworkChoice, Replaced } from "#background";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { problemOf } from "../hooks.ts";

interface NetworkCheck {
  /** Tries the server, and goes on with a choice that is saved at once, unless the user has left the form by then. */
  checkThen: (choice: NetworkChoice, next: (checked: NetworkChoice, replaces?: Replaced) => unknown) => Promise<void>;
  /** The last choice whose server gave no answer. */
  unreached?: NetworkChoice;
}

export function useNetworkCheck(): NetworkCheck {
  const [unreached, setUnreached] = useState<NetworkChoice>();
  const hasLeft = useRef(false);
  useLayoutEffect(() => () => void (hasLeft.current = true), []);

  const checkThen: NetworkCheck["checkThen"] = async (choice, next) => {
    const { checked, replaces } = await ask({ type: "checkNetwork", network: choice }).catch((error: unknown) => {
      if (problemOf(error).trouble === "offline") setUnreached(choice);
      throw error;
    });
    if (!hasLeft.current) await next({ ...choice, checked }, replaces);
  };
  return { checkThen, unreached };
}
