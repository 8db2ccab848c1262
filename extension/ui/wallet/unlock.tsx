import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { TextField } from "../components/fields.tsx";
import { FormScreen, type ScreenProps } from "../components/screen.tsx";

export function Unlock({ children, ...screen }: ScreenProps): VNode {
  const [password, setPassword] = useState("");
  return (
    <FormScreen {...screen} submit="Unlock" onSubmit={() => ask({ type: "unlock", password })}>
      {children}
      <TextField kind="password" label="Password" value={password} onChange={setPassword} />
    </FormScreen>
  );
}
