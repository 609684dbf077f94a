import { barY, dot, line, ruleY } from "@observablehq/plot";
import { COLOURS, countAxis, figure } from "../../../charts/chart.js";
import type { ChartedRun } from "../../../charts/charted-run.js";
import { detailRows, tableRows } from "../../../charts/charted-run.js";
import { figuresTable } from "../../../charts/figures-table.js";
import { html, type Markup } from "../../../charts/html.js";
import type { Section } from "../../../charts/section.js";

type TripClass = Record<"least" | "people" | "poisson" | "negativeBinomial", number> & {
  counting: string;
  most: number | null;
};
type TripFit = Record<"counting" | "distribution", string> &
  Record<"mean" | "sd" | "ksP" | "binnedKsP", number> &
  Record<"size" | "chiSquareP", number | null>;

const COUNTINGS = {
  departures: { name: "Departures", note: "Each move abroad is one trip." },
  legs: { name: "Crossings", note: "The way out and the way back count as one each, as in the paper's model." },
};
const BARS = "#9cc7e2";
const FITS = [
  { column: "negativeBinomial", label: "Negative binomial", colour: COLOURS.vermilion, dashes: "none" },
  { column: "poisson", label: "Poisson", colour: COLOURS.black, dashes: "6 3" },
] as const;
const MAX_LABELS = 7;

const labelOf = ({ least, most }: TripClass): string =>
  most === null ? `${least}+` : most === least ? `${least}` : `${least}–${most}`;

/** Klabunde (2014), Fig. 6. */
function tripChart(run: ChartedRun, counting: keyof typeof COUNTINGS): Markup[] {
  const rows = detailRows<TripClass>(run, "tripClasses")
    .filter((row) => row.counting === counting)
    .map((row) => ({ ...row, trips: labelOf(row) }));
  if (rows.length < 2) return [];
  const { name, note } = COUNTINGS[counting];
  const domain = rows.map(({ trips }) => trips);
  const ticks = domain.filter((_, at) => at % Math.ceil(domain.length / MAX_LABELS) === 0);
  const largest = Math.max(...rows.flatMap((row) => [row.people, row.poisson, row.negativeBinomial]));
  const yTicks = Math.min(5, Math.ceil(largest));
  return [
    figure({
      title: `${name} of each worker`,
      note: `${note} Counts above zero are taken in pairs.`,
      legend: [{ label: "Simulated", colour: BARS }, ...FITS],
      data: { columns: ["trips", "people", "poisson", "negativeBinomial"], rows },
      plot: {
        x: { label: `${name} in the whole run`, type: "band", domain, ticks },
        y: { ...countAxis("Workers", largest), domain: [0, largest], nice: yTicks, ticks: yTicks, grid: true },
        marks: [
          barY(rows, { x: "trips", y: "people", fill: BARS }),
          ruleY([0]),
          ...FITS.flatMap(({ column, colour, dashes }) => [
            line(rows, { x: "trips", y: column, stroke: colour, strokeWidth: 1.5, strokeDasharray: dashes }),
            dot(rows, { x: "trips", y: column, fill: colour, r: 2.5 }),
          ]),
        ],
      },
    }),
  ];
}

const formatP = (p: number | null): string => (p === null ? "too few" : p < 0.001 ? "<0.001" : p.toFixed(3));

export const trips: Section = {
  title: "Trips",
  blocks(run) {
    const charts = [...tripChart(run, "departures"), ...tripChart(run, "legs")];
    if (charts.length === 0) return [];
    const rows = tableRows<TripFit>(run, "trip-fits").map((one) => [
      `${COUNTINGS[one.counting as keyof typeof COUNTINGS].name}, ${one.distribution.replace("poisson", "Poisson")}`,
      ...[one.mean, one.sd].map((value) => value.toFixed(3)),
      ...[one.ksP, one.binnedKsP, one.chiSquareP].map(formatP),
    ]);
    return [
      ...charts,
      figuresTable(["", "Mean", "Standard deviation", "KS p", "KS p, in pairs", "χ² p, in pairs"], rows),
      html`<p class="note">A small p speaks against the distribution. Kolmogorov and Smirnov's (KS) test is lenient with
counts and with a fitted distribution, and all the tests treat workers as independent, which contacts are not. If the
variance does not exceed the mean, the best negative binomial is the Poisson itself.</p>`,
    ];
  },
};
