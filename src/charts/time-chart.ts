import { areaY, dot, line, type Markish, ruleX, ruleY } from "@observablehq/plot";
import type { ResultTable } from "../tables/results.js";
import { COLOURS, figure, STROKES, signedAxis, wholeAxis } from "./chart.js";
import type { YearValue } from "./charted-run.js";
import type { Estimate } from "./estimates.js";
import type { Markup } from "./html.js";

/** A value in one year or at one age, perhaps with its 95% interval, or an estimate over several years or ages. */
export type Point = (YearValue & { readonly low?: number; readonly high?: number }) | Estimate;

export interface Line {
  readonly label: string;
  readonly points: readonly Point[];
}

export interface TimeChart {
  readonly title: string;
  /** What the vertical axis counts. */
  readonly unit: string;
  /** The name of the horizontal axis, if not "Year". Its first word names the column in the chart's data. */
  readonly along?: string;
  /** The least that the vertical axis reaches, for charts that share a scale. */
  readonly top?: number;
  readonly note?: string;
  readonly lines: readonly Line[];
}

/** Up to this many points are drawn one by one, since a band would suggest what lies between them. */
const FEW_POINTS = 8;
/** Yearly series list men first, and estimates list women first. Men are blue in both. */
const BLUE_FIRST = STROKES.with(0, { ...STROKES[0], colour: COLOURS.blue }).with(1, {
  ...STROKES[1],
  colour: COLOURS.vermilion,
});

const startOf = (point: Point): number => ("year" in point ? point.year : point.from);
const endOf = (point: Point): number => ("year" in point ? point.year : point.to);
const middleOf = (point: Point): number => (startOf(point) + endOf(point)) / 2;
const hasInterval = ({ low }: Point): boolean => low !== undefined;

function dataOf(lines: readonly Line[], along: string, isYearly: boolean, hasIntervals: boolean): ResultTable {
  const time = along.split(" ")[0].toLowerCase();
  const keys = isYearly ? [time, "series"] : ["series", "from", "to"];
  return {
    columns: [...keys, "value", ...(hasIntervals ? ["low", "high"] : [])],
    rows: lines.flatMap(({ label, points }) =>
      points.map((point) => ({ low: null, high: null, ...point, series: label, [time]: startOf(point) })),
    ),
  };
}

/**
 * Lines over years or ages, with any intervals, on an axis that includes zero. A line that has no interval and never
 * leaves zero is dropped, and so is the whole figure if no line is left.
 */
export function timeChart({ title, unit, along = "Year", top = 0, note = "", lines }: TimeChart): Markup[] {
  const isYearly = lines.every(({ points }) => points.every((point) => "year" in point));
  const strokes = isYearly ? BLUE_FIRST : STROKES;
  const shown = lines
    .map((one, index) => ({ ...one, ...strokes[index % strokes.length] }))
    .filter(({ points }) => points.some((point) => point.value !== 0 || hasInterval(point)));
  const all = shown.flatMap(({ points }) => points);
  if (all.length === 0) return [];

  const hasIntervals = all.some(hasInterval);
  const isFew = shown.every(({ points }) => points.length <= FEW_POINTS);
  const hasBars = isFew && hasIntervals;
  const marks = shown.flatMap(({ points, colour, dashes }, index): Markish[] => {
    // The bars of different lines stand side by side, so that none hides another.
    const place = { x: middleOf, dx: hasBars ? 7 * (index - (shown.length - 1) / 2) : 0 };
    const limits = { ...place, y1: "low", y2: "high" };
    return [
      hasBars ? ruleX(points, { ...limits, stroke: colour }) : null,
      hasIntervals && !isFew ? areaY(points, { ...limits, fill: colour, fillOpacity: 0.16 }) : null,
      isFew ? dot(points, { ...place, y: "value", fill: colour }) : null,
      line(points, { ...place, y: "value", stroke: colour, strokeWidth: hasBars ? 1.2 : 2, strokeDasharray: dashes }),
    ];
  });

  const least = Math.min(0, ...all.map(({ value, low = value }) => low));
  const most = Math.max(top, ...all.map(({ value, high = value }) => high));
  // Fewer ticks keep half a person off the axis of a tiny run.
  const ticks = hasIntervals ? 5 : Math.min(5, Math.ceil(most - least));
  const intervals = hasIntervals ? `${hasBars ? "Bars" : "Bands"} are approximate 95% intervals.` : "";
  return [
    figure({
      title,
      note: `${note.trim()} ${intervals}`.trim() || undefined,
      legend: shown,
      data: dataOf(shown, along, isYearly, hasIntervals),
      plot: {
        x: { ...wholeAxis(along, Math.min(...all.map(startOf)), Math.max(...all.map(endOf))), inset: hasBars ? 12 : 0 },
        y: { ...signedAxis(unit, Math.max(most, -least)), domain: [least, most], nice: ticks, ticks, grid: true },
        marks: [ruleY([0]), ...marks],
      },
    }),
  ];
}
