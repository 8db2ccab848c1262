// The same screens live in the toolbar's popup, the browser's side panel, a tab, and a site's prompt.
import { useLayoutEffect, useState } from "preact/hooks";

export type HomeName = "popup" | "panel" | "tab" | "prompt";

const { page } = document.documentElement.dataset;
export const HOME: HomeName = page === "popup" || page === "panel" || page === "prompt" ? page : "tab";

export const useHome = (): HomeName => HOME;

const roomForSidebar = matchMedia("(min-width: 720px)");

/** True in a tab that has room for the sidebar. A narrow or zoomed tab is laid out as the panel is. */
export function useIsWide(): boolean {
  const [hasRoom, setHasRoom] = useState(roomForSidebar.matches);
  useLayoutEffect(() => {
    const update = (): void => setHasRoom(roomForSidebar.matches);
    roomForSidebar.addEventListener("change", update);
    return () => roomForSidebar.removeEventListener("change", update);
  }, []);
  return HOME === "tab" && hasRoom;
}
