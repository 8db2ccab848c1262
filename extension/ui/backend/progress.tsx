import type { Progress, Task } from "#background";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ask } from "../background.ts";

const LOOK_EVERY_MS = 500;

const TASKS: Record<Task, string> = {
  addresses: "Checking your addresses",
  history: "Looking through your addresses for transactions",
  transactions: "Reading your transactions",
};

export function ProgressBar({ label, done, total }: { label: string; done: number; total: number }): VNode {
  return (
    <label class="progress">
      <small>
        {label}: {done} of {total}
      </small>
      <progress value={done} max={total} />
    </label>
  );
}

/** How far the long work on the account in view has come. Draw it only while a read is running. */
export function ReadingProgress(): VNode | null {
  const [progress, setProgress] = useState<Progress | null>(null);
  useEffect(() => {
    const look = (): unknown => document.hidden || ask({ type: "progress" }).then(setProgress, () => undefined);
    const timer = setInterval(look, LOOK_EVERY_MS);
    return () => clearInterval(timer);
  }, []);
  return progress && <ProgressBar label={TASKS[progress.task]} done={progress.done} total={progress.total} />;
}
