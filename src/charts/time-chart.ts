import { areaY, dot, line, ruleY } from "@observablehq/plot";
import type { YearValue } from "../output/finished-run.js";
import { COLOURS, countAxis, figure } from "./chart.js";
import type { Markup } from "./html.js";

export interface Line {
  readonly label: string;
  readonly points: readonly YearValue[];
  /** An interval, shaded behind the line. The chart's note should say what it is. */
  readonly band?: readonly { readonly year: number; readonly low: number; readonly high: number }[];
}

export interface TimeChart {
  readonly title: string;
  /** What the vertical axis counts. */
  readonly unit: string;
  readonly note?: string;
  /** With `age`, each point's `year` is a year of age. */
  readonly along?: "year" | "age";
  readonly lines: readonly Line[];
}

/** Lines differ in their dashes too, for print in black and white. */
const STROKES = [
  { colour: COLOURS.blue, dashes: "none" },
  { colour: COLOURS.vermilion, dashes: "6 3" },
  { colour: COLOURS.green, dashes: "2 3" },
  { colour: COLOURS.black, dashes: "8 3 2 3" },
];

/** Counts by year, from zero. Lines that never leave zero are dropped, and the whole figure if none is left. */
export function timeChart({ title, unit, note, along = "year", lines }: TimeChart): Markup[] {
  const shown = lines
    .map((given, index) => ({ ...given, ...STROKES[index % STROKES.length] }))
    .filter(({ points }) => points.some(({ value }) => value > 0));
  if (shown.length === 0) return [];
  const all = shown.flatMap(({ points }) => points);
  const limits = shown.flatMap(({ band = [] }) => band.flatMap(({ low, high }) => [low, high]));
  const values = [...all.map(({ value }) => value), ...limits];
  const largest = values.reduce((most, value) => Math.max(most, value), 0);
  const bands = shown.map(({ band, colour }) =>
    band ? areaY(band, { x: "year", y1: "low", y2: "high", fill: colour, fillOpacity: 0.16 }) : null,
  );
  const years = [...new Set(all.map(({ year }) => Math.floor(year)))];
  const isShort = years.length <= 7;
  const marks = shown.flatMap(({ points, colour, dashes }) => [
    line(points, { x: "year", y: "value", stroke: colour, strokeWidth: 2, strokeDasharray: dashes }),
    isShort ? dot(points, { x: "year", y: "value", fill: colour }) : null,
  ]);
  const x = {
    label: along === "age" ? "Age (years)" : "Year",
    type: "linear",
    tickFormat: "d",
    ticks: isShort ? years : 5,
  } as const;
  // Fewer ticks keep half a person off the axis of a tiny run.
  const ticks = Math.min(5, Math.ceil(largest));
  const y = { ...countAxis(unit, largest), domain: [0, largest], nice: ticks, ticks, grid: true };
  const rows = shown.flatMap(({ label, points, band = [] }) => {
    const intervals = new Map(band.map((interval) => [interval.year, interval]));
    return points.map(({ year, value }) => {
      const { low = null, high = null } = intervals.get(year) ?? {};
      return { [along]: year, series: label, value, low, high };
    });
  });
  const data = { columns: [along, "series", "value", ...(limits.length > 0 ? ["low", "high"] : [])], rows };
  return [figure({ title, note, data, legend: shown, plot: { x, y, marks: [...bands, ruleY([0]), ...marks] } })];
}
