import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import type { PageProps } from "./page.tsx";

interface RenameProps extends PageProps {
  what: "wallet" | "account";
  id: string;
  current: string;
}

export function Rename({ what, id, current, ...page }: RenameProps): VNode {
  const [name, setName] = useState(current);
  const save = (): unknown => ask({ type: "rename", id, name }).then(page.onBack);
  return (
    <FormScreen {...page} title={`Rename this ${what}`} submit="Save" onSubmit={save}>
      <TextField label="Name" hint="Only you see it." value={name} onChange={setName} />
    </FormScreen>
  );
}
