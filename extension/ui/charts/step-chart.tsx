import type { VNode } from "preact";
import { ChartFrame, type ChartPoint, type ChartProps, SIDE, withinChart } from "./chart.tsx";

export interface StepPoint extends ChartPoint {
  /** Where the step begins, from 0 at the left to 1 at the right. Without it, the steps are equally wide. */
  across?: number;
}

/** Keeps the line's own width inside the drawing. */
const MARGIN = 2;

/** A figure that holds until it next changes, such as a balance. `axis` has a few labels, spread from edge to edge. */
export function StepChart(props: ChartProps<StepPoint> & { axis?: string[] }): VNode {
  const { points } = props;
  const steps = points.map(({ across, height }, index) => ({
    x: withinChart(across ?? index / points.length) * SIDE,
    y: SIDE - MARGIN - withinChart(height) * (SIDE - 2 * MARGIN),
  }));
  const line = `${steps.map(({ x, y }, index) => (index === 0 ? `M${x} ${y}` : `H${x}V${y}`)).join("")}H${SIDE}`;

  function draw(pointedAt?: number): VNode | null {
    if (!steps[0]) return null;
    const pointed = pointedAt === undefined ? undefined : steps[pointedAt];
    return (
      <>
        <path class="chart-area" d={`${line}V${SIDE}H${steps[0].x}Z`} />
        <path class="chart-line" d={line} />
        {pointed && <path class="chart-rule" d={`M${pointed.x} 0V${SIDE}`} />}
      </>
    );
  }
  const indexAt = (across: number): number => Math.max(0, steps.filter(({ x }) => x <= across * SIDE).length - 1);
  return <ChartFrame {...props} draw={draw} indexAt={indexAt} />;
}
