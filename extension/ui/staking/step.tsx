import type { Intent, Staking } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { IconButton } from "../components/button.tsx";

export interface HalfProps {
  staking: Staking;
  onApprove: (intent: Intent) => void;
}

interface StepProps {
  title: string;
  onBack: () => void;
  children: ComponentChildren;
}

/** Takes the place of an overview. The button that opened it is gone, so the focus moves to its heading. */
export function Step({ title, onBack, children }: StepProps): VNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => heading.current?.focus(), [title]);
  function back(): void {
    heading.current?.closest("main")?.focus();
    onBack();
  }
  return (
    <section class="stack">
      <div class="step-title">
        <IconButton icon="back" label="Back" onClick={back} />
        <h2 ref={heading} tabindex={-1}>
          {title}
        </h2>
      </div>
      {children}
    </section>
  );
}
