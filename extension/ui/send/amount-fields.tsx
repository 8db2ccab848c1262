import type { Quote } from "#background";
import type { VNode } from "preact";
import { useContext } from "preact/hooks";
import { ask } from "../background.ts";
import { IconButton, LinkButton } from "../components/button.tsx";
import { FormProblem, TextField } from "../components/fields.tsx";
import { Icon } from "../components/icon.tsx";
import { counted } from "../words.ts";
import { type AmountsDraft, isBlank, MOST, type TokenDraft } from "./draft.ts";
import { useLookup } from "./lookup.ts";
import { TokenName } from "./token-picker.tsx";

interface AmountFieldsProps {
  draft: AmountsDraft;
  /** The recipient's, by which a refusal names its fields. */
  position?: number;
  quote?: Quote["recipients"][number];
  onChange: (change: Partial<AmountsDraft>) => void;
  /** Absent where there is no token to add. */
  onAddToken?: () => void;
}

export function AmountFields({ draft, position = 0, quote, onChange, onAddToken }: AmountFieldsProps): VNode {
  const { ada, tokens } = draft;
  return (
    <>
      <AmountField
        label="ADA"
        name={`${position}.ada`}
        value={ada}
        onChange={(ada) => onChange({ ada })}
        optional={tokens.length > 0}
        outcome={
          quote && (
            <>
              Gets <span class={ada === MOST ? "private" : undefined}>{quote.ada}</span> ADA. The minimum is{" "}
              {quote.minimum} ADA.
            </>
          )
        }
      />
      {tokens.map((entry, index) => (
        <TokenAmount
          key={entry.token.unit}
          name={`${position}.${entry.token.unit}`}
          entry={entry}
          onChange={(quantity) => onChange({ tokens: tokens.with(index, { ...entry, quantity }) })}
          onRemove={() => onChange({ tokens: tokens.toSpliced(index, 1) })}
        />
      ))}
      {onAddToken && (
        <LinkButton onClick={onAddToken}>
          <Icon name="add" />
          Add a token
        </LinkButton>
      )}
    </>
  );
}

interface AmountFieldProps {
  label: string;
  name: string;
  value: string;
  /** A token's. Without them, the amount is of ADA. */
  decimals?: number;
  optional?: boolean;
  /** Takes the place of the amount that is read back. */
  outcome?: VNode;
  onChange: (value: string) => void;
}

/** It reads the amount back as Loupe understood it, before the rest of the form is filled in. */
function AmountField({ decimals, outcome, ...field }: AmountFieldProps): VNode {
  const { value: text, onChange, optional, name } = field;
  const isFigure = !isBlank(text) && text !== MOST;
  const reading = useLookup(isFigure ? text : undefined, () => ask({ type: "readAmount", text, decimals }));
  const problem = useContext(FormProblem);
  const readBack = reading.value && `Read as ${reading.value.amount}${decimals === undefined ? " ADA" : ""}.`;
  return (
    <div class="amount-field">
      <FormProblem.Provider value={reading.error === undefined ? problem : { ...reading, field: name }}>
        <TextField
          {...field}
          inputMode="decimal"
          placeholder={optional ? "Minimum" : "0"}
          end={<LinkButton onClick={() => onChange(MOST)}>Max</LinkButton>}
        />
      </FormProblem.Provider>
      <div class="read-back" role="status">
        <small>
          {outcome ??
            readBack ??
            (optional && isBlank(text) && "Leave it empty to send the least ADA that tokens need.")}
        </small>
        {reading.value?.caution && <small class="read-back-caution">{reading.value.caution}</small>}
      </div>
    </div>
  );
}

interface TokenAmountProps {
  name: string;
  entry: TokenDraft;
  onChange: (quantity: string) => void;
  onRemove: () => void;
}

function TokenAmount({ name, entry: { token, quantity }, onChange, onRemove }: TokenAmountProps): VNode {
  const decimals = token.decimals === 0 ? "no decimals" : counted(token.decimals, "decimal");
  return (
    <div class="section token-amount" role="group" aria-label={`Token ${token.fingerprint}`} data-unit={token.unit}>
      <div class="beside">
        <TokenName token={token} />
        <IconButton icon="cross" label="Remove the token" onClick={onRemove} />
      </div>
      <AmountField label="Amount" name={name} value={quantity} decimals={token.decimals} onChange={onChange} />
      <small>
        You hold <span class="private">{token.quantity}</span>. It has {decimals}.
      </small>
    </div>
  );
}
