// Whoever looks over a shoulder looks at this device, so the choice is kept here and is no part of a backup.
import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { IconButton } from "../components/button.tsx";

const KEY = "hidesAmounts";
const isStored = (): boolean => localStorage.getItem(KEY) !== null;

/** Hides every element of the class `private` while that is chosen, in each of Loupe's windows. Gives the switch. */
export function useAmountsSwitch(): VNode {
  const [isHidden, setHidden] = useState(isStored);
  useLayoutEffect(() => {
    const follow = (): void => setHidden(isStored());
    addEventListener("storage", follow);
    return () => removeEventListener("storage", follow);
  }, []);
  useLayoutEffect(() => void document.body.classList.toggle("hides-amounts", isHidden), [isHidden]);

  function toggle(): void {
    setHidden(!isHidden);
    if (isHidden) localStorage.removeItem(KEY);
    else localStorage.setItem(KEY, "true");
  }
  return (
    <IconButton
      icon={isHidden ? "eyeOff" : "eye"}
      label={isHidden ? "Show amounts" : "Hide amounts"}
      onClick={toggle}
    />
  );
}
