import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Notice } from "../components/feedback.tsx";
import { Checkbox, TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";

const WORDS_TO_CONFIRM = 3;

interface PhraseProps {
  words: string[];
  onBack: () => void;
  onDone: () => unknown;
}

export function PhraseWords({ words }: { words: string[] }): VNode {
  return (
    <ol class="phrase" translate={false}>
      {words.map((word, position) => (
        <li key={position}>{word}</li>
      ))}
    </ol>
  );
}

export function WritePhrase({ words, onBack, onDone }: PhraseProps): VNode {
  const [written, setWritten] = useState(false);
  return (
    <FormScreen title="Write down your phrase" submit="Continue" disabled={!written} onBack={onBack} onSubmit={onDone}>
      <Notice severity="caution">
        These words are the only way to get this wallet back, and anyone who has them can take all that is in it. Keep
        them on paper.
      </Notice>
      <PhraseWords words={words} />
      <Checkbox label="I have written them down, in order" value={written} onChange={setWritten} />
    </FormScreen>
  );
}

export function ConfirmPhrase({ words, onBack, onDone }: PhraseProps): VNode {
  const [positions] = useState(() => spreadPositions(words.length));
  const [typed, setTyped] = useState<Record<number, string>>({});

  function check(): unknown {
    const wrong = positions.find((position) => typed[position]?.trim().toLowerCase() !== words[position]);
    if (wrong !== undefined) throw new Error(`Word ${wrong + 1} does not match. Go back to see the phrase again.`);
    return onDone();
  }

  return (
    <FormScreen title="Confirm your phrase" submit="Continue" onBack={onBack} onSubmit={check}>
      <p class="muted">Type these words from your paper.</p>
      {positions.map((position) => (
        <TextField
          key={position}
          label={`Word ${position + 1}`}
          value={typed[position] ?? ""}
          onChange={(word) => setTyped({ ...typed, [position]: word })}
        />
      ))}
    </FormScreen>
  );
}

/** One position from each part of the phrase, so that a copy that breaks off is noticed. */
function spreadPositions(length: number): number[] {
  const part = Math.floor(length / WORDS_TO_CONFIRM);
  return Array.from({ length: WORDS_TO_CONFIRM }, (_, index) => index * part + Math.floor(Math.random() * part));
}
