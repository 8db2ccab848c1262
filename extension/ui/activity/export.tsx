import type { ExportStep, Reckoning } from "#background";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { ProgressBar } from "../backend/progress.tsx";
import { Trouble } from "../backend/trouble.tsx";
import { ask } from "../background.ts";
import { LinkButton } from "../components/button.tsx";
import { Notice } from "../components/feedback.tsx";
import { download } from "../download.ts";
import { type Problem, problemOf } from "../hooks.ts";

interface State extends Problem {
  busy: boolean;
  step?: ExportStep;
}

interface Exporting extends State {
  start: () => void;
  stop: () => void;
}

/** The file grows here and not in the background, which the browser may stop between any two steps. */
export function useExport(title: string): Exporting {
  const [state, setState] = useState<State>({ busy: false });
  const latest = useRef(0);
  useEffect(() => () => void latest.current++, []);

  async function start(): Promise<void> {
    const turn = ++latest.current;
    const parts: string[] = [];
    let step: ExportStep | undefined;
    setState({ busy: true });
    try {
      do {
        step = await ask({ type: "exportActivity", from: step?.next ?? undefined });
        if (turn !== latest.current) return;
        parts.push(step.text);
        setState({ busy: step.next !== null, step });
      } while (step.next !== null);
      const name = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
      download(`${name}.csv`, "text/csv;charset=utf-8", parts.join(""));
    } catch (error) {
      if (turn === latest.current) setState({ busy: false, ...problemOf(error) });
    }
  }

  function stop(): void {
    latest.current++;
    setState({ busy: false });
  }
  return { ...state, start: () => void start(), stop };
}

export function ExportStatus({ of: exporting }: { of: Exporting }): VNode {
  const { busy, step, start, stop } = exporting;
  if (step?.reckoning) return <Saved reckoning={step.reckoning} />;
  if (!busy) {
    return (
      <Trouble of={{ ...exporting, reload: start }}>
        No file was saved. What was read is kept, so the next try is quicker.
      </Trouble>
    );
  }
  const counted = step ? `: ${step.total} so far` : "";
  return (
    <div class="activity-export">
      {step && step.done > 0 && <ProgressBar label="Transactions written" done={step.done} total={step.total} />}
      <div class="activity-reach">
        <small role="status">{step?.done ? "" : `Counting your transactions${counted}. `}Keep this window open.</small>
        <LinkButton onClick={stop}>Stop</LinkButton>
      </div>
    </div>
  );
}

function Saved({ reckoning: { total, rewards, hasUndatedRewards, hasUnexplained } }: { reckoning: Reckoning }): VNode {
  return (
    <Notice severity={hasUnexplained ? "caution" : "info"} role="status" code="exported">
      The file is ready. Its amounts add up to <span class="private">{total}</span> ADA: your confirmed balance
      {rewards && (
        <>
          , with <span class="private">{rewards}</span> ADA of rewards not yet withdrawn
        </>
      )}
      .{hasUndatedRewards && " Your server does not list every reward, so the rest are in one row with no date."}
      {hasUnexplained &&
        " The transactions that Loupe could read do not explain all of it: see the rows marked “unexplained”."}
    </Notice>
  );
}
