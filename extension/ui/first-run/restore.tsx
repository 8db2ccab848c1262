import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Notice } from "../components/feedback.tsx";
import { Disclosure, TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";

export interface Secret {
  phrase: string;
  passphrase: string;
}

export function Restore({ onBack, onDone }: { onBack: () => void; onDone: (secret: Secret) => void }): VNode {
  const [phrase, setPhrase] = useState("");
  const [passphrase, setPassphrase] = useState("");

  async function check(): Promise<void> {
    await ask({ type: "checkPhrase", phrase });
    onDone({ phrase, passphrase });
  }

  return (
    <FormScreen title="Restore your wallet" submit="Continue" onBack={onBack} onSubmit={check}>
      <TextField
        kind="lines"
        label="Recovery phrase"
        hint="12, 15, 18, 21 or 24 words, in order."
        value={phrase}
        onChange={setPhrase}
      />
      <Disclosure title="My phrase has a passphrase">
        <TextField
          kind="password"
          label="Passphrase"
          hint="Not your old wallet's password. A wrong passphrase opens a different, empty wallet."
          optional
          value={passphrase}
          onChange={setPassphrase}
        />
      </Disclosure>
      <Notice>Funds at Byron-era addresses, which begin with Ae2 or Ddz, are not shown.</Notice>
    </FormScreen>
  );
}
