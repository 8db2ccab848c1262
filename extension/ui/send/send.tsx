import type { Intent, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ReadingProgress } from "../backend/progress.tsx";
import { ask } from "../background.ts";
import { Notice } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { Screen } from "../components/screen.tsx";
import { networkInView } from "../head/networks.ts";
import { type Problem, useAction } from "../hooks.ts";
import { Approval } from "../prompt/approval.tsx";
import { currentRoute, replaceRoute } from "../route.ts";
import { useFigures } from "../wallet/figures.ts";
import { Contacts } from "./contacts.tsx";
import { newForm, newRecipient, type RecipientDraft, withToken } from "./draft.ts";
import { PaymentForm } from "./form.tsx";
import { type KeptForm, useKeptForm } from "./kept-form.ts";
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
  const kept = useKeptForm(wallet);
  const opening = useOpening(kept);
  const [step, setStep] = useState<Step>({ at: "form" });
  // After a pick the form is drawn anew, and typing should go on where it left off.
  const resumeAt = useRef<string>(undefined);
  useLayoutEffect(() => {
    if (step.at !== "form" || !resumeAt.current) return;
    document.querySelector<HTMLElement>(resumeAt.current)?.focus();
    resumeAt.current = undefined;
  }, [step]);

  const { form, edit, forget } = kept;
  const network = networkInView(wallet);
  const isWatchOnly = wallet.accounts.find(({ id }) => id === wallet.account)?.isWatchOnly;
  const toForm = (): void => setStep({ at: "form" });
  const changeRecipient = (id: string, change: Partial<RecipientDraft>): void =>
    edit((before) => ({
      ...before,
      recipients: before.recipients.map((draft) => (draft.id === id ? { ...draft, ...change } : draft)),
    }));

  if (isWatchOnly || !home.value || !form) {
    return (
      <Screen title="Send" network={network} onBack={onBack}>
        {isWatchOnly ? (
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
  if (step.at === "review") {
    // The stored form goes before the yes, as the popup may close before the answer comes.
    return <Approval wallet={wallet} intent={step.intent} beforeYes={forget} onBack={toForm} onDone={onBack} />;
  }
  if (step.at !== "form") {
    const { id, address, tokens } = step.draft;
    const picked = (change: Partial<RecipientDraft>): void => {
      const unit = change.tokens?.at(-1)?.token.unit;
      resumeAt.current = `[data-draft="${id}"] ${unit ? `[data-unit="${unit}"]` : ""} input`;
      changeRecipient(id, change);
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
  return (
    <PaymentForm
      wallet={wallet}
      home={{ ...home, value: home.value }}
      form={form}
      opening={opening}
      onChange={(change) => edit((before) => ({ ...before, ...change }))}
      onChangeRecipient={changeRecipient}
      onPick={(at, draft) => setStep({ at, draft })}
      onReview={(intent) => setStep({ at: "review", intent })}
      onBack={() => void forget().then(onBack, onBack)}
    />
  );
}

/** `#send/token/<unit>` starts a new form with that token, and `#send/everything` one that empties the account. */
function useOpening({ form, edit }: KeptForm): Problem {
  const opening = useAction();
  const isRead = form !== undefined;
  useLayoutEffect(() => {
    const [, wish, unit = ""] = currentRoute();
    if (!isRead || wish === undefined) return;
    // A reload must not start afresh again.
    replaceRoute("send");
    edit(() => ({ ...newForm(), what: wish === "everything" ? wish : "amount" }));
    if (wish !== "token") return;
    void opening.run(async () => {
      const [token] = await ask({ type: "describeTokens", units: [unit] });
      if (!token) throw new Error("The account no longer holds this token.");
      edit((before) => {
        const [first = newRecipient(), ...others] = before.recipients;
        return { ...before, recipients: [{ ...first, tokens: withToken([], token) }, ...others] };
      });
    });
  }, [isRead]);
  return opening;
}
