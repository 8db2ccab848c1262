import type { Quote, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { ask } from "../background.ts";
import { Button, IconButton } from "../components/button.tsx";
import { Failure } from "../components/feedback.tsx";
import { TextField } from "../components/fields.tsx";
import { counted } from "../words.ts";
import { type AmountsDraft, isBlank, MOST, type RecipientDraft, type TokenDraft } from "./draft.ts";
import { useLookup } from "./lookup.ts";
import { TokenName } from "./token-picker.tsx";

interface RecipientProps {
  draft: RecipientDraft;
  title: string;
  contacts: WalletStatus["contacts"];
  quote?: Quote["recipients"][number];
  onChange: (change: Partial<RecipientDraft>) => void;
  onContacts: () => void;
  /** Absent where there is no token left to add. */
  onAddToken?: () => void;
  /** Absent for the only recipient. */
  onRemove?: () => void;
}

export function Recipient(props: RecipientProps): VNode {
  const { draft, title, onRemove } = props;
  return (
    <section class="card stack payee" aria-label={title} data-draft={draft.id}>
      {onRemove && (
        <div class="beside">
          <h2>{title}</h2>
          <IconButton icon="cross" label={`Remove ${title.toLowerCase()}`} onClick={onRemove} />
        </div>
      )}
      <Payee {...props} />
      <AmountFields {...props} />
    </section>
  );
}

interface AmountFieldsProps extends Pick<RecipientProps, "quote" | "onAddToken"> {
  draft: AmountsDraft;
  onChange: (change: Partial<AmountsDraft>) => void;
}

export function AmountFields({ draft, quote, onChange, onAddToken }: AmountFieldsProps): VNode {
  const { ada, tokens } = draft;
  const withTokens = tokens.length > 0;
  const hint = quote
    ? `Gets ${quote.ada} ADA. The minimum is ${quote.minimum} ADA.`
    : withTokens
      ? "Leave it empty to send the least ADA that tokens need."
      : undefined;
  return (
    <>
      <div class="with-button">
        <TextField label="ADA" hint={hint} value={ada} onChange={(ada) => onChange({ ada })} optional={withTokens} />
        <Button onClick={() => onChange({ ada: MOST })}>Max</Button>
      </div>
      {tokens.map((entry, index) => (
        <TokenAmount
          key={entry.token.unit}
          entry={entry}
          onChange={(quantity) => onChange({ tokens: tokens.with(index, { ...entry, quantity }) })}
          onRemove={() => onChange({ tokens: tokens.toSpliced(index, 1) })}
        />
      ))}
      {onAddToken && <Button onClick={onAddToken}>Add a token</Button>}
    </>
  );
}

function Payee({ draft: { text, address, ada }, contacts, onChange, onContacts }: RecipientProps): VNode {
  const lookup = useLookup(isBlank(text) || address !== undefined ? undefined : text, async () => ({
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

  return (
    <div class="section">
      <div class="with-button">
        <TextField
          label="Address or $handle"
          value={text}
          onChange={(text) => onChange({ text, address: undefined })}
        />
        <Button onClick={onContacts}>Contacts</Button>
      </div>
      <div class="resolved" role="status">
        {lookup.busy && <small>Looking it up…</small>}
        {address !== undefined && (
          <>
            <small>{contact ? `Goes to your contact ${contact.name}` : "Goes to"}</small>
            <code>{address}</code>
          </>
        )}
      </div>
      <Failure error={lookup.error} />
      {lookup.error !== undefined && text.includes("$") && <Button onClick={lookup.reload}>Look it up again</Button>}
    </div>
  );
}

interface TokenAmountProps {
  entry: TokenDraft;
  onChange: (quantity: string) => void;
  onRemove: () => void;
}

function TokenAmount({ entry: { token, quantity }, onChange, onRemove }: TokenAmountProps): VNode {
  const decimals = token.decimals === 0 ? "no decimals" : counted(token.decimals, "decimal");
  return (
    <div class="section token-amount" role="group" aria-label={`Token ${token.fingerprint}`} data-unit={token.unit}>
      <div class="beside">
        <TokenName token={token} />
        <IconButton icon="cross" label="Remove the token" onClick={onRemove} />
      </div>
      <div class="with-button">
        <TextField
          label="Amount"
          hint={`You hold ${token.quantity}. It has ${decimals}.`}
          value={quantity}
          onChange={onChange}
        />
        <Button onClick={() => onChange(MOST)}>Max</Button>
      </div>
    </div>
  );
}
