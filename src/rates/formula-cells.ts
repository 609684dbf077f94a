// A table of rates whose cells are multiplied by formulas.

import { groupBy } from "../engine/collections.js";
import type { Covariate, Dimension } from "../engine/dimensions.js";
import { apply } from "../engine/formulas/build.js";
import { type Formula, ONE } from "../engine/formulas/formula.js";
import type { Span } from "../engine/time.js";
import type { WrittenFormula } from "../formulas/scope.js";
import { CLOCKS, type Clock } from "../tables/bounds.js";
import { combinations } from "./levels.js";
import { covariatesOf, holds } from "./rate-grid.js";
import type { Adjustment, RateCase, RateCell, RateTable } from "./rate-table.js";

/** A case's cells as they were written, with any formulas. */
export const writtenCells = ({ cells, formulaCells }: RateCase): readonly RateCell[] => formulaCells ?? cells;

export const hasFormulas = ({ cases }: RateTable): boolean => cases.some(({ formulaCells }) => formulaCells);

/** Each distinct formula of a table. */
export function formulasOf({ cases }: RateTable): WrittenFormula[] {
  const all = [...new Set(cases.map(writtenCells))].flatMap((cells) => cells.flatMap(({ factors }) => factors ?? []));
  return [...new Map(all.map((written) => [written.text, written])).values()];
}

export const productOf = (factors: readonly WrittenFormula[] = []): Formula =>
  factors.reduce((product, { formula }) => apply("multiply", product, formula), ONE);

/** Cells with the same key have the same formulas. */
export const keyOfFactors = ({ factors = [] }: RateCell): string => JSON.stringify(factors.map(({ text }) => text));

/** The same rates, with a case for each level of more covariates. A counter's last level is split up. */
export function withCovariates(table: RateTable, covariates: readonly Covariate[]): RateTable {
  const spansOf = ({ levels }: RateCase): Span[] =>
    covariates.map(({ levels: count }, at) => {
      const old = table.covariates[at];
      if (old === undefined) return { low: 0, high: count };
      return { low: levels[at], high: levels[at] === old.levels - 1 ? count : levels[at] + 1 };
    });
  const cases = table.cases.flatMap((one) => combinations(spansOf(one)).map((levels) => ({ ...one, levels })));
  return { ...table, covariates, cases };
}

/** A cell, cut into the part that a multiplier covers and the rest. */
function multiplied(whole: RateCell, box: Adjustment, formula: WrittenFormula): RateCell[] {
  const overlap = (clock: Clock): Span => ({
    low: Math.max(whole[clock].low, box[clock].low),
    high: Math.min(whole[clock].high, box[clock].high),
  });
  if (whole.rate === 0 || CLOCKS.map(overlap).some(({ low, high }) => low >= high)) return [whole];
  const outside: RateCell[] = [];
  let inside = whole;
  for (const clock of CLOCKS) {
    const { low, high } = overlap(clock);
    if (whole[clock].low < low) outside.push({ ...inside, [clock]: { low: whole[clock].low, high: low } });
    if (high < whole[clock].high) outside.push({ ...inside, [clock]: { low: high, high: whole[clock].high } });
    inside = { ...inside, [clock]: { low, high } };
  }
  return [...outside, { ...inside, factors: [...(inside.factors ?? []), formula] }];
}

/** The table with its multipliers' formulas among its cells' factors. */
export function withMultipliers(
  given: RateTable,
  adjustments: readonly Adjustment[],
  known: readonly Dimension[],
): RateTable {
  const multipliers = adjustments.filter(({ formula }) => formula);
  if (multipliers.length === 0) return given;
  const table = withCovariates(given, covariatesOf(given, multipliers, known));
  // Cases that shared their cells still do, if the same multipliers apply to them.
  const made = new Map<readonly RateCell[], Map<string, readonly RateCell[]>>();
  const cases = table.cases.map((one) => {
    const isNamed = ({ when, to }: Adjustment): boolean =>
      (to?.includes(one.to) ?? true) &&
      table.covariates.every(({ name }, at) => !Object.hasOwn(when, name) || holds(when[name], one.levels[at]));
    const key = String(multipliers.map(isNamed));
    const alike = made.get(one.cells) ?? new Map<string, readonly RateCell[]>();
    const cells =
      alike.get(key) ??
      multipliers
        .filter(isNamed)
        .reduce((all, box) => all.flatMap((cell) => multiplied(cell, box, box.formula as WrittenFormula)), one.cells);
    made.set(one.cells, alike.set(key, cells));
    return { ...one, cells };
  });
  return { ...table, cases };
}

/** The table as a sum of plain tables, each of which one product of formulas multiplies. */
export function partsOf(table: RateTable): { table: RateTable; factors: readonly WrittenFormula[] }[] {
  const parts = new Map<string, { cases: RateCase[]; factors: readonly WrittenFormula[] }>();
  for (const { formulaCells, ...one } of table.cases) {
    const positive = (formulaCells ?? one.cells).filter(({ rate }) => rate > 0);
    for (const [key, cells] of groupBy(positive, keyOfFactors)) {
      const part = parts.get(key) ?? { cases: [], factors: cells[0].factors ?? [] };
      parts.set(key, part);
      part.cases.push({ ...one, cells });
    }
  }
  return [...parts.values()].map(({ cases, factors }) => ({ table: { ...table, cases }, factors }));
}
