import type { ChartedRun } from "../../../charts/charted-run.js";
import { tableRows } from "../../../charts/charted-run.js";
import { type Estimate, FEWEST, inGroups, meanOf, percentOf, poolWidth } from "../../../charts/estimates.js";
import { html, type Markup } from "../../../charts/html.js";
import type { Section } from "../../../charts/section.js";
import { timeChart } from "../../../charts/time-chart.js";
import { total } from "../../../engine/collections.js";

type Clock = "year" | "age";
type Count = "atOrigin" | "departures" | "internalMoves" | "abroad" | "returns" | "wages";
type Row = Record<Clock | Count, number> & Record<"wageMean" | "wageSd", number | null>;

const AXES = { year: "Year", age: "Age (years)" };
/** A point where the overall rate would give fewer cases has an interval that dwarfs the rest of its chart. */
const FEWEST_EXPECTED = 5;
const sumOf = (rows: readonly Row[], name: Count): number => total(rows.map((row) => row[name]));

/** Pools neighbouring rows where `cases` are few, and leaves out a point with hardly anyone `among` whom to count. */
function pooled(run: ChartedRun, clock: Clock, cases: Count, among: Count): { groups: Row[][]; note: string } {
  const rows = tableRows<Row>(run, `by-${clock}`);
  // Shapes by age and year are the point of these charts, so they pool less than a chart of levels would.
  const width = poolWidth(rows.length, 10 * sumOf(rows, cases));
  const fewest = Math.max(FEWEST, (FEWEST_EXPECTED * sumOf(rows, among)) / sumOf(rows, cases));
  return {
    groups: inGroups(rows, width).filter((group) => sumOf(group, among) >= fewest),
    note: width > 1 ? `${clock === "year" ? "Years" : "Ages"} are pooled, about ${width} at a time. ` : "",
  };
}

const spanOf = (rows: readonly Row[], clock: Clock): Pick<Estimate, "from" | "to"> => ({
  from: rows[0][clock],
  to: rows[rows.length - 1][clock],
});

function rateCharts(run: ChartedRun, clock: Clock): Markup[] {
  const chart = (title: string, label: string, moves: Count, among: Count): Markup[] => {
    const { groups, note } = pooled(run, clock, moves, among);
    const points = groups.map((rows) => ({
      ...spanOf(rows, clock),
      ...percentOf(sumOf(rows, moves) / sumOf(rows, among), sumOf(rows, among)),
    }));
    const lines = [{ label, points }];
    return timeChart({ title: `${title} by ${clock}`, unit: "% a year", along: AXES[clock], note, lines });
  };
  return [
    ...chart("Departures", "Of those in the country of origin", "departures", "atOrigin"),
    ...chart("Returns", "Of those abroad", "returns", "abroad"),
    ...chart("Internal moves", "Of those in the country of origin", "internalMoves", "atOrigin"),
  ];
}

function wageChart(run: ChartedRun, clock: Clock): Markup[] {
  const { groups, note } = pooled(run, clock, "wages", "wages");
  const points = groups.map((rows) => {
    const sums = rows.map(({ wages, wageMean }) => wages * (wageMean ?? 0));
    const squares = rows.map((row, at) => sums[at] * (row.wageMean ?? 0) + (row.wages - 1) * (row.wageSd ?? 0) ** 2);
    return { ...spanOf(rows, clock), ...meanOf(sumOf(rows, "wages"), total(sums), total(squares)) };
  });
  const lines = [{ label: "Unauthorised workers", points }];
  return timeChart({
    title: `Wages abroad by ${clock}`,
    unit: "Mean hourly wage",
    along: AXES[clock],
    note,
    lines,
  });
}

function section(clock: Clock, caveat: string): Section {
  return {
    title: `By ${clock}`,
    blocks(run) {
      const charts = [...rateCharts(run, clock), ...wageChart(run, clock)];
      return charts.length === 0 ? [] : [...charts, html`<p class="note">${caveat}</p>`];
    },
  };
}

export const byYear = section("year", "The sample is youngest in the early years, so these trends include its ageing.");
export const byAge = section(
  "age",
  "The oldest ages are seen only in the last years. Those with too few people are not drawn.",
);
