import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { TextField } from "../components/fields.tsx";
import { useLoad } from "../hooks.ts";

const MOST_SUGGESTED = 4;

interface WordFieldProps {
  label: string;
  name: string;
  /** "lines" takes a whole phrase, and "text" one word. */
  kind: "lines" | "text";
  value: string;
  onChange: (value: string) => void;
}

type Control = HTMLInputElement | HTMLTextAreaElement;

let wordList: string[] | undefined;

/** A field for recovery words. While one is being typed it offers those of the list that start so. */
export function WordField(field: WordFieldProps): VNode {
  const { kind, value, onChange } = field;
  const list = useLoad(async () => (wordList ??= await ask({ type: "wordList" }))).value;
  const box = useRef<HTMLDivElement>(null);
  const control = (): Control | null | undefined => box.current?.querySelector<Control>("input, textarea");
  // Where the last typing ended. There are no suggestions once the caret has left it.
  const [caret, setCaret] = useState<number>();
  const [chosen, setChosen] = useState(0);
  const caretAfterTaking = useRef<number | undefined>(undefined);
  useLayoutEffect(() => {
    const position = caretAfterTaking.current;
    if (position !== undefined) control()?.setSelectionRange(position, position);
    caretAfterTaking.current = undefined;
  });

  const start = /[a-z]*$/i.exec(value.slice(0, caret ?? 0))?.[0].toLowerCase() ?? "";
  const matches = start ? (list ?? []).filter((word) => word.startsWith(start)).slice(0, MOST_SUGGESTED) : [];
  const suggested = matches.length === 1 && matches[0] === start ? [] : matches;

  function take(word: string): void {
    const before = value.slice(0, (caret ?? 0) - start.length) + word + (kind === "lines" ? " " : "");
    caretAfterTaking.current = before.length;
    onChange(before + value.slice(caret).replace(/^[a-z]* ?/i, ""));
    setCaret(undefined);
    control()?.focus();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const word = suggested[chosen];
    if (word === undefined || event.isComposing) return;
    if (event.key === "Enter") take(word);
    else if (event.key === "ArrowDown") setChosen((chosen + 1) % suggested.length);
    else if (event.key === "ArrowUp") setChosen((chosen + suggested.length - 1) % suggested.length);
    else if (event.key === "Escape") setCaret(undefined);
    else return;
    event.preventDefault();
  }

  function onType(typed: string): void {
    onChange(typed);
    setCaret(control()?.selectionStart ?? undefined);
    setChosen(0);
  }

  const closeIfMoved = (): void => setCaret((typedTo) => (typedTo === control()?.selectionStart ? typedTo : undefined));
  const isUnknown = list !== undefined && start !== "" && matches.length === 0;
  return (
    <div ref={box} translate={false} onKeyDown={onKeyDown} onKeyUp={closeIfMoved} onClick={closeIfMoved}>
      <TextField {...field} onChange={onType} />
      <div class="suggestions">
        {suggested.map((word, index) => (
          // The arrow keys reach these, so Tab goes on to the next field.
          <button key={word} type="button" tabindex={-1} aria-current={index === chosen} onClick={() => take(word)}>
            {word}
          </button>
        ))}
        <small class={isUnknown ? undefined : "for-readers"} aria-live="polite">
          {isUnknown && "No recovery word starts like that. Check its spelling."}
          {suggested[chosen] && `Enter takes “${suggested[chosen]}”. The up and down arrows choose another.`}
        </small>
      </div>
    </div>
  );
}
