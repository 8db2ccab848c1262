import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { LinkButton } from "../components/button.tsx";
import { Notice } from "../components/feedback.tsx";
import { TextField } from "../components/fields.tsx";
import { FormScreen, type ScreenProps } from "../components/screen.tsx";
import { atField } from "../first-run/at-field.ts";
import { FORGOT_ROUTE, ForgottenPassword } from "../first-run/forgotten-password.tsx";
import { NoAccountInView } from "../first-run/no-account.tsx";
import { HOME } from "../homes.ts";
import { replaceRoute, useRoute } from "../route.ts";
import { ADD_WALLET_ROUTE } from "../settings/add-wallet.tsx";
import { openInTab } from "../tab.ts";

export function Unlock(screen: ScreenProps): VNode {
  const route = useRoute();
  const behindLock = useRef<string[]>([]);
  if (HOME === "tab" && route[0] === FORGOT_ROUTE) {
    return (
      <NoAccountInView>
        <ForgottenPassword onBack={() => replaceRoute(...behindLock.current)} />
      </NoAccountInView>
    );
  }
  behindLock.current = route;
  return <UnlockForm {...screen} isAddingWallet={route[0] === ADD_WALLET_ROUTE} />;
}

function UnlockForm({ isAddingWallet, children, ...screen }: ScreenProps & { isAddingWallet: boolean }): VNode {
  const [password, setPassword] = useState("");
  return (
    <FormScreen {...screen} submit="Unlock" onSubmit={() => atField("password", ask({ type: "unlock", password }))}>
      {children}
      {isAddingWallet && <Notice>Unlock Loupe to go on with the wallet that you were adding.</Notice>}
      <TextField kind="password" name="password" label="Password" value={password} onChange={setPassword} />
      {/* A window that a site opened is no place to be led to typing a phrase. */}
      {HOME !== "prompt" && <LinkButton onClick={() => openInTab(FORGOT_ROUTE)}>Forgot your password?</LinkButton>}
    </FormScreen>
  );
}
