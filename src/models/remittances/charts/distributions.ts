import { line, ruleY } from "@observablehq/plot";
import { figure } from "../../../charts/chart.js";
import type { ChartedRun } from "../../../charts/charted-run.js";
import { FEWEST } from "../../../charts/estimates.js";
import type { Markup } from "../../../charts/html.js";
import { total } from "../../../engine/collections.js";
import { PLACES, rowsOf } from "./tables.js";

type Bin = Record<"low" | "high" | "count", number> & Record<"measure" | "region", string>;

const TITLES = { wealth: "Wealth", received: "Remittances received", sent: "Remittances sent" };

const peopleIn = (bins: readonly Bin[]): number => total(bins.map(({ count }) => count));

/** The outline of a histogram, which comes down to zero across bins that are empty. */
function outline(bins: readonly Bin[]): [number, number][] {
  const all = peopleIn(bins);
  return bins.flatMap(({ low, high, count }, at): [number, number][] => [
    ...(bins[at - 1]?.high === low ? [] : [[low, 0] as [number, number]]),
    [low, (100 * count) / all],
    [high, (100 * count) / all],
    ...(bins[at + 1]?.low === high ? [] : [[high, 0] as [number, number]]),
  ]);
}

export function amountCharts(run: ChartedRun): Markup[] {
  return Object.entries(TITLES).flatMap(([measure, title]) => {
    const rows = rowsOf<Bin>(run, "distributions").filter((bin) => bin.measure === measure);
    const shown = PLACES.map((place) => {
      const own = rows.filter(({ region }) => region === place.region);
      const bins = own.filter(({ high }) => high > 0);
      return { ...place, bins, share: peopleIn(bins) / peopleIn(own) };
    }).filter(({ bins }) => peopleIn(bins) >= FEWEST);
    if (shown.length === 0) return [];
    const shares = shown.map(({ label, share }) => `${label} ${(100 * share).toFixed(1)}%`).join(", ");
    const tickFormat = (tick: number): string =>
      Number.isInteger(Math.log10(tick))
        ? tick.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 1 })
        : "";
    const marks = shown.map(({ bins, colour, dashes }) =>
      line(outline(bins), { stroke: colour, strokeWidth: 2, strokeDasharray: dashes }),
    );
    return figure({
      title,
      note: `Among those with any, in ten bins to a power of ten. Residents with any: ${shares}.`,
      legend: shown,
      data: { columns: ["region", "low", "high", "people"], rows },
      plot: {
        x: { label: "Dollars (log scale)", type: "log", tickFormat },
        y: { label: "Share of people (%)", nice: 5, ticks: 5, grid: true },
        marks: [ruleY([0]), ...marks],
      },
    });
  });
}
