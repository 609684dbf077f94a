// `expect` solves tables of rates, so it tabulates the formulas that it can, and names those that it cannot.
import { hasFormulas } from "../../../rates/formula-cells.js";
import { tabulateFormulas } from "../../../rates/tabulate-formulas.js";
import type { Problem } from "../../../tables/problems.js";
import type { Inputs } from "../inputs.js";
import { asPlainRates, tabulationOf } from "../loading/formula-rates.js";

/** A curve becomes steps of this many to a year. */
export const CURVE_STEPS_A_YEAR = 8;

/** The same scenario with plain rates, and the names of those that were curves; or why there is none. */
export function withPlainRates(
  inputs: Inputs,
  stepsAYear = CURVE_STEPS_A_YEAR,
): { inputs: Inputs; curves: string[] } | Problem {
  const rates = { ...inputs.rates };
  const curves: string[] = [];
  for (const name of Object.keys(rates).filter((one) => hasFormulas(rates[one]))) {
    const { table, hasCurves, obstacle } = tabulateFormulas(rates[name], tabulationOf(name, inputs, 1 / stepsAYear));
    if (obstacle) {
      return {
        ...obstacle.formula.place,
        cause: `There is no exact answer, because the formula \`${obstacle.formula.text}\` in the ${name} rates ${obstacle.does}.`,
        fix: "Simulate it. `expect` takes formulas of states and parity, with steps in age, year and time in the state that is left, and a curve in one of those.",
      };
    }
    rates[name] = asPlainRates(table);
    if (hasCurves) curves.push(name);
  }
  return { inputs: { ...inputs, rates }, curves };
}
