import type { MergeReport } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Notice } from "../components/feedback.tsx";
import { FileField, TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import { download } from "../download.ts";
import { atField, fieldError } from "../first-run/at-field.ts";
import { MergeResult } from "./merge-report.tsx";
import { Finished, type PageProps } from "./page.tsx";

/** Far above any backup, and below what a message to the background can carry. */
const MAX_BACKUP_BYTES = 16 * 1024 * 1024;

export function SaveBackup(page: PageProps): VNode {
  const [password, setPassword] = useState("");
  const [fileName, setFileName] = useState<string>();

  async function save(): Promise<void> {
    const name = `loupe-backup-${new Date().toISOString().slice(0, 10)}.json`;
    download(name, "application/json", await atField("password", ask({ type: "backup", password })));
    setFileName(name);
  }

  if (fileName) {
    return (
      <Finished {...page} title="Backup made">
        Look for {fileName} in your downloads, and keep a copy away from this computer.
      </Finished>
    );
  }
  return (
    <FormScreen {...page} title="Save a backup" submit="Save the file" onSubmit={save}>
      <p>One encrypted file with all your wallets, their names, your contacts and your settings.</p>
      <Notice severity="caution">
        It opens with the password that you have now. Anyone who has the file and can guess that password can take your
        funds. Keep your phrases on paper too.
      </Notice>
      <TextField kind="password" name="password" label="Password" value={password} onChange={setPassword} />
    </FormScreen>
  );
}

export interface OpenedBackup {
  text: string;
  password: string;
}

interface BackupFormProps extends PageProps {
  submit: string;
  onOpen: (backup: OpenedBackup) => Promise<unknown>;
  /** Says what restoring will do. */
  children: ComponentChildren;
}

export function BackupForm({ onOpen, children, ...screen }: BackupFormProps): VNode {
  const [file, setFile] = useState<File>();
  const [password, setPassword] = useState("");

  async function open(): Promise<void> {
    if (!file) throw fieldError("file", "Choose the backup's file.");
    if (file.size > MAX_BACKUP_BYTES) throw fieldError("file", "This file is too large to be a Loupe backup.");
    await onOpen({ text: await file.text(), password });
  }

  return (
    <FormScreen {...screen} title="Restore a backup" onSubmit={open}>
      {children}
      <FileField
        name="file"
        label="Backup file"
        hint="Its name starts with loupe-backup, unless you changed it."
        accept=".json,application/json"
        onChange={setFile}
      />
      <TextField
        kind="password"
        label="Password of the backup"
        hint="The one that you had when you saved it."
        value={password}
        onChange={setPassword}
      />
    </FormScreen>
  );
}

export function RestoreBackup({ isFirstRun, ...page }: PageProps & { isFirstRun?: boolean }): VNode {
  const [report, setReport] = useState<MergeReport>();
  const restore = async (backup: OpenedBackup): Promise<void> =>
    setReport((await ask({ type: "restoreBackup", ...backup })).report);

  if (report && !isFirstRun) return <BackupRestored {...page} report={report} />;
  return (
    <BackupForm {...page} submit="Restore" onOpen={restore}>
      <p class="muted">
        {isFirstRun
          ? "This brings back your wallets, contacts and settings. The backup's password becomes Loupe's."
          : "Its wallets, accounts, names, networks, contacts and settings are added to yours. What you have chosen here stays, and so does your password."}
      </p>
    </BackupForm>
  );
}

function BackupRestored({ report, ...page }: PageProps & { report: MergeReport }): VNode {
  const isWhole = report.left.length === 0;
  const whole = report.brought.length > 0 ? "Loupe now has all that is in the backup." : "Loupe had all of it already.";
  return (
    <MergeResult {...page} title={isWhole ? "Backup restored" : "Backup partly restored"} report={report}>
      <Notice severity={isWhole ? "info" : "caution"} role="status">
        {isWhole
          ? whole
          : "Loupe has all the backup's wallets. What does not fit beside your own choices is only in the file."}
      </Notice>
    </MergeResult>
  );
}
