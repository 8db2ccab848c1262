import type { VNode } from "preact";
import { ChartFrame, type ChartProps, SIDE, withinChart } from "./chart.tsx";

/** With fewer bars than this, they keep their width and stand at the right. */
const FEWEST_PLACES = 12;
const BAR_SHARE_OF_PLACE = 0.72;
/** So that a bar of nothing still marks its place. */
const LEAST_HEIGHT = 1.5;

/** One bar for each point. The latest stands out. */
export function BarChart(props: ChartProps): VNode {
  const { points } = props;
  const places = Math.max(points.length, FEWEST_PLACES);
  const [placeWidth, emptyPlaces] = [SIDE / places, places - points.length];
  const draw = (pointedAt?: number): VNode[] =>
    points.map((point, index) => {
      const height = Math.max(LEAST_HEIGHT, withinChart(point.height) * SIDE);
      return (
        <rect
          key={index}
          class={index === (pointedAt ?? points.length - 1) ? "chart-bar chosen" : "chart-bar"}
          x={(emptyPlaces + index + (1 - BAR_SHARE_OF_PLACE) / 2) * placeWidth}
          y={SIDE - height}
          width={placeWidth * BAR_SHARE_OF_PLACE}
          height={height}
          rx={1}
          ry={3}
        />
      );
    });
  const indexAt = (across: number): number =>
    Math.max(0, Math.min(places - 1, Math.floor(across * places)) - emptyPlaces);
  return <ChartFrame {...props} draw={draw} indexAt={indexAt} />;
}
