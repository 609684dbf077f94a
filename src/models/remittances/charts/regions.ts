import { dot, line, link, text } from "@observablehq/plot";
import { COLOURS, figure } from "../../../charts/chart.js";
import { type ChartedRun, indicator } from "../../../charts/charted-run.js";
import { figuresTable } from "../../../charts/figures-table.js";
import { html, type Markup } from "../../../charts/html.js";
import { meansChart } from "../../../charts/means-chart.js";
import { whole } from "../../../tables/cells.js";
import { type Measured, PLACES, rowsOf } from "./tables.js";

const AMOUNTS = { income: "Income", wealth: "Wealth", sent: "Remittance sent", received: "Remittance received" };

export function summary(run: ChartedRun): Markup[] {
  const rows = rowsOf<Measured>(run, "regions");
  const find = (region: string, measure: string): Measured | undefined =>
    rows.find((row) => row.region === region && row.measure === measure);
  const cell = (region: string, measure: string): string => {
    const [mean, sd] = [measure, `${measure}Sd`].map((name) => find(region, name)?.value ?? null);
    return mean === null || (sd === 0 && mean === 0) ? "–" : whole(mean) + (sd === null ? "" : ` (${whole(sd)})`);
  };
  const lines = Object.entries({ population: "People", ...AMOUNTS }).map(([measure, label]) => [
    label,
    ...PLACES.map(({ region }) => cell(region, measure)),
  ]);
  const { value = null, se = null } = find("ruralLessUrban", "wealth") ?? {};
  const interval =
    value === null || se === null ? "" : ` (95% interval ${whole(value - 1.96 * se)} to ${whole(value + 1.96 * se)})`;
  return [
    figuresTable([`Step ${run.span.high}`, ...PLACES.map(({ label }) => label)], lines),
    html`<p class="note">Means in dollars over all of a region's residents, with standard deviations in brackets, before the last step's moves.
${value !== null && `Rural less urban mean wealth is ${whole(value)}${interval}.`}</p>`,
  ];
}

export function stocks(run: ChartedRun): Markup[] {
  const lines = ["inRural", "inUrban", "inNewYork"].map((name, at) => ({
    label: PLACES[at].label,
    points: indicator(run, name).map(({ year, value }) => ({ x: year, mean: value, low: null, high: null })),
  }));
  return [
    meansChart({ title: "People by region", along: "Step", unit: "People", isWhole: true, fromZero: true, lines }),
  ];
}

type Shares = Record<"rural" | "urban" | "newYork", number>;

/** Rehm and Naqvi (2013), footnote 9. Its rounded shares do not quite sum to 1. */
const OBSERVED = [
  { name: "1960", rural: 0.66, urban: 0.34, newYork: 0 },
  { name: "2009", rural: 0.33, urban: 0.65, newYork: 0.013 },
];
const HEIGHT = Math.sqrt(3) / 2;

/** In a triangle with rural at the bottom left, urban at the bottom right and New York at the top. */
function point({ rural, urban, newYork }: Shares): { x: number; y: number } {
  const all = rural + urban + newYork;
  return { x: (urban + newYork / 2) / all, y: (HEIGHT * newYork) / all };
}

export function ternary(run: ChartedRun): Markup[] {
  const steps = rowsOf<Shares & { step: number }>(run, "early-shares").slice(1);
  const path = steps.map((shares) => ({ ...point(shares), name: String(shares.step) }));
  const observed = OBSERVED.map((shares) => ({ ...point(shares), name: shares.name }));
  const at = (rural: number, urban: number): { x: number; y: number } =>
    point({ rural, urban, newYork: 1 - rural - urban });
  const grid = [0, 0.2, 0.4, 0.6, 0.8].flatMap((share) =>
    [
      [at(share, 0), at(share, 1 - share)],
      [at(0, share), at(1 - share, share)],
      [at(1 - share, 0), at(0, 1 - share)],
    ].map(([a, b]) => ({ x1: a.x, y1: a.y, x2: b.x, y2: b.y, colour: share === 0 ? "#555" : "#ddd" })),
  );
  const corners = [
    { x: 0.04, y: -0.05, name: "All rural" },
    { x: 0.96, y: -0.05, name: "All urban" },
    { x: 0.5, y: HEIGHT + 0.03, name: "All in New York" },
  ];
  const place = { x: "x", y: "y" };
  const rows = [...steps.map((one) => ({ ...one, name: `step ${one.step}` })), ...OBSERVED];
  return [
    figure({
      title: `Shares by region in the first ${steps.length} steps`,
      note: `The nearer a corner, the larger that region's share. Grid lines are 20 points apart. Urban shares by step: ${steps.map(({ urban }) => `${Math.round(100 * urban)}%`).join(", ")}.`,
      legend: [
        { label: "Simulated, first and last step numbered", colour: COLOURS.blue, dashes: "none" },
        { label: "Ecuador", colour: COLOURS.vermilion },
      ],
      data: { columns: ["name", "rural", "urban", "newYork"], rows },
      plot: {
        ...{ height: 375, marginTop: 0, marginBottom: 0, marginLeft: 30, marginRight: 30 },
        x: { domain: [-0.05, 1.05], axis: null },
        y: { domain: [-0.1, 0.93], axis: null },
        marks: [
          link(grid.toReversed(), { x1: "x1", y1: "y1", x2: "x2", y2: "y2", stroke: "colour" }),
          text(corners, { ...place, text: "name" }),
          dot(observed, { ...place, symbol: "square", r: 5, fill: COLOURS.vermilion }),
          text(observed, { ...place, text: "name", dy: 18, fill: COLOURS.vermilion }),
          line(path, { ...place, stroke: COLOURS.blue }),
          dot(path, { ...place, r: 3, fill: COLOURS.blue }),
          text([path[0], path[path.length - 1]], {
            ...place,
            text: "name",
            dy: -13,
            fill: COLOURS.blue,
            stroke: "#fff",
          }),
        ],
      },
    }),
  ];
}
