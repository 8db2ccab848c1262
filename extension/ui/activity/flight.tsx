import type { ActivityView } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Failure, Notice } from "../components/feedback.tsx";
import { useAction } from "../hooks.ts";

export interface FlightActions {
  /** Left out for an account that cannot sign. */
  onCancel?: (id: string) => void;
  onDismissed: () => Promise<void>;
}

/** What is happening to a transaction that is not on chain, and what can be done about it. */
export function Flight({ entry, onCancel, onDismissed }: FlightActions & { entry: ActivityView }): VNode | null {
  const { id, status, explanation, canCancel, canDismiss } = entry;
  const dismissing = useAction();
  if (explanation === null) return null;
  return (
    <div class="section flight">
      <Notice severity={status === "inDoubt" ? "caution" : "info"}>{explanation}</Notice>
      <Failure {...dismissing} />
      {canCancel && onCancel && <Button onClick={() => onCancel(id)}>Cancel this transaction</Button>}
      {canDismiss && (
        <Button
          busy={dismissing.busy}
          onClick={() => dismissing.run(() => ask({ type: "dismiss", id }).then(onDismissed))}
        >
          Dismiss
        </Button>
      )}
    </div>
  );
}
