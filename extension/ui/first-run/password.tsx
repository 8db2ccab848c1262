import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";

export function ChoosePassword({ onBack, onDone }: { onBack: () => void; onDone: (password: string) => void }): VNode {
  const [password, setPassword] = useState("");
  const [repeated, setRepeated] = useState("");

  async function check(): Promise<void> {
    await ask({ type: "checkPassword", password });
    if (repeated !== password) throw new Error("The two passwords differ.");
    onDone(password);
  }

  return (
    <FormScreen title="Set a password" submit="Continue" onBack={onBack} onSubmit={check}>
      <p class="muted">It encrypts your wallet in this browser. Nobody can reset it for you.</p>
      <TextField
        kind="password"
        label="Password"
        hint="A few unrelated words make a strong one."
        value={password}
        onChange={setPassword}
      />
      <TextField kind="password" label="Repeat the password" value={repeated} onChange={setRepeated} />
    </FormScreen>
  );
}
