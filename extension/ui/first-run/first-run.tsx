import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button, LinkButton } from "../components/button.tsx";
import { Failure } from "../components/feedback.tsx";
import { useAction } from "../hooks.ts";
import { RestoreBackup } from "../settings/backup.tsx";
import { ChooseNetwork } from "../wallet/choose-network.tsx";
import { ConfirmPhrase, WritePhrase } from "./create.tsx";
import { ChoosePassword } from "./password.tsx";
import { Restore, type Secret, secretOf } from "./restore.tsx";
import { Welcome } from "./welcome.tsx";

type Step =
  | { name: "write" | "confirm"; words: string[] }
  | { name: "restore" | "backup" }
  | { name: "password"; secret: Secret }
  | { name: "network"; secret: Secret; password: string };

interface FirstRunProps {
  /** These go on the welcome screen. */
  children?: ComponentChildren;
  /** For a forgotten password: starts at the phrase, and takes the place of the stored wallets. */
  replacing?: { onBack: () => void };
}

/** From no wallet to an unlocked one. Nothing is stored before the last step. */
export function FirstRun({ children, replacing }: FirstRunProps): VNode {
  const [steps, setSteps] = useState<Step[]>(replacing ? [{ name: "restore" }] : []);
  const creating = useAction();
  const go = (next: Step): void => setSteps([...steps, next]);
  const onBack = (): void => (replacing && steps.length === 1 ? replacing.onBack() : setSteps(steps.slice(0, -1)));
  const step = steps.at(-1);

  switch (step?.name) {
    case undefined: {
      const create = async (): Promise<void> => go({ name: "write", words: await ask({ type: "newPhrase" }) });
      const buttons = (
        <>
          <Failure error={creating.error} />
          <Button look="primary" busy={creating.busy} onClick={() => creating.run(create)}>
            Create a new wallet
          </Button>
          <Button onClick={() => go({ name: "restore" })}>Restore a wallet</Button>
          <LinkButton onClick={() => go({ name: "backup" })}>Restore a backup</LinkButton>
        </>
      );
      return <Welcome buttons={buttons}>{children}</Welcome>;
    }
    case "write":
      return <WritePhrase words={step.words} onBack={onBack} onDone={() => go({ ...step, name: "confirm" })} />;
    case "confirm": {
      const secret = secretOf(step.words);
      return <ConfirmPhrase words={step.words} onBack={onBack} onDone={() => go({ name: "password", secret })} />;
    }
    case "restore":
      return <Restore onBack={onBack} onDone={(secret) => go({ name: "password", secret })} />;
    case "backup":
      return <RestoreBackup isFirstRun onBack={onBack} />;
    case "password":
      return <ChoosePassword onBack={onBack} onDone={(password) => go({ ...step, name: "network", password })} />;
    case "network":
      return (
        <ChooseNetwork
          submit="Finish"
          onBack={onBack}
          onChoose={(network) =>
            ask({
              type: "setUp",
              ...step.secret,
              password: step.password,
              network,
              replace: replacing !== undefined,
              restored: steps[0]?.name === "restore",
            })
          }
        />
      );
  }
}
