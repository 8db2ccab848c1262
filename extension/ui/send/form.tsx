import type { Home, Intent, Quote, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { OutOfDate, Trouble } from "../backend/trouble.tsx";
import { ask } from "../background.ts";
import { Button, LinkButton } from "../components/button.tsx";
import { Fact } from "../components/data.tsx";
import { Failure, Notice } from "../components/feedback.tsx";
import { FormProblem, TextField } from "../components/fields.tsx";
import { Icon } from "../components/icon.tsx";
import { Fold } from "../components/lazy.tsx";
import { Screen } from "../components/screen.tsx";
import { Tabs } from "../components/tabs.tsx";
import { isHead, networkInView } from "../head/networks.ts";
import { type Load, type Problem, useAction } from "../hooks.ts";
import { counted } from "../words.ts";
import { intentOf, movedPayees, newRecipient, paidIn, type RecipientDraft, type SendForm } from "./draft.ts";
import { Everything } from "./everything.tsx";
import { useLookup } from "./lookup.ts";
import { OutputList } from "./outputs.tsx";
import { Recipient } from "./recipient.tsx";

const WHAT = [
  { id: "amount", name: "An amount" },
  { id: "everything", name: "Everything" },
] as const;

interface PaymentFormProps {
  wallet: WalletStatus;
  home: Load<Home> & { value: Home; isFresh: boolean };
  form: SendForm;
  /** Why the token that Send was opened with is not in the form. */
  opening: Problem;
  onChange: (change: Partial<SendForm>) => void;
  onChangeRecipient: (id: string, change: Partial<RecipientDraft>) => void;
  onPick: (what: "contacts" | "tokens", draft: RecipientDraft) => void;
  onReview: (intent: Intent) => void;
  onBack: () => void;
}

export function PaymentForm(props: PaymentFormProps): VNode {
  const { wallet, home, form, opening, onChange, onChangeRecipient, onPick, onReview, onBack } = props;
  const [network, drafts, intent] = [networkInView(wallet), paidIn(form), intentOf(form)];
  const typed = JSON.stringify(intent);
  const quote = useLookup(typed, async () => intent && ask({ type: "quote", intent }));
  const typedNow = useRef<string | undefined>(typed);
  useLayoutEffect(() => {
    typedNow.current = typed;
    return () => (typedNow.current = undefined);
  }, [typed]);
  const checking = useAction();
  // A failed check is shown for as long as it is about the payees in the form.
  const [checkedPayees, setCheckedPayees] = useState<string>();
  const payees = JSON.stringify(drafts.map(({ text }) => text));

  async function review(intent: Intent): Promise<void> {
    setCheckedPayees(payees);
    const moved = await movedPayees(drafts);
    // What was typed meanwhile has not been checked.
    if (typedNow.current !== typed) return;
    for (const { id } of moved) onChangeRecipient(id, { address: undefined });
    if (moved.length > 0) throw new Error("A handle has moved to another address. Check it before you go on.");
    onReview(intent);
  }
  function submit(event: Event): void {
    event.preventDefault();
    if (intent && quote.value) void checking.run(() => review(intent));
  }

  const takesAll = form.what === "everything";
  const footer = (
    <>
      {quote.field === undefined && <Trouble of={quote} />}
      {quote.error === undefined && checkedPayees === payees && (
        <Failure error={checking.error} detail={checking.detail} />
      )}
      <Fee quote={quote} needs={takesAll ? "Needs an address" : "Needs an address and an amount"} />
      <Button look="primary" disabled={!quote.value} busy={checking.busy}>
        Review
      </Button>
    </>
  );
  return (
    <form onSubmit={submit}>
      <FormProblem.Provider value={quote}>
        <Screen title="Send" network={network} onBack={onBack} footer={footer}>
          {quote.error === undefined && <OutOfDate of={home} />}
          <Trouble of={opening} />
          {home.isFresh && home.value.isEmpty && <Notice>This account is empty. Receive some ADA first.</Notice>}
          {isHead(network) && <Notice>The recipient gets it inside this head, so check that they use it.</Notice>}
          <Tabs label="What to send" tabs={WHAT} value={form.what} onChange={(what) => onChange({ what })}>
            {!takesAll && <Spendable home={home.value} />}
            {drafts.map((draft, position) => (
              <Recipient
                key={draft.id}
                draft={draft}
                position={position}
                takesAll={takesAll}
                contacts={wallet.contacts}
                quote={quote.value?.recipients[position]}
                onChange={(change) => onChangeRecipient(draft.id, change)}
                onContacts={() => onPick("contacts", draft)}
                onAddToken={home.value.tokenCount > draft.tokens.length ? () => onPick("tokens", draft) : undefined}
                onRemove={drafts.length > 1 ? () => onChange({ recipients: drafts.toSpliced(position, 1) }) : undefined}
              />
            ))}
            {takesAll && <Everything form={form} quote={quote.value} onChange={onChange} />}
            {quote.value?.leftBehind && (
              <Notice
                severity="caution"
                role="status"
                code="leftBehind"
                more={
                  !takesAll &&
                  drafts.length === 1 && (
                    <LinkButton onClick={() => onChange({ what: "everything" })}>Send everything instead</LinkButton>
                  )
                }
              >
                {quote.value.leftBehind}
              </Notice>
            )}
            <TextField
              label="Note (optional)"
              hint={
                isHead(network)
                  ? "Anyone who reaches one of the head's nodes can read it."
                  : "It goes on the chain, where anyone can read it, for ever."
              }
              value={form.note}
              onChange={(note) => onChange({ note })}
              optional
            />
            {!takesAll && (
              <div class="payee stack">
                <LinkButton onClick={() => onChange({ recipients: [...drafts, newRecipient()] })}>
                  <Icon name="add" />
                  Add a recipient
                </LinkButton>
                <ChosenOutputs chosen={form.outputs} problem={quote} onChange={(outputs) => onChange({ outputs })} />
              </div>
            )}
          </Tabs>
        </Screen>
      </FormProblem.Provider>
    </form>
  );
}

function Spendable({ home }: { home: Home }): VNode {
  const split = useLookup(home.tokenCount > 0 ? home.ada : undefined, () => ask({ type: "spendable" }));
  return (
    <Fact name="Spendable">
      <span class="private">{split.busy ? "…" : (split.value?.ada ?? home.ada)}</span> ADA
    </Fact>
  );
}

function Fee({ quote, needs }: { quote: Load<Quote | undefined>; needs: string }): VNode {
  const { value, busy, error, field } = quote;
  const count = value?.transactions ?? 1;
  const waiting = busy ? "Working it out…" : error === undefined ? needs : "Needs a correction above";
  return (
    <div class="quote" role="status">
      {(error === undefined || field !== undefined) && (
        <Fact name={count > 1 ? `Fees, for ${count} transactions` : "Network fee"}>
          {value ? `${value.fee} ADA` : waiting}
        </Fact>
      )}
    </div>
  );
}

interface ChosenOutputsProps {
  chosen: string[];
  problem: Problem;
  onChange: (chosen: string[]) => void;
}

function ChosenOutputs({ chosen, problem, onChange }: ChosenOutputsProps): VNode {
  return (
    <>
      {problem.field === "outputs" && <Failure error={problem.error} />}
      {chosen.length > 0 && (
        <div class="beside">
          <small>It spends the {counted(chosen.length, "output")} that you chose, and no other.</small>
          <LinkButton onClick={() => onChange([])}>Let Loupe choose</LinkButton>
        </div>
      )}
      <Fold title="Choose the outputs to spend">
        <OutputList choice={{ chosen, onChange }} />
      </Fold>
    </>
  );
}
