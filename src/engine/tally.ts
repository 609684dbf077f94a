import { compilable } from "./compiler/compilable.js";
import { enlarged } from "./lists.js";

/** Adding and removing this rounds a fraction to 2⁻²⁶ years (half a second). Sums of those are exact, in any order. */
const ROUNDER = 2 ** 26;

/** The state that an entrant leaves, and that someone who leaves enters. */
export const NO_STATE = -1;
/** The kind of a move that is not an event. */
export const NO_EVENT = -1;

/** The ages for which room is first made. It grows if someone outlives them. */
const USUAL_AGES = 128;

/** What a tally has counted, as plain data. */
export interface TallyData {
  readonly cells: Float64Array;
  /** People at the start, by age and then state. */
  readonly founders: readonly number[];
  /** The birth cohorts that have anyone, each known by the year at whose start its members are aged 0. */
  readonly cohorts: ReadonlySet<number>;
}

export interface TallyVisitor {
  /** People in a state, at the start or on a 1 January. */
  stock?(year: number, age: number, state: number, count: number): void;
  /** Person-years in one Lexis triangle, so a year and an age may come twice. */
  exposure?(year: number, age: number, state: number, years: number): void;
  /** Events in one Lexis triangle. */
  events?(year: number, age: number, sex: number, kind: number, count: number): void;
}

/**
 * Stocks, person-years and events by year, age and state, at a fixed cost an event.
 *
 * A birth cohort passes through a chain of Lexis triangles: from 1 January to the birthday, and from there to the next
 * 1 January. For each triangle and state, only net entries are kept: their number, the sum of the parts of the year that
 * follow their birthdays, and the sum of the parts of the year at which they came. Running sums give the rest.
 */
export class Tally implements TallyData {
  static readonly varying = ["cells", "founders", "latestCohort"];
  static readonly inlined = ["add"];
  /** By age, then year, then triangle. Memory that is never written to costs nothing. */
  cells: Float64Array;
  readonly founders: number[] = [];
  readonly cohorts = new Set<number>();
  private latestCohort = Number.NaN;
  private readonly firstYear: number;
  private readonly years: number;
  /** A triangle has three cells a state, then two a kind. NO_STATE and NO_EVENT have cells too, which saves branching. */
  private readonly width: number;
  private readonly firstEvent: number;

  constructor(
    private readonly start: number,
    end: number,
    private readonly states: number,
    private readonly kinds: number,
  ) {
    this.firstYear = Math.floor(start) | 0;
    this.years = (Math.floor(end) - this.firstYear + 1) | 0;
    this.firstEvent = 3 * (states + 1) + 2;
    this.width = this.firstEvent + 2 * kinds;
    this.cells = new Float64Array(USUAL_AGES * this.years * 2 * this.width);
  }

  /** Counts a move between two states, and an event of a kind, for someone of a sex. */
  add(born: number, time: number, before: number, after: number, kind: number, sex: number): void {
    const cohort = Math.ceil(born);
    const year = Math.floor(time);
    const age = (time - born) | 0;
    const late = (age - (year - cohort)) | 0;
    const triangle = Math.imul((2 * (Math.imul(age, this.years) + year - this.firstYear) + late) | 0, this.width);
    if (triangle >= this.cells.length) this.cells = enlarged(this.cells, 2 * (age + 1) * this.years * 2 * this.width);
    const { cells } = this;
    if (before !== after) {
      const afterBirthday = cohort - born + ROUNDER - ROUNDER;
      const yearGone = time - year + ROUNDER - ROUNDER;
      const from = (triangle + 3 * before + 3) | 0;
      const to = (triangle + 3 * after + 3) | 0;
      cells[from] -= 1;
      cells[from + 1] -= afterBirthday;
      cells[from + 2] -= yearGone;
      cells[to] += 1;
      cells[to + 1] += afterBirthday;
      cells[to + 2] += yearGone;
    }
    cells[(triangle + this.firstEvent + 2 * kind + sex) | 0] += 1;
  }

  /** Counts someone into observation. */
  enter(born: number, time: number, state: number, isFounder: boolean): void {
    this.add(born, time, NO_STATE, state, NO_EVENT, 0);
    if (Math.ceil(born) !== this.latestCohort) this.cohorts.add(Math.ceil(born));
    this.latestCohort = Math.ceil(born);
    if (!isFounder) return;
    const at = ((time - born) | 0) * this.states + state;
    while (this.founders.length <= at) this.founders.push(0);
    this.founders[at]++;
  }

  /** Adds what another tally of the same run has counted. */
  absorb({ cells, founders, cohorts }: TallyData): void {
    if (cells.length > this.cells.length) this.cells = enlarged(this.cells, cells.length);
    const ours = this.cells;
    for (const cohort of cohorts) {
      this.cohorts.add(cohort);
      this.eachTriangle(cohort, cells.length, (first) => {
        for (let at = first; at < first + this.width; at++) if (cells[at] !== 0) ours[at] += cells[at];
      });
    }
    for (const [at, count] of founders.entries()) this.founders[at] = (this.founders[at] ?? 0) + count;
  }

  /** Visits whatever is not zero. Everyone must have left their state first, at the end of the run at the latest. */
  visit(visitor: TallyVisitor): void {
    for (const [at, count] of this.founders.entries()) {
      if (count > 0) visitor.stock?.(this.start, Math.floor(at / this.states), at % this.states, count);
    }
    for (const cohort of [...this.cohorts].sort((a, b) => a - b)) {
      if (visitor.stock || visitor.exposure) this.visitStates(cohort, visitor);
      if (visitor.events) this.visitEvents(cohort, visitor);
    }
  }

  private visitStates(cohort: number, visitor: TallyVisitor): void {
    const { cells, states } = this;
    const people = new Float64Array(states);
    const afterBirthdays = new Float64Array(states);
    this.eachTriangle(cohort, cells.length, (first, year, age) => {
      const isLate = age > year - cohort;
      for (let state = 0, at = first + 3; state < states; state++, at += 3) {
        if (!isLate && people[state] > 0) visitor.stock?.(year, age, state, people[state]);
        const whole = isLate ? afterBirthdays[state] : people[state] - afterBirthdays[state];
        const lived = whole + cells[at] - cells[at + 2] - (isLate ? 0 : cells[at + 1]);
        if (lived > 0) visitor.exposure?.(year, age, state, lived);
        people[state] += cells[at];
        afterBirthdays[state] += cells[at + 1];
      }
    });
  }

  private visitEvents(cohort: number, visitor: TallyVisitor): void {
    const { cells, kinds, firstEvent } = this;
    this.eachTriangle(cohort, cells.length, (first, year, age) => {
      for (let slot = 0; slot < 2 * kinds; slot++) {
        const count = cells[first + firstEvent + slot];
        if (count > 0) visitor.events?.(year, age, slot & 1, slot >> 1, count);
      }
    });
  }

  /** A cohort's triangles in order of time, as far as the first `cells` cells reach. */
  private eachTriangle(cohort: number, cells: number, visit: (first: number, year: number, age: number) => void): void {
    const { firstYear, years, width } = this;
    for (let step = Math.max(1, 2 * (firstYear - cohort + 1)); ; step++) {
      const year = cohort - 1 + (step >> 1);
      const age = year - cohort + (step & 1);
      const first = (2 * (age * years + year - firstYear) + (step & 1)) * width;
      if (year >= firstYear + years || first >= cells) return;
      visit(first, year, age);
    }
  }
}

compilable({ code: () => [Tally], uses: () => [ROUNDER, NO_STATE, NO_EVENT, enlarged] });
