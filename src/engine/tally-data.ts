import type { CellList } from "./cell-list.js";
import { highestOf } from "./counting-sort.js";
import { enlarged } from "./lists.js";

/**
 * What a tally has counted, as plain data with no zeros. A Lexis triangle's number is
 * 2 × (age × `years` + the year's position), plus 1 for the part of the year after the birthday.
 */
export interface TallyData<Ints = Int32Array, Floats = Float64Array> {
  readonly start: number;
  /** How many calendar years the run touches. */
  readonly years: number;
  readonly states: number;
  readonly kinds: number;
  /** By triangle and state: net entries, the parts of the year after their birthdays, and those at which they came. */
  readonly moves: CellList<Ints, Floats>;
  /** Counts by triangle, and by twice the kind plus the sex. */
  readonly events: CellList<Ints, Floats>;
  /** People at the start, by age and state. */
  readonly founders: CellList<Ints, Floats>;
}

export interface TallyVisitor {
  /** People in a state, at the start or on a 1 January. */
  stock?(year: number, age: number, state: number, count: number): void;
  /** Person-years in one Lexis triangle, so a year and an age may come twice. */
  exposure?(year: number, age: number, state: number, years: number): void;
  /** Events in one Lexis triangle. */
  events?(year: number, age: number, sex: number, kind: number, count: number): void;
}

/** The memory of `data`, which can be moved to another thread in place of a copy. */
export function buffersOfTally({ moves, events, founders }: TallyData): ArrayBuffer[] {
  return [moves, events, founders].flatMap((list) => Object.values(list).map(({ buffer }) => buffer));
}

/** Finds a row's cells in a list. */
class RowFinder {
  /** The cells of the row that was last found run from `first` up to `end`. */
  first = 0;
  end = 0;
  /** By row, its position in the list plus 1, or 0 if it has no cells. */
  private readonly places: Int32Array;

  constructor(readonly list: CellList) {
    const { rows } = list;
    this.places = new Int32Array(highestOf(rows) + 1);
    for (let at = 0; at < rows.length; at++) this.places[rows[at]] = at + 1;
  }

  find(row: number): void {
    const place = row < this.places.length ? this.places[row] : 0;
    this.first = place > 1 ? this.list.ends[place - 2] : 0;
    this.end = place > 0 ? this.list.ends[place - 1] : 0;
  }
}

/** The states that one birth cohort has anyone in, in rising order. */
class Occupied {
  length = 0;
  states = new Int32Array(64);
  people = new Float64Array(64);
  /** The sum, over those people, of the part of a year that follows the birthday. */
  afterBirthdays = new Float64Array(64);

  /** Empties the list, and makes room for `count` states. */
  reset(count: number): void {
    this.length = 0;
    if (count <= this.states.length) return;
    this.states = enlarged(this.states, 2 * count);
    this.people = enlarged(this.people, 2 * count);
    this.afterBirthdays = enlarged(this.afterBirthdays, 2 * count);
  }
}

/** Follows each birth cohort through its triangles. The work goes with the states that it occupies. */
class CohortWalk {
  private readonly firstYear: number;
  private readonly moves: RowFinder;
  private readonly events: RowFinder;
  private before = new Occupied();
  private after = new Occupied();

  constructor(
    private readonly data: TallyData,
    private readonly visitor: TallyVisitor,
  ) {
    this.firstYear = Math.floor(data.start) | 0;
    this.moves = new RowFinder(data.moves);
    this.events = new RowFinder(data.events);
  }

  run(): void {
    const { moves, events, years } = this.data;
    const oldest = (Math.max(highestOf(moves.rows), highestOf(events.rows)) / (2 * years)) | 0;
    for (let cohort = this.firstYear - oldest; cohort <= this.firstYear + years; cohort++) this.follow(cohort, oldest);
  }

  /** A cohort is known by the year at whose start its members are aged 0. */
  private follow(cohort: number, oldest: number): void {
    const { firstYear, visitor } = this;
    const { years } = this.data;
    this.before.length = 0;
    for (let step = Math.max(1, 2 * (firstYear - cohort + 1)); ; step++) {
      const late = step & 1;
      const year = cohort - 1 + (step >> 1);
      const age = year - cohort + late;
      if (year >= firstYear + years || age > oldest) return;
      const triangle = 2 * (age * years + year - firstYear) + late;
      if (visitor.stock || visitor.exposure) this.visitStates(triangle, year, age);
      if (visitor.events) this.visitEvents(triangle, year, age);
    }
  }

  /** Merges the states that the cohort has on reaching a triangle with those that it enters and leaves there. */
  private visitStates(triangle: number, year: number, age: number): void {
    const { moves, before, after, visitor } = this;
    const { columns, values } = moves.list;
    const isLate = (triangle & 1) === 1;
    moves.find(triangle);
    after.reset(before.length + moves.end - moves.first);
    for (let held = 0, cell = moves.first; held < before.length || cell < moves.end; ) {
      const isHeld = held < before.length && (cell === moves.end || before.states[held] <= columns[cell]);
      const state = isHeld ? before.states[held] : columns[cell];
      let people = isHeld ? before.people[held] : 0;
      let afterBirthdays = isHeld ? before.afterBirthdays[held++] : 0;
      if (!isLate && people > 0) visitor.stock?.(year, age, state, people);
      let lived = isLate ? afterBirthdays : people - afterBirthdays;
      if (cell < moves.end && columns[cell] === state) {
        const at = 3 * cell++;
        lived += values[at] - values[at + 2] - (isLate ? 0 : values[at + 1]);
        people += values[at];
        afterBirthdays += values[at + 1];
      }
      if (lived > 0) visitor.exposure?.(year, age, state, lived);
      if (people === 0 && afterBirthdays === 0) continue;
      after.states[after.length] = state;
      after.people[after.length] = people;
      after.afterBirthdays[after.length++] = afterBirthdays;
    }
    this.before = after;
    this.after = before;
  }

  private visitEvents(triangle: number, year: number, age: number): void {
    const { events, visitor } = this;
    const { columns, values } = events.list;
    events.find(triangle);
    for (let cell = events.first; cell < events.end; cell++) {
      visitor.events?.(year, age, columns[cell] & 1, columns[cell] >> 1, values[cell]);
    }
  }
}

/**
 * Visits whatever is not zero, in an order that does not depend on the order of counting. Everyone must have left
 * their state first, at the end of the run at the latest.
 */
export function visitTally(data: TallyData, visitor: TallyVisitor): void {
  const { rows, columns, values } = data.founders;
  const founders = new RowFinder(data.founders);
  for (const age of rows.toSorted()) {
    founders.find(age);
    for (let cell = founders.first; cell < founders.end; cell++)
      visitor.stock?.(data.start, age, columns[cell], values[cell]);
  }
  new CohortWalk(data, visitor).run();
}
