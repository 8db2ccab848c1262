// Tells the background that someone is at this page, so that the lock timer starts afresh.
import { ask } from "./background.ts";

/** Not "scroll", "focus" or "pointermove": the browser fires those too when a script or a new window moves things. */
const USER_EVENTS = ["keydown", "input", "pointerdown", "click", "wheel", "touchmove"];
const REPORTED_EVERY_MS = 5000;

export function reportUserActivity(): void {
  let reportedAt = -Infinity;
  function report(event: Event): void {
    if (!event.isTrusted || performance.now() - reportedAt < REPORTED_EVERY_MS) return;
    reportedAt = performance.now();
    // If it is lost, Loupe only locks sooner.
    ask({ type: "userActive" }).catch(() => undefined);
  }
  for (const type of USER_EVENTS) addEventListener(type, report, { capture: true, passive: true });
}
