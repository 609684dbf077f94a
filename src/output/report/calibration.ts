import { dot, rect, ruleX } from "@observablehq/plot";
import { COLOURS, figure } from "../../charts/chart.js";
import { figuresTable } from "../../charts/figures-table.js";
import { html, type Markup } from "../../charts/html.js";
import { rowChart } from "../../charts/row-chart.js";
import type { Calibration } from "../../experiments/calibration/calibrate.js";
import { calibrationTables, fitRows, parameterRows, verdict } from "../../experiments/calibration/tables.js";
import type { ResultTable } from "../../tables/results.js";
import type { DrawnSection } from "./frame.js";

function fitCharts({ fits }: Calibration, data: ResultTable): Markup[] {
  return (["fit", "hold-out"] as const).flatMap((use) => {
    const shown = fits.filter(({ target }) => target.use === use);
    if (shown.length === 0) return [];
    const points = shown.map(({ target, simulated, gap, met }, row) => {
      const scaled = (end: number | null): number => (end === null ? gap : (end - target.value) / target.tolerance);
      const colour = met ? COLOURS.blue : COLOURS.vermilion;
      return { row, value: gap, low: scaled(simulated.low), high: scaled(simulated.high), colour };
    });
    const caveat = use === "fit" ? "Meeting a fitted target is no validation." : "The search never saw these.";
    return rowChart({
      title: use === "fit" ? "Fitted targets" : "Held-out targets",
      note: `A dot in the shade meets its target. Bars are 95% intervals of the mean on fresh seeds. ${caveat}`,
      data: { ...data, rows: data.rows.filter((row) => row.use === use) },
      labels: shown.map(({ target }) => target.measure.name),
      points,
      axis: "Simulated less wanted, in tolerances",
      reach: [-2, 2],
      behind: [rect([0], { x1: -1, x2: 1, fill: COLOURS.green, fillOpacity: 0.14 }), ruleX([0])],
    });
  });
}

function parameterChart({ parameters }: Calibration, data: ResultTable): Markup {
  const points = parameters.flatMap(({ range, value, low, high, start, bound, loose }, row) => {
    const share = (at: number): number => (100 * (at - range.low)) / (range.high - range.low);
    const colour = bound || loose ? COLOURS.vermilion : COLOURS.blue;
    return [
      { row, value: share(start), low: share(start), high: share(start), colour: COLOURS.black, open: true },
      { row, value: share(value), low: share(low), high: share(high), colour },
    ];
  });
  return rowChart({
    title: "Parameters within their bounds",
    note: "Open dots are the start. Along a bar the loss rises by less than about 1, if the other parameters are fitted again.",
    data,
    labels: parameters.map(({ range }) => `${range.path} (${range.low} to ${range.high})`),
    points,
    axis: "From the lower bound to the upper (%)",
    reach: [0, 100],
    behind: [ruleX([0, 100])],
  });
}

/** A logarithmic axis has no place for a perfect fit. */
const MIN_LOSS = 1e-3;

/** More dots than this would hide each other, and only make the page heavy. */
const MAX_DOTS = 1000;

function searchChart({ tried }: Calibration): Markup {
  const all = tried.map(({ stage, loss }, index) => ({ run: index + 1, stage, loss }));
  const fitting = all.filter(({ stage }) => stage === "fit");
  const stride = Math.ceil(fitting.length / MAX_DOTS);
  const best = Array.from({ length: Math.ceil(fitting.length / stride) }, (_, at) =>
    fitting.slice(at * stride, (at + 1) * stride).reduce((least, row) => (row.loss < least.loss ? row : least)),
  );
  const rows = [...best, ...all.slice(fitting.length)];
  const shown = rows.filter(({ loss }) => loss < Infinity).map((row) => ({ ...row, at: Math.max(row.loss, MIN_LOSS) }));
  const powers = shown.map(({ at }) => Math.log10(at));
  const low = Math.floor(powers.reduce((least, power) => Math.min(least, power), 0));
  const high = Math.ceil(powers.reduce((most, power) => Math.max(most, power), 1));
  const ticks = Array.from({ length: high - low + 1 }, (_, step) => 10 ** (low + step));
  const tickFormat = (tick: number): string =>
    tick.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 1 });
  return figure({
    title: stride > 1 ? `The least loss in every ${stride} runs` : "The loss of every run",
    note: "Many runs step aside on purpose, to measure slopes. One run's loss includes its own noise, and so stays above 0.",
    legend: [
      { label: "Fitting", colour: COLOURS.blue },
      { label: "Check on fresh seeds", colour: COLOURS.orange },
    ],
    data: { columns: ["run", "stage", "loss"], rows },
    plot: {
      x: { label: "Run", domain: [0, all.length], ticks: 5 },
      y: { label: "Loss", type: "log", domain: [10 ** low, 10 ** high], ticks, tickFormat, grid: true },
      marks: [
        dot(shown, {
          x: "run",
          y: "at",
          r: 2.5,
          fill: ({ stage }) => (stage === "fit" ? COLOURS.blue : COLOURS.orange),
        }),
      ],
    },
  });
}

export function calibrationSections(calibration: Calibration): DrawnSection[] {
  const tables = calibrationTables(calibration);
  const sources = ["Source", ...calibration.fits.map(({ target }) => target.source)];
  const hasSources = sources.slice(1).some((source) => source !== "");
  const [fitHeads, ...fits] = fitRows(calibration).map((row, at) => (hasSources ? [...row, sources[at]] : row));
  const [heads, ...parameters] = parameterRows(calibration);
  return [
    {
      title: "The fit",
      blocks: [
        html`<p>${verdict(calibration)}</p>`,
        ...fitCharts(calibration, tables.fit),
        figuresTable(fitHeads, fits),
      ],
    },
    {
      title: "Parameters and search",
      blocks: [
        parameterChart(calibration, tables.parameters),
        searchChart(calibration),
        figuresTable(heads, parameters),
      ],
    },
  ];
}
