import { type ChartedRun, indicator, tableRows, wholeYearFlow, type YearValue } from "../../../charts/charted-run.js";
import { html } from "../../../charts/html.js";
import type { Section } from "../../../charts/section.js";
import { timeChart } from "../../../charts/time-chart.js";

type Year = Record<"year" | "homeWage" | "hostWage" | "crossingProbability", number>;

function series(run: ChartedRun, value: (year: Year) => number): YearValue[] {
  return tableRows<Year>(run, "series").map((row) => ({ year: row.year, value: value(row) }));
}

export const moves: Section = {
  title: "Migrants and their moves",
  blocks(run) {
    const charts = [
      ...timeChart({
        title: "Migrants abroad",
        unit: "Workers",
        note: "On 1 January. Those who begin abroad are counted too.",
        lines: [{ label: "In the host country", points: indicator(run, "migrants") }],
      }),
      ...timeChart({
        title: "Departures and returns",
        unit: "Moves a year",
        note: "A departure is an attempt that got across the border. A flow that is always zero is not drawn.",
        lines: [
          { label: "Departures", points: wholeYearFlow(run, "migrations") },
          { label: "Returns", points: wholeYearFlow(run, "returns") },
          { label: "Stopped at the border", points: wholeYearFlow(run, "failedMigrations") },
        ],
      }),
    ];
    const hasMigrants = tableRows(run, "cities").length > 0;
    return hasMigrants
      ? charts
      : [html`<p>Nobody was ever abroad, so there are no cities and no trips.</p>`, ...charts];
  },
};

export const conditions: Section = {
  title: "Wages and the border",
  blocks(run) {
    const border = timeChart({
      title: "Border enforcement",
      unit: "Chance of being stopped (%)",
      note: "An input: the enforcement series, after its scaling and its factor. At 100% the border is closed.",
      lines: [{ label: "For each attempt", points: series(run, (year) => 100 * (1 - year.crossingProbability)) }],
    });
    return [
      ...timeChart({
        title: "Mean wages",
        unit: "Wage a year",
        note: "An input, after its factor and any price index. Each firm pays a fixed multiple of its country's mean.",
        lines: [
          { label: "Host country", points: series(run, (year) => year.hostWage) },
          { label: "Home country", points: series(run, (year) => year.homeWage) },
        ],
      }),
      ...(border.length > 0 ? border : [html`<p>The border is open in every year.</p>`]),
    ];
  },
};
