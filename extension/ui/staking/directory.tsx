// Finding a pool or a DRep: by searching the backend's list, or by a pasted id.
import type { Intent } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Failure, Notice } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { Disclosure, TextField } from "../components/fields.tsx";
import { Paged } from "../components/lazy.tsx";
import { useAction, useLoad } from "../hooks.ts";

/** The background gives no more than this for one search. */
const MOST_FOUND = 50;

interface DirectoryProps<Entry> {
  noun: "pool" | "DRep";
  hint: string;
  /** Gives null where the backend has no list. */
  find: (search: string) => Promise<Entry[] | null>;
  describe: (entry: Entry) => ComponentChildren;
  current: (string | null)[];
  intentFor: (id: string) => Intent;
  onApprove: (intent: Intent) => void;
}

export function Directory<Entry extends { id: string }>(props: DirectoryProps<Entry>): VNode {
  const { noun, hint, find, describe, current, intentFor, onApprove } = props;
  const [search, setSearch] = useState("");
  const wanted = useRef(search);
  const found = useLoad(() => find(wanted.current));
  // One search at a time: a real list takes many requests, and each key would start them again.
  useEffect(() => {
    if (found.busy || wanted.current === search) return;
    wanted.current = search;
    found.reload();
  }, [search, found]);

  const pasted = <PastedId noun={noun} intentFor={intentFor} onApprove={onApprove} />;
  if (found.value === null) {
    return (
      <>
        <Notice>This backend has no list of {noun}s. Paste the id of the one that you want.</Notice>
        {pasted}
      </>
    );
  }
  return (
    <>
      <TextField label={`Search ${noun}s`} hint={hint} value={search} onChange={setSearch} optional />
      <Disclosure title={`Paste a ${noun}'s id`}>{pasted}</Disclosure>
      {found.value === undefined || found.error !== undefined ? (
        <Loading of={found}>{`Reading the list of ${noun}s…`}</Loading>
      ) : (
        <>
          <p class="muted" role="status">
            {summary(found.value.length, noun, search)}
          </p>
          <ul class="stack" aria-busy={found.busy}>
            <Paged items={found.value} size={10} as="li">
              {(entry) => (
                <li key={entry.id} class="card listed" data-id={entry.id}>
                  {describe(entry)}
                  <code id={`listed-${entry.id}`}>{entry.id}</code>
                  {current.includes(entry.id) ? (
                    <strong class="current">Your current {noun}</strong>
                  ) : (
                    <button
                      type="button"
                      class="button"
                      aria-describedby={`listed-${entry.id}`}
                      onClick={() => onApprove(intentFor(entry.id))}
                    >
                      Delegate
                    </button>
                  )}
                </li>
              )}
            </Paged>
          </ul>
        </>
      )}
    </>
  );
}

function summary(count: number, noun: string, search: string): string {
  if (count === 0) return search.trim() ? `No ${noun} matches.` : `This network has no ${noun}s yet.`;
  return count < MOST_FOUND ? `${count} found.` : `The first ${count}. Search to find others.`;
}

function PastedId({
  noun,
  intentFor,
  onApprove,
}: Pick<DirectoryProps<never>, "noun" | "intentFor" | "onApprove">): VNode {
  const [id, setId] = useState("");
  return (
    <IntentForm intent={intentFor(id)} submit={`Delegate to this ${noun}`} onApprove={onApprove}>
      <TextField label={noun === "pool" ? "Pool id" : "DRep id"} value={id} onChange={setId} />
    </IntentForm>
  );
}

interface IntentFormProps {
  /** Undefined until the form is complete. */
  intent: Intent | undefined;
  submit: string;
  onApprove: (intent: Intent) => void;
  children: ComponentChildren;
}

/** Tries to build the transaction first, so that a mistake is shown beside the text that can mend it. */
export function IntentForm({ intent, submit, onApprove, children }: IntentFormProps): VNode {
  const action = useAction();
  const form = useRef<HTMLFormElement>(null);
  function check(event: Event): void {
    event.preventDefault();
    // If the form has gone meanwhile, the user has moved on.
    if (intent) void action.run(() => ask({ type: "quote", intent }).then(() => form.current && onApprove(intent)));
  }
  return (
    <form class="stack" ref={form} onSubmit={check}>
      {children}
      <Failure error={action.error} />
      <Button look="primary" busy={action.busy} disabled={!intent}>
        {submit}
      </Button>
    </form>
  );
}

/** Words that a stranger chose. */
export function GivenName({ children }: { children: string }): VNode {
  return <bdi class="given-name">{children}</bdi>;
}
