import { areaY, line, ruleY } from "@observablehq/plot";
import { COLOURS, figure, signedAxis, wholeAxis } from "../../charts/chart.js";
import { type ChartedRun, detailRows, indicator, wholeYearFlow } from "../../charts/charted-run.js";
import { firstCommunityNote } from "../../charts/communities.js";
import { FEWEST, FEWEST_FOR_DECILES, leftOutNote, percentOf } from "../../charts/estimates.js";
import type { Markup } from "../../charts/html.js";
import type { Section } from "../../charts/section.js";
import { timeChart } from "../../charts/time-chart.js";
import { total } from "../../engine/collections.js";

/** The simulated households on 1 January, and those of them that have someone at home. */
type Census = Record<"year" | "households" | "atHome", number>;

const censuses = (run: ChartedRun): readonly Census[] => detailRows<Census>(run, "households-by-year");
const byYear = (run: ChartedRun, name: string): Map<number, number> =>
  new Map(indicator(run, name).map(({ year, value }) => [year, value]));
const leftOut = (run: ChartedRun, shown: number, fewest: number): string =>
  leftOutNote(shown < censuses(run).length, fewest, "households");

function capital(run: ChartedRun): Markup[] {
  type Quantiles = Record<"year" | "households" | "p10" | "p25" | "p50" | "p75" | "p90", number>;
  const means = byYear(run, "meanCapital");
  const rows = detailRows<Quantiles>(run, "household-capital")
    .filter(({ households }) => households >= FEWEST_FOR_DECILES)
    .map((row) => ({ ...row, mean: means.get(row.year) as number }));
  if (rows.length < 2) return [];
  const largest = Math.max(...rows.flatMap(({ p10, p90, mean }) => [-p10, p90, Math.abs(mean)]));
  const [outer, inner] = ["#d9eaf4", "#99c7e0"];
  return [
    figure({
      title: "Households' capital over time",
      note: `Money is in the scenario's unit, and below zero is debt. The shades show how households differ, not sampling error.${firstCommunityNote(run, "The median and the shades are")} ${leftOut(run, rows.length, FEWEST_FOR_DECILES)}`,
      legend: [
        { label: "Mean", colour: COLOURS.vermilion, dashes: "6 3" },
        { label: "Median", colour: COLOURS.blue, dashes: "none" },
        { label: "Middle 50%", colour: inner },
        { label: "Middle 80%", colour: outer },
      ],
      data: { columns: ["year", "households", "mean", "p10", "p25", "p50", "p75", "p90"], rows },
      plot: {
        x: wholeAxis("Year", rows[0].year, rows[rows.length - 1].year),
        y: { ...signedAxis("Money a household", largest), nice: 5, ticks: 5, grid: true },
        marks: [
          areaY(rows, { x: "year", y1: "p10", y2: "p90", fill: outer }),
          areaY(rows, { x: "year", y1: "p25", y2: "p75", fill: inner }),
          ruleY([0]),
          line(rows, { x: "year", y: "p50", stroke: COLOURS.blue, strokeWidth: 2 }),
          line(rows, { x: "year", y: "mean", stroke: COLOURS.vermilion, strokeWidth: 2, strokeDasharray: "6 3" }),
        ],
      },
    }),
  ];
}

function share(run: ChartedRun, name: string, among: keyof Census, title: string, label: string): Markup[] {
  const shares = byYear(run, name);
  const points = censuses(run)
    .filter((census) => census[among] >= FEWEST && shares.has(census.year))
    .map((census) => ({
      from: census.year,
      to: census.year,
      ...percentOf(shares.get(census.year) as number, census[among]),
    }));
  if (points.every(({ value }) => value === 0)) return [];
  const note = leftOut(run, points.length, FEWEST);
  return timeChart({ title, unit: "Share of households (%)", note, lines: [{ label, points }] });
}

function remittances(run: ChartedRun): Markup[] {
  const shares = byYear(run, "remittanceShare");
  const receivers = censuses(run).map(({ year, atHome }) => atHome * (shares.get(year) ?? 0));
  if (receivers.length === 0 || total(receivers) / receivers.length < FEWEST) return [];
  return timeChart({
    title: "Remittances over time",
    unit: "Money a year",
    note: "What migrants earn beyond their own needs, in the scenario's unit.",
    lines: [{ label: "Sent to all households", points: wholeYearFlow(run, "remittances") }],
  });
}

/** The title is that of the households' section, which these charts continue. */
export const SECTIONS: readonly Section[] = [
  {
    title: "Households",
    blocks: (run) => [
      ...capital(run),
      ...share(run, "debtShare", "households", "Households in debt", "Capital below zero"),
      ...remittances(run),
      ...share(
        run,
        "remittanceShare",
        "atHome",
        "Households that receive remittances",
        "Of those with someone at home",
      ),
    ],
  },
];
