// Drawing only what is looked at, so that no size of request can hang the window.
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";

interface FoldProps {
  title: ComponentChildren;
  startsOpen?: boolean;
  children: ComponentChildren;
}

/** A disclosure whose content exists only while it is open. */
export function Fold({ title, startsOpen = false, children }: FoldProps): VNode {
  const [open, setOpen] = useState(startsOpen);
  return (
    <details class="fold" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      {open && <div class="stack">{children}</div>}
    </details>
  );
}

interface PagedProps<Item> {
  items: Item[];
  size?: number;
  /** The element around the button, which is `li` within a list. */
  as?: "div" | "li";
  children: (item: Item, index: number) => ComponentChildren;
}

/** The first of a list's items, and a button that says how many are left. */
export function Paged<Item>({ items, size = 25, as: Row = "div", children }: PagedProps<Item>): VNode {
  const [count, setCount] = useState(size);
  return (
    <>
      {items.slice(0, count).map(children)}
      {items.length > count && (
        <Row>
          <button type="button" class="more" onClick={() => setCount(count * 2)}>
            Show more ({items.length - count} not shown)
          </button>
        </Row>
      )}
    </>
  );
}
