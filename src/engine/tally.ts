import { type CellList, CellWriter } from "./cell-list.js";
import { compilable } from "./compiler/compilable.js";
import { SparseCells } from "./sparse-cells.js";
import { type TallyData, type TallyVisitor, visitTally } from "./tally-data.js";

export type { TallyData, TallyVisitor };

/** Adding and removing this rounds a fraction to 2⁻²⁶ years (half a second). Sums of those are exact, in any order. */
const ROUNDER = 2 ** 26;

/** The state that an entrant leaves, and that someone who leaves enters. */
export const NO_STATE = -1;
/** The kind of a move that is not an event. */
export const NO_EVENT = -1;

/** A dense array has room for these ages. Anyone who outlives them is counted in the sparse cells. */
const DENSE_AGES = 128;
const MAX_DENSE_BYTES = 256 * 2 ** 20;
/** With fewer people than this for each number in a triangle, most of a dense array would stay empty. */
const PEOPLE_A_NUMBER = 16;

type Numbers = ArrayLike<number>;

/**
 * Stocks, person-years and events by year, age and state, at a fixed cost an event.
 *
 * A birth cohort passes through a chain of Lexis triangles: from 1 January to the birthday, and from there to the next
 * 1 January. For each triangle and state, only net entries are kept: their number, the sum of the parts of the year that
 * follow their birthdays, and the sum of the parts of the year at which they came. Running sums give the rest.
 *
 * Many people in few states are counted in a dense array, which is the quickest. Otherwise the cells are sparse, and
 * memory follows those that are used. The two give the same numbers.
 */
export class Tally {
  static readonly inlined = ["add"];
  private readonly firstYear: number;
  private readonly years: number;
  /** Those who are younger are counted in the dense arrays. It is 0 where all cells are sparse. */
  private readonly denseAges: number;
  /** By triangle. Memory that is never written to costs nothing. */
  private readonly dense: Float64Array;
  /** A triangle has three numbers a state, then two a kind. NO_STATE and NO_EVENT have theirs, which saves branching. */
  private readonly width: number;
  private readonly firstEvent: number;
  /** By age, then state. */
  private readonly denseFounders: Float64Array;
  /** 1 for each birth cohort that has anyone in `dense`, from the oldest that it has room for. */
  private readonly hasCohort: Uint8Array;
  private readonly moves = new SparseCells(3);
  private readonly events = new SparseCells(1);
  private readonly founders = new SparseCells(1);

  /** `people` is how many the run starts with. It only guides the choice of layout. */
  constructor(
    private readonly start: number,
    end: number,
    private readonly states: number,
    private readonly kinds: number,
    people = Infinity,
  ) {
    this.firstYear = Math.floor(start) | 0;
    this.years = (Math.floor(end) - this.firstYear + 1) | 0;
    this.firstEvent = 3 * (states + 1) + 2;
    this.width = this.firstEvent + 2 * kinds;
    const numbers = DENSE_AGES * this.years * 2 * this.width;
    const isDense = 8 * numbers <= MAX_DENSE_BYTES && people >= PEOPLE_A_NUMBER * this.width;
    this.denseAges = isDense ? DENSE_AGES : 0;
    this.dense = new Float64Array(isDense ? numbers : 0);
    this.denseFounders = new Float64Array(this.denseAges * states);
    this.hasCohort = new Uint8Array(DENSE_AGES + this.years + 1);
  }

  /** Roughly, the memory that it takes. Of the dense array, only the cohorts that have anyone count. */
  get bytes(): number {
    const dense = 8 * this.denseTriangles() * this.width;
    return dense + this.denseFounders.byteLength + this.moves.bytes + this.events.bytes + this.founders.bytes;
  }

  /** Counts a move between two states, and an event of a kind, for someone of a sex who has entered. */
  add(born: number, time: number, before: number, after: number, kind: number, sex: number): void {
    const cohort = Math.ceil(born);
    const year = Math.floor(time);
    const age = (time - born) | 0;
    // Twice the square's number, plus 1 after the birthday, which is the age less the years since `cohort`.
    const triangle = (Math.imul(age, 2 * this.years + 1) + (year | 0) + (cohort | 0) - 2 * this.firstYear) | 0;
    if (age >= this.denseAges) {
      if (before !== after) this.addSparseMove(triangle, born, time, before, after);
      if (kind !== NO_EVENT) this.events.add(triangle, 2 * kind + sex, 1);
      return;
    }
    const { dense } = this;
    const first = Math.imul(triangle, this.width);
    if (before !== after) {
      const afterBirthday = cohort - born + ROUNDER - ROUNDER;
      const yearGone = time - year + ROUNDER - ROUNDER;
      const from = (first + Math.imul(3, before) + 3) | 0;
      const to = (first + Math.imul(3, after) + 3) | 0;
      dense[from] -= 1;
      dense[from + 1] -= afterBirthday;
      dense[from + 2] -= yearGone;
      dense[to] += 1;
      dense[to + 1] += afterBirthday;
      dense[to + 2] += yearGone;
    }
    dense[(first + this.firstEvent + 2 * kind + sex) | 0] += 1;
  }

  /** Counts someone into observation. */
  enter(born: number, time: number, state: number, isFounder: boolean): void {
    this.add(born, time, NO_STATE, state, NO_EVENT, 0);
    const age = (time - born) | 0;
    if (age < this.denseAges) {
      this.hasCohort[(Math.ceil(born) - this.firstYear + DENSE_AGES) | 0] = 1;
      if (isFounder) this.denseFounders[age * this.states + state] += 1;
    } else if (isFounder) this.founders.add(age, state, 1);
  }

  /** A copy of what has been counted. */
  data(): TallyData {
    const { start, years, states, kinds, dense, width } = this;
    const triangles = this.denseTriangles();
    const moves = new CellWriter(3, triangles * states + this.moves.length);
    const events = new CellWriter(1, triangles * 2 * kinds + this.events.length);
    const founders = new CellWriter(1, this.denseFounders.length + this.founders.length);
    for (let age = 0; age < this.denseAges; age++) {
      founders.addRow(age, states, this.denseFounders, age * states);
      for (let triangle = 2 * age * years; triangle < 2 * (age + 1) * years; triangle++) {
        if (this.hasCohort[this.cohortOf(triangle)] === 0) continue;
        moves.addRow(triangle, states, dense, triangle * width + 3);
        events.addRow(triangle, 2 * kinds, dense, triangle * width + this.firstEvent);
      }
    }
    this.moves.writeTo(moves);
    this.events.writeTo(events);
    this.founders.writeTo(founders);
    return { start, years, states, kinds, moves: moves.finish(), events: events.finish(), founders: founders.finish() };
  }

  /** Adds what another tally of the same run has counted. The data's arrays may be plain ones, as from JSON. */
  absorb(data: TallyData<Numbers, Numbers>): void {
    const { start, years, states, kinds } = this;
    if (data.start !== start || data.years !== years || data.states !== states || data.kinds !== kinds) {
      throw new Error("A tally can absorb only one that has the same years, states and kinds of event");
    }
    this.absorbTriangles(data.moves, 3, 3, this.moves);
    this.absorbTriangles(data.events, 1, this.firstEvent, this.events);
    const { rows, ends, columns, values } = data.founders;
    for (let at = 0, cell = 0; at < rows.length; at++) {
      for (; cell < ends[at]; cell++) {
        if (rows[at] < this.denseAges) this.denseFounders[rows[at] * states + columns[cell]] += values[cell];
        else this.founders.add(rows[at], columns[cell], values[cell]);
      }
    }
  }

  /** Visits whatever is not zero. Everyone must have left their state first, at the end of the run at the latest. */
  visit(visitor: TallyVisitor): void {
    visitTally(this.data(), visitor);
  }

  private addSparseMove(triangle: number, born: number, time: number, before: number, after: number): void {
    const { moves } = this;
    const afterBirthday = Math.ceil(born) - born + ROUNDER - ROUNDER;
    const yearGone = time - Math.floor(time) + ROUNDER - ROUNDER;
    for (let sign = -1; sign <= 1; sign += 2) {
      const state = sign < 0 ? before : after;
      if (state === NO_STATE) continue;
      const at = moves.append(triangle, state);
      moves.values[at] = sign;
      moves.values[at + 1] = sign * afterBirthday;
      moves.values[at + 2] = sign * yearGone;
    }
  }

  /** At most this many of the dense array's triangles have anyone. */
  private denseTriangles(): number {
    const cohorts = this.hasCohort.reduce((count, has) => count + has, 0);
    return 2 * Math.min(cohorts * Math.min(this.years, DENSE_AGES), this.years * DENSE_AGES);
  }

  /** The position in `hasCohort` of those who pass through a triangle. */
  private cohortOf(triangle: number): number {
    const square = triangle >> 1;
    return DENSE_AGES + (square % this.years) - Math.floor(square / this.years) + (triangle & 1);
  }

  /** A cell has `depth` values. In a dense triangle, the first cell is at `offset`. */
  private absorbTriangles(list: CellList<Numbers, Numbers>, depth: number, offset: number, sparse: SparseCells): void {
    const { rows, ends, columns, values } = list;
    for (let at = 0, cell = 0; at < rows.length; at++) {
      const triangle = rows[at];
      const isDense = triangle < 2 * this.denseAges * this.years;
      if (isDense) this.hasCohort[this.cohortOf(triangle)] = 1;
      for (; cell < ends[at]; cell++) {
        const first = depth * cell;
        if (isDense) {
          const into = triangle * this.width + offset + depth * columns[cell];
          for (let part = 0; part < depth; part++) this.dense[into + part] += values[first + part];
        } else {
          const into = sparse.append(triangle, columns[cell]);
          for (let part = 0; part < depth; part++) sparse.values[into + part] = values[first + part];
        }
      }
    }
  }
}

compilable({ code: () => [Tally], uses: () => [DENSE_AGES, NO_EVENT, NO_STATE, ROUNDER] });
