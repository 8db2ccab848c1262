import type { NetworkView } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";

export function RenameHead({ head, onBack }: { head: NetworkView; onBack: () => void }): VNode {
  const [name, setName] = useState(head.name);
  const save = (): unknown => ask({ type: "editNetwork", id: head.id, name }).then(onBack);
  return (
    <FormScreen title="Rename this head" network={head} submit="Save" onBack={onBack} onSubmit={save}>
      <TextField name="name" label="Name" hint="Only you see it." value={name} onChange={setName} />
    </FormScreen>
  );
}
