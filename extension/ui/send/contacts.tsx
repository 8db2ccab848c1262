import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button, IconButton } from "../components/button.tsx";
import { Section } from "../components/data.tsx";
import { Failure } from "../components/feedback.tsx";
import { TextField } from "../components/fields.tsx";
import { Screen, type ScreenProps } from "../components/screen.tsx";
import { useAction } from "../hooks.ts";

interface ContactsProps extends Pick<ScreenProps, "network" | "onBack"> {
  contacts: WalletStatus["contacts"];
  /** The address in the payment's form, ready to be saved. */
  suggested?: string;
  onPick: (address: string) => void;
}

export function Contacts({ contacts, suggested, onPick, ...screen }: ContactsProps): VNode {
  const [name, setName] = useState("");
  const [address, setAddress] = useState(contacts.some((one) => one.address === suggested) ? "" : (suggested ?? ""));
  const [saving, removing] = [useAction(), useAction()];

  function save(event: Event): void {
    event.preventDefault();
    void saving.run(async () => {
      await ask({ type: "saveContact", name, address });
      setName("");
      setAddress("");
    });
  }

  return (
    <Screen title="Contacts" {...screen}>
      {contacts.length === 0 && <p class="muted">You have no contacts on this network yet.</p>}
      <ul class="token-choices">
        {contacts.map((contact) => (
          <li key={contact.address}>
            <button type="button" class="contact" onClick={() => onPick(contact.address)}>
              <strong>{contact.name}</strong>
              <code>{contact.address}</code>
            </button>
            <IconButton
              icon="cross"
              label={`Remove ${contact.name}`}
              onClick={() => removing.run(() => ask({ type: "removeContact", address: contact.address }))}
            />
          </li>
        ))}
      </ul>
      <Failure error={removing.error} />
      <Section title="New contact">
        <form class="stack" onSubmit={save}>
          <TextField label="Name" value={name} onChange={setName} />
          <TextField label="Address" value={address} onChange={setAddress} />
          <Failure error={saving.error} />
          <Button busy={saving.busy}>Save the contact</Button>
        </form>
      </Section>
    </Screen>
  );
}
