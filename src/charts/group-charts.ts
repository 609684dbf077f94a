// Charts of a figure by groups that a user has named: lines along a number, or dots in rows.
import { areaY, dot, line, type Markish, ruleX, ruleY, text } from "@observablehq/plot";
import { COLOURS, FRAME, figure, STROKES, signedAxis } from "./chart.js";
import type { Markup } from "./html.js";

/** A value, with its 95% interval if it has one. */
export interface GroupValue {
  readonly mean: number;
  readonly low?: number | null;
  readonly high?: number | null;
}

export interface GroupChart {
  readonly title: string;
  /** The name of the groups' column. */
  readonly along: string;
  readonly unit: string;
  readonly groups: readonly (string | number)[];
  /** `values` has one for each group, which is undefined where there is none. A lone series needs no label. */
  readonly series: readonly {
    readonly label: string;
    /** Which colour it has, from 0. */
    readonly tone: number;
    /** Set where series come in pairs of one colour. The baseline is dotted, and the other is solid. */
    readonly isBaseline?: boolean;
    readonly values: readonly (GroupValue | undefined)[];
  }[];
  /** Values that the axis must reach, so that charts can share a scale. */
  readonly reach: readonly number[];
}

const SERIES = [...STROKES, { colour: COLOURS.orange, dashes: "12 4" }, { colour: "#cc79a7", dashes: "4 2 1 2" }];
export const MAX_SERIES = SERIES.length;
const FEW_POINTS = 8;
const LONGEST_LABEL = 40;

const short = (label: unknown): string => {
  const letters = [...String(label).replace(/\s+/g, " ")];
  return letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : letters.join("");
};

/** What both kinds have in common. NaN leaves a gap in a line. */
function prepare({ title, unit, groups, series, reach }: GroupChart) {
  const hasOneTone = series.every(({ tone }) => tone === 0);
  const shown = series.map(({ label, tone, isBaseline, values }) => ({
    label,
    ...(hasOneTone ? { colour: COLOURS.blue, dashes: "none" } : SERIES[tone]),
    ...(isBaseline !== undefined && { dashes: isBaseline ? "2 3" : "none" }),
    isBaseline,
    points: values.map((value, row) => ({
      row,
      group: groups[row],
      value: value?.mean ?? Number.NaN,
      low: value?.low ?? Number.NaN,
      high: value?.high ?? Number.NaN,
    })),
  }));
  const rows = shown.flatMap(({ label, points }) => points.map((point) => ({ ...point, series: label })));
  const hasIntervals = rows.some(({ low }) => !Number.isNaN(low));
  const [least, most] = [Math.min(0, ...reach), Math.max(0, ...reach)];
  const scale = {
    ...signedAxis(short(unit), Math.max(most, -least)),
    ...{ domain: [least, most > least ? most : 1], nice: 5, ticks: 5, grid: true },
  };
  const data = { columns: ["series", "group", "value", ...(hasIntervals ? ["low", "high"] : [])], rows };
  return { shown, hasIntervals, scale, frame: { title, data, legend: shown.filter(({ label }) => label !== "") } };
}

/** The groups are numbers. */
export function groupLines(chart: GroupChart): Markup {
  const { shown, hasIntervals, scale, frame } = prepare(chart);
  const groups = chart.groups.map(Number);
  const isFew = groups.length <= FEW_POINTS;
  const marks = shown.flatMap(({ points, colour, dashes, isBaseline }, index): Markish[] => {
    const place = { x: "group", dx: isFew && hasIntervals ? 5 * (index - (shown.length - 1) / 2) : 0 };
    const limits = { ...place, y1: "low", y2: "high" };
    const has = (row: number): boolean => Number.isFinite(points[row]?.value);
    const dotted = points.filter(({ row }) => has(row) && (isFew || !(has(row - 1) || has(row + 1))));
    return [
      hasIntervals && !isFew ? areaY(points, { ...limits, fill: colour, fillOpacity: 0.16 }) : null,
      hasIntervals
        ? ruleX(
            dotted.filter(({ low }) => !Number.isNaN(low)),
            { ...limits, stroke: colour },
          )
        : null,
      line(points, { ...place, y: "value", stroke: colour, strokeWidth: isFew ? 1.2 : 2, strokeDasharray: dashes }),
      dot(dotted, { ...place, y: "value", stroke: colour, r: 2.5, fill: isBaseline ? "#fff" : colour }),
    ];
  });
  const isWhole = groups.every(Number.isInteger);
  const tickFormat = (tick: number): string =>
    isWhole && !Number.isInteger(tick) ? "" : String(Number(tick.toPrecision(6))).replace("-", "−");
  // Ticks at uneven bounds could run into each other.
  const width = Number(groups.at(-1)) - groups[0];
  const hasRoom = groups.every((group, at) => at === 0 || group - groups[at - 1] >= width / FEW_POINTS);
  const x = { label: short(chart.along), type: "linear", tickFormat, ticks: hasRoom ? groups : 5, inset: 14 } as const;
  return figure({ ...frame, plot: { marginLeft: 64, x, y: scale, marks: [ruleY([0]), ...marks] } });
}

/** A row for each group, under its label, with a stem and a dot for each series. */
export function groupDots(chart: GroupChart): Markup {
  const { shown, scale, frame } = prepare(chart);
  const [labelHeight, step] = [22, 10];
  const rowHeight = labelHeight + step * shown.length;
  const marks = shown.flatMap(({ points: all, colour, dashes, isBaseline }, index): Markish[] => {
    const points = all.filter(({ value }) => !Number.isNaN(value));
    const y = ({ row }: { row: number }): number => row * rowHeight + labelHeight + step * (index + 0.5);
    const ranged = points.filter(({ low }) => !Number.isNaN(low));
    return [
      ruleY(points, { y, x1: 0, x2: "value", stroke: colour, strokeOpacity: 0.55, strokeDasharray: dashes }),
      ruleY(ranged, { y, x1: "low", x2: "high", stroke: colour, strokeWidth: 3 }),
      dot(points, { y, x: "value", r: 3.5, stroke: colour, fill: isBaseline ? "#fff" : colour }),
    ];
  });
  const height = chart.groups.length * rowHeight + 4;
  const labels = text(chart.groups.map(short), {
    y: (_, row) => row * rowHeight + labelHeight / 2 + 2,
    ...{ frameAnchor: "left", dx: 4, fill: "#222", stroke: "#fff", fontSize: 13 },
  });
  return figure({
    ...frame,
    plot: {
      ...{ height: height + FRAME.marginBottom, marginTop: 0, marginLeft: 22 },
      x: scale,
      y: { axis: null, type: "linear", domain: [height, 0] },
      marks: [ruleX([0]), labels, ...marks],
    },
  });
}
