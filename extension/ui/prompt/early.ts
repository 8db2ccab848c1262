// A prompt's first drawing takes three answers. Asked for before anything is rendered, they come while that is done.
import type { BatchReview, PromptView } from "#background";
import { ask } from "../background.ts";

let view: Promise<PromptView> | undefined;
let preview: Promise<BatchReview | undefined> | undefined;

export function askEarly(id: string): void {
  view = ask({ type: "prompt", id });
  // It fails while the wallet is locked, and is then asked for again.
  preview = view
    .then(({ subject }) => (subject.kind === "transactions" ? ask({ type: "preview", id }) : undefined))
    .catch(() => undefined);
}

/** An early answer is used once. */
export function askForView(id: string): Promise<PromptView> {
  const early = view;
  view = undefined;
  return early ?? ask({ type: "prompt", id });
}

export async function askForPreview(id: string): Promise<BatchReview> {
  const early = preview;
  preview = undefined;
  return (await early) ?? ask({ type: "preview", id });
}
