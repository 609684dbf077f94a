import type { ChartedRun } from "../../../charts/charted-run.js";
import { FEWEST } from "../../../charts/estimates.js";
import type { Markup } from "../../../charts/html.js";
import { type Mean, meansChart } from "../../../charts/means-chart.js";
import { shareChart } from "../../../charts/share-chart.js";
import { type Measured, PLACES, rowsOf } from "./tables.js";

export function familySizeCharts(run: ChartedRun): Markup[] {
  const rows = rowsOf<Measured & { size: number }>(run, "family-sizes");
  const bins = rows
    .filter(({ measure }) => measure === "families")
    .map(({ size, value }) => [size, Math.round(Number(value) / run.record.weight)] as const);
  const shown = new Set(bins.filter(([, count]) => count >= FEWEST).map(([size]) => size));
  if (shown.size === 0) return [];
  const points = (measure: string, region: string, scale: number, least = -Infinity, most = Infinity): Mean[] =>
    rows
      .filter((row) => row.measure === measure && row.region === region && row.value !== null && shown.has(row.size))
      .map(({ size, value, se }) => {
        const at = (errors: number): number => scale * (Number(value) + errors * Number(se));
        return { x: size, mean: at(0), low: Math.max(least, at(-1.96)), high: Math.min(most, at(1.96)) };
      });
  const note = `With 95% intervals. Sizes with fewer than ${FEWEST} simulated families are left out.`;
  const common = { along: "Family members", isWhole: true, fromZero: true, note };
  const byRegion = (title: string, unit: string, measure: string): Markup => {
    // Only a debt can put a share of wealth out of bounds.
    const isBounded = rows.every((row) => row.measure !== measure || Number(row.value) >= 0);
    const bounds = isBounded ? [0, 100] : [];
    const lines = PLACES.map(({ label, region }) => ({ label, points: points(measure, region, 100, ...bounds) }));
    return meansChart({ ...common, title, unit, lines });
  };
  const groups = [{ label: "Families", bins }];
  return [
    ...shareChart({ title: "Families by size", along: common.along, steps: "sizes", cases: "families", groups }),
    byRegion("Where members live", "Share of members (%)", "peopleShare"),
    byRegion("Where wealth is held", "Share of wealth (%)", "wealthShare"),
    meansChart({
      ...common,
      title: "Mean wealth of a member",
      unit: "Dollars",
      lines: [{ label: "", points: points("meanWealth", "all", 1) }],
    }),
  ];
}
