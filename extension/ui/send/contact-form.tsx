import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Section } from "../components/data.tsx";
import { Failure, Notice } from "../components/feedback.tsx";
import { FormProblem, TextField } from "../components/fields.tsx";
import { useAction } from "../hooks.ts";

export type Contact = WalletStatus["contacts"][number];

interface ContactFormProps {
  editing?: Contact;
  /** The address that a new contact starts with. */
  suggested?: string;
  onClose: () => void;
}

export function ContactForm({ editing, suggested, onClose }: ContactFormProps): VNode {
  const [name, setName] = useState(editing?.name ?? "");
  const [address, setAddress] = useState(editing?.address ?? suggested ?? "");
  const saving = useAction();
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => editing && form.current?.querySelector("input")?.focus(), []);

  const dismiss = (): void => void saving.run(() => undefined);
  function save(replaced: string | undefined): void {
    void saving.run(async () => {
      await ask({ type: "saveContact", name, address, editing: replaced });
      setName("");
      setAddress("");
      onClose();
    });
  }
  function submit(event: Event): void {
    event.preventDefault();
    save(editing?.address);
  }
  // A question about one address must not be answered for another.
  const typeInto = (set: (text: string) => void) => (text: string) => {
    set(text);
    if (saving.error !== undefined) dismiss();
  };

  const isKnown = saving.field === "known";
  return (
    <Section title={editing ? "Edit the contact" : "New contact"}>
      <form class="stack" ref={form} onSubmit={submit}>
        <FormProblem.Provider value={saving}>
          <TextField label="Name" name="name" value={name} onChange={typeInto(setName)} />
          <TextField label="Address" name="address" value={address} onChange={typeInto(setAddress)} />
        </FormProblem.Provider>
        {saving.field === undefined && <Failure error={saving.error} detail={saving.detail} />}
        {isKnown && (
          <Notice severity="caution" role="alert">
            {saving.error} Rename it to “<bdi>{name}</bdi>”?
          </Notice>
        )}
        {isKnown ? (
          <div class="row" key="question">
            <Button onClick={dismiss}>Keep its name</Button>
            <Button onClick={() => save(address)}>Rename it</Button>
          </div>
        ) : (
          <div class="row">
            {editing && <Button onClick={onClose}>Cancel</Button>}
            <Button busy={saving.busy}>Save the contact</Button>
          </div>
        )}
      </form>
    </Section>
  );
}
