import { dot, ruleY } from "@observablehq/plot";
import { COLOURS, figure, signedAxis, wholeAxis } from "../../../charts/chart.js";
import type { ChartedRun } from "../../../charts/charted-run.js";
import type { Markup } from "../../../charts/html.js";
import { meansChart } from "../../../charts/means-chart.js";
import { grossOverNet } from "../flows.js";
import { rowsOf } from "./tables.js";

type Flow = Record<"step" | "gross" | "net", number> & Record<"ratio" | "ratioInTenth", number | null>;

/** Rehm and Naqvi (2013), §4.1. */
const OBSERVED_RATIO = 8.1;

/** The ratio of the replicates' mean flows. An indicator's flow is dated at the moment when its step begins. */
function ratiosOfAll(run: ChartedRun, flows: readonly Flow[]): (number | null)[] {
  const rows = run.replicates?.summary.rows() ?? [];
  // Back to whole simulated people, or rounding error would pass for a tiny net flow.
  const moves = (mean: number): number => Math.round((mean * (run.replicates?.runs ?? 1)) / run.record.weight);
  const [departures, returns] = ["migrations", "returns"].map(
    (name) =>
      new Map(rows.filter(({ indicator }) => indicator === name).map(({ year, mean }) => [year + 1, moves(mean)])),
  );
  return flows.map(({ step }) => grossOverNet(departures.get(step) ?? 0, returns.get(step) ?? 0));
}

function fewAndMany(run: ChartedRun, flows: readonly Flow[]): Markup[] {
  const own = flows.map(({ ratio }) => ratio);
  const [few, many] = run.replicates
    ? [
        { label: "One run", ratios: own },
        { label: `Mean flows of ${run.replicates.runs} runs`, ratios: ratiosOfAll(run, flows) },
      ]
    : [
        { label: "A tenth of the families", ratios: flows.map(({ ratioInTenth }) => ratioInTenth) },
        { label: "All families", ratios: own },
      ];
  const legend = [
    { ...few, colour: COLOURS.orange },
    { ...many, colour: COLOURS.blue },
  ];
  const rows = legend.flatMap(({ label, ratios, colour }) =>
    ratios.flatMap((ratio, at) => (ratio === null ? [] : [{ step: flows[at].step, series: label, ratio, colour }])),
  );
  if (rows.length === 0) return [];
  const largest = rows.reduce((most, { ratio }) => Math.max(most, Math.abs(ratio)), 10);
  const powers = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].filter((power) => power > 1 && power <= largest);
  return [
    figure({
      title: "Gross over net migration, from few and from many",
      note: `Departures plus returns, over departures less returns, on a symmetric log scale. A step with no net flow has no dot.${run.replicates ? "" : " In a report of replicates, this sets one run against all."}`,
      legend: [...legend, { label: `Ecuador, ${OBSERVED_RATIO}`, colour: COLOURS.black, dashes: "6 3" }],
      data: { columns: ["step", "series", "ratio"], rows },
      plot: {
        marginLeft: 64,
        x: { ...wholeAxis("Step", flows[0].step, flows[flows.length - 1].step), inset: 6 },
        y: {
          ...signedAxis("Gross over net", 1),
          type: "symlog",
          domain: [-largest, largest],
          ticks: [0, ...powers, ...powers.map((power) => -power)],
          grid: true,
        },
        marks: [
          ruleY([0]),
          dot(rows, { x: "step", y: "ratio", r: 2, fill: "colour" }),
          ruleY([OBSERVED_RATIO], { strokeDasharray: "6 3" }),
        ],
      },
    }),
  ];
}

export function grossAndNet(run: ChartedRun): Markup[] {
  const flows = rowsOf<Flow>(run, "gross-net");
  if (!flows.some(({ gross }) => gross > 0)) return [];
  const lines = (["gross", "net"] as const).map((name) => ({
    label: name === "gross" ? "Gross: departures plus returns" : "Net: departures less returns",
    points: flows.map((flow) => ({ x: flow.step, mean: flow[name], low: null, high: null })),
  }));
  const title = "Moves between Ecuador and New York";
  return [
    meansChart({ title, along: "Step", unit: "People a step", isWhole: true, fromZero: true, lines }),
    ...fewAndMany(run, flows),
  ];
}
