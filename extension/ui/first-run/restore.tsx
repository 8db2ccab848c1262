import type { Derivation } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Notice } from "../components/feedback.tsx";
import { Checkbox, type Option, Select, TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import { counted } from "../words.ts";
import { atField } from "./at-field.ts";
import type { Draft } from "./draft.ts";
import { type Step, StepCount, type StepProps } from "./steps.tsx";
import { WordField } from "./word-field.tsx";

export const MAKERS: Option<Derivation>[] = [
  { id: "icarus", name: "A software wallet" },
  { id: "ledger", name: "A Ledger" },
  { id: "trezor", name: "A Trezor" },
];

/** Going on without it would open another, empty wallet. */
const lacksPassphrase = (draft: Draft): boolean => draft.hasPassphrase && draft.passphrase === "";

export function restoringStep(draft: Draft): Step {
  return {
    name: "phrase",
    isDone: draft.isChecked && !lacksPassphrase(draft),
    draw: (step) => <Restore {...step} draft={draft} />,
  };
}

function Restore({ draft, onBack, onDone }: StepProps & { draft: Draft }): VNode {
  const edit: Draft["change"] = (fields) => draft.change({ ...fields, isChecked: false, isRecoveryRead: false });
  const count = draft.typed.match(/\p{L}+/gu)?.length ?? 0;

  async function check(): Promise<void> {
    await atField("phrase", ask({ type: "checkPhrase", phrase: draft.typed }));
    draft.change({ isChecked: true });
    await onDone();
  }

  return (
    <FormScreen title="Restore your wallet" submit="Continue" onBack={onBack} onSubmit={check}>
      <StepCount />
      <Select
        label="The phrase was made by"
        hint={draft.derivation === "icarus" ? "Was it a hardware wallet? Say so before you type it." : undefined}
        options={MAKERS}
        value={draft.derivation}
        onChange={(derivation) => edit({ derivation })}
      />
      {draft.derivation !== "icarus" && (
        <Notice severity="danger" role="alert">
          Typing this phrase into a computer ends the protection that the device gave it, for every coin that it holds.
          Do it only if the device is lost or broken, then move your funds to a new phrase.
        </Notice>
      )}
      <WordField
        kind="lines"
        name="phrase"
        label="Recovery phrase"
        value={draft.typed}
        onChange={(typed) => edit({ typed })}
      />
      <small>
        {count > 0 && <strong>{counted(count, "word")} so far. </strong>}
        Type or paste all 12, 15, 18, 21 or 24 words, in order. Enter takes the suggested word, and the up and down
        arrows choose another.
      </small>
      <Checkbox
        label="My phrase has a passphrase"
        value={draft.hasPassphrase}
        onChange={(hasPassphrase) => edit({ hasPassphrase, passphrase: "" })}
      />
      {draft.isChecked && lacksPassphrase(draft) && (
        <Notice role="status">Your passphrase was not kept when the page reloaded. Type it again.</Notice>
      )}
      {draft.hasPassphrase && (
        <TextField
          kind="password"
          label="Passphrase"
          hint="Not your old wallet's password. A wrong passphrase opens a different, empty wallet."
          value={draft.passphrase}
          onChange={(passphrase) => edit({ passphrase })}
        />
      )}
      <small>Funds at Byron-era addresses, which begin with Ae2 or Ddz, are not shown.</small>
    </FormScreen>
  );
}
