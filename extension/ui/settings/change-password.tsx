import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import { atField } from "../first-run/at-field.ts";
import { useNewPassword } from "../first-run/password.tsx";
import { Finished, type PageProps } from "./page.tsx";

export function ChangePassword(page: PageProps): VNode {
  const [current, setCurrent] = useState("");
  const next = useNewPassword("New password", "Repeat the new password");
  const [changed, setChanged] = useState(false);

  async function change(): Promise<void> {
    await atField("current", ask({ type: "changePassword", current, next: await next.check() }));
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
      <TextField kind="password" name="current" label="Current password" value={current} onChange={setCurrent} />
      {next.fields}
    </FormScreen>
  );
}
