import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";

interface FieldProps<Value = string> {
  label: string;
  hint?: string;
  value: Value;
  onChange: (value: Value) => void;
}

interface TextFieldProps extends FieldProps {
  kind?: "text" | "password" | "lines";
  optional?: boolean;
}

/** Spell checkers and autofill may send what is typed to a server, or keep it on disk. */
const PRIVATE = { spellcheck: false, autocomplete: "off", autocapitalize: "off" } as const;

function useLabelled(label: string, hint?: string): [object, (control: VNode) => VNode] {
  const id = useId();
  const hintId = hint && `${id}-hint`;
  const wrap = (control: VNode): VNode => (
    <div class="field">
      <label for={id}>{label}</label>
      {control}
      {hint && <small id={hintId}>{hint}</small>}
    </div>
  );
  return [{ id, "aria-describedby": hintId }, wrap];
}

export function TextField({ label, hint, value, onChange, kind = "text", optional }: TextFieldProps): VNode {
  const [labelled, wrap] = useLabelled(label, hint);
  const props = {
    ...labelled,
    ...PRIVATE,
    value,
    required: !optional,
    onInput: (event: { currentTarget: { value: string } }) => onChange(event.currentTarget.value),
  };
  if (kind === "lines") return wrap(<textarea {...props} rows={5} />);
  return wrap(kind === "password" ? <input {...props} type="password" /> : <input {...props} type="text" />);
}

interface FileFieldProps {
  label: string;
  accept: string;
  onChange: (file: File | undefined) => void;
}

export function FileField({ label, accept, onChange }: FileFieldProps): VNode {
  const [labelled, wrap] = useLabelled(label);
  return wrap(
    <input {...labelled} type="file" accept={accept} onChange={(event) => onChange(event.currentTarget.files?.[0])} />,
  );
}

export interface Option<Id> {
  id: Id;
  name: string;
  hint?: string;
}

type ChoiceProps<Id, Value> = Omit<FieldProps<Id>, "value"> & { value: Value; options: readonly Option<Id>[] };

export function Select<Id extends string>({ label, hint, value, onChange, options }: ChoiceProps<Id, Id>): VNode {
  const [labelled, wrap] = useLabelled(label, hint);
  return wrap(
    <select {...labelled} value={value} onChange={(event) => onChange(event.currentTarget.value as Id)}>
      {options.map(({ id, name }) => (
        <option key={id} value={id}>
          {name}
        </option>
      ))}
    </select>,
  );
}

export function Radios<Id extends string>({ label, value, onChange, options }: ChoiceProps<Id, Id | undefined>): VNode {
  const group = useId();
  return (
    <div class="radios" role="radiogroup" aria-label={label}>
      {options.map(({ id, name, hint }) => (
        <label key={id}>
          <input type="radio" name={group} checked={id === value} onChange={() => onChange(id)} />
          <strong>{name}</strong>
          <small>{hint}</small>
        </label>
      ))}
    </div>
  );
}

export function Checkbox({ label, value, onChange }: FieldProps<boolean>): VNode {
  return (
    <label class="checkbox">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      <span>{label}</span>
    </label>
  );
}

export function Disclosure({ title, children }: { title: ComponentChildren; children: ComponentChildren }): VNode {
  return (
    <details>
      <summary>{title}</summary>
      <div class="stack">{children}</div>
    </details>
  );
}
