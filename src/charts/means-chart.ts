import { areaY, dot, line, type Markish, ruleX, ruleY } from "@observablehq/plot";
import { figure, STROKES, signedAxis, wholeAxis } from "./chart.js";
import type { Markup } from "./html.js";

/** A mean over replicates, with its interval if there are several. */
export interface Mean {
  readonly x: number | string;
  readonly mean: number;
  readonly low: number | null;
  readonly high: number | null;
}

interface MeansChart {
  readonly title: string;
  readonly along: string;
  readonly unit: string;
  readonly note?: string;
  readonly isWhole?: boolean;
  readonly fromZero?: boolean;
  /** The points differ in more than `x`, so no line joins them. */
  readonly scattered?: boolean;
  readonly lines: readonly { readonly label: string; readonly points: readonly Mean[] }[];
}

const FEW_POINTS = 8;
const LONGEST_LABEL = 14;
const MAX_PLAIN_DIGITS = 6;

/** The end of a long text, which is where files' names differ. */
export function shortened(text: unknown): string {
  return String(text).length > LONGEST_LABEL ? `…${String(text).slice(1 - LONGEST_LABEL)}` : String(text);
}

/** Writes a long number with an exponent, so that it does not run into its neighbours on an axis. */
function shortNumber(value: number): string {
  const [plain, scientific] = [String(value), value.toExponential().replace("e+", "e")];
  return plain.length > MAX_PLAIN_DIGITS && scientific.length < plain.length ? scientific : plain;
}

/** Means and their intervals along numbers or named choices. */
export function meansChart({ title, along, unit, note, isWhole, fromZero, scattered, lines }: MeansChart): Markup {
  const shown = lines.map((one, index) => ({ ...one, ...STROKES[index % STROKES.length] }));
  const all = shown.flatMap(({ points }) => points);
  const places = [...new Set(all.map(({ x }) => x))];
  const numbers = places.filter((x) => typeof x === "number");
  const isNamed = numbers.length < places.length;
  const isDotted = scattered || isNamed || places.length <= FEW_POINTS;
  const marks = shown.flatMap(({ points, colour, dashes }, index): Markish[] => {
    const dx = isNamed ? 8 * (index - (shown.length - 1) / 2) : 0;
    const limits = { x: "x", dx, y1: "low", y2: "high" };
    const ranged = points.filter(({ low }) => low !== null);
    const stroke = { stroke: colour, strokeWidth: 2, strokeDasharray: dashes };
    return [
      isDotted
        ? [ruleX(ranged, { ...limits, stroke: colour }), dot(points, { x: "x", dx, y: "mean", fill: colour })]
        : areaY(points, { ...limits, fill: colour, fillOpacity: 0.16 }),
      scattered || isNamed ? null : line(points, { x: "x", y: "mean", sort: "x", ...stroke }),
    ];
  });
  const largest = all.reduce((most, { mean, low, high }) => Math.max(most, Math.abs(mean), high ?? 0, -(low ?? 0)), 0);
  const numeric = isWhole
    ? wholeAxis(along, Math.min(...numbers), Math.max(...numbers))
    : ({ label: along, type: "linear", ticks: 5, tickFormat: shortNumber } as const);
  const x = isNamed
    ? ({ label: along, type: "point", domain: places, tickFormat: shortened } as const)
    : { ...numeric, inset: isDotted ? 12 : 0 };
  const rows = shown.flatMap(({ label, points }) => points.map((point) => ({ ...point, series: label })));
  return figure({
    title,
    note,
    legend: shown.filter(({ label }) => label !== "").map((one) => (scattered ? { ...one, dashes: undefined } : one)),
    data: { columns: ["series", "x", "mean", "low", "high"], rows },
    plot: {
      marginLeft: 64,
      x,
      y: { ...signedAxis(unit, largest), ...(largest === 0 && { domain: [-1, 1] }), nice: 5, ticks: 5, grid: true },
      marks: [fromZero ? ruleY([0]) : null, ...marks],
    },
  });
}
