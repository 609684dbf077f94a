import { SEX } from "../engine/dimensions.js";
import type { RateCase, RateTable } from "./rate-table.js";

export const NO_RATES: RateTable = { covariates: [], cases: [] };

/** A case's level of a covariate, or undefined where the table does not depend on it. */
export function levelIn(table: RateTable, rateCase: RateCase, name: string): number | undefined {
  return rateCase.levels[table.covariates.findIndex((covariate) => covariate.name === name)];
}

/** The same rates, with sex spelled out as a covariate. */
export function bySex(table: RateTable): RateTable {
  if (table.covariates.some(({ name }) => name === SEX.name)) return table;
  return {
    ...table,
    covariates: [...table.covariates, { name: SEX.name, levels: 2 }],
    cases: table.cases.flatMap((one) => [0, 1].map((sex) => ({ ...one, levels: one.levels.concat(sex) }))),
  };
}

export function keepCases(table: RateTable, keep: (rateCase: RateCase) => boolean): RateTable {
  return { ...table, cases: table.cases.filter(keep) };
}

/** The same rates, met `years` later in life. What starts at birth still does. */
export function delayed(cells: RateCase["cells"], years: number): RateCase["cells"] {
  const shift = (age: number): number => (age <= 0 ? 0 : Math.max(0, age + years));
  return cells
    .map((cell) => ({ ...cell, age: { low: shift(cell.age.low), high: shift(cell.age.high) } }))
    .filter(({ age }) => age.low < age.high);
}
