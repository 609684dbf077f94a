import { dot, line, ruleY } from "@observablehq/plot";
import type { YearValue } from "../finished-run.js";
import { COLOURS, countAxis, figure } from "./chart.js";
import type { Markup } from "./html.js";

export interface TimeChart {
  readonly title: string;
  /** What the vertical axis counts. */
  readonly unit: string;
  readonly note?: string;
  readonly lines: readonly { readonly label: string; readonly points: readonly YearValue[] }[];
}

/** Lines differ in their dashes too, for print in black and white. */
const STROKES = [
  { colour: COLOURS.blue, dashes: "none" },
  { colour: COLOURS.vermilion, dashes: "6 3" },
  { colour: COLOURS.green, dashes: "2 3" },
  { colour: COLOURS.black, dashes: "8 3 2 3" },
];

/** Counts by year, from zero. Lines that never leave zero are dropped, and the whole figure if none is left. */
export function timeChart({ title, unit, note, lines }: TimeChart): Markup[] {
  const shown = lines
    .map((given, index) => ({ ...given, ...STROKES[index % STROKES.length] }))
    .filter(({ points }) => points.some(({ value }) => value > 0));
  if (shown.length === 0) return [];
  const all = shown.flatMap(({ points }) => points);
  const largest = all.reduce((most, { value }) => Math.max(most, value), 0);
  const years = [...new Set(all.map(({ year }) => Math.floor(year)))];
  const isShort = years.length <= 7;
  const marks = shown.flatMap(({ points, colour, dashes }) => [
    line(points, { x: "year", y: "value", stroke: colour, strokeWidth: 2, strokeDasharray: dashes }),
    isShort ? dot(points, { x: "year", y: "value", fill: colour }) : null,
  ]);
  const x = { label: "Year", type: "linear", tickFormat: "d", ticks: isShort ? years : 5 } as const;
  // Fewer ticks keep half a person off the axis of a tiny run.
  const ticks = Math.min(5, Math.ceil(largest));
  const y = { ...countAxis(unit, largest), domain: [0, largest], nice: ticks, ticks, grid: true };
  const rows = shown.flatMap(({ label, points }) => points.map(({ year, value }) => ({ year, series: label, value })));
  const data = { columns: ["year", "series", "value"], rows };
  return [figure({ title, note, data, legend: shown, plot: { x, y, marks: [ruleY([0]), ...marks] } })];
}
