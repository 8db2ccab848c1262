import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import { Finished, type PageProps } from "./page.tsx";

export function ChangePassword(page: PageProps): VNode {
  const [current, setCurrent] = useState("");
  const [next, setNext] = useState("");
  const [repeated, setRepeated] = useState("");
  const [changed, setChanged] = useState(false);

  async function change(): Promise<void> {
    await ask({ type: "checkPassword", password: next });
    if (repeated !== next) throw new Error("The two new passwords differ.");
    await ask({ type: "changePassword", current, next });
    setChanged(true);
  }

  if (changed) {
    return (
      <Finished {...page} title="Password changed">
        Backups that you saved earlier still open with the old password.
      </Finished>
    );
  }
  return (
    <FormScreen {...page} title="Change the password" submit="Change it" onSubmit={change}>
      <TextField kind="password" label="Current password" value={current} onChange={setCurrent} />
      <TextField
        kind="password"
        label="New password"
        hint="A few unrelated words make a strong one."
        value={next}
        onChange={setNext}
      />
      <TextField kind="password" label="Repeat the new password" value={repeated} onChange={setRepeated} />
    </FormScreen>
  );
}
