import { groupBy, sumOf } from "../engine/collections.js";
import { casesByLevels, piecesOf, totalOf } from "./deaths/sum-cells.js";
import { lifeExpectancy, type RateStep } from "./life-table.js";
import type { RateCase, RateCell, RateTable } from "./rate-table.js";
import { solveIncreasing } from "./solve-increasing.js";

/** Below this age, mortality is too far from a straight line in logarithms for neighbours to show a group's slope. */
const FROM_AGE = 15;

/** Deaths over person-years, in the life table of these steps up to `until`. */
function centralRate(steps: readonly RateStep[], until: number): number {
  const hazard = sumOf(steps, ({ rate }) => rate);
  return -Math.expm1(-hazard) / lifeExpectancy(steps, until);
}

function singleYears(cell: RateCell, before: RateCell | undefined, after: RateCell | undefined): RateCell[] {
  const { low, high } = cell.age;
  const isClosed = (one?: RateCell): one is RateCell =>
    one !== undefined && one.rate > 0 && !one.factors && one.age.high < Infinity;
  if (low < FROM_AGE || !isClosed(cell) || !Number.isInteger(high - low)) return [cell];
  const [first, last] = [isClosed(before) ? before : cell, isClosed(after) ? after : cell];
  if (first === last || high - low === 1) return [cell];
  const middle = ({ age }: RateCell): number => (age.low + age.high) / 2;
  const slope = Math.log(last.rate / first.rate) / (middle(last) - middle(first));
  const stepsAt = (level: number): RateStep[] =>
    Array.from({ length: high - low }, (_, year) => ({
      age: low + year,
      rate: cell.rate * Math.exp(level + slope * (low + year + 0.5 - middle(cell))),
    }));
  const reach = (Math.abs(slope) * (high - low)) / 2 + 1e-9;
  const level = solveIncreasing((level) => centralRate(stepsAt(level), high), cell.rate, -reach, reach);
  return stepsAt(level).map(({ age, rate }) => ({ ...cell, age: { low: age, high: age + 1 }, rate }));
}

/** One schedule's cells, in order of age, each as its single years. */
function spread(cells: readonly RateCell[]): RateCell[][] {
  return cells.map((cell, at) => {
    const [before, after] = [cells[at - 1], cells[at + 1]];
    return singleYears(
      cell,
      before?.age.high === cell.age.low ? before : undefined,
      after?.age.low === cell.age.high ? after : undefined,
    );
  });
}

/** Graduates all causes together. Each keeps its share of a group, and so its deaths over person-years there. */
function graduatedCauses(cases: readonly RateCase[]): RateCase[] {
  // A formula has its own shape, and stays as it is.
  const cells = new Map(cases.map(({ to, cells }) => [to, cells.filter(({ factors }) => factors)]));
  for (const pieces of piecesOf(cases.map((one) => ({ ...one, cells: one.cells.filter(({ factors }) => !factors) })))) {
    const totals = pieces.map(totalOf);
    for (const [at, years] of spread(totals).entries()) {
      for (const { to, cell } of pieces[at].parts) {
        for (const { rate, ...box } of years) {
          cells
            .get(to)
            ?.push({ ...cell, ...box, rate: years.length > 1 ? cell.rate * (rate / totals[at].rate) : cell.rate });
        }
      }
    }
  }
  return cases.map((one) => ({ ...one, cells: cells.get(one.to) as RateCell[] }));
}

/**
 * Spreads each adult age group's death rate over single years, on a Gompertz line with the slope between its
 * neighbours. The group keeps its deaths over person-years in the life table, which is what a published rate is.
 */
export function graduated(table: RateTable): RateTable {
  if (table.causes) return { ...table, cases: casesByLevels(table).flatMap(graduatedCauses) };
  const scheduleOf = ({ year, duration }: RateCell): string =>
    [year.low, year.high, duration.low, duration.high].join();
  const graduate = (cells: readonly RateCell[]): RateCell[] =>
    [...groupBy(cells, scheduleOf).values()].flatMap((own) => spread(own.sort((a, b) => a.age.low - b.age.low)).flat());
  // Cases that shared their cells still do.
  const done = new Map([...new Set(table.cases.map(({ cells }) => cells))].map((cells) => [cells, graduate(cells)]));
  return { ...table, cases: table.cases.map((one) => ({ ...one, cells: done.get(one.cells) as RateCell[] })) };
}
