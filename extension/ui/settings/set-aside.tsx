import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Section } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Checkbox, TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import { useLoad } from "../hooks.ts";
import { Finished, type PageProps } from "./page.tsx";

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
  const [opened, setOpened] = useState(false);
  const open = (): unknown => ask({ type: "openSetAside", password }).then(() => setOpened(true));
  if (opened) {
    return (
      <Finished {...page} title="Wallets brought back">
        They now open with your present password.
      </Finished>
    );
  }
  return (
    <FormScreen {...page} title="Open what was set aside" submit="Open" onSubmit={open}>
      <p class="muted">Its wallets and contacts are added to yours. Nothing is replaced, and your password stays.</p>
      <TextField kind="password" label="The old password" value={password} onChange={setPassword} />
    </FormScreen>
  );
}

function Erase(page: PageProps): VNode {
  const [password, setPassword] = useState("");
  const [understood, setUnderstood] = useState(false);
  const erase = (): unknown => ask({ type: "eraseSetAside", password }).then(page.onBack);
  return (
    <div class="destructive">
      <FormScreen {...page} title="Erase what was set aside?" submit="Erase it" disabled={!understood} onSubmit={erase}>
        <Notice severity="danger">
          Any wallet in it whose recovery phrase you do not have is lost for good, even if the old password comes back
          to you.
        </Notice>
        <Checkbox label="I have the phrase of every wallet that I need" value={understood} onChange={setUnderstood} />
        <TextField kind="password" label="Your present password" value={password} onChange={setPassword} />
      </FormScreen>
    </div>
  );
}
