import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Notice } from "../components/feedback.tsx";
import { TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import type { PageProps } from "./page.tsx";

export function WatchAccount({ name, onDone, ...page }: PageProps & { name: string; onDone: () => void }): VNode {
  const [key, setKey] = useState("");
  const watch = (): unknown => ask({ type: "addWatchOnly", name, key }).then(onDone);
  return (
    <FormScreen {...page} title="Watch an account" submit="Watch it" onSubmit={watch}>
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
