import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Notice } from "../components/feedback.tsx";
import { type Option, Radios, TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import { ConfirmPhrase, WritePhrase } from "../first-run/create.tsx";
import { Restore, type Secret, secretOf } from "../first-run/restore.tsx";
import type { PageProps } from "./page.tsx";

type Kind = "create" | "restore" | "watch";
type Step = { name: "restore" | "watch" } | { name: "write" | "confirm"; words: string[] };

const KINDS: Option<Kind>[] = [
  { id: "create", name: "Create", hint: "With a new phrase" },
  { id: "restore", name: "Restore", hint: "From a phrase" },
  { id: "watch", name: "Watch only", hint: "From a public key" },
];

export function AddWallet(page: PageProps): VNode {
  const [name, setName] = useState("");
  const [kind, setKind] = useState<Kind>("create");
  const [key, setKey] = useState("");
  const [step, setStep] = useState<Step>();
  const toStart = (): void => setStep(undefined);

  async function start(): Promise<void> {
    // Said now, since going back to mend the name would mean writing down another phrase.
    if (!/^.{1,60}$/u.test(name.trim())) throw new Error("A name has from 1 to 60 characters.");
    setStep(kind === "create" ? { name: "write", words: await ask({ type: "newPhrase" }) } : { name: kind });
  }

  async function add(secret: Secret): Promise<void> {
    await ask({ type: "addWallet", name, ...secret, restored: kind === "restore" });
    page.onBack();
  }

  switch (step?.name) {
    case undefined:
      return (
        <FormScreen {...page} title="Add a wallet" submit="Continue" onSubmit={start}>
          <TextField label="Name" hint="Only you see it." value={name} onChange={setName} />
          <Radios label="Kind of wallet" options={KINDS} value={kind} onChange={setKind} />
          <p class="muted">One password unlocks all your wallets.</p>
        </FormScreen>
      );
    case "write":
      return <WritePhrase words={step.words} onBack={toStart} onDone={() => setStep({ ...step, name: "confirm" })} />;
    case "confirm":
      return (
        <ConfirmPhrase
          words={step.words}
          onBack={() => setStep({ ...step, name: "write" })}
          onDone={() => add(secretOf(step.words))}
        />
      );
    case "restore":
      return <Restore onBack={toStart} onDone={add} />;
    case "watch":
      return (
        <FormScreen
          {...page}
          title="Watch an account"
          submit="Watch it"
          onBack={toStart}
          onSubmit={() => ask({ type: "addWatchOnly", name, key }).then(page.onBack)}
        >
          <TextField
            kind="lines"
            label="Account public key"
            hint="It begins with acct_xvk or xpub, or is 128 hexadecimal digits."
            value={key}
            onChange={setKey}
          />
          <Notice>You can see its balance, addresses and history. Loupe cannot sign for it.</Notice>
        </FormScreen>
      );
  }
}
