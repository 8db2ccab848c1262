import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Failure, Notice } from "../components/feedback.tsx";
import { TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import { useAction } from "../hooks.ts";
import type { PageProps } from "./page.tsx";

export function Gateway({ current, ...page }: PageProps & { current?: string }): VNode {
  const [typed, setTyped] = useState(current ?? "");
  const turningOff = useAction();
  const save = (url: string): unknown => ask({ type: "setGateway", url }).then(page.onBack);
  const turnOff = current && <Button onClick={() => turningOff.run(() => save(""))}>Turn off</Button>;

  return (
    <FormScreen
      {...page}
      title="Pictures from outside"
      submit="Use this gateway"
      footer={turnOff}
      onSubmit={() => save(typed)}
    >
      <p>Most NFTs keep their picture on IPFS. Loupe fetches those only through the gateway that you name here.</p>
      <Notice severity="caution">
        The gateway learns your IP address and which pictures you load, which can tell it whose wallet this is.
      </Notice>
      <TextField
        name="url"
        inputMode="url"
        label="Gateway URL"
        hint="For example https://ipfs.io, or your own node."
        value={typed}
        onChange={setTyped}
      />
      <Failure {...turningOff} />
    </FormScreen>
  );
}
