import type { NetworkView } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Notice } from "../components/feedback.tsx";
import { Checkbox } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import { FirstRun } from "./first-run.tsx";

export function ForgottenPassword(page: { network?: NetworkView; onBack: () => void }): VNode {
  const [understood, setUnderstood] = useState(false);
  const [restoring, setRestoring] = useState(false);

  if (restoring) return <FirstRun replacing={{ onBack: () => setRestoring(false) }} />;
  return (
    <FormScreen
      {...page}
      title="Forgot your password?"
      submit="Restore from the phrase"
      disabled={!understood}
      onSubmit={() => setRestoring(true)}
    >
      <p>Nobody can reset it, but your recovery phrase brings your wallet back, and you then choose a new password.</p>
      <Notice severity="caution">
        Loupe starts afresh with that one wallet. Each other wallet needs its own phrase again. Names, contacts,
        settings and connected sites are not carried over.
      </Notice>
      <p class="muted">
        Nothing changes before the last step. What is here now is kept, sealed: if the password comes back to you, open
        it in Settings.
      </p>
      <Checkbox label="I have the phrase of every wallet that I need" value={understood} onChange={setUnderstood} />
    </FormScreen>
  );
}
