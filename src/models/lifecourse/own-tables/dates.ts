import { substitute } from "../../../engine/formulas/build.js";
import { type Formula, isNumber, number } from "../../../engine/formulas/formula.js";
import type { DeclaredTable } from "./declared.js";

/** The key of a row of totals. It sorts after every other. */
export const ALL = Infinity;

const onDate = (formula: Formula, date: number): Formula => substitute(formula, (read) => read, number(date));

/** Tells a row that people enter at the very end of the run, which gives it a census and no time. */
export function endRowTest({ by }: DeclaredTable, end: number): (keys: readonly number[]) => boolean {
  const atEnd = by.map(({ key }) => {
    const [before, then] = [end - 1e-6, end].map((date) => onDate(key, date));
    return then.op === "number" && !isNumber(before, then.value) ? then.value : undefined;
  });
  return (keys) => keys.some((key, at) => key === atEnd[at]);
}

/**
 * Gives the number of censuses that a cell has: those that the date alone does not rule out, whether or not anyone was
 * in the cell then. To count only those with people would make a mean too high, and rows would not add up.
 */
export function dateCounter(
  { by, where }: DeclaredTable,
  censuses: readonly number[],
): (keys: readonly number[]) => number {
  const dates = censuses
    .filter((date) => !(where && isNumber(onDate(where.formula, date), 0)))
    .map((date) => by.map(({ key }) => onDate(key, date)));
  const timed = [...by.keys()].filter((at) => dates.some((keys) => keys[at].op === "number"));
  const known = new Map<string, number>();
  return (keys) => {
    const name = timed.map((at) => keys[at]).join();
    const allows = (date: readonly Formula[]): boolean =>
      timed.every((at) => keys[at] === ALL || date[at].op !== "number" || isNumber(date[at], keys[at]));
    if (!known.has(name)) known.set(name, dates.filter(allows).length);
    return known.get(name) as number;
  };
}
