import type { ComponentChildren, VNode } from "preact";
import { InView } from "../components/header.tsx";

/** Takes the account in view out of the header, where its name would seem to label another wallet's phrase. */
export function NoAccountInView({ children }: { children: ComponentChildren }): VNode {
  return <InView.Provider value={{}}>{children}</InView.Provider>;
}
