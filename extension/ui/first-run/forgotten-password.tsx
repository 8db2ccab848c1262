import type { Recovery } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Notice } from "../components/feedback.tsx";
import { Icon } from "../components/icon.tsx";
import { List, Row } from "../components/list.tsx";
import { Loading } from "../components/loading.tsx";
import { Screen } from "../components/screen.tsx";
import { useLoad } from "../hooks.ts";
import { goTo, replaceRoute, useRoute } from "../route.ts";
import { BackupForm, type OpenedBackup } from "../settings/backup.tsx";
import { type Draft, secretOf, useDraft } from "./draft.ts";
import { useLastSteps } from "./last-steps.tsx";
import { RecoveryReport } from "./recovery.tsx";
import { restoringStep } from "./restore.tsx";
import { type Step, StepCount, type StepProps, Steps, useEndOfFlow } from "./steps.tsx";

export const FORGOT_ROUTE = "forgot";
const toStart = (): void => replaceRoute(FORGOT_ROUTE);

export function ForgottenPassword({ onBack }: { onBack: () => void }): VNode {
  const draft = useDraft("forgottenPassword");
  const [, way] = useRoute();
  useEndOfFlow(FORGOT_ROUTE);

  if (!draft) return <Screen />;
  if (way === "restore") return <ByPhrase draft={draft} />;
  if (way === "backup") return <ByBackup />;
  return (
    <Screen title="Forgot your password?" onBack={onBack}>
      <p>Nobody can reset it, but there are two ways back in.</p>
      <List>
        <Row
          icon="key"
          title="Restore from the phrase"
          subtitle="Brings back that one wallet, with a new password. Names, contacts and settings start afresh."
          end={<Icon name="next" />}
          onClick={() => goTo(FORGOT_ROUTE, "restore", "phrase")}
        />
        <Row
          icon="backup"
          title="Restore from a backup"
          subtitle="Brings back all that is in the file. You need the password that you had when you saved it."
          end={<Icon name="next" />}
          onClick={() => goTo(FORGOT_ROUTE, "backup", "file")}
        />
      </List>
      <Notice>
        Loupe shows which wallets would come back before it changes anything. Either way, sites must connect again.
      </Notice>
    </Screen>
  );
}

function ByPhrase({ draft }: { draft: Draft }): VNode {
  const lastSteps = useLastSteps(secretOf(draft, "restore"), { restored: true, replace: true });
  const match: Step = {
    name: "match",
    isDone: draft.isRecoveryRead,
    draw: (step) => <PhraseMatch {...step} draft={draft} />,
  };
  return (
    <Steps route={[FORGOT_ROUTE, "restore"]} steps={[restoringStep(draft), match, ...lastSteps]} onLeave={toStart} />
  );
}

function PhraseMatch({ draft, onBack, onDone }: StepProps & { draft: Draft }): VNode {
  const recovery = useLoad(() => ask({ type: "recoveryByPhrase", ...secretOf(draft, "restore") }));
  if (!recovery.value) {
    return (
      <Screen onBack={onBack}>
        <Loading of={recovery}>Comparing it with your wallets…</Loading>
      </Screen>
    );
  }
  function accept(): void {
    draft.change({ isRecoveryRead: true });
    onDone();
  }
  return <RecoveryReport by="phrase" recovery={recovery.value} submit="Continue" onBack={onBack} onDone={accept} />;
}

function ByBackup(): VNode {
  const [opened, setOpened] = useState<{ backup: OpenedBackup; recovery: Recovery }>();
  const file: Step = {
    name: "file",
    isDone: opened !== undefined,
    draw: ({ onBack, onDone }) => (
      <BackupForm
        submit="Continue"
        onBack={onBack}
        onOpen={async (backup) => {
          setOpened({ backup, recovery: await ask({ type: "recoveryByBackup", ...backup }) });
          onDone();
        }}
      >
        <StepCount />
        <p class="muted">The backup's password becomes Loupe's. You can change it afterwards.</p>
      </BackupForm>
    ),
  };
  const match: Step = {
    name: "match",
    isDone: false,
    draw: (step) =>
      opened ? <RecoveryReport {...step} by="backup" recovery={opened.recovery} submit="Restore" /> : <></>,
  };
  const replace = (): unknown => opened && ask({ type: "replaceWithBackup", ...opened.backup });
  return <Steps route={[FORGOT_ROUTE, "backup"]} steps={[file, match]} onLeave={toStart} onFinish={replace} />;
}
