import { ask } from "../background.ts";

let pending: Promise<unknown> = Promise.resolve();

export function changePassword(current: string, next: string): Promise<unknown> {
  const change = ask({ type: "changePassword", current, next });
  pending = change.catch(() => undefined);
  return change;
}

/** Halfway through a change the wallet reads as locked, which would close the page that is making it. */
export function passwordSettled(): Promise<unknown> {
  return pending;
}
