import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import { atField } from "../first-run/at-field.ts";
import type { PageProps } from "./page.tsx";

interface RenameProps extends PageProps {
  what: "wallet" | "account";
  id: string;
  current: string;
}

export function Rename({ what, id, current, ...page }: RenameProps): VNode {
  const [name, setName] = useState(current);
  const save = (): unknown => atField("name", ask({ type: "rename", id, name })).then(page.onBack);
  return (
    <FormScreen {...page} title={`Rename this ${what}`} submit="Save" onSubmit={save}>
      <TextField name="name" label="Name" hint="Only you see it." value={name} onChange={setName} />
    </FormScreen>
  );
}
