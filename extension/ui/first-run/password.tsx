import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Notice } from "../components/feedback.tsx";
import { TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import { atField, fieldError } from "./at-field.ts";
import { StepCount } from "./steps.tsx";

/** So that the first letters of a good password are not called short. */
const TYPING_PAUSE_MS = 400;

interface NewPassword {
  fields: VNode;
  /** Gives the password, or throws beside the field at fault. A weak one passes. */
  check: () => Promise<string>;
}

export function useNewPassword(label: string, repeatLabel: string, initial = ""): NewPassword {
  const [password, setPassword] = useState(initial);
  const [repeated, setRepeated] = useState(initial);
  const weakness = useWeakness(password, repeated !== "");

  async function check(): Promise<string> {
    await atField("newPassword", ask({ type: "checkPassword", password }));
    if (repeated !== password) throw fieldError("repeated", "The two passwords differ. Type them again.");
    return password;
  }

  const fields = (
    <>
      <TextField
        kind="password"
        name="newPassword"
        label={label}
        hint="At least 8 characters. Four or more unrelated words make a strong one."
        value={password}
        onChange={setPassword}
      />
      <TextField kind="password" name="repeated" label={repeatLabel} value={repeated} onChange={setRepeated} />
      {weakness && (
        <Notice severity="caution" role="status" code="weak-password">
          {weakness} Whoever copies this browser's files or your backup can keep guessing, and then take your funds.
        </Notice>
      )}
    </>
  );
  return { fields, check };
}

function useWeakness(password: string, isFinished: boolean): string | null {
  const [weakness, setWeakness] = useState<string | null>(null);
  useEffect(() => {
    if (password === "") return setWeakness(null);
    let isCurrent = true;
    async function judge(): Promise<void> {
      const found = await ask({ type: "passwordWeakness", password }).catch(() => null);
      if (isCurrent) setWeakness(found);
    }
    const timer = setTimeout(judge, isFinished ? 0 : TYPING_PAUSE_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [password, isFinished]);
  return weakness;
}

interface ChoosePasswordProps {
  /** What was chosen before the user came back. */
  chosen?: string;
  onBack: () => void;
  onChoose: (password: string) => void;
}

export function ChoosePassword({ chosen, onBack, onChoose }: ChoosePasswordProps): VNode {
  const { fields, check } = useNewPassword("Password", "Repeat the password", chosen);
  return (
    <FormScreen title="Set a password" submit="Continue" onBack={onBack} onSubmit={() => check().then(onChoose)}>
      <StepCount />
      <p class="muted">
        You type it to unlock Loupe in this browser. Nobody can reset it for you: if you forget it, you need your
        recovery phrase.
      </p>
      {fields}
    </FormScreen>
  );
}
