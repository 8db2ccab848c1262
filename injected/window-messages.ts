// The messages between the provider and the bridge, which share a window but no JavaScript.
import type { Call } from "./transport.ts";

export type Reply = { ok: unknown } | { error: unknown };

interface Messages {
  call: { number: number; call: Call };
  reply: { number: number; reply: Reply };
  grantsChanged: object;
}

export function post<Kind extends keyof Messages>(kind: Kind, message: Messages[Kind]): void {
  // Only this window receives it. Naming the origin instead would throw where that is opaque.
  window.postMessage({ loupe: kind, ...message }, "*");
}

export function receive<Kind extends keyof Messages>(kind: Kind, listener: (message: Messages[Kind]) => void): void {
  window.addEventListener("message", ({ source, data }) => {
    if (source === window && data?.loupe === kind) listener(data);
  });
}

/** Runs the listener each time the page comes back from the back/forward cache. */
export function onRestore(listener: () => void): void {
  window.addEventListener("pageshow", ({ persisted }) => persisted && listener());
}
