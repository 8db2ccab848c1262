// A flow's steps are routes, such as #setup/create/confirm, so the browser's Back and Forward move between them.
import { createContext, type VNode } from "preact";
import { useContext, useLayoutEffect } from "preact/hooks";
import { currentRoute, goTo, replaceRoute, useRoute } from "../route.ts";
import { wipeDraft } from "./draft.ts";

export interface StepProps {
  onBack: () => void;
  onDone: () => unknown;
}

export interface Step {
  name: string;
  /** Until it is, no later step is shown, whatever the route asks for. */
  isDone: boolean;
  draw: (props: StepProps) => VNode;
}

interface StepsProps {
  /** The route, up to the step's name. */
  route: string[];
  steps: Step[];
  /** Back from the first step. */
  onLeave: () => void;
  /** On from the last. */
  onFinish?: () => unknown;
}

const Position = createContext<{ number: number; count: number } | undefined>(undefined);

export function Steps({ route, steps, onLeave, onFinish }: StepsProps): VNode | null {
  const asked = useRoute()[route.length];
  const isKnown = steps.some(({ name }) => name === asked);
  const position = isKnown ? steps.findIndex(({ name, isDone }) => name === asked || !isDone) : 0;
  const [previous, step, next] = [steps[position - 1], steps[position], steps[position + 1]];
  const isHere = (): boolean => route.every((segment, index) => currentRoute()[index] === segment);
  useLayoutEffect(() => {
    if (step && step.name !== asked && isHere()) replaceRoute(...route, step.name);
  });

  if (!step) return null;
  const onBack = previous ? () => replaceRoute(...route, previous.name) : onLeave;
  const onDone = (): unknown => (next ? isHere() && goTo(...route, next.name) : onFinish?.());
  return (
    <Position.Provider key={step.name} value={{ number: position + 1, count: steps.length }}>
      {step.draw({ onBack, onDone })}
    </Position.Provider>
  );
}

export function StepCount(): VNode | null {
  const position = useContext(Position);
  if (!position || position.count === 1) return null;
  return (
    <p class="step-count">
      {Array.from({ length: position.count }, (_, index) => (
        <span key={index} class={index < position.number ? "reached" : undefined} />
      ))}
      Step {position.number} of {position.count}
    </p>
  );
}

/** For a flow that is over once it is no longer drawn: the wallet has opened, or the user has left. */
export function useEndOfFlow(firstSegment: string): void {
  useLayoutEffect(
    () => () => {
      wipeDraft();
      if (currentRoute()[0] === firstSegment) replaceRoute();
    },
    [],
  );
}
