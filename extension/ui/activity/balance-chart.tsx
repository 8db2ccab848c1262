import type { VNode } from "preact";
import { ask } from "../background.ts";
import { StepChart } from "../charts/step-chart.tsx";
import { useCachedFirst } from "./cached-first.ts";

const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });
const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** The ADA balance of the account in view. Key it by account and network. `revision` differs whenever the balance does. */
export function BalanceChart({ revision }: { revision?: string }): VNode | null {
  const { value } = useCachedFirst((cached) => ask({ type: "balanceHistory", cached }), revision);
  const [first] = value?.points ?? [];
  if (!value || !first) return null;
  const since = DAY.format(new Date(first.at));
  const points = value.points.map(({ at, ada, height, across }) => ({
    label: MOMENT.format(new Date(at)),
    figure: `${ada} ADA`,
    height,
    across,
  }));
  const title = value.isWhole ? "Balance since the first transaction" : `Balance since ${since}`;
  return <StepChart title={title} columns={["From", "Balance"]} points={points} axis={[since, "Now"]} />;
}
