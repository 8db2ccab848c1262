// Where the user is, kept in the URL's fragment: #settings/networks. The browser's history stores it, so no secret goes there.
import { useLayoutEffect, useState } from "preact/hooks";

const listeners = new Set<() => void>();
const announce = (): void => listeners.forEach((listener) => listener());
addEventListener("popstate", announce);

export const fragmentOf = (route: string[]): string => `#${route.map(encodeURIComponent).join("/")}`;

export function currentRoute(): string[] {
  try {
    return location.hash.slice(1).split("/").filter(Boolean).map(decodeURIComponent);
  } catch {
    return [];
  }
}

/** Gives a way to stop listening. */
export function onRouteChange(listener: () => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** The fragment's segments. They are whatever was typed into the address bar, so check them. */
export function useRoute(): string[] {
  const [, setMoves] = useState(0);
  useLayoutEffect(() => onRouteChange(() => setMoves((moves) => moves + 1)), []);
  return currentRoute();
}

/** Gives the browser's Back a step to undo, for a screen that lies over a route and has none of its own. */
export function addHistoryStep(): void {
  history.pushState(null, "");
}

/** The browser's Back returns to the page that is left. */
export function goTo(...route: string[]): void {
  if (fragmentOf(route) === location.hash) return replaceRoute(...route);
  history.pushState(null, "", fragmentOf(route));
  announce();
}

/** For leaving a page that the browser's Back must not return to. */
export function replaceRoute(...route: string[]): void {
  history.replaceState(null, "", fragmentOf(route));
  announce();
}
