import type { ShownPhrase, WalletView } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Notice } from "../components/feedback.tsx";
import { TextField } from "../components/fields.tsx";
import { FormScreen, Screen } from "../components/screen.tsx";
import { PhraseWords } from "../first-run/create.tsx";
import type { PageProps } from "./page.tsx";

export function ShowPhrase({ held, ...page }: PageProps & { held: WalletView }): VNode {
  const [password, setPassword] = useState("");
  const [shown, setShown] = useState<ShownPhrase>();

  async function show(): Promise<void> {
    setShown(await ask({ type: "showPhrase", wallet: held.id, password }));
    setPassword("");
  }

  if (shown) {
    return (
      <Screen {...page} title="Recovery phrase">
        <p class="muted">{held.name}</p>
        <PhraseWords words={shown.words} />
        {shown.hasPassphrase && (
          <Notice severity="caution">
            This wallet also has a passphrase, which is not shown. The words alone open a different wallet.
          </Notice>
        )}
        <Button onClick={page.onBack}>Hide it</Button>
      </Screen>
    );
  }
  return (
    <FormScreen {...page} title="Show the phrase" submit="Show it" onSubmit={show}>
      <Notice severity="caution">
        Anyone who sees the phrase can take all that is in “{held.name}”. Check that nobody can see your screen. No
        honest site or support desk asks for it.
      </Notice>
      <TextField kind="password" label="Password" value={password} onChange={setPassword} />
    </FormScreen>
  );
}
