import type { Staking } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { BarChart } from "../charts/bar-chart.tsx";
import { Fact } from "../components/data.tsx";
import { counted } from "../words.ts";
import { useLoadWith } from "./follow.ts";

/** Draws nothing for an account that has earned nothing, or where the backend keeps no history. */
export function RewardsByEpoch({ staking, withTotal }: { staking: Staking; withTotal?: boolean }): VNode | null {
  const { value: chart, error } = useLoadWith(staking, () => ask({ type: "rewards" }));
  if (!chart && error !== undefined) return <small>The history of your rewards could not be read just now.</small>;
  if (!chart?.epochs.length) return null;
  return (
    <>
      <BarChart
        title={`Rewards, last ${counted(chart.epochs.length, "epoch")}`}
        columns={["Epoch", "Reward"]}
        points={chart.epochs.map(({ epoch, ada, height }) => ({
          label: `Epoch ${epoch}`,
          figure: `${ada} ADA`,
          height,
        }))}
      />
      {withTotal && (
        <Fact name="Earned in all">
          <span class="private">{chart.total} ADA</span>
        </Fact>
      )}
    </>
  );
}
