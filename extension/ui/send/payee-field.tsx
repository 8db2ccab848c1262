import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { useContext, useLayoutEffect } from "preact/hooks";
import { ask } from "../background.ts";
import { Avatar } from "../components/avatar.tsx";
import { IconButton, LinkButton } from "../components/button.tsx";
import { FormProblem, TextField } from "../components/fields.tsx";
import { List } from "../components/list.tsx";
import { ContactRow } from "./contacts.tsx";
import { isBlank, type RecipientDraft } from "./draft.ts";
import { useLookup } from "./lookup.ts";

const SUGGESTED = 4;

export interface PayeeFieldProps {
  draft: RecipientDraft;
  position: number;
  contacts: WalletStatus["contacts"];
  onChange: (change: Partial<RecipientDraft>) => void;
  onContacts: () => void;
}

export function PayeeField({ draft, position, contacts, onChange, onContacts }: PayeeFieldProps): VNode {
  const { id, text, address, ada } = draft;
  const isOpen = !isBlank(text) && address === undefined;
  const lookup = useLookup(isOpen ? text : undefined, async () => ({
    payee: await ask({ type: "readPayee", text }),
    adaBefore: ada,
  }));
  useLayoutEffect(() => {
    if (!lookup.value) return;
    const { payee, adaBefore } = lookup.value;
    // A link's amount does not replace one that was typed since.
    onChange({ address: payee.address, ada: ada === adaBefore ? (payee.ada ?? ada) : ada });
  }, [lookup.value]);

  const contact = contacts.find((one) => one.address === address);
  const isHandle = text.includes("$");
  const wanted = text.trim().toLowerCase();
  const suggested = isOpen && !isHandle ? contacts.filter(({ name }) => name.toLowerCase().includes(wanted)) : [];
  const name = `${position}.address`;
  const formProblem = useContext(FormProblem);
  // Part of a contact's name is no address, but it is no mistake either.
  const problem = lookup.error === undefined || suggested.length > 0 ? formProblem : { ...lookup, field: name };
  function pick(picked: string): void {
    onChange({ text: picked, address: undefined });
    document.querySelector<HTMLElement>(`[data-draft="${id}"] input`)?.focus();
  }

  return (
    <div class="section">
      <FormProblem.Provider value={problem}>
        <TextField
          label="Address or $handle"
          name={name}
          placeholder={contacts.length > 0 ? "addr…, $handle or a contact's name" : "addr… or $handle"}
          value={text}
          onChange={(text) => onChange({ text, address: undefined })}
          end={<IconButton icon="contacts" label="Contacts" onClick={onContacts} />}
        />
      </FormProblem.Provider>
      {suggested.length > 0 && (
        <List label="Contacts with this name">
          {suggested.slice(0, SUGGESTED).map((one) => (
            <ContactRow key={one.address} contact={one} onClick={() => pick(one.address)} />
          ))}
        </List>
      )}
      <div class="resolved" role="status">
        {lookup.busy && <small>Looking it up…</small>}
        {address !== undefined && (
          <>
            <Avatar seed={address} />
            <small>{contact ? `Goes to your contact ${contact.name}` : "Goes to"}</small>
            <code>{address}</code>
          </>
        )}
      </div>
      {lookup.error !== undefined && isHandle && <LinkButton onClick={lookup.reload}>Look it up again</LinkButton>}
    </div>
  );
}
