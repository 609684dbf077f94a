import { compilable } from "./compiler/compilable.js";
import { Course, INSTANT } from "./formulas/course.js";
import type { Formula } from "./formulas/formula.js";
import type { Term } from "./formulas/terms.js";
import { type Hazard, Spell } from "./hazard.js";
import type { People } from "./people.js";
import type { FloatColumn, IntColumn } from "./records.js";
import { ScheduleFinder } from "./schedule-finder.js";

/** A rate is a sum of such parts: a table, times a formula. */
export interface RatePart {
  readonly hazard: Hazard;
  readonly formula: Formula;
}

/** In years. The moment at which a curve leaves its range is found this closely. */
const FAULT_PRECISION = 1e-8;

/** One part of a rate, for people whose states and formulas' values have been noted. */
export class FormulaRate {
  static readonly varying = ["endTime", "faultTime"];
  static readonly inlined = ["pieceEnd", "spend", "cellAt", "tableRate"];
  readonly course: Course;
  readonly hazard: Hazard;
  /** When this part alone would use up the last amount that it was offered, if that is known. Else Infinity. */
  endTime = Infinity;
  /** When it turned negative or not finite, in the last stretch that it was offered. Else Infinity. */
  faultTime = Infinity;
  private readonly schedules: ScheduleFinder;
  /** Each person's schedule, as noted. A table with one needs none. */
  private readonly noted: IntColumn | undefined;
  private readonly spell = new Spell();

  /** `origin` has the noted time from which the table's `duration` runs. */
  constructor(
    private readonly people: People,
    { hazard, formula }: RatePart,
    termOf: (formula: Formula) => Term,
    private readonly origin: FloatColumn,
  ) {
    this.hazard = hazard;
    this.course = new Course(formula, termOf, 0);
    this.schedules = new ScheduleFinder(people, hazard);
    this.noted = hazard.schedules.length > 1 ? people.int() : undefined;
  }

  hasChanged(person: number): boolean {
    return this.noted !== undefined && this.noted.get(person) !== this.schedules.of(person);
  }

  note(person: number): void {
    this.noted?.set(person, this.schedules.of(person));
  }

  /** The end of the stretch from `time` on that `spend` can take at once. */
  pieceEnd(person: number, time: number): number {
    const { course, hazard } = this;
    if (hazard.isIdle(this.scheduleOf(person))) return Infinity;
    if (course.isStepwise) return course.pieceEnd(person, time);
    const { ages, years, durations } = hazard;
    const born = this.people.born.get(person);
    const origin = this.origin.get(person);
    const probe = time + INSTANT;
    const cellEnd = Math.min(
      born + ages.breaks[ages.indexOf(probe - born) + 1],
      years.breaks[years.indexOf(probe) + 1],
      origin + durations.breaks[durations.indexOf(probe - origin) + 1],
    );
    if (this.tableRate(person, probe) === 0) return Math.max(probe, cellEnd);
    return Math.max(probe, Math.min(cellEnd, course.pieceEnd(person, time)));
  }

  /** The hazard over one stretch. It may stop counting at `amount`. */
  spend(person: number, from: number, to: number, amount: number): number {
    const { course } = this;
    this.endTime = Infinity;
    this.faultTime = Infinity;
    if (course.isStepwise) return this.spendSteps(person, from, to, amount);
    const rate = this.tableRate(person, from + INSTANT);
    if (rate === 0) return 0;
    const spent = rate * course.integral(person, from, to);
    if (course.faultTime < Infinity) this.faultTime = this.lastAllowed(person, from, course.faultTime);
    else if (course.isInvertible && spent > amount) {
      const end = course.timeToReach(person, from, to, amount / rate);
      this.endTime = end < to ? Math.max(from, end) : to;
    }
    return spent;
  }

  /** Events a person-year. */
  at(person: number, time: number): number {
    const rate = this.tableRate(person, time);
    return rate === 0 ? 0 : rate * this.course.term.at(person, time);
  }

  destination(person: number, time: number, draw: number): number {
    return this.hazard.destinationAt(this.scheduleOf(person), this.cellAt(person, time), draw);
  }

  tableRate(person: number, time: number): number {
    return this.hazard.rateAt(this.scheduleOf(person), this.cellAt(person, time));
  }

  private scheduleOf(person: number): number {
    return this.noted === undefined ? 0 : this.noted.get(person);
  }

  private cellAt(person: number, time: number): number {
    return this.hazard.cellAt(time - this.people.born.get(person), time, time - this.origin.get(person));
  }

  /** The formula is a constant factor here, so the table's own inversion serves, however many cells it crosses. */
  private spendSteps(person: number, from: number, to: number, amount: number): number {
    const { spell, course } = this;
    spell.schedule = this.scheduleOf(person);
    if (this.hazard.isIdle(spell.schedule)) return 0;
    const factor = course.justAfter(person, from);
    const isAllowed = course.isAllowed(factor);
    const offered = isAllowed ? amount / factor : 0;
    if (!(offered < Infinity)) return 0;
    spell.born = this.people.born.get(person);
    spell.origin = this.origin.get(person);
    spell.time = isAllowed ? from : from + INSTANT;
    spell.limit = isAllowed ? to : Math.max(spell.time, to - INSTANT);
    spell.unspent = offered;
    if (!this.hazard.advance(spell)) return isAllowed ? Math.max(0, offered - spell.unspent) * factor : 0;
    if (isAllowed) this.endTime = spell.time;
    else this.faultTime = spell.time;
    return isAllowed ? amount : 0;
  }

  private lastAllowed(person: number, from: number, faultTime: number): number {
    let low = from;
    let high = faultTime;
    while (high - low > FAULT_PRECISION) {
      const middle = (low + high) / 2;
      if (this.course.isAllowed(this.course.term.at(person, middle))) low = middle;
      else high = middle;
    }
    return low;
  }
}

compilable({ code: () => [FormulaRate], uses: () => [FAULT_PRECISION, INSTANT] });
