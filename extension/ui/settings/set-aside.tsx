import type { MergeReport } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Section } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Checkbox, TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import { atField } from "../first-run/at-field.ts";
import { useLoad } from "../hooks.ts";
import { MergeResult } from "./merge-report.tsx";
import type { PageProps } from "./page.tsx";

/** Shows nothing unless a password was once forgotten. */
export function SetAside({ page, onOpen }: { page: PageProps; onOpen: (page: VNode) => void }): VNode | null {
  const count = useLoad(() => ask({ type: "countSetAside" }));
  if (!count.value) return null;
  return (
    <Section title="Set aside">
      <p>The wallets from before you forgot your password are still here, sealed under that password.</p>
      <div class="row">
        <Button onClick={() => onOpen(<Open {...page} />)}>Open them</Button>
        <Button onClick={() => onOpen(<Erase {...page} />)}>Erase them</Button>
      </div>
    </Section>
  );
}

function Open(page: PageProps): VNode {
  const [password, setPassword] = useState("");
  const [report, setReport] = useState<MergeReport>();
  const open = async (): Promise<void> =>
    setReport((await atField("password", ask({ type: "openSetAside", password }))).report);
  if (report) return <Opened {...page} report={report} />;
  return (
    <FormScreen {...page} title="Open what was set aside" submit="Open" onSubmit={open}>
      <p class="muted">
        Its wallets, accounts, names, networks, contacts and settings are added to yours. What you have chosen since
        stays, and so does your password.
      </p>
      <TextField kind="password" name="password" label="The old password" value={password} onChange={setPassword} />
    </FormScreen>
  );
}

function Opened({ report, ...page }: PageProps & { report: MergeReport }): VNode {
  const why =
    report.left.length > 0
      ? "Not everything fits beside what you have now"
      : "Loupe could not make sure that all is saved";
  return (
    <MergeResult
      {...page}
      title={report.left.length > 0 ? "Partly brought back" : "Wallets brought back"}
      report={report}
    >
      <Notice severity={report.isKept ? "caution" : "info"} role="status">
        The old wallets now open with your present password.{" "}
        {report.isKept
          ? `${why}, so the old copy is still set aside. You can open it again, or erase it, in Settings.`
          : "The old copy is no longer needed, and has been erased."}
      </Notice>
    </MergeResult>
  );
}

function Erase(page: PageProps): VNode {
  const [password, setPassword] = useState("");
  const [understood, setUnderstood] = useState(false);
  const erase = (): unknown => atField("password", ask({ type: "eraseSetAside", password })).then(page.onBack);
  return (
    <div class="destructive">
      <FormScreen {...page} title="Erase what was set aside?" submit="Erase it" disabled={!understood} onSubmit={erase}>
        <Notice severity="danger">
          Any wallet in it whose recovery phrase you do not have is lost for good, even if the old password comes back
          to you.
        </Notice>
        <Checkbox label="I have the phrase of every wallet that I need" value={understood} onChange={setUnderstood} />
        <TextField
          kind="password"
          name="password"
          label="Your present password"
          value={password}
          onChange={setPassword}
        />
      </FormScreen>
    </div>
  );
}
