import { areaY, dot, line, type Markish, ruleX, ruleY } from "@observablehq/plot";
import { COLOURS, countAxis, figure } from "./chart.js";
import type { Estimate } from "./estimates.js";
import type { Markup } from "./html.js";

export interface IntervalChart {
  readonly title: string;
  readonly unit: string;
  /** What `from` and `to` measure, if not years. */
  readonly along?: string;
  /** The least that the vertical axis reaches, for charts that share a scale. */
  readonly top?: number;
  readonly note?: string;
  readonly lines: readonly { readonly label: string; readonly points: readonly Estimate[] }[];
}

/** Lines differ in their dashes too, for print in black and white. */
export const STROKES = [
  { colour: COLOURS.vermilion, dashes: "none" },
  { colour: COLOURS.blue, dashes: "6 3" },
  { colour: COLOURS.green, dashes: "2 3" },
  { colour: COLOURS.black, dashes: "8 3 2 3" },
];

/** Up to this many points are drawn one by one, since a band would suggest what lies between them. */
const FEW_POINTS = 8;

/** An axis like `countAxis`, for amounts that can be negative. */
export function signedAxis(what: string, largest: number): ReturnType<typeof countAxis> {
  const { label, tickFormat } = countAxis(what, largest);
  return { label, tickFormat: (value) => (value < 0 ? "−" : "") + tickFormat(value) };
}

/** An axis of whole years or ages. */
export function wholeAxis(label: string, low: number, high: number) {
  const tickFormat = (value: number): string => (Number.isInteger(value) ? String(value).replace("-", "−") : "");
  const ticks = Math.max(1, Math.min(5, Math.floor(high - low)));
  return { label, type: "linear", domain: [low, high], tickFormat, ticks } as const;
}

/** Estimates with their 95% intervals, on an axis that includes zero. No figure if there are none. */
export function intervalChart({ title, unit, along = "Year", top = 0, note = "", lines }: IntervalChart): Markup[] {
  const shown = lines.map((one, index) => ({ ...one, ...STROKES[index] })).filter(({ points }) => points.length > 0);
  const all = shown.flatMap(({ points }) => points);
  if (all.length === 0) return [];
  const [first, last] = [Math.min(...all.map(({ from }) => from)), Math.max(...all.map(({ to }) => to))];
  const [least, most] = [Math.min(0, ...all.map(({ low }) => low)), Math.max(top, ...all.map(({ high }) => high))];
  const isFew = shown.every(({ points }) => points.length <= FEW_POINTS);
  const marks = shown.flatMap(({ points, colour, dashes }, index): Markish[] => {
    const x = ({ from, to }: Estimate): number => (from + to) / 2;
    const dx = isFew ? 7 * (index - (shown.length - 1) / 2) : 0;
    return [
      isFew
        ? [
            ruleX(points, { x, dx, y1: "low", y2: "high", stroke: colour }),
            dot(points, { x, dx, y: "value", fill: colour }),
          ]
        : areaY(points, { x, y1: "low", y2: "high", fill: colour, fillOpacity: 0.16 }),
      line(points, { x, dx, y: "value", stroke: colour, strokeWidth: isFew ? 1.2 : 2, strokeDasharray: dashes }),
    ];
  });
  return [
    figure({
      title,
      note: `${note}${isFew ? "Bars" : "Bands"} are approximate 95% intervals.`,
      legend: shown,
      data: {
        columns: ["series", "from", "to", "value", "low", "high"],
        rows: shown.flatMap(({ label, points }) => points.map((point) => ({ series: label, ...point }))),
      },
      plot: {
        x: { ...wholeAxis(along, first, last), inset: isFew ? 12 : 0 },
        y: { ...signedAxis(unit, Math.max(most, -least)), domain: [least, most], nice: 5, ticks: 5, grid: true },
        marks: [ruleY([0]), ...marks],
      },
    }),
  ];
}
