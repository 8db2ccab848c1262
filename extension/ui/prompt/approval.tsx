import type { Intent, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Copyable, Section } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { Screen } from "../components/screen.tsx";
import { isHead, networkInView, useChainName } from "../head/networks.ts";
import { useLoad } from "../hooks.ts";
import { TransactionsQuestion } from "./transactions.tsx";
import { Unsent } from "./unsent.tsx";

interface ApprovalProps {
  wallet: WalletStatus;
  intent: Intent;
  /** Is done after the user's yes, before anything is signed. */
  beforeYes?: () => Promise<void>;
  onBack: () => void;
  onDone: () => void;
}

function whatFollows({ kind }: Intent, inHead: boolean, chain: string): string {
  if (kind === "deposit")
    return `It is sent on ${chain}. Home counts it once the head takes it in, which can take a while.`;
  if (kind === "leaveHead") return `It arrives on ${chain} once the operators have signed and a block holds it.`;
  if (kind === "cancel") return "Only one of the two transactions can go through. Activity shows which one does.";
  if (inHead) return `It is in the head. It does not show on ${chain}.`;
  return "A block usually takes under a minute. Until then, Activity shows it as waiting.";
}

/** Builds what the user asked for, reviews it just as a site's transaction, and submits it after a yes. */
export function Approval({ wallet, intent, beforeYes, onBack, onDone }: ApprovalProps): VNode {
  const [outcome, setOutcome] = useState<string[] | Error>();
  const prepared = useLoad(async () => {
    const id = await ask({ type: "prepare", intent });
    return { ...(await ask({ type: "prompt", id })), id };
  });
  const request = prepared.value;
  const network = request?.network ?? networkInView(wallet);
  const inHead = isHead(networkInView(wallet));
  const chain = useChainName(network);

  if (request?.subject.kind !== "transactions") {
    return (
      <Screen title="Review" network={network} onBack={onBack}>
        <Loading of={prepared}>Building the transaction…</Loading>
      </Screen>
    );
  }
  // A yes uses the prompt up, so it cannot be given twice.
  if (outcome instanceof Error)
    return <Unsent error={outcome} count={request.subject.count} network={network} onBack={onBack} />;
  if (outcome) {
    const done = (
      <Button look="primary" onClick={onDone}>
        Done
      </Button>
    );
    return (
      <Screen title="Sent" network={network} footer={done}>
        <Notice role="status">{whatFollows(intent, inHead, chain)}</Notice>
        <Section title={outcome.length === 1 ? "Transaction id" : "Transaction ids"}>
          <div class="stack submitted">
            {outcome.map((id) => (
              <Copyable key={id} what="transaction id" text={id} />
            ))}
          </div>
        </Section>
      </Screen>
    );
  }

  const { id, subject } = request;
  const onApprove = (): Promise<void> =>
    Promise.resolve(beforeYes?.())
      .then(() => ask({ type: "answer", id, approve: true }))
      .then(setOutcome, setOutcome);
  function onDecline(): void {
    // Should this fail, the next transaction that is prepared declines it.
    ask({ type: "answer", id, approve: false }).catch(() => undefined);
    onBack();
  }
  // Beside a cancellation, "Cancel" would read as the yes.
  const decline = intent.kind === "cancel" ? "Go back" : "Cancel";
  return (
    <TransactionsQuestion request={{ ...request, inline: { onApprove, onDecline, decline } }} count={subject.count} />
  );
}
