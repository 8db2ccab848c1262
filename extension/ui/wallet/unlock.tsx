import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { LinkButton } from "../components/button.tsx";
import { TextField } from "../components/fields.tsx";
import { FormScreen, type ScreenProps } from "../components/screen.tsx";
import { ForgottenPassword } from "../first-run/forgotten-password.tsx";

export function Unlock({ children, ...screen }: ScreenProps): VNode {
  const [password, setPassword] = useState("");
  const [forgotten, setForgotten] = useState(false);
  // A window that a site opened is no place to learn to type a phrase into.
  const offersRestoring = document.documentElement.dataset.page !== "prompt";

  if (forgotten) return <ForgottenPassword network={screen.network} onBack={() => setForgotten(false)} />;
  return (
    <FormScreen {...screen} submit="Unlock" onSubmit={() => ask({ type: "unlock", password })}>
      {children}
      <TextField kind="password" label="Password" value={password} onChange={setPassword} />
      {offersRestoring && <LinkButton onClick={() => setForgotten(true)}>Forgot your password?</LinkButton>}
    </FormScreen>
  );
}
