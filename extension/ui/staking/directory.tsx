// Finding a pool or a DRep: by searching the backend's list, or by a pasted id or link.
import type { Intent } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Badge, Notice } from "../components/feedback.tsx";
import { Disclosure, TextField } from "../components/fields.tsx";
import { Loading } from "../components/loading.tsx";
import { useLoad } from "../hooks.ts";
import { IntentForm } from "./intent-form.tsx";

/** The background gives no more than this for one search. */
const MOST_FOUND = 50;
const PAGE_SIZE = 10;

interface Pasting {
  noun: "pool" | "DRep";
  intentFor: (id: string) => Intent;
  onApprove: (intent: Intent) => void;
}

interface DirectoryProps<Entry, Order> extends Pasting {
  hint: string;
  order?: Order;
  /** Gives null where the backend has no list. */
  find: (search: string, order?: Order) => Promise<Entry[] | null>;
  /** Goes under the search. */
  tools?: ComponentChildren;
  /** Draws a few entries, as items of a list. */
  page: (entries: Entry[]) => ComponentChildren;
}

export function Directory<Entry, Order>({
  hint,
  order,
  find,
  tools,
  page,
  ...pasting
}: DirectoryProps<Entry, Order>): VNode {
  const { noun } = pasting;
  const [search, setSearch] = useState("");
  const [pageCount, setPageCount] = useState(1);
  const wanted = useRef({ search, order });
  const found = useLoad(() => find(wanted.current.search, wanted.current.order));
  // One search at a time: a real list takes many requests, and each key would start them again.
  useEffect(() => {
    if (found.busy || (wanted.current.search === search && wanted.current.order === order)) return;
    wanted.current = { search, order };
    setPageCount(1);
    found.reload();
  }, [search, order, found]);

  const entries = found.value;
  if (entries === null) {
    return (
      <>
        <Notice>This backend has no list of {noun}s. Paste the id of the one that you want.</Notice>
        <PastedId {...pasting} />
      </>
    );
  }
  /** A link may fit several, and then the user picks among them. */
  const showIfSeveral = (text: string): void =>
    void find(text).then(
      (fitting) => (fitting?.length ?? 0) > 1 && setSearch(text),
      () => undefined,
    );
  return (
    <>
      <div class="directory-tools">
        <TextField label={`Search ${noun}s`} kind="search" hint={hint} value={search} onChange={setSearch} />
        {tools}
      </div>
      <Disclosure title={`Paste a ${noun}'s id`}>
        <PastedId {...pasting} onRefused={showIfSeveral} />
      </Disclosure>
      {entries === undefined || found.error !== undefined ? (
        <Loading of={found}>{`Reading the list of ${noun}s…`}</Loading>
      ) : (
        <>
          <p class="muted" role="status">
            {summary(entries.length, noun, search)}
          </p>
          <ul class="directory" aria-busy={found.busy}>
            {Array.from({ length: pageCount }, (_, at) => page(entries.slice(at * PAGE_SIZE, (at + 1) * PAGE_SIZE)))}
          </ul>
          {entries.length > pageCount * PAGE_SIZE && (
            <button type="button" class="more" onClick={() => setPageCount(pageCount + 1)}>
              Show more
            </button>
          )}
        </>
      )}
    </>
  );
}

function summary(count: number, noun: string, search: string): string {
  if (count === 0) return search.trim() ? `No ${noun} matches.` : `This network has no ${noun}s yet.`;
  return count < MOST_FOUND ? `${count} found.` : `The first ${count}. Search to find others.`;
}

function PastedId({ noun, intentFor, onApprove, onRefused }: Pasting & { onRefused?: (text: string) => void }): VNode {
  const [id, setId] = useState("");
  const name = noun.toLowerCase();
  return (
    <IntentForm
      intent={() => intentFor(id)}
      fields={[name]}
      submit={`Delegate to this ${noun}`}
      onApprove={onApprove}
      onRefused={() => onRefused?.(id)}
    >
      <TextField
        label={noun === "pool" ? "Pool id" : "DRep id"}
        name={name}
        hint="A web+cardano: link will do too."
        value={id}
        onChange={setId}
      />
    </IntentForm>
  );
}

interface EntryProps {
  id: string;
  /** Says that the account delegates to it already. */
  current?: string;
  onDelegate: () => void;
  children: ComponentChildren;
}

export function DirectoryEntry({ id, current, onDelegate, children }: EntryProps): VNode {
  return (
    <li class="card listed" data-id={id}>
      {children}
      <code id={`listed-${id}`}>{id}</code>
      {current ? (
        <Badge tone="accent">{current}</Badge>
      ) : (
        <button type="button" class="button" aria-describedby={`listed-${id}`} onClick={onDelegate}>
          Delegate
        </button>
      )}
    </li>
  );
}
