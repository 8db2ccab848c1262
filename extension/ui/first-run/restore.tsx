import type { Derivation } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Notice } from "../components/feedback.tsx";
import { Disclosure, type Option, Select, TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";

export interface Secret {
  phrase: string;
  passphrase: string;
  derivation: Derivation;
}

const MAKERS: Option<Derivation>[] = [
  { id: "icarus", name: "A software wallet" },
  { id: "ledger", name: "A Ledger" },
  { id: "trezor", name: "A Trezor" },
];

/** For a phrase that Loupe has just made. */
export function secretOf(words: string[]): Secret {
  return { phrase: words.join(" "), passphrase: "", derivation: "icarus" };
}

export function Restore({ onBack, onDone }: { onBack: () => void; onDone: (secret: Secret) => unknown }): VNode {
  const [phrase, setPhrase] = useState("");
  const [passphrase, setPassphrase] = useState("");
  const [derivation, setDerivation] = useState<Derivation>("icarus");

  async function check(): Promise<void> {
    await ask({ type: "checkPhrase", phrase });
    await onDone({ phrase, passphrase, derivation });
  }

  return (
    <FormScreen title="Restore your wallet" submit="Continue" onBack={onBack} onSubmit={check}>
      <Select
        label="The phrase was made by"
        hint={derivation === "icarus" ? "Was it a hardware wallet? Say so before you type it." : undefined}
        options={MAKERS}
        value={derivation}
        onChange={setDerivation}
      />
      {derivation !== "icarus" && (
        <Notice severity="danger" role="alert">
          Typing this phrase into a computer ends the protection that the device gave it, for every coin that it holds.
          Do it only if the device is lost or broken, then move your funds to a new phrase.
        </Notice>
      )}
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
