// Where the unlocked wallet is: its route, and what lies over that.
import type { Intent } from "#background";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { HOME } from "../homes.ts";
import { addHistoryStep, currentRoute, onRouteChange, replaceRoute, useRoute } from "../route.ts";
import { TAB_PAGES } from "../settings/tab-pages.ts";
import { PAGES } from "./pages.ts";

/** A review or a setting's form. It has no route, so neither a reload nor the browser's history can bring it back. */
export type Cover = { intent: Intent } | { setting: VNode };

export interface Place {
  /** The name of the page that is open in place of a section, if any is. */
  page?: string;
  /** The route of the section that is shown, or that the page was opened from. */
  section: string[];
  cover?: Cover;
  setCover: (cover?: Cover) => void;
  closePage: () => void;
}

const POPUP_ON_SEND = "popupOnSend";

/** `view` names the account and the network that are in view. */
export function usePlace(view: string): Place {
  useState(() => HOME === "popup" && localStorage.getItem(POPUP_ON_SEND) === view && replaceRoute("send"));
  const route = useRoute();
  const [cover, setCover] = useState<Cover>();
  useLayoutEffect(() => onRouteChange(() => setCover(undefined)), []);

  const [first = ""] = route;
  const isAccountPage = Object.hasOwn(PAGES, first);
  const page = isAccountPage || Object.hasOwn(TAB_PAGES, first) ? first : undefined;
  const section = useRef(isAccountPage ? ["home"] : ["settings"]);
  if (!page) section.current = route;
  // Work that ends after the user has moved on must not move them again.
  const closePage = (): void => void (currentRoute()[0] === page && replaceRoute(...section.current));

  // Another window can change the account, and a payment begun for one must not go on with another.
  const drawnView = useRef(view);
  const isOutdated = drawnView.current !== view && (isAccountPage || (cover !== undefined && "intent" in cover));
  useLayoutEffect(() => {
    drawnView.current = view;
    if (isOutdated) replaceRoute(...section.current);
  }, [view]);

  useLayoutEffect(() => {
    if (HOME !== "popup" || page !== "send") return;
    localStorage.setItem(POPUP_ON_SEND, view);
    // A popup that closes runs no clean-up, so only leaving Send or locking does this.
    return forgetPopupPage;
  }, [page]);

  function openCover(next?: Cover): void {
    if (next && !cover) addHistoryStep();
    setCover(next);
  }
  return { ...(!isOutdated && { page, cover }), section: section.current, setCover: openCover, closePage };
}

export function forgetPopupPage(): void {
  localStorage.removeItem(POPUP_ON_SEND);
}
