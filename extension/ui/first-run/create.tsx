import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Notice } from "../components/feedback.tsx";
import { Checkbox } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import { fieldError } from "./at-field.ts";
import type { Draft } from "./draft.ts";
import { type Step, StepCount, type StepProps } from "./steps.tsx";
import { WordField } from "./word-field.tsx";

const WORDS_TO_CONFIRM = 3;

/** Someone who goes back and starts again gets the same phrase, so what they have written stays true. */
export async function makePhrase(draft: Draft): Promise<void> {
  if (!draft.made) draft.change({ made: (await ask({ type: "newPhrase" })).join(" ") });
}

/** For a draft that has a phrase. */
export function creatingSteps(draft: Draft): Step[] {
  return [
    { name: "write", isDone: draft.isWrittenDown, draw: (step) => <WritePhrase {...step} draft={draft} /> },
    { name: "confirm", isDone: draft.isConfirmed, draw: (step) => <ConfirmPhrase {...step} draft={draft} /> },
  ];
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

function WritePhrase({ draft, onBack, onDone }: StepProps & { draft: Draft }): VNode {
  const words = draft.made.split(" ");
  return (
    <FormScreen
      title="Write down your phrase"
      submit="Continue"
      disabled={!draft.isWrittenDown}
      onBack={onBack}
      onSubmit={onDone}
    >
      <StepCount />
      <p class="muted">
        These {words.length} words are your recovery phrase: the only way to get this wallet back if you lose this
        computer or forget your password.
      </p>
      <PhraseWords words={words} />
      <Notice severity="caution">
        Anyone who has them can take all that is in the wallet. Keep them on paper, not in a photo or a file, and never
        give them to a site or a support desk.
      </Notice>
      <Checkbox
        label="I have written them down, in order"
        value={draft.isWrittenDown}
        onChange={(isWrittenDown) => draft.change({ isWrittenDown })}
      />
    </FormScreen>
  );
}

function ConfirmPhrase({ draft, onBack, onDone }: StepProps & { draft: Draft }): VNode {
  const words = draft.made.split(" ");
  const [positions] = useState(() => spreadPositions(words.length));
  const [typed, setTyped] = useState<Record<number, string>>({});

  function check(): unknown {
    const wrong = positions.find((position) => typed[position]?.trim().toLowerCase() !== words[position]);
    if (wrong !== undefined) {
      throw fieldError(`word${wrong}`, `Word ${wrong + 1} does not match. Go back to see the phrase again.`);
    }
    draft.change({ isConfirmed: true });
    return onDone();
  }

  return (
    <FormScreen title="Confirm your phrase" submit="Continue" onBack={onBack} onSubmit={check}>
      <StepCount />
      <p class="muted">Type these words from your paper, to check that your copy is right.</p>
      {positions.map((position) => (
        <WordField
          key={position}
          kind="text"
          name={`word${position}`}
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
