import type { ResultTable } from "../../tables/results.js";
import { rounded } from "../rounded.js";
import type { Estimate } from "./indices.js";
import type { Influence, Sensitivity } from "./study.js";

export const INDEX_NAMES: Readonly<Record<string, string>> = {
  muStar: "Size of effect (mu*)",
  mu: "Mean effect (mu)",
  sigma: "Spread (sigma)",
  total: "Total share",
  first: "First-order share",
};

export const EXPLANATIONS = {
  morris:
    "Effects are changes in the measure over a parameter's whole range, with 95% intervals. The seed's row is what chance alone gives.",
  sobol:
    "Shares are of the measure's variance, with 95% intervals: first-order for a factor alone, total with its interactions. The seed's row is what chance gives.",
};

export function indexTable({ measures, influences }: Pick<Sensitivity, "measures" | "influences">): ResultTable {
  return {
    columns: ["measure", "parameter", "index", "value", "low", "high"],
    rows: measures.flatMap(({ name }, at) =>
      influences[at].flatMap(({ factor, indices }) =>
        Object.entries(indices).map(([index, estimate]) => ({ measure: name, parameter: factor, index, ...estimate })),
      ),
    ),
  };
}

export function runTable({ parameters, measures, runs }: Sensitivity): ResultTable {
  // A key such as `sexRatio` could also be an indicator's name.
  const paths = parameters.map(({ path }) => path);
  const names = [...paths, ...measures.map(({ name }) => (paths.includes(name) ? `${name} (measure)` : name))];
  return {
    columns: ["run", "seed", ...names],
    rows: runs.map(({ levels, seed, values }, index) => ({
      run: index + 1,
      seed,
      ...Object.fromEntries([...levels, ...values].map((cell, at) => [names[at], cell])),
    })),
  };
}

/** One measure for reading, with the headings first. */
export function influenceRows(influences: readonly Influence[], method: Sensitivity["method"]): string[][] {
  const figure = (value: number): string =>
    method === "sobol" ? value.toFixed(2).replace("-0.00", "0.00") : rounded(value, 3);
  const cell = ({ value, low, high }: Estimate): string =>
    Number.isNaN(value) ? "none" : `${figure(value)} (${figure(low)} to ${figure(high)})`;
  return [
    ["Parameter", ...Object.keys(influences[0].indices).map((index) => INDEX_NAMES[index]), "Above the seed"],
    ...influences.map(({ factor, indices, exceedsNoise }) => [
      factor,
      ...Object.values(indices).map(cell),
      factor === "seed" ? "" : exceedsNoise ? "yes" : "no",
    ]),
  ];
}
