import { dot, line, ruleX } from "@observablehq/plot";
import { COLOURS, figure } from "../../../charts/chart.js";
import type { ChartedRun } from "../../../charts/charted-run.js";
import { tableRows } from "../../../charts/charted-run.js";
import type { Markup } from "../../../charts/html.js";
import type { Section } from "../../../charts/section.js";
import { whole } from "../../../tables/cells.js";
import { migrantsMap } from "./map.js";

type City = { migrants: number; shareAtLeast: number; fittedShareAtLeast: number | null };
type Law = Record<"exponent" | "cutoff" | "tail" | "cities" | "resamples", number> & { p: number | null };

/** Klabunde (2014), section 3.1. */
const RULED_OUT_BELOW = 0.1;

function describeLaw(law: Law | undefined): string {
  if (!law) return "The cities are too few, or too alike, to fit a power law.";
  const { exponent, cutoff, tail, cities, p, resamples } = law;
  const found = `The exponent is ${exponent.toFixed(2)}, for the ${whole(tail)} of ${whole(cities)} cities with ${whole(cutoff)} or more migrants.`;
  if (p === null) return `${found} The bootstrap was not run, so the law is untested.`;
  const verdict =
    p < RULED_OUT_BELOW ? "rules a power law out" : "does not rule a power law out, and does not prove one";
  return `${found} A bootstrap of ${whole(resamples)} samples gives p = ${p.toFixed(3)}, which ${verdict}.`;
}

/** From the power of ten below `least` to the one above `most`. */
function logAxis(label: string, least: number, most: number): object {
  const low = Math.floor(Math.log10(least));
  const high = Math.max(low + 1, Math.ceil(Math.log10(most)));
  const ticks = Array.from({ length: high - low + 1 }, (_, step) => 10 ** (low + step));
  const tickFormat = (tick: number): string => tick.toLocaleString("en", { maximumSignificantDigits: 1 });
  return { label, type: "log", domain: [10 ** low, 10 ** high], ticks, tickFormat, grid: true };
}

/** Klabunde (2014), Fig. 5. */
function sizeChart(run: ChartedRun): Markup[] {
  const all = tableRows<City>(run, "cities");
  if (all.length === 0) return [];
  const [law] = tableRows<Law>(run, "power-law");
  const sizes = all.filter(({ migrants }, at) => migrants !== all[at - 1]?.migrants);
  const least = 100 / all.length;
  const fitted = sizes.flatMap(({ migrants, fittedShareAtLeast: share }) =>
    share === null ? [] : { migrants, percent: 100 * share },
  );
  const lawKeys = [
    { label: "Fitted power law", colour: COLOURS.vermilion, dashes: "none" },
    { label: "Its cutoff", colour: COLOURS.black, dashes: "2 3" },
  ];
  return [
    figure({
      title: "Migrants in each city",
      note: `Both axes are logarithmic. ${describeLaw(law)}`,
      legend: [{ label: "Simulated", colour: COLOURS.blue }, ...(law ? lawKeys : [])],
      data: { columns: ["migrants", "shareAtLeast", "fittedShareAtLeast"], rows: sizes },
      plot: {
        x: { ...logAxis("Migrants whose last trip went to the city", 1, sizes[0].migrants), inset: 6 },
        y: logAxis("Cities with at least as many (%)", 0.9 * least, 100),
        marks: [
          law && ruleX([law.cutoff], { stroke: COLOURS.black, strokeDasharray: "2 3" }),
          line(fitted, { x: "migrants", y: "percent", stroke: COLOURS.vermilion, strokeWidth: 2, clip: true }),
          dot(sizes, { x: "migrants", y: (city) => 100 * city.shareAtLeast, fill: COLOURS.blue }),
        ],
      },
    }),
  ];
}

export const cities: Section = {
  title: "Cities",
  blocks: (run) => [...migrantsMap(run), ...sizeChart(run)],
};
