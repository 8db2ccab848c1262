import type { Quote } from "#background";
import type { VNode } from "preact";
import { IconButton } from "../components/button.tsx";
import { AmountFields } from "./amount-fields.tsx";
import { PayeeField, type PayeeFieldProps } from "./payee-field.tsx";

interface RecipientProps extends PayeeFieldProps {
  quote?: Quote["recipients"][number];
  /** Absent where there is no token to add. */
  onAddToken?: () => void;
  /** Absent for the only recipient. */
  onRemove?: () => void;
  /** The recipient gets everything, so there are no amounts to type. */
  takesAll?: boolean;
}

export function Recipient(props: RecipientProps): VNode {
  const { draft, position, onRemove, takesAll } = props;
  const title = `Recipient ${position + 1}`;
  return (
    <section class={onRemove ? "card stack payee" : "stack payee"} aria-label={title} data-draft={draft.id}>
      {onRemove && (
        <div class="beside">
          <h2>{title}</h2>
          <IconButton icon="cross" label={`Remove ${title.toLowerCase()}`} onClick={onRemove} />
        </div>
      )}
      <PayeeField {...props} />
      {!takesAll && <AmountFields {...props} />}
    </section>
  );
}
