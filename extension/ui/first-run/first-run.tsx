import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Failure } from "../components/feedback.tsx";
import { useAction } from "../hooks.ts";
import { ChooseNetwork } from "../wallet/choose-network.tsx";
import { ConfirmPhrase, WritePhrase } from "./create.tsx";
import { ChoosePassword } from "./password.tsx";
import { Restore, type Secret } from "./restore.tsx";
import { Welcome } from "./welcome.tsx";

type Step =
  | { name: "write" | "confirm"; words: string[] }
  | { name: "restore" }
  | { name: "password"; secret: Secret }
  | { name: "network"; secret: Secret; password: string };

/** From no wallet to an unlocked one. Nothing is stored before the last step. `children` go on the welcome screen. */
export function FirstRun({ children }: { children?: ComponentChildren }): VNode {
  const [steps, setSteps] = useState<Step[]>([]);
  const creating = useAction();
  const go = (next: Step): void => setSteps([...steps, next]);
  const onBack = (): void => setSteps(steps.slice(0, -1));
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
        </>
      );
      return <Welcome buttons={buttons}>{children}</Welcome>;
    }
    case "write":
      return <WritePhrase words={step.words} onBack={onBack} onDone={() => go({ ...step, name: "confirm" })} />;
    case "confirm": {
      const secret = { phrase: step.words.join(" "), passphrase: "" };
      return <ConfirmPhrase words={step.words} onBack={onBack} onDone={() => go({ name: "password", secret })} />;
    }
    case "restore":
      return <Restore onBack={onBack} onDone={(secret) => go({ name: "password", secret })} />;
    case "password":
      return <ChoosePassword onBack={onBack} onDone={(password) => go({ ...step, name: "network", password })} />;
    case "network":
      return (
        <ChooseNetwork
          submit="Finish"
          onBack={onBack}
          onChoose={async (network) => {
            await ask({ type: "setUp", ...step.secret, password: step.password, network });
            // The wallet is usable meanwhile. If the search fails, Settings offers it again and gives the reason.
            if (steps[0]?.name === "restore") ask({ type: "findAccounts" }).catch(() => undefined);
          }}
        />
      );
  }
}
