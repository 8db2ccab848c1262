// A payment as it is being typed.
import type { Intent, TokenView } from "#background";
import { ask } from "../background.ts";

/** In place of an amount: all that can be sent. */
export const MOST = "max";

export interface TokenDraft {
  /** Always one that has been looked up, so its decimals are known. */
  token: TokenView;
  quantity: string;
}

export interface RecipientDraft {
  id: string;
  /** An address, a link or a handle. */
  text: string;
  /** What `text` stands for. It goes whenever `text` changes. */
  address?: string;
  ada: string;
  tokens: TokenDraft[];
}

export const newRecipient = (): RecipientDraft => ({ id: crypto.randomUUID(), text: "", ada: "", tokens: [] });

export const isBlank = (text: string): boolean => text.trim() === "";

/** Undefined until every recipient has an address and its amounts. */
export function intentOf(drafts: RecipientDraft[], note: string): Intent | undefined {
  const recipients = [];
  for (const { address, ada, tokens } of drafts) {
    const lacksAmount = tokens.length === 0 ? isBlank(ada) : tokens.some(({ quantity }) => isBlank(quantity));
    if (address === undefined || lacksAmount) return undefined;
    const entries = tokens.map(({ token: { unit, decimals }, quantity }) => ({ unit, decimals, quantity }));
    recipients.push({ address, ada, tokens: entries });
  }
  return { kind: "send", recipients, note };
}

/** A handle can change hands while the form is open. Gives the recipients whose address is no longer the one shown. */
export async function movedPayees(drafts: RecipientDraft[]): Promise<RecipientDraft[]> {
  const payees = await Promise.all(drafts.map(({ text }) => ask({ type: "readPayee", text })));
  return drafts.filter(({ address }, index) => payees[index]?.address !== address);
}
