// A payment as it is being typed.
import type { Intent, RecipientEntry, TokenView } from "#background";
import { ask } from "../background.ts";

/** In place of an amount: all that can be sent. */
export const MOST = "max";

export interface TokenDraft {
  /** Always one that has been looked up, so its decimals are known. */
  token: TokenView;
  quantity: string;
}

export interface AmountsDraft {
  ada: string;
  tokens: TokenDraft[];
}

export interface RecipientDraft extends AmountsDraft {
  id: string;
  /** An address, a link, a handle or a contact's name. */
  text: string;
  /** What `text` stands for. It goes whenever `text` changes. */
  address?: string;
}

export interface SendForm {
  /** "everything" goes to the first recipient. */
  what: "amount" | "everything";
  recipients: RecipientDraft[];
  note: string;
  /** The ids of the outputs to spend. With none, Loupe chooses. */
  outputs: string[];
  stopsStaking: boolean;
  retiresDrep: boolean;
}

export const newRecipient = (): RecipientDraft => ({ id: crypto.randomUUID(), text: "", ada: "", tokens: [] });

export const newForm = (): SendForm => ({
  what: "amount",
  recipients: [newRecipient()],
  note: "",
  outputs: [],
  stopsStaking: false,
  retiresDrep: false,
});

export const isBlank = (text: string): boolean => text.trim() === "";

/** The picture is left out: the form shows none, and it would be stored at every key press. */
export const withToken = (tokens: TokenDraft[], token: TokenView): TokenDraft[] => [
  ...tokens,
  { token: { ...token, picture: null }, quantity: token.isNft ? "1" : "" },
];

export const paidIn = ({ what, recipients }: SendForm): RecipientDraft[] =>
  what === "everything" ? recipients.slice(0, 1) : recipients;

/** Undefined until every amount is typed. With tokens, the ADA may be left out. */
export function entriesOf({ ada, tokens }: AmountsDraft): Omit<RecipientEntry, "address"> | undefined {
  if (tokens.length === 0 ? isBlank(ada) : tokens.some(({ quantity }) => isBlank(quantity))) return undefined;
  return { ada, tokens: tokens.map(({ token: { unit, decimals }, quantity }) => ({ unit, decimals, quantity })) };
}

/** Undefined until every recipient has an address and its amounts. */
export function intentOf(form: SendForm): Intent | undefined {
  const { note, outputs, stopsStaking, retiresDrep } = form;
  const recipients = [];
  for (const draft of paidIn(form)) {
    const { address, text: typed } = draft;
    if (address === undefined) return undefined;
    if (form.what === "everything") return { kind: "empty", address, typed, note, stopsStaking, retiresDrep };
    const entries = entriesOf(draft);
    if (!entries) return undefined;
    recipients.push({ address, typed, ...entries });
  }
  return { kind: "send", recipients, note, outputs };
}

/** A handle can change hands while the form is open. Gives the recipients whose address is no longer the one shown. */
export async function movedPayees(drafts: RecipientDraft[]): Promise<RecipientDraft[]> {
  const payees = await Promise.all(drafts.map(({ text }) => ask({ type: "readPayee", text })));
  return drafts.filter(({ address }, index) => payees[index]?.address !== address);
}
