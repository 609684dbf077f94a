import { enlarged } from "../kernel/lists.js";

/** Adding and removing this rounds a fraction to 2⁻²⁶ years (half a second). Sums of those are exact, in any order. */
const ROUNDER = 2 ** 26;

/** The age up to which a cohort's array is first made. It grows if someone outlives it. */
const USUAL_LIFESPAN = 112;

/** What a tally has counted, as plain data. */
export interface TallyData {
  /** By birth cohort, the latest first: the year at whose start its members are aged 0 is `lastCohort - position`. */
  readonly cohorts: (Float64Array | undefined)[];
  /** People at the start, by age and then state. */
  readonly founders: number[];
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
export class Tally {
  readonly data: TallyData = { cohorts: [], founders: [] };
  /** Set these two, then call `locate`. */
  born = Number.NaN;
  time = Number.NaN;
  private readonly lastCohort: number;
  private readonly width: number;
  private cells: Float64Array = new Float64Array(0);
  private triangle = 0;
  private afterBirthday = Number.NaN;
  private yearGone = Number.NaN;

  constructor(
    private readonly start: number,
    private readonly end: number,
    private readonly states: number,
    private readonly kinds: number,
  ) {
    this.lastCohort = Math.ceil(end);
    this.width = 3 * states + 2 * kinds;
  }

  /** Finds the triangle that the next calls count in. */
  locate(): void {
    const { born, time } = this;
    const cohort = Math.ceil(born);
    const year = Math.floor(time);
    this.triangle = ((year - cohort + Math.floor(time - born) + 2) | 0) * this.width;
    this.afterBirthday = cohort - born + ROUNDER - ROUNDER;
    this.yearGone = time - year + ROUNDER - ROUNDER;
    const position = (this.lastCohort - cohort) | 0;
    const cells = position < this.data.cohorts.length ? this.data.cohorts[position] : undefined;
    this.cells = cells !== undefined && this.triangle < cells.length ? cells : this.makeRoom(position, this.triangle);
  }

  /** `sign` is 1 for an entry into the state, and -1 for an exit. */
  shift(state: number, sign: number): void {
    const { cells } = this;
    const at = this.triangle + 3 * state;
    cells[at] += sign;
    cells[at + 1] += sign * this.afterBirthday;
    cells[at + 2] += sign * this.yearGone;
  }

  count(kind: number, sex: number): void {
    this.cells[this.triangle + 3 * this.states + 2 * kind + sex]++;
  }

  countFounder(state: number): void {
    const { founders } = this.data;
    const at = Math.floor(this.time - this.born) * this.states + state;
    while (founders.length <= at) founders.push(0);
    founders[at]++;
  }

  /** Adds what another tally of the same run has counted. */
  absorb({ cohorts, founders }: TallyData): void {
    for (const [position, theirs] of cohorts.entries()) {
      if (theirs === undefined) continue;
      const ours = this.makeRoom(position, theirs.length - this.width);
      for (let at = 0; at < theirs.length; at++) if (theirs[at] !== 0) ours[at] += theirs[at];
    }
    for (const [at, count] of founders.entries()) this.data.founders[at] = (this.data.founders[at] ?? 0) + count;
  }

  /** Visits whatever is not zero. Everyone must have been shifted out first, at the end of the run at the latest. */
  visit(visitor: TallyVisitor): void {
    for (const [at, count] of this.data.founders.entries()) {
      if (count > 0) visitor.stock?.(this.start, Math.floor(at / this.states), at % this.states, count);
    }
    for (const [position, cells] of this.data.cohorts.entries()) {
      if (cells !== undefined) this.visitCohort(this.lastCohort - position, cells, visitor);
    }
  }

  private visitCohort(cohort: number, cells: Float64Array, visitor: TallyVisitor): void {
    const { states, width } = this;
    const people = new Float64Array(states);
    const afterBirthdays = new Float64Array(states);
    const first = Math.max(0, 2 * (Math.floor(this.start) - cohort + 1));
    for (let triangle = first; triangle * width < cells.length; triangle++) {
      const late = triangle & 1;
      const year = cohort - 1 + (triangle >> 1);
      const age = year - cohort + late;
      if (year > this.end) return;
      let at = triangle * width;
      for (let state = 0; state < states; state++, at += 3) {
        if (!late && people[state] > 0) visitor.stock?.(year, age, state, people[state]);
        const whole = late ? afterBirthdays[state] : people[state] - afterBirthdays[state];
        const years = whole + cells[at] - cells[at + 2] - (late ? 0 : cells[at + 1]);
        if (years > 0) visitor.exposure?.(year, age, state, years);
        people[state] += cells[at];
        afterBirthdays[state] += cells[at + 1];
      }
      for (let slot = 0; slot < 2 * this.kinds; slot++) {
        if (cells[at + slot] > 0) visitor.events?.(year, age, slot & 1, slot >> 1, cells[at + slot]);
      }
    }
  }

  private makeRoom(position: number, triangle: number): Float64Array {
    const { cohorts } = this.data;
    while (cohorts.length <= position) cohorts.push(undefined);
    const cells = cohorts[position] ?? new Float64Array(0);
    if (triangle < cells.length) return cells;
    const wanted = Math.max(2 * USUAL_LIFESPAN, 2 * Math.floor(triangle / this.width));
    cohorts[position] = enlarged(cells, Math.min(wanted, 2 * position + 4) * this.width);
    return cohorts[position];
  }
}
