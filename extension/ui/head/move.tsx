import type { Intent, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Trouble } from "../backend/trouble.tsx";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Fact } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { Screen } from "../components/screen.tsx";
import { useLoad } from "../hooks.ts";
import { Approval } from "../prompt/approval.tsx";
import { AmountFields } from "../send/amount-fields.tsx";
import { type AmountsDraft, entriesOf, withToken } from "../send/draft.ts";
import { useLookup } from "../send/lookup.ts";
import { TokenPicker } from "../send/token-picker.tsx";
import { networkInView, useChainName } from "./networks.ts";

interface MoveProps {
  wallet: WalletStatus;
  onBack: () => void;
}

export const MoveIn = (props: MoveProps): VNode => <Move {...props} kind="deposit" />;
export const MoveOut = (props: MoveProps): VNode => <Move {...props} kind="leaveHead" />;

/** Moves funds between the account in the head in view and the same account on its parent. */
function Move({ wallet, onBack, kind }: MoveProps & { kind: "deposit" | "leaveHead" }): VNode {
  const isInward = kind === "deposit";
  const source = useLoad(() => ask(isInward ? { type: "parentHome" } : { type: "home", now: true }));
  const [draft, setDraft] = useState<AmountsDraft>({ ada: "", tokens: [] });
  const [step, setStep] = useState<"form" | "tokens" | "review">("form");
  const entries = entriesOf(draft);
  const intent: Intent | undefined = entries && { kind, ...entries };
  const typed = step === "form" ? JSON.stringify(intent) : undefined;
  const quote = useLookup(typed, async () => intent && ask({ type: "quote", intent }));
  const network = networkInView(wallet);
  const chain = useChainName(network);
  const title = isInward ? "Move into the head" : "Move out of the head";
  const place = isInward ? `on ${chain}` : "in the head";
  const toForm = (): void => setStep("form");
  const change = (changed: Partial<AmountsDraft>): void => setDraft((before) => ({ ...before, ...changed }));

  if (!source.value) {
    return (
      <Screen title={title} network={network} onBack={onBack}>
        <Loading of={source}>Reading the balance…</Loading>
      </Screen>
    );
  }
  if (step === "review" && intent) return <Approval wallet={wallet} intent={intent} onBack={toForm} onDone={onBack} />;
  if (step === "tokens") {
    return (
      <TokenPicker
        network={network}
        except={draft.tokens.map(({ token }) => token.unit)}
        onParent={isInward}
        onBack={toForm}
        onPick={(token) => {
          change({ tokens: withToken(draft.tokens, token) });
          toForm();
        }}
      />
    );
  }

  const footer = (
    <>
      <Trouble of={{ ...quote, reload: undefined }} />
      <div class="quote" role="status">
        {quote.error === undefined && (
          <Fact name={`Fee ${place}`}>
            {quote.value ? `${quote.value.fee} ADA` : quote.busy ? "Working it out…" : "Needs an amount"}
          </Fact>
        )}
      </div>
      <div class="row">
        {quote.error !== undefined && <Button onClick={quote.reload}>Try again</Button>}
        <Button look="primary" disabled={!quote.value}>
          Review
        </Button>
      </div>
    </>
  );
  function submit(event: Event): void {
    event.preventDefault();
    if (quote.value) setStep("review");
  }
  return (
    <form onSubmit={submit}>
      <Screen title={title} network={network} onBack={onBack} footer={footer}>
        <Fact name={`Spendable ${place}`}>
          <span class="private">{source.value.ada}</span> ADA
        </Fact>
        {source.value.isEmpty && <Notice>This account has nothing {place}.</Notice>}
        <section class="card stack payee" aria-label="What to move">
          <AmountFields
            draft={draft}
            onChange={change}
            onAddToken={source.value.tokenCount > draft.tokens.length ? () => setStep("tokens") : undefined}
          />
        </section>
        <p class="muted">
          {isInward
            ? "The head's node drafts the deposit, and Loupe checks it before you see it. Once it is in, you rely on the head's operators to get it out."
            : `It goes to this same account on ${chain}, once all the head's operators have signed. Where the head has fees, part of the fee comes out of the amount.`}
        </p>
      </Screen>
    </form>
  );
}
