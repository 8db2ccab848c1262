import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";

interface TabsProps<Id> {
  label: string;
  tabs: readonly { id: Id; name: string; count?: number }[];
  value: Id;
  onChange: (id: Id) => void;
  /** Goes at the far end of the row of tabs. */
  tools?: ComponentChildren;
  /** The chosen tab's content. */
  children: ComponentChildren;
}

export function Tabs<Id extends string>({ label, tabs, value, onChange, tools, children }: TabsProps<Id>): VNode {
  const group = useId();
  function moveByKey(event: KeyboardEvent): void {
    const at = tabs.findIndex(({ id }) => id === value);
    const index = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[event.key];
    const next = index === undefined ? undefined : tabs.at(index);
    if (!next) return;
    event.preventDefault();
    onChange(next.id);
    document.getElementById(`${group}-${next.id}`)?.focus();
  }
  return (
    <>
      <div class="tabs">
        <div role="tablist" aria-label={label} onKeyDown={moveByKey}>
          {tabs.map(({ id, name, count }) => (
            <button
              key={id}
              id={`${group}-${id}`}
              type="button"
              role="tab"
              aria-selected={id === value}
              aria-controls={group}
              tabindex={id === value ? 0 : -1}
              onClick={() => onChange(id)}
            >
              <strong>{name}</strong>
              {count !== undefined && <span class="tab-count"> {count.toLocaleString("en")}</span>}
            </button>
          ))}
        </div>
        {tools}
      </div>
      <div class="stack" id={group} role="tabpanel" aria-labelledby={`${group}-${value}`}>
        {children}
      </div>
    </>
  );
}
