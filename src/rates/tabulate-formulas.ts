// Turns a table with formulas into one of plain rates: exactly where that can be done, and otherwise roughly.

import type { Covariate, Dimension } from "../engine/dimensions.js";
import { exactJson } from "../engine/exact-json.js";
import { apply, substitute } from "../engine/formulas/build.js";
import { type Formula, keyOfRead, number, type Read, readsOf } from "../engine/formulas/formula.js";
import { HOUSEHOLD, SELF } from "../formulas/names.js";
import type { WrittenFormula } from "../formulas/scope.js";
import { formulasOf, keyOfFactors, productOf, withCovariates, writtenCells } from "./formula-cells.js";
import type { RateCase, RateCell, RateTable } from "./rate-table.js";
import { clockRead, type Grid, tabulateCell } from "./tabulate-cell.js";

const MAX_CELLS = 300_000;
const MAX_CASES = 5000;
/** Assumed: nobody has more children or wives than this, or spends more years abroad. */
const HIGHEST_COUNT = 150;
/** A count is tabulated if its formulas stop changing by this value. */
const MAX_COUNT_LEVELS = 30;

const [AGE, YEAR, DURATION] = (["age", "year", "duration"] as const).map(clockRead);

export interface Tabulation extends Grid {
  /** The rate's name. */
  readonly name: string;
  /** Sex, country and the user's own. */
  readonly dimensions: readonly Dimension[];
  /** A usual value of an attribute. */
  typical(attribute: string): number;
}

export interface Tabulated {
  /** Its `cells` have their formulas worked into `rate`, which may be negative or not finite. */
  readonly table: RateTable;
  /** Whether some curve has become steps. */
  readonly hasCurves: boolean;
  /** Why the table is only a rough one, if it is: what it does, as in "reads `frailty`". */
  readonly obstacle?: { readonly formula: WrittenFormula; readonly does: string };
}

/** The first count from which a formula no longer changes, if that is low enough. */
function settledCount(formula: Formula, read: Read): number | undefined {
  const at = (count: number): string =>
    JSON.stringify(substitute(formula, (one) => (keyOfRead(one) === keyOfRead(read) ? number(count) : one)));
  const last = at(HIGHEST_COUNT);
  let count = HIGHEST_COUNT;
  while (count > 0 && at(count - 1) === last) count--;
  return count < MAX_COUNT_LEVELS ? count : undefined;
}

/** The table's covariates, and the states and counts that its formulas read, as far as there is room for them. */
function covariatesRead(
  table: RateTable,
  dimensions: readonly Dimension[],
): { covariates: Covariate[]; missed: Set<string> } {
  const levels = new Map(table.covariates.map(({ name, levels }) => [name, levels]));
  const missed = new Set<string>();
  let cases = table.cases.length;
  for (const { formula } of formulasOf(table)) {
    for (const read of readsOf(formula).filter(({ who, what }) => who === SELF && ["state", "count"].includes(what))) {
      const name = read.name as string;
      const known = levels.get(name) ?? 1;
      const wanted =
        dimensions.find((one) => one.name === name)?.values.length ?? (settledCount(formula, read) ?? Infinity) + 1;
      if (wanted <= known) continue;
      if ((cases * wanted) / known > MAX_CASES) missed.add(name);
      else {
        cases *= wanted / known;
        levels.set(name, wanted);
      }
    }
  }
  return { covariates: [...levels].map(([name, count]) => ({ name, levels: count })), missed };
}

function describeRead({ who, what, name }: Read): string {
  if (who !== SELF) return `reads the ${who}`;
  return what === "since" ? `reads \`since('${name}')\`` : `reads \`${name}\``;
}

/**
 * What a formula reads that a table cannot hold is given a usual value: a typical attribute, no known relative, a
 * household of one adult, and states that have held since birth.
 */
export function tabulateFormulas(given: RateTable, how: Tabulation): Tabulated {
  const { covariates, missed } = covariatesRead(given, how.dimensions);
  const table = withCovariates(given, covariates);
  let obstacle: Tabulated["obstacle"];
  let hasCurves = false;
  let room = MAX_CELLS;

  function inClocks(factors: readonly WrittenFormula[], levels: readonly number[]): Formula {
    function replace(read: Read): Formula {
      const { who, what, name = "" } = read;
      const level = levels[covariates.findIndex((one) => one.name === name)] ?? 0;
      if (who === SELF && what === "born") return apply("subtract", YEAR, AGE);
      if (who === SELF && what === "since" && name === (given.durationIn ?? how.name))
        return apply("subtract", YEAR, DURATION);
      if (who === SELF && (what === "state" || what === "count") && !missed.has(name)) return number(level);
      const formula = factors.find((one) => readsOf(one.formula).some((other) => keyOfRead(other) === keyOfRead(read)));
      obstacle ??= { formula: formula ?? factors[0], does: describeRead(read) };
      if (what === "since" || what === "born") return apply("subtract", YEAR, AGE);
      if (what === "attribute") return number(how.typical(name));
      return number(who === SELF ? level : Number(who === HOUSEHOLD && (what === "size" || what === "adults")));
    }
    return substitute(productOf(factors), replace, YEAR);
  }

  function plainCells(cell: RateCell, formula: Formula): RateCell[] {
    const { rate, factors = [] } = cell;
    if (formula.op === "number") return [{ ...cell, rate: rate * formula.value }];
    const made = tabulateCell(cell, formula, how, room);
    if (made === undefined) {
      obstacle ??= { formula: factors[0], does: "needs too large a table" };
      const middle = ({ what }: Read): Formula => {
        const [span, reach] = [cell, how.reach].map((box) => box[what as "age"]);
        return number((Math.max(span.low, reach.low) + Math.min(span.high, reach.high)) / 2);
      };
      return plainCells(cell, substitute(formula, middle));
    }
    room -= made.cells.length - 1;
    hasCurves ||= made.curved.length > 0;
    if (made.curved.length > 1)
      obstacle ??= { formula: factors[0], does: `moves with both ${made.curved.join(" and ")}` };
    return made.cells;
  }

  // Cases that have the same cells and the same formulas share the result.
  const made = new Map<readonly RateCell[], Map<string, RateCell[]>>();
  function tabulateCase(one: RateCase): RateCase {
    const written = writtenCells(one);
    const formulas = new Map<string, Formula>();
    for (const cell of written.filter(({ factors, rate }) => factors && rate > 0)) {
      if (!formulas.has(keyOfFactors(cell))) formulas.set(keyOfFactors(cell), inClocks(cell.factors ?? [], one.levels));
    }
    if (!written.some(({ factors }) => factors)) return one;
    const key = exactJson([...formulas.values()]);
    const alike = made.get(written) ?? new Map<string, RateCell[]>();
    const cells =
      alike.get(key) ??
      written.flatMap((cell) => {
        const plain = plainCells(cell, formulas.get(keyOfFactors(cell)) ?? number(1));
        if (!plain.every(({ rate }) => rate >= 0 && rate < Infinity)) {
          obstacle ??= {
            formula: cell.factors?.[0] as WrittenFormula,
            does: "is negative or not finite at some age or time",
          };
        }
        return plain;
      });
    made.set(written, alike.set(key, cells));
    return { ...one, cells, formulaCells: written };
  }

  const cases = table.cases.map(tabulateCase);
  return { table: { ...table, cases }, hasCurves, obstacle };
}
