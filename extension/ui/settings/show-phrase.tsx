import type { ShownPhrase, WalletView } from "#background";
import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Empty, Notice } from "../components/feedback.tsx";
import { TextField } from "../components/fields.tsx";
import { Loading } from "../components/loading.tsx";
import { FormScreen, Screen } from "../components/screen.tsx";
import { atField } from "../first-run/at-field.ts";
import { PhraseWords } from "../first-run/create.tsx";
import { NoAccountInView } from "../first-run/no-account.tsx";
import { useLoad } from "../hooks.ts";
import { useRoute } from "../route.ts";
import type { PageProps } from "./page.tsx";

/** At #show-phrase/<wallet's id>. A stored phrase is in no draft, so a reload asks for the password again. */
export function ShowPhrase(page: PageProps): VNode {
  const [, id] = useRoute();
  const status = useLoad(() => ask({ type: "status" }));
  const held = status.value?.wallet?.wallets.find((wallet) => wallet.id === id && !wallet.isWatchOnly);
  if (held) {
    return (
      <NoAccountInView>
        <Phrase key={held.id} {...page} held={held} />
      </NoAccountInView>
    );
  }
  return (
    <Screen {...page} title="Recovery phrase">
      {status.value ? (
        <Empty icon="key" title="Loupe has no phrase for this wallet">
          It may have been removed.
        </Empty>
      ) : (
        <Loading of={status}>Finding the wallet…</Loading>
      )}
    </Screen>
  );
}

function Phrase({ held, ...page }: PageProps & { held: WalletView }): VNode {
  const [password, setPassword] = useState("");
  const [shown, setShown] = useState<ShownPhrase>();
  // A browser may keep a page that is left, and show it again as it was.
  useLayoutEffect(() => {
    const hide = (): void => setShown(undefined);
    addEventListener("pagehide", hide);
    return () => removeEventListener("pagehide", hide);
  }, []);

  async function show(): Promise<void> {
    setShown(await atField("password", ask({ type: "showPhrase", wallet: held.id, password })));
    setPassword("");
  }

  if (shown) {
    return (
      <Screen {...page} title="Recovery phrase" footer={<Button onClick={page.onBack}>Hide it</Button>}>
        <p class="muted">These words, in this order, bring back “{held.name}”. Keep them on paper.</p>
        <PhraseWords words={shown.words} />
        {shown.hasPassphrase && (
          <Notice severity="caution">
            This wallet also has a passphrase, which is not shown. The words alone open a different wallet.
          </Notice>
        )}
      </Screen>
    );
  }
  return (
    <FormScreen {...page} title="Show the phrase" submit="Show it" onSubmit={show}>
      <Notice severity="caution">
        Anyone who sees the phrase can take all that is in “{held.name}”. Check that nobody can see your screen. No
        honest site or support desk asks for it.
      </Notice>
      <TextField kind="password" name="password" label="Password" value={password} onChange={setPassword} />
    </FormScreen>
  );
}
