import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Section } from "../components/data.tsx";
import { Failure } from "../components/feedback.tsx";
import { Select } from "../components/fields.tsx";
import { useAction } from "../hooks.ts";
import { openInTab } from "../tab.ts";
import { counted } from "../words.ts";
import { SaveBackup } from "./backup.tsx";
import { ChangePassword } from "./change-password.tsx";
import type { SettingsPageProps } from "./page.tsx";
import { SetAside } from "./set-aside.tsx";

const LOCK_MINUTES = [1, 5, 15, 30, 60, 240];

export function SecurityPage({ wallet, page, onOpen }: SettingsPageProps): VNode {
  return (
    <>
      <LockTimer minutes={wallet.lockMinutes} />
      <Button onClick={() => onOpen(<ChangePassword {...page} />)}>Change the password</Button>
      <Section title="Backup">
        <div class="row">
          <Button onClick={() => onOpen(<SaveBackup {...page} />)}>Save a backup</Button>
          <Button onClick={() => openInTab("restore-backup")}>Restore a backup</Button>
        </div>
      </Section>
      <SetAside page={page} onOpen={onOpen} />
    </>
  );
}

function LockTimer({ minutes }: { minutes: number }): VNode {
  const action = useAction();
  const options = [...new Set([...LOCK_MINUTES, minutes])]
    .sort((a, b) => a - b)
    .map((each) => ({
      id: String(each),
      name: each % 60 === 0 ? counted(each / 60, "hour") : counted(each, "minute"),
    }));
  return (
    <>
      <Select
        label="Lock after"
        hint="Loupe also locks when the browser closes."
        options={options}
        value={String(minutes)}
        onChange={(chosen) => action.run(() => ask({ type: "setLockMinutes", minutes: Number(chosen) }))}
      />
      <Failure {...action} />
    </>
  );
}
