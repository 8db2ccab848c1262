import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { type Option, Radios, TextField } from "../components/fields.tsx";
import { FormScreen, Screen } from "../components/screen.tsx";
import { atField } from "../first-run/at-field.ts";
import { creatingSteps, makePhrase } from "../first-run/create.tsx";
import { type Draft, type PhraseSource, secretOf, useDraft, wipeDraft } from "../first-run/draft.ts";
import { NoAccountInView } from "../first-run/no-account.tsx";
import { restoringStep } from "../first-run/restore.tsx";
import { Steps } from "../first-run/steps.tsx";
import { currentRoute, goTo, replaceRoute, useRoute } from "../route.ts";
import type { PageProps } from "./page.tsx";
import { WatchAccount } from "./watch-account.tsx";

export const ADD_WALLET_ROUTE = "add-wallet";

type Kind = PhraseSource | "watch";

const KINDS: Option<Kind>[] = [
  { id: "create", name: "Create", hint: "With a new phrase" },
  { id: "restore", name: "Restore", hint: "From a phrase" },
  { id: "watch", name: "Watch only", hint: "Without its keys" },
];

const toStart = (): void => replaceRoute(ADD_WALLET_ROUTE);

export function AddWallet(page: PageProps): VNode {
  const draft = useDraft("addWallet");
  const [, way] = useRoute();
  const [kind, setKind] = useState(KINDS.find(({ id }) => id === way)?.id ?? "create");
  // Locking takes this screen away too, but leaves the route, and the draft then waits behind the lock.
  useLayoutEffect(() => () => void (currentRoute()[0] === ADD_WALLET_ROUTE || wipeDraft()), []);

  if (!draft) return <Screen {...page} />;
  if (draft.name && way === "watch") {
    return <WatchAccount {...page} name={draft.name} onBack={toStart} onDone={page.onBack} />;
  }
  if (draft.name && (way === "restore" || (way === "create" && draft.made))) {
    return <WithPhrase key={way} source={way} draft={draft} onAdded={page.onBack} />;
  }

  const start = async (): Promise<void> => {
    await atField("name", ask({ type: "checkWalletName", name: draft.name }));
    if (kind === "create") await makePhrase(draft);
    goTo(ADD_WALLET_ROUTE, kind);
  };
  const rename = (name: string): void => {
    // The route may still name a step whose draft has run out.
    if (way) toStart();
    draft.change({ name });
  };
  return (
    <FormScreen {...page} title="Add a wallet" submit="Continue" onSubmit={start}>
      <TextField name="name" label="Name" hint="Only you see it." value={draft.name} onChange={rename} />
      <Radios label="Kind of wallet" options={KINDS} value={kind} onChange={setKind} />
      <p class="muted">One password unlocks all your wallets.</p>
    </FormScreen>
  );
}

function WithPhrase({ source, draft, onAdded }: { source: PhraseSource; draft: Draft; onAdded: () => void }): VNode {
  async function add(): Promise<void> {
    await ask({ type: "addWallet", name: draft.name, ...secretOf(draft, source), restored: source === "restore" });
    wipeDraft();
    onAdded();
  }
  const steps = source === "create" ? creatingSteps(draft) : [restoringStep(draft)];
  return (
    <NoAccountInView>
      <Steps route={[ADD_WALLET_ROUTE, source]} steps={steps} onLeave={toStart} onFinish={add} />
    </NoAccountInView>
  );
}
