import type { VNode } from "preact";
import { PrivacyPolicy } from "../about/privacy-policy.tsx";
import { Button, LinkButton } from "../components/button.tsx";
import { Failure } from "../components/feedback.tsx";
import { Screen } from "../components/screen.tsx";
import { useAction } from "../hooks.ts";
import { goTo, replaceRoute, useRoute } from "../route.ts";
import { RestoreBackup } from "../settings/backup.tsx";
import { creatingSteps, makePhrase } from "./create.tsx";
import { type Draft, type PhraseSource, secretOf, useDraft } from "./draft.ts";
import { useLastSteps } from "./last-steps.tsx";
import { restoringStep } from "./restore.tsx";
import { Steps, useEndOfFlow } from "./steps.tsx";
import { Welcome } from "./welcome.tsx";

const ROUTE = "setup";
const toWelcome = (): void => replaceRoute();

/** From no wallet to an unlocked one, in a tab. Nothing is written to disk before the last step. */
export function FirstRun(): VNode {
  const draft = useDraft("firstRun");
  const [first, way] = useRoute();
  useEndOfFlow(ROUTE);

  if (!draft) return <Screen />;
  if (first === ROUTE && way === "privacy") return <PrivacyPolicy onBack={toWelcome} />;
  if (first === ROUTE && way === "backup") return <RestoreBackup isFirstRun onBack={toWelcome} />;
  if (first === ROUTE && (way === "restore" || (way === "create" && draft.made))) {
    return <SetUp key={way} source={way} draft={draft} />;
  }
  return <Ways draft={draft} />;
}

function Ways({ draft }: { draft: Draft }): VNode {
  const creating = useAction();
  const create = (): Promise<void> => makePhrase(draft).then(() => goTo(ROUTE, "create", "write"));
  const buttons = (
    <>
      <Failure error={creating.error} detail={creating.detail} />
      <Button look="primary" busy={creating.busy} onClick={() => creating.run(create)}>
        Create a new wallet
      </Button>
      <Button onClick={() => goTo(ROUTE, "restore", "phrase")}>Restore a wallet</Button>
      <div class="lesser-ways">
        <LinkButton onClick={() => goTo(ROUTE, "backup")}>Restore a backup</LinkButton>
        <LinkButton onClick={() => goTo(ROUTE, "privacy")}>Privacy policy</LinkButton>
      </div>
    </>
  );
  return <Welcome buttons={buttons} />;
}

function SetUp({ source, draft }: { source: PhraseSource; draft: Draft }): VNode {
  const lastSteps = useLastSteps(secretOf(draft, source), { restored: source === "restore", replace: false });
  const firstSteps = source === "create" ? creatingSteps(draft) : [restoringStep(draft)];

  function leave(): void {
    // A typed phrase may hold funds, so it is not left for whoever comes next.
    draft.change({ typed: "", passphrase: "", hasPassphrase: false, isChecked: false });
    toWelcome();
  }
  return <Steps route={[ROUTE, source]} steps={[...firstSteps, ...lastSteps]} onLeave={leave} />;
}
