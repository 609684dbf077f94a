// Adds a person's moments and spells to the cells of one sheet.
import { compilable } from "../../../engine/compiler/compilable.js";
import { apply } from "../../../engine/formulas/build.js";
import { Course, INSTANT } from "../../../engine/formulas/course.js";
import { type Formula, movesWithTime, ZERO } from "../../../engine/formulas/formula.js";
import type { Term } from "../../../engine/formulas/terms.js";
import type { WrittenFormula } from "../../../formulas/scope.js";
import { type Cells, LARGEST } from "./cells.js";
import { placingOf, type Sum } from "./declared.js";
import { isAlwaysFinite } from "./finite.js";

/** Stops the run, because a formula has given a value that cannot be summed. */
export type Refusal = (person: number, time: number, value: number) => never;

/** Where formulas get their values. */
export interface Source {
  termOf(formula: Formula): Term;
  refusalOf(written: WrittenFormula): Refusal;
}

/** The cell of someone whom `where` leaves out. */
const NO_CELL = -1;

class Checked implements Term {
  static readonly inlined = ["at"];

  constructor(
    private readonly term: Term,
    private readonly refuse: Refusal,
  ) {}

  at(person: number, time: number): number {
    const value = this.term.at(person, time);
    if (!(Math.abs(value) < LARGEST)) this.refuse(person, time, value);
    return value;
  }
}

function checked(written: WrittenFormula, source: Source): Term {
  const term = source.termOf(written.formula);
  return isAlwaysFinite(written.formula) ? term : new Checked(term, source.refusalOf(written));
}

class CellFinder {
  static readonly inlined = ["cellOf"];
  private readonly where: Term | undefined;
  /** The values that are cut. A cut would put one that is not finite in some group without a word. */
  private readonly checks: readonly Term[];
  private readonly keys: readonly { readonly at: number; readonly term: Term }[];

  constructor(
    private readonly cells: Cells,
    source: Source,
  ) {
    const { table, keys } = cells.sheet;
    this.where = table.where && source.termOf(table.where.formula);
    this.checks = table.by
      .filter(({ value }) => !isAlwaysFinite(value.formula))
      .map(({ value }) => checked(value, source));
    this.keys = keys.map((key, at) => ({ at, term: source.termOf(key) }));
  }

  cellOf(person: number, time: number): number {
    const { cells, where } = this;
    if (where !== undefined && where.at(person, time) === 0) return NO_CELL;
    for (const check of this.checks) check.at(person, time);
    // Adding zero makes a negative zero positive.
    for (const { at, term } of this.keys) cells.key[at] = term.at(person, time) + 0;
    return cells.find();
  }
}

/** Sums that take a person's values at one moment. */
export class MomentAdder {
  static readonly inlined = ["add"];
  private readonly finder: CellFinder;
  private readonly sums: readonly { readonly column: number; readonly x: Term }[];

  constructor(
    private readonly cells: Cells,
    sums: readonly Sum[],
    source: Source,
  ) {
    this.finder = new CellFinder(cells, source);
    this.sums = sums.map((sum) => ({ column: cells.sheet.sums.indexOf(sum), x: checked(sum.x, source) }));
  }

  /** `amount` is how many such people, events or years there are. */
  add(person: number, time: number, amount: number): void {
    const cell = this.finder.cellOf(person, time);
    if (cell === NO_CELL) return;
    for (const { column, x } of this.sums) this.cells.add(cell, column, amount * x.at(person, time));
  }
}

/** One formula's integral over time. */
class Integral {
  static readonly inlined = ["over"];
  private readonly course: Course;
  private readonly moves: boolean;
  private readonly refuse: Refusal;

  constructor(written: WrittenFormula, source: Source) {
    this.course = new Course(written.formula, source.termOf);
    this.moves = movesWithTime(written.formula);
    this.refuse = source.refusalOf(written);
  }

  over(person: number, from: number, to: number): number {
    const { course } = this;
    const sum = this.moves ? this.byPieces(person, from, to) : course.term.at(person, from) * (to - from);
    if (!(Math.abs(sum) < LARGEST)) this.refuse(person, from, sum);
    return sum;
  }

  private byPieces(person: number, from: number, to: number): number {
    const { course } = this;
    let sum = 0;
    for (let time = from; time < to; ) {
      const end = endWithin(course.pieceEnd(person, time), to);
      sum += course.integral(person, time, end);
      if (course.faultTime < Infinity)
        this.refuse(person, course.faultTime, course.justAfter(person, course.faultTime));
      time = end;
    }
    return sum;
  }
}

/** A break within rounding of the end would leave a sliver of time in a cell that nobody reached. */
function endWithin(pieceEnd: number, end: number): number {
  return pieceEnd < end - INSTANT ? pieceEnd : end;
}

/** Sums over time lived. A spell is cut wherever the person passes from one cell to another. */
export class SpellAdder {
  private readonly finder: CellFinder;
  /** It has a break wherever any key or `where` has one. */
  private readonly placing: Course;
  private readonly sums: readonly { readonly column: number; readonly x: Integral }[];

  constructor(
    private readonly cells: Cells,
    sums: readonly Sum[],
    source: Source,
  ) {
    const moving = placingOf(cells.sheet).filter(movesWithTime);
    this.finder = new CellFinder(cells, source);
    this.placing = new Course(
      moving.reduce((all, one) => apply("add", all, one), ZERO),
      source.termOf,
    );
    this.sums = sums.map((sum) => ({ column: cells.sheet.sums.indexOf(sum), x: new Integral(sum.x, source) }));
  }

  add(person: number, from: number, to: number): void {
    for (let time = from; time < to - INSTANT; ) {
      const end = endWithin(this.placing.pieceEnd(person, time), to);
      const cell = this.finder.cellOf(person, (time + end) / 2);
      if (cell !== NO_CELL)
        for (const { column, x } of this.sums) this.cells.add(cell, column, x.over(person, time, end));
      time = end;
    }
  }
}

compilable({
  code: () => [Checked, CellFinder, MomentAdder, Integral, endWithin, SpellAdder],
  uses: () => [INSTANT, LARGEST, NO_CELL],
});
