import type { Intent, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ReadingProgress } from "../backend/progress.tsx";
import { OutOfDate, Trouble } from "../backend/trouble.tsx";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Fact } from "../components/data.tsx";
import { Failure, Notice } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { TextField } from "../components/fields.tsx";
import { Screen } from "../components/screen.tsx";
import { isHead } from "../head/networks.ts";
import { useAction } from "../hooks.ts";
import { Approval } from "../prompt/approval.tsx";
import { useFigures } from "../wallet/figures.ts";
import { Contacts } from "./contacts.tsx";
import { intentOf, movedPayees, newRecipient, type RecipientDraft, withToken } from "./draft.ts";
import { useLookup } from "./lookup.ts";
import { Recipient } from "./recipient.tsx";
import { TokenPicker } from "./token-picker.tsx";

interface SendProps {
  wallet: WalletStatus;
  onBack: () => void;
}

type Step = { at: "form" } | { at: "contacts" | "tokens"; draft: RecipientDraft } | { at: "review"; intent: Intent };

/** Another window can change the account or network, and nothing that was looked up holds after that. */
export function Send({ wallet, onBack }: SendProps): VNode {
  return <Payment key={`${wallet.account} ${wallet.network}`} wallet={wallet} onBack={onBack} />;
}

function Payment({ wallet, onBack }: SendProps): VNode {
  const home = useFigures();
  const [drafts, setDrafts] = useState(() => [newRecipient()]);
  const [note, setNote] = useState("");
  const [step, setStep] = useState<Step>({ at: "form" });
  const checking = useAction();
  // A failed check is shown for as long as it is about the payees in the form.
  const [checkedPayees, setCheckedPayees] = useState<string>();
  const payees = JSON.stringify(drafts.map(({ text }) => text));
  const intent = intentOf(drafts, note);
  const typed = step.at === "form" ? JSON.stringify(intent) : undefined;
  const quote = useLookup(typed, async () => intent && ask({ type: "quote", intent }));
  const typedNow = useRef(typed);
  useLayoutEffect(() => void (typedNow.current = typed));
  // After a pick the form is drawn anew, and typing should go on where it left off.
  const form = useRef<HTMLFormElement>(null);
  const resumeAt = useRef<string>(undefined);
  useLayoutEffect(() => {
    if (step.at === "form" && resumeAt.current) form.current?.querySelector<HTMLElement>(resumeAt.current)?.focus();
  }, [step]);

  const network = wallet.networks.find(({ id }) => id === wallet.network);
  const account = wallet.accounts.find(({ id }) => id === wallet.account);
  const toForm = (): void => setStep({ at: "form" });
  const change = (id: string, changed: Partial<RecipientDraft>): void =>
    setDrafts((before) => before.map((draft) => (draft.id === id ? { ...draft, ...changed } : draft)));

  async function review(intent: Intent): Promise<void> {
    setCheckedPayees(payees);
    const moved = await movedPayees(drafts);
    // What was typed meanwhile has not been checked.
    if (typedNow.current !== typed) return;
    for (const { id } of moved) change(id, { address: undefined });
    if (moved.length > 0) throw new Error("A handle has moved to another address. Check it before you go on.");
    resumeAt.current = undefined;
    setStep({ at: "review", intent });
  }

  if (account?.isWatchOnly || !home.value) {
    return (
      <Screen title="Send" network={network} onBack={onBack}>
        {account?.isWatchOnly ? (
          <Notice>This account is watch-only. Loupe has no keys for it, so it cannot send.</Notice>
        ) : (
          <>
            <Loading of={home}>Reading the balance…</Loading>
            {home.isReading && <ReadingProgress />}
          </>
        )}
      </Screen>
    );
  }
  const { tokenCount } = home.value;
  if (step.at === "review") return <Approval wallet={wallet} intent={step.intent} onBack={toForm} onDone={onBack} />;
  if (step.at !== "form") {
    const { id, address, tokens } = step.draft;
    const picked = (changed: Partial<RecipientDraft>): void => {
      const unit = changed.tokens?.at(-1)?.token.unit;
      resumeAt.current = `[data-draft="${id}"] ${unit ? `[data-unit="${unit}"]` : ""} input`;
      change(id, changed);
      toForm();
    };
    return step.at === "contacts" ? (
      <Contacts
        network={network}
        contacts={wallet.contacts}
        suggested={address}
        onBack={toForm}
        onPick={(text) => picked({ text, address: undefined })}
      />
    ) : (
      <TokenPicker
        network={network}
        except={tokens.map(({ token }) => token.unit)}
        onBack={toForm}
        onPick={(token) => picked({ tokens: withToken(tokens, token) })}
      />
    );
  }

  const footer = (
    <>
      <Trouble of={{ ...quote, reload: undefined }} />
      <Failure error={quote.error === undefined && checkedPayees === payees ? checking.error : undefined} />
      <div class="quote" role="status">
        {quote.error === undefined && (
          <Fact name="Network fee">
            {quote.value ? `${quote.value.fee} ADA` : quote.busy ? "Working it out…" : "Needs an address and an amount"}
          </Fact>
        )}
      </div>
      <div class="row">
        {quote.error !== undefined && <Button onClick={quote.reload}>Try again</Button>}
        <Button look="primary" disabled={!quote.value} busy={checking.busy}>
          Review
        </Button>
      </div>
    </>
  );
  function submit(event: Event): void {
    event.preventDefault();
    if (intent && quote.value) void checking.run(() => review(intent));
  }
  return (
    <form ref={form} onSubmit={submit}>
      <Screen
        title="Send"
        network={network}
        onBack={onBack}
        tools={<span class="account">{account?.name}</span>}
        footer={footer}
      >
        {quote.error === undefined && <OutOfDate of={home} />}
        <Fact name="Spendable">{home.value.ada} ADA</Fact>
        {home.isFresh && home.value.isEmpty && <Notice>This account is empty. Receive some ADA first.</Notice>}
        {isHead(network) && <Notice>The recipient gets it inside this head, so check that they use it.</Notice>}
        {drafts.map((draft, index) => (
          <Recipient
            key={draft.id}
            draft={draft}
            title={`Recipient ${index + 1}`}
            contacts={wallet.contacts}
            quote={quote.value?.recipients[index]}
            onChange={(changed) => change(draft.id, changed)}
            onContacts={() => setStep({ at: "contacts", draft })}
            onAddToken={tokenCount > draft.tokens.length ? () => setStep({ at: "tokens", draft }) : undefined}
            onRemove={drafts.length > 1 ? () => setDrafts(drafts.toSpliced(index, 1)) : undefined}
          />
        ))}
        <Button onClick={() => setDrafts([...drafts, newRecipient()])}>Add a recipient</Button>
        <TextField
          label="Note (optional)"
          hint={
            isHead(network)
              ? "Anyone who reaches one of the head's nodes can read it."
              : "It goes on the chain, where anyone can read it, for ever."
          }
          value={note}
          onChange={setNote}
          optional
        />
      </Screen>
    </form>
  );
}
