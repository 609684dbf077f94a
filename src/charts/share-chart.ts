import { rect, ruleY } from "@observablehq/plot";
import { total } from "../engine/collections.js";
import { figure, STROKES, wholeAxis } from "./chart.js";
import { FEWEST } from "./estimates.js";
import type { Markup } from "./html.js";

type Bin = readonly [value: number, count: number];

export interface ShareChart {
  readonly title: string;
  /** The horizontal axis, which has whole numbers. */
  readonly along: string;
  /** Its unit, in the plural. */
  readonly steps: string;
  /** What is counted, in the plural. */
  readonly cases: string;
  readonly note?: string;
  readonly groups: readonly { readonly label: string; readonly bins: readonly Bin[] }[];
}

/** The share of cases at each end that may be left off the chart, so that a few do not squeeze the rest. */
const TAIL = 0.005;
const WIDTHS = [1, 2, 3, 5, 10, 20, 50, 100];

const casesIn = (bins: readonly Bin[]): number => total(bins.map(([, count]) => count));

function quantile(bins: readonly Bin[], share: number): number {
  let left = share * casesIn(bins);
  for (const [value, count] of bins) {
    left -= count;
    if (left <= 0) return value;
  }
  return bins[bins.length - 1][0];
}

/** Distributions side by side, in bars that widen as cases get fewer. Groups with too few cases are left out. */
export function shareChart({ title, along, steps, cases, note = "", groups }: ShareChart): Markup[] {
  const shown = groups
    .map((one, index) => ({ ...one, colour: STROKES[groups.length > 1 ? index : 1].colour }))
    .filter(({ bins }) => casesIn(bins) >= FEWEST);
  if (shown.length === 0) return [];
  const low = Math.min(...shown.map(({ bins }) => quantile(bins, TAIL)));
  const high = Math.max(...shown.map(({ bins }) => quantile(bins, 1 - TAIL)));
  const mostBars = Math.min(36, 1.5 * Math.sqrt(Math.min(...shown.map(({ bins }) => casesIn(bins)))));
  const width = WIDTHS.find((one) => (high - low + 1) / one <= mostBars) ?? Math.ceil((high - low + 1) / mostBars);
  const barOf = (value: number): number => low + width * Math.floor((value - low) / width);
  const rows = shown.flatMap(({ label, bins }) =>
    [...new Set(bins.map(([value]) => barOf(value)))].map((from) => {
      const count = casesIn(bins.filter(([value]) => barOf(value) === from));
      return { series: label, lowest: from, highest: from + width - 1, count, percent: (100 * count) / casesIn(bins) };
    }),
  );
  const drawn = rows.filter(({ lowest }) => lowest >= low && lowest <= high);
  const marks = shown.map(({ label, colour }, index) => {
    const edge = (place: number) => (row: (typeof rows)[number]) =>
      row.lowest - 0.5 + width * (0.08 + (0.84 * place) / shown.length);
    const own = drawn.filter(({ series }) => series === label);
    return rect(own, { x1: edge(index), x2: edge(index + 1), y1: 0, y2: "percent", fill: colour });
  });
  const counted = [...new Set(shown.map(({ bins }) => casesIn(bins).toLocaleString("en")))].join(" and ");
  return [
    figure({
      title,
      note: `${note}From ${counted} simulated ${cases}.${width > 1 ? ` Each bar covers ${width} ${steps}.` : ""}${drawn.length < rows.length ? " The extremes, at most 1%, are only in the data." : ""}`,
      legend: groups.length > 1 ? shown : [],
      data: { columns: ["series", "lowest", "highest", "count", "percent"], rows },
      plot: {
        x: wholeAxis(along, low - 0.5, barOf(high) + width - 0.5),
        y: { label: `Share of ${cases} (%)`, nice: 5, ticks: 5, grid: true },
        marks: [...marks, ruleY([0])],
      },
    }),
  ];
}
