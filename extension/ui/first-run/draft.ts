// What a flow with a phrase has reached. The page holds it through a lock, and the background through a reload.
import type { Derivation, PhraseDraft, PhraseFlow } from "#background";
import { useLayoutEffect, useState } from "preact/hooks";
import { ask } from "../background.ts";

const EMPTY: PhraseDraft = {
  name: "",
  made: "",
  isWrittenDown: false,
  isConfirmed: false,
  typed: "",
  derivation: "icarus",
  hasPassphrase: false,
  isChecked: false,
  isRecoveryRead: false,
};

/** The passphrase never leaves the page, so a reload loses it. */
type Fields = PhraseDraft & { passphrase: string };

export interface Draft extends Fields {
  change: (fields: Partial<Fields>) => void;
}

export interface Secret {
  phrase: string;
  passphrase: string;
  derivation: Derivation;
}

export type PhraseSource = "create" | "restore";

export function secretOf(draft: Draft, source: PhraseSource): Secret {
  if (source === "create") return { phrase: draft.made, passphrase: "", derivation: "icarus" };
  return { phrase: draft.typed, passphrase: draft.hasPassphrase ? draft.passphrase : "", derivation: draft.derivation };
}

let held: { flow: PhraseFlow; fields: Fields } | undefined;
let lastTurn: Promise<unknown> = Promise.resolve();

/** In turn, so that no late write follows the wiping. Where one fails, the flow goes on from the page's copy. */
function inTurn<Result>(request: (tab: number) => Promise<Result>): Promise<Result | undefined> {
  const turn = lastTurn
    .then(() => chrome.tabs.getCurrent())
    .then((tab) => (tab?.id === undefined ? undefined : request(tab.id)))
    .catch(() => undefined);
  lastTurn = turn;
  return turn;
}

export function wipeDraft(): void {
  held = undefined;
  void inTurn((tab) => ask({ type: "wipePhraseDraft", tab }));
}

/** Undefined for the moment that it takes to read. */
export function useDraft(flow: PhraseFlow): Draft | undefined {
  const [fields, setFields] = useState(held?.flow === flow ? held.fields : undefined);
  useLayoutEffect(() => {
    if (fields) return;
    let isDrawn = true;
    void inTurn((tab) => ask({ type: "phraseDraft", tab, flow })).then((kept) => {
      if (!isDrawn) return;
      held = { flow, fields: { ...(kept ?? EMPTY), passphrase: "" } };
      setFields(held.fields);
    });
    return () => void (isDrawn = false);
  }, []);

  function change(changed: Partial<Fields>): void {
    // Work that ends after its flow has must not bring the draft back.
    if (held?.flow !== flow) return;
    held.fields = { ...held.fields, ...changed };
    setFields(held.fields);
    const { name, made, isWrittenDown, isConfirmed, typed, derivation, hasPassphrase, isChecked, isRecoveryRead } =
      held.fields;
    const draft = {
      name,
      made,
      isWrittenDown,
      isConfirmed,
      typed,
      derivation,
      hasPassphrase,
      isChecked,
      isRecoveryRead,
    };
    void inTurn((tab) => ask({ type: "keepPhraseDraft", tab, flow, draft }));
  }
  return fields && { ...fields, change };
}
