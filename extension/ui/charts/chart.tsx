import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { Fold } from "../components/lazy.tsx";

export interface ChartPoint {
  /** A date or an epoch, in words. */
  label: string;
  /** The amount in words, with its unit. */
  figure: string;
  /** From 0 to 1. The background works it out, since the screens do no arithmetic on amounts. */
  height: number;
}

export interface ChartProps<Point = ChartPoint> {
  title: string;
  /** The headings of the table's two columns. */
  columns: [label: string, figure: string];
  /** The oldest first. */
  points: Point[];
}

interface FrameProps extends ChartProps {
  /** Which point lies this far across, from 0 to 1. */
  indexAt: (across: number) => number;
  draw: (pointedAt: number | undefined) => ComponentChildren;
  axis?: string[];
}

/** Both sides of the drawing's own space, which is stretched to fit. */
export const SIDE = 100;

export const withinChart = (ratio: number): number => Math.min(1, Math.max(0, ratio || 0));

/** A drawing for the eye and the pointer, with the same figures in a table for keyboards and screen readers. */
export function ChartFrame({ title, columns, points, indexAt, draw, axis = [] }: FrameProps): VNode {
  const [pointedAt, setPointedAt] = useState<number>();
  const pointed = pointedAt === undefined ? undefined : points[pointedAt];
  function follow(event: PointerEvent): void {
    const { left, width } = (event.currentTarget as Element).getBoundingClientRect();
    setPointedAt(indexAt(withinChart((event.clientX - left) / width)));
  }
  return (
    <figure class="chart">
      <figcaption>
        <span>{title}</span>
        {pointed && (
          <span class="chart-reading" aria-hidden>
            {pointed.label} · <strong class="private">{pointed.figure}</strong>
          </span>
        )}
      </figcaption>
      <svg
        viewBox={`0 0 ${SIDE} ${SIDE}`}
        preserveAspectRatio="none"
        aria-hidden
        onPointerMove={follow}
        onPointerLeave={() => setPointedAt(undefined)}
      >
        {draw(pointedAt)}
      </svg>
      {axis.length > 0 && (
        <div class="chart-axis" aria-hidden>
          {axis.map((label, index) => (
            <span key={index}>{label}</span>
          ))}
        </div>
      )}
      <Fold title="Show as a table">
        <FigureTable title={title} columns={columns} points={points} />
      </Fold>
    </figure>
  );
}

function FigureTable({ title, columns, points }: ChartProps): VNode {
  return (
    <div class="chart-table" tabIndex={0} role="group" aria-label={title}>
      <table>
        <thead>
          <tr>
            <th scope="col">{columns[0]}</th>
            <th scope="col">{columns[1]}</th>
          </tr>
        </thead>
        <tbody>
          {[...points].reverse().map(({ label, figure }, index) => (
            <tr key={index}>
              <th scope="row">{label}</th>
              <td>
                <span class="private">{figure}</span>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
