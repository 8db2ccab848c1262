import type { JSX } from "preact";
import type { Action } from "./action.ts";
import { OutcomeView, useOutcome } from "./outcome.tsx";

export function ActionCard({ action, onDone }: { action: Action; onDone?: () => void }): JSX.Element {
  const { id, title, about, fields = [] } = action;
  const [outcome, follow] = useOutcome();

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    const form = new FormData(event.currentTarget as HTMLFormElement);
    if (await follow(() => action.run((name) => String(form.get(name))))) onDone?.();
  }

  return (
    <form class="card" onSubmit={submit}>
      <button id={id} disabled={outcome?.state === "pending"}>
        {title}
      </button>
      <p>{about}</p>
      {fields.map(({ name, label, initial, hint }) => (
        <label key={name}>
          <span>{label}</span>
          <input
            id={`${id}-${name}`}
            name={name}
            defaultValue={initial}
            placeholder={hint}
            autocomplete="off"
            spellcheck={false}
          />
        </label>
      ))}
      <OutcomeView id={id} outcome={outcome} />
    </form>
  );
}
