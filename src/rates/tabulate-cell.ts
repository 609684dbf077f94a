// Turns one cell whose formula reads only age, year and duration into cells of plain rates.
import { substitute } from "../engine/formulas/build.js";
import { isStepwise } from "../engine/formulas/calculus.js";
import { Course } from "../engine/formulas/course.js";
import { argsOf, type Formula, NOW, type Read, readsOf } from "../engine/formulas/formula.js";
import { bind } from "../engine/formulas/terms.js";
import type { Span } from "../engine/time.js";
import { CLOCKS, type Clock } from "../tables/bounds.js";
import type { RateCell } from "./rate-table.js";

/** The leaf that stands for a clock in such a formula. */
export const clockRead = (clock: Clock): Read => ({ op: "read", who: "", what: clock });

export interface Grid {
  /** The values of each clock that a life can meet. The rates at their ends go on beyond them. */
  readonly reach: Readonly<Record<Clock, Span>>;
  /** In years: the width of the steps that a curve becomes. */
  readonly step: number;
}

export interface TabulatedCell {
  readonly cells: RateCell[];
  /** The clocks in which the formula is a curve. With none, the cells are exact. */
  readonly curved: readonly Clock[];
}

/** The largest branches that read one clock and nothing else, each as a formula of the time. */
function branchesIn(formula: Formula, clock: Clock): Formula[] {
  const clocks = readsOf(formula).map(({ what }) => what);
  if (!clocks.includes(clock)) return [];
  return clocks.length === 1
    ? [substitute(formula, () => NOW)]
    : [...new Set(argsOf(formula).flatMap((part) => branchesIn(part, clock)))];
}

/** The stretches of one clock within which the formula does not break, or undefined if there are more than `most`. */
function stretches(courses: readonly Course[], within: Span, step: number, most: number): Span[] | undefined {
  const all: Span[] = [];
  for (let low = within.low; low < within.high; ) {
    const ends = courses.map((course) => course.pieceEnd(0, low));
    if (courses.some((course) => !course.isStepwise)) ends.push((Math.floor(low / step + 1e-6) + 1) * step);
    const end = Math.min(within.high, ...ends);
    // A break is found to within rounding, and a table's own breaks are usually round.
    const high = Math.max(Number(end.toFixed(8)), low + 1e-8);
    if (all.push({ low, high }) > most) return undefined;
    low = high;
  }
  return all;
}

/**
 * Along one curved clock, each step has the curve's mean, so the cumulative hazard is right at the step's ends. With
 * several, it has the value at its middle. Undefined if that takes more than `most` cells.
 */
export function tabulateCell(
  cell: RateCell,
  formula: Formula,
  { reach, step }: Grid,
  most: number,
): TabulatedCell | undefined {
  const curved = CLOCKS.filter((clock) => !branchesIn(formula, clock).every(isStepwise));
  let boxes: { cell: RateCell; inner: Record<Clock, Span> }[] = [{ cell, inner: { ...reach } }];
  for (const clock of CLOCKS) {
    const whole = cell[clock];
    const low = Math.min(Math.max(whole.low, reach[clock].low), whole.high - 1e-6);
    const within = { low, high: Math.max(Math.min(whole.high, reach[clock].high), low + 1e-6) };
    const courses = branchesIn(formula, clock).map((branch) => new Course(branch));
    const spans = stretches(courses, within, step, most / boxes.length);
    if (spans === undefined) return undefined;
    boxes = boxes.flatMap((box) =>
      spans.map((span, at) => ({
        cell: {
          ...box.cell,
          [clock]: { low: at === 0 ? whole.low : span.low, high: at === spans.length - 1 ? whole.high : span.high },
        },
        inner: { ...box.inner, [clock]: span },
      })),
    );
  }
  const point = { age: 0, year: 0, duration: 0 };
  const along = curved.length === 1 ? curved[0] : undefined;
  const moving = substitute(formula, (read) => (read.what === along ? NOW : read));
  const course = new Course(
    moving,
    (part) => bind(part, { read: ({ what }) => ({ at: () => point[what as Clock] }) }),
    0,
  );
  function meanOver(inner: Record<Clock, Span>): number {
    for (const clock of CLOCKS) point[clock] = (inner[clock].low + inner[clock].high) / 2;
    if (along === undefined) return course.term.at(0, 0);
    const { low, high } = inner[along];
    let sum = 0;
    for (let from = low, pieces = 0; from < high; pieces++) {
      const to = pieces < 100 ? Math.min(high, course.pieceEnd(0, from)) : high;
      sum += course.integral(0, from, to);
      if (course.faultTime < Infinity) return Number.NaN;
      from = to;
    }
    return sum / (high - low);
  }
  const cells = boxes.map((box) => ({ ...box.cell, rate: cell.rate * meanOver(box.inner) }));
  return { cells, curved };
}
