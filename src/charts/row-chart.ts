import { dot, type Markish, ruleY, text } from "@observablehq/plot";
import { type Chart, FRAME, figure } from "./chart.js";
import type { Markup } from "./html.js";

export interface RowMark {
  /** Counted from the top. */
  readonly row: number;
  readonly value: number;
  readonly low: number;
  readonly high: number;
  readonly colour: string;
  /** An open dot, a little below the row's line, for a second series that is distinct in black and white too. */
  readonly open?: boolean;
}

interface RowChart extends Omit<Chart, "plot"> {
  readonly labels: readonly string[];
  readonly points: readonly RowMark[];
  readonly axis: string;
  /** Values that the axis must reach. */
  readonly reach: readonly number[];
  readonly behind: readonly Markish[];
}

const ROW_HEIGHT = 44;
const LONGEST_LABEL = 56;

/** A dot and an interval in each row. Labels lie above their rows, since a scenario's keys are too long for a margin. */
export function rowChart({ labels, points, axis, reach, behind, ...chart }: RowChart): Markup {
  const shown = points.filter(({ value }) => Number.isFinite(value));
  const ends = [...reach, ...shown.flatMap(({ value, low, high }) => [value, low, high])].filter(Number.isFinite);
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  const y = ({ row, open }: RowMark): number => row + (open ? 0.82 : 0.62);
  const names = labels.map((label) => (label.length > LONGEST_LABEL ? `…${label.slice(1 - LONGEST_LABEL)}` : label));
  const tickFormat = (tick: number): string =>
    tick.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 4 }).replace("-", "−");
  return figure({
    ...chart,
    plot: {
      height: labels.length * ROW_HEIGHT + 4 + FRAME.marginBottom,
      marginTop: 4,
      marginLeft: 22,
      x: { label: axis, domain: [least, most > least ? most : least + 1], nice: 5, ticks: 5, tickFormat, grid: true },
      y: { axis: null, domain: [labels.length, 0] },
      marks: [
        ...behind,
        text(names, { y: (_, row) => row + 0.27, frameAnchor: "left", fill: "#222", stroke: "#fff", fontSize: 13 }),
        ruleY(shown, { y, x1: "low", x2: "high", stroke: "colour", strokeWidth: 2 }),
        dot(shown, { y, x: "value", r: 4, stroke: "colour", fill: ({ open, colour }) => (open ? "#fff" : colour) }),
      ],
    },
  });
}
