import { type ComponentChildren, createContext, type VNode } from "preact";
import { useContext, useId, useState } from "preact/hooks";
import type { Problem } from "../hooks.ts";
import { IconButton } from "./button.tsx";
import { TechnicalDetail } from "./feedback.tsx";

/** Why the form around a field was refused. */
export const FormProblem = createContext<Problem>({});

interface Labels {
  label: string;
  hint?: string;
  /** Shown under the field. */
  error?: string;
  /** A refusal of the form that names this field is shown as its error. */
  name?: string;
}

interface FieldProps<Value = string> extends Labels {
  value: Value;
  onChange: (value: Value) => void;
}

interface TextFieldProps extends FieldProps {
  kind?: "text" | "password" | "lines" | "search";
  optional?: boolean;
  placeholder?: string;
  inputMode?: "decimal" | "numeric" | "url";
  /** Goes within the field, at its end: a unit, or a small button. */
  end?: ComponentChildren;
}

/** Spell checkers and autofill may send what is typed to a server, or keep it on disk. */
const PRIVATE = { spellcheck: false, autocomplete: "off", autocapitalize: "off" } as const;

function useLabelled({ label, hint, name, error: ownError }: Labels): [object, (control: VNode) => VNode] {
  const id = useId();
  const form = useContext(FormProblem);
  const { error, detail }: Problem = name !== undefined && form.field === name ? form : { error: ownError };
  const described = [error && `${id}-error`, hint && `${id}-hint`].filter(Boolean).join(" ") || undefined;
  const wrap = (control: VNode): VNode => (
    <div class="field">
      <label for={id}>{label}</label>
      {control}
      {error && (
        <p class="field-error" id={`${id}-error`} role="alert">
          {error}
        </p>
      )}
      <TechnicalDetail text={detail} />
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
  return [{ id, "data-field": name, "aria-describedby": described, "aria-invalid": error ? true : undefined }, wrap];
}

export function TextField(field: TextFieldProps): VNode {
  const { label, value, onChange, kind = "text", optional, placeholder, inputMode, end } = field;
  const [labelled, wrap] = useLabelled(field);
  const [isRevealed, setRevealed] = useState(false);
  const props = {
    ...labelled,
    ...PRIVATE,
    value,
    placeholder,
    inputMode,
    required: !optional && kind !== "search",
    onInput: (event: { currentTarget: { value: string } }) => onChange(event.currentTarget.value),
  };
  if (kind === "lines") return wrap(<textarea {...props} rows={5} />);
  if (kind === "search") return wrap(<input {...props} type="search" />);
  return wrap(
    <div class="field-box">
      {kind === "password" && !isRevealed ? <input {...props} type="password" /> : <input {...props} type="text" />}
      {kind === "password" && (
        <IconButton
          icon={isRevealed ? "eyeOff" : "eye"}
          label={`${isRevealed ? "Conceal" : "Reveal"}: ${label}`}
          onClick={() => setRevealed(!isRevealed)}
        />
      )}
      {end}
    </div>,
  );
}

interface FileFieldProps extends Labels {
  accept: string;
  onChange: (file: File | undefined) => void;
}

export function FileField({ accept, onChange, ...labels }: FileFieldProps): VNode {
  const [labelled, wrap] = useLabelled(labels);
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

export function Select<Id extends string>({ value, onChange, options, ...labels }: ChoiceProps<Id, Id>): VNode {
  const [labelled, wrap] = useLabelled(labels);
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
    <details class="fold">
      <summary>{title}</summary>
      <div class="stack">{children}</div>
    </details>
  );
}
