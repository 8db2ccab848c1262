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
  /** An address, a link or a handle. */
  text: string;
  /** What `text` stands for. It goes whenever `text` changes. */
  address?: string;
}

export const newRecipient = (): RecipientDraft => ({ id: crypto.randomUUID(), text: "", ada: "", tokens: [] });

export const isBlank = (text: string): boolean => text.trim() === "";

export const withToken = (tokens: TokenDraft[], token: TokenView): TokenDraft[] => [
  ...tokens,
  { token, quantity: token.isNft ? "1" : "" },
];

/** Undefined until every amount is typed. With tokens, the ADA may be left out. */
export function entriesOf({ ada, tokens }: AmountsDraft): Omit<RecipientEntry, "address"> | undefined {
  if (tokens.length === 0 ? isBlank(ada) : tokens.some(({ quantity }) => isBlank(quantity))) return undefined;
  return { ada, tokens: tokens.map(({ token: { unit, decimals }, quantity }) => ({ unit, decimals, quantity })) };
}

/** Undefined until every recipient has an address and its amounts. */
export function intentOf(drafts: RecipientDraft[], note: string): Intent | undefined {
  const recipients = [];
  for (const draft of drafts) {
    const entries = entriesOf(draft);
    if (draft.address === undefined || !entries) return undefined;
    recipients.push({ address: draft.address, typed: draft.text, ...entries });
  }
  return { kind: "send", recipients, note };
}

/** A handle can change hands while the form is open. Gives the recipients whose address is no longer the one shown. */
export async function movedPayees(drafts: RecipientDraft[]): Promise<RecipientDraft[]> {
  const payees = await Promise.all(drafts.map(({ text }) => ask({ type: "readPayee", text })));
  return drafts.filter(({ address }, index) => payees[index]?.address !== address);
}
