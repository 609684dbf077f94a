import { areaY, dot, line, ruleX } from "@observablehq/plot";
import { max } from "d3-array";
import { COLOURS, countUnit, figure } from "../../charts/chart.js";
import { figuresTable } from "../../charts/figures-table.js";
import { html, type Markup } from "../../charts/html.js";
import type { Section } from "../../charts/section.js";
import { RUNS_FOR_PERCENTILES, type SummaryRow } from "../../experiments/summary.js";
import { isStock, MEANINGS } from "../../models/indicator-meanings.js";
import type { Headlines } from "../../models/reported-run.js";
import type { FinishedRun } from "../finished-run.js";
import { replicateHeadlines } from "../replicate-headlines.js";

const BANDS = [
  { label: "Spread: 95% of single runs", colour: "#d6e8f3", y1: "spreadLow", y2: "spreadHigh" },
  { label: "95% interval of the mean", colour: "#80b8d8", y1: "low", y2: "high" },
];
const COLUMNS = ["year", "mean", "low", "high", "spreadLow", "spreadHigh", "runs"];

function bandedChart(
  title: string,
  { along, unit }: { along: string; unit: string },
  rows: readonly SummaryRow[],
  runs: number,
): Markup {
  const isShort = rows.length <= 7;
  const bands = BANDS.map(({ colour, y1, y2 }) =>
    rows.length === 1
      ? ruleX(rows, { x: "year", y1, y2, stroke: colour, strokeWidth: 24 })
      : areaY(rows, { x: "year", y1, y2, fill: colour }),
  );
  const mean = { x: "year", y: "mean" };
  const largest = max(rows, (row) => Math.abs(row.mean)) ?? 0;
  const { size, suffix } = countUnit(largest);
  const tickFormat = (value: number): string => (value / size).toLocaleString("en", { maximumSignificantDigits: 6 });
  const notes = [
    rows.some((row) => row.runs < runs) &&
      "In some years not every run has a value, and the figures are of those that do.",
    rows.some((row) => row.runs < RUNS_FOR_PERCENTILES && row.mean > 0 && (row.spreadLow ?? 0) < 0) &&
      `Under ${RUNS_FOR_PERCENTILES} runs the spread is taken to be symmetric, so it can dip below zero where no run does.`,
  ];
  return figure({
    title,
    note: notes.filter(Boolean).join(" ") || undefined,
    legend: [{ label: `Mean of ${runs} runs`, colour: COLOURS.blue, dashes: "none" }, ...BANDS.toReversed()],
    data: { columns: COLUMNS, rows },
    plot: {
      x: { label: along, type: "linear", tickFormat: "d", ticks: isShort ? rows.map(({ year }) => year) : 5 },
      y: { label: unit + suffix, tickFormat, ticks: 5, nice: true, grid: true },
      marks: [
        ...bands,
        line(rows, { ...mean, stroke: COLOURS.blue, strokeWidth: 1.5 }),
        isShort ? dot(rows, { ...mean, fill: COLOURS.blue }) : null,
      ],
    },
  });
}

function charts({ span, clock }: FinishedRun, all: readonly SummaryRow[], runs: number): Markup[] {
  // A flow over part of a year would look like a sudden fall.
  const isWhole = ({ year, indicator }: SummaryRow): boolean =>
    isStock(indicator) || (Number.isInteger(year) && year >= span.low && year + 1 <= span.high);
  return [...MEANINGS].flatMap(([name, { chart }]) => {
    if (!chart) return [];
    const { title } = chart;
    const axes = clock
      ? { along: "Step", unit: chart.unit.replace(/ a year$/, " a step") }
      : { along: "Year", unit: chart.unit };
    const own = all.filter((row) => row.indicator === name && isWhole(row));
    const sexes = own.some(({ sex }) => sex === "all") ? ["all"] : ["female", "male"];
    return sexes.flatMap((sex) => {
      const rows = own.filter((row) => row.sex === sex);
      if (rows.every(({ mean, sd }) => !sd && mean === (rows.length > 1 ? rows[0].mean : 0))) return [];
      return [bandedChart(sex === "all" ? title : `${title}, ${sex}`, axes, rows, runs)];
    });
  });
}

export const replicatesSection = (ofModel: Headlines | undefined): Section<FinishedRun> => ({
  title: "All the runs",
  blocks(run) {
    if (!run.replicates) return [];
    const [heads, ...rows] = replicateHeadlines(run.replicates, ofModel, run.published);
    return [
      figuresTable(heads, rows),
      html`<p>The <b>interval of the mean</b> says how well these runs pin down the model's average, and narrows as
runs are added. The <b>spread</b> says where one more run of this size would fall, and does not. Neither allows for
error in the rates or the model. The sections below show replicate 0 alone.</p>`,
      ...charts(run, run.replicates.summary.rows(), run.replicates.runs),
    ];
  },
});
