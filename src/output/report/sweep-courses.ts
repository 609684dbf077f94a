import { line } from "@observablehq/plot";
import { max } from "d3-array";
import { figure, signedAxis, wholeAxis } from "../../charts/chart.js";
import type { YearValue } from "../../charts/charted-run.js";
import type { Markup } from "../../charts/html.js";
import { shortened } from "../../charts/means-chart.js";

/** An indicator's mean over time, at each point of a sweep of one key. */
export interface Courses {
  readonly indicator: string;
  readonly along: string;
  readonly points: readonly { readonly level: number | string; readonly means: readonly YearValue[] }[];
}

const MAX_IN_LEGEND = 6;

/** From dark blue through green to gold, so that the ends differ without colour vision too. */
function shade(share: number): string {
  return `hsl(${Math.round(250 - 205 * share)}, 70%, ${Math.round(22 + 30 * share)}%)`;
}

export function coursesChart({ indicator, along, points }: Courses, key: string): Markup[] {
  const rows = points.flatMap(({ level, means }) => means.map(({ year, value }) => ({ level, year, mean: value })));
  const isAlike = points.every(({ means }) => JSON.stringify(means) === JSON.stringify(points[0].means));
  const years = [...new Set(rows.map(({ year }) => year))];
  if (isAlike || years.length < 2) return [];
  const lines = points.map(({ level, means }, at) => ({
    label: shortened(level),
    colour: shade(at / (points.length - 1)),
    dashes: "none",
    means,
  }));
  const keys = Math.min(lines.length, MAX_IN_LEGEND);
  const largest = max(rows, ({ mean }) => Math.abs(mean)) ?? 0;
  return [
    figure({
      title: `${indicator} over time, by ${key}`,
      note: `A line is a point's mean over the replicates${keys < lines.length ? ", and the colours run in the points' order" : ""}. sweep.csv has the intervals.`,
      legend: Array.from({ length: keys }, (_, at) => lines[Math.round((at * (lines.length - 1)) / (keys - 1))]),
      data: { columns: ["level", "year", "mean"], rows },
      plot: {
        marginLeft: 64,
        x: wholeAxis(along, Math.min(...years), Math.max(...years)),
        y: { ...signedAxis(indicator, largest), nice: 5, ticks: 5, grid: true },
        marks: lines.map(({ means, colour }) => line(means, { x: "year", y: "value", stroke: colour })),
      },
    }),
  ];
}
