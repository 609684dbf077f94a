// Death rates as a life table sees them: all causes together, and by age alone.
import { groupBy, sumOf } from "../../engine/collections.js";
import type { Span } from "../../engine/time.js";
import { FROM_ZERO, segments } from "../bounds.js";
import type { RateCase, RateCell, RateTable } from "../rate-table.js";

/** A cell with the cause that it is of. */
export interface CauseCell {
  readonly to: number;
  readonly cell: RateCell;
}

/** A box of the three clocks in which no cause's rate changes. */
export interface Piece {
  readonly age: Span;
  readonly year: Span;
  readonly duration: Span;
  readonly parts: readonly CauseCell[];
}

/** The cases of each kind of person. */
export function casesByLevels({ cases }: RateTable): RateCase[][] {
  return [...groupBy(cases, ({ levels }) => levels.join()).values()];
}

/** Cuts cases at each other's bounds. For each period and band of duration, it gives the pieces in order of age. */
export function piecesOf(cases: readonly RateCase[]): Piece[][] {
  const all = cases.flatMap(({ to, cells }) => cells.map((cell) => ({ to, cell })));
  return segments(all, ({ cell }) => cell.year).flatMap(({ items: ofPeriod, ...year }) =>
    segments(ofPeriod, ({ cell }) => cell.duration).flatMap(({ items: ofBand, ...duration }) => {
      const pieces = segments(ofBand, ({ cell }) => cell.age)
        .filter(({ items }) => items.length > 0)
        .map(({ items: parts, ...age }) => ({ age, year, duration, parts }));
      return pieces.length > 0 ? [pieces] : [];
    }),
  );
}

export function totalOf({ age, year, duration, parts }: Piece): RateCell {
  return { age, year, duration, rate: sumOf(parts, ({ cell }) => cell.rate) };
}

/** Death rates with their causes added up. Of formulas, it has only the rough table. */
export function allCauses(table: RateTable): RateTable {
  const { causes, ...rest } = table;
  if (causes === undefined) return table;
  const cases = casesByLevels(table).map((own) => ({
    levels: own[0].levels,
    to: 0,
    cells: piecesOf(own).flat().map(totalOf),
  }));
  return { ...rest, cases };
}

/** The rates of someone who has been in one state since birth, and whose duration is therefore their age. */
export function lifelong(table: RateTable): RateTable {
  const { durationIn, ...rest } = table;
  if (durationIn === undefined) return table;
  const met = (cell: RateCell): RateCell[] => {
    const age = { low: Math.max(cell.age.low, cell.duration.low), high: Math.min(cell.age.high, cell.duration.high) };
    return age.low < age.high ? [{ ...cell, age, duration: FROM_ZERO }] : [];
  };
  return { ...rest, cases: table.cases.map(({ levels, to, cells }) => ({ levels, to, cells: cells.flatMap(met) })) };
}
