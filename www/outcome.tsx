import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Result } from "./action.ts";

export interface Outcome extends Result {
  state: "pending" | "ok" | "error";
}

const toText = (value: unknown): string =>
  typeof value === "string" ? value : value instanceof Error ? value.message : JSON.stringify(value, null, 2);

/** Follows the latest piece of work. One that was overtaken is not shown. */
export function useOutcome(): [Outcome | undefined, (work: () => Promise<Result>) => Promise<boolean>] {
  const [outcome, setOutcome] = useState<Outcome>();
  const latest = useRef(0);
  async function follow(work: () => Promise<Result>): Promise<boolean> {
    const turn = ++latest.current;
    setOutcome({ state: "pending", shown: "Waiting…" });
    let settled: Outcome;
    try {
      settled = { state: "ok", ...(await work()) };
    } catch (error) {
      settled = { state: "error", shown: error };
    }
    if (turn === latest.current) setOutcome(settled);
    return settled.state === "ok";
  }
  return [outcome, follow];
}

export function OutcomeView({ id, outcome }: { id: string; outcome?: Outcome }): JSX.Element {
  return (
    <>
      <output id={`${id}-result`} data-state={outcome?.state}>
        {outcome && toText(outcome.shown)}
      </output>
      {outcome?.raw !== undefined && (
        <details>
          <summary>As the wallet returned it</summary>
          <pre id={`${id}-raw`}>{toText(outcome.raw)}</pre>
        </details>
      )}
    </>
  );
}
