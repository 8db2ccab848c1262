import type { Intent } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Failure } from "../components/feedback.tsx";
import { FormProblem } from "../components/fields.tsx";
import { useAction } from "../hooks.ts";

interface IntentFormProps {
  /** Undefined until the form is complete. */
  intent: (() => Intent | Promise<Intent>) | undefined;
  /** The names of the fields that it shows. A fault at any other goes above the button. */
  fields: string[];
  submit: string;
  onApprove: (intent: Intent) => void;
  onRefused?: () => void;
  children: ComponentChildren;
}

/** Tries to build the transaction first, so that a mistake is shown beside the text that can mend it. */
export function IntentForm({ intent, fields, submit, onApprove, onRefused, children }: IntentFormProps): VNode {
  const action = useAction();
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => {
    if (action.error === undefined) return;
    form.current?.querySelector<HTMLElement>("[aria-invalid]")?.focus();
    onRefused?.();
  }, [action.error]);

  async function check(): Promise<void> {
    const whole = await intent?.();
    if (!whole) return;
    await ask({ type: "quote", intent: whole });
    // If the form has gone meanwhile, the user has moved on.
    if (form.current) onApprove(whole);
  }
  function onSubmit(event: Event): void {
    event.preventDefault();
    void action.run(check);
  }
  function clearFault(): void {
    if (action.error !== undefined) void action.run(() => undefined);
  }
  return (
    <form class="stack" ref={form} onSubmit={onSubmit} onInput={clearFault}>
      <FormProblem.Provider value={action}>{children}</FormProblem.Provider>
      {!fields.includes(action.field ?? "") && <Failure error={action.error} detail={action.detail} />}
      <Button look="primary" busy={action.busy} disabled={!intent}>
        {submit}
      </Button>
    </form>
  );
}
