import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Avatar } from "../components/avatar.tsx";
import { IconButton, LinkButton } from "../components/button.tsx";
import { Empty, Failure, Notice } from "../components/feedback.tsx";
import { List, Row } from "../components/list.tsx";
import { Screen, type ScreenProps } from "../components/screen.tsx";
import { useAction } from "../hooks.ts";
import { type Contact, ContactForm } from "./contact-form.tsx";

interface ContactRowProps {
  contact: Contact;
  onClick?: () => void;
  children?: VNode;
}

/** The address is whole, as a forged one can match at both ends. */
export function ContactRow({ contact: { name, address }, onClick, children }: ContactRowProps): VNode {
  return (
    <Row
      data-contact
      picture={<Avatar seed={address} />}
      title={name}
      subtitle={<code>{address}</code>}
      onClick={onClick}
    >
      {children}
    </Row>
  );
}

interface ContactBookProps {
  contacts: Contact[];
  /** The address in the payment's form, ready to be saved. */
  suggested?: string;
  onPick?: (address: string) => void;
}

function ContactBook({ contacts, suggested, onPick }: ContactBookProps): VNode {
  const [editing, setEditing] = useState<Contact>();
  const [removed, setRemoved] = useState<Contact>();
  const action = useAction();
  // The button that was pressed goes with its row.
  const undo = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => undo.current?.querySelector("button")?.focus(), [removed]);

  async function remove(contact: Contact): Promise<void> {
    await ask({ type: "removeContact", address: contact.address });
    setRemoved(contact);
    if (editing?.address === contact.address) setEditing(undefined);
  }
  async function restore(contact: Contact): Promise<void> {
    await ask({ type: "saveContact", ...contact });
    setRemoved(undefined);
  }

  return (
    <>
      {removed && (
        <div ref={undo}>
          <Notice role="status" more={<LinkButton onClick={() => action.run(() => restore(removed))}>Undo</LinkButton>}>
            <bdi>{removed.name}</bdi> is removed.
          </Notice>
        </div>
      )}
      <Failure error={action.error} detail={action.detail} />
      {contacts.length === 0 ? (
        <Empty icon="contacts" title="You have no contacts on this network yet">
          Save an address, and then pay it by its name.
        </Empty>
      ) : (
        <List label="Contacts">
          {contacts.map((contact) => (
            <ContactRow key={contact.address} contact={contact} onClick={onPick && (() => onPick(contact.address))}>
              <div class="contact-tools">
                <IconButton icon="edit" label={`Edit ${contact.name}`} onClick={() => setEditing(contact)} />
                <IconButton
                  icon="trash"
                  label={`Remove ${contact.name}`}
                  onClick={() => action.run(() => remove(contact))}
                />
              </div>
            </ContactRow>
          ))}
        </List>
      )}
      <ContactForm
        key={editing?.address}
        editing={editing}
        suggested={contacts.some(({ address }) => address === suggested) ? undefined : suggested}
        onClose={() => setEditing(undefined)}
      />
    </>
  );
}

/** For picking a recipient. */
export function Contacts({
  network,
  onBack,
  ...book
}: ContactBookProps & Pick<ScreenProps, "network" | "onBack">): VNode {
  return (
    <Screen title="Contacts" network={network} onBack={onBack}>
      <ContactBook {...book} />
    </Screen>
  );
}

/** The page of the settings. */
export function ContactsPage({ wallet }: { wallet: WalletStatus }): VNode {
  return <ContactBook key={wallet.network} contacts={wallet.contacts} />;
}
