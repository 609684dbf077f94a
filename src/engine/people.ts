import { compilable } from "./compiler/compilable.js";
import { sexOf } from "./dimensions.js";
import { SELDOM, USUAL } from "./record-layout.js";
import { type FloatColumn, type IntColumn, Records } from "./records.js";
import type { StateSpace } from "./states.js";

/** No such person, or household. */
export const NOBODY = -1;

/** A person's `status`. From DEAD on, it is the reason why they left. */
export const EXPECTED = 0;
export const PRESENT = 1;
export const DEAD = 2;
export const EMIGRATED = 3;
export const AGED_OUT = 4;

/** The group of the columns that others' events read of a person. */
export const SEEN_BY_OTHERS = "seen by others";
/** The group of the due times, and of what every draw needs. */
export const ALARMS = "alarms";

/** Everyone ever simulated, numbered from 0. Processes add columns of their own. */
export class People extends Records {
  static readonly inlined = ["create", "timeAtAge", "preset"];
  readonly born = this.float(0, SEEN_BY_OTHERS);
  readonly state = this.int(0, SEEN_BY_OTHERS);
  readonly status = this.int(EXPECTED, SEEN_BY_OTHERS);
  readonly keyHigh = this.int(0, ALARMS);
  readonly keyLow = this.int(0, ALARMS);
  /** Births so far. */
  readonly parity = this.int(0, SELDOM);
  /** Children alive. */
  readonly children = this.int(0, SEEN_BY_OTHERS);
  readonly mother = this.int(NOBODY, SEEN_BY_OTHERS);
  readonly father = this.int(NOBODY, SEEN_BY_OTHERS);
  /** When she last gave birth, or else was born. */
  readonly lastBirth = this.float(0, SELDOM);
  /** When each dimension took its present value. Sex has the date of birth. */
  readonly since: readonly FloatColumn[];
  readonly entered = this.float(0, SELDOM);
  readonly left = this.float(Number.NaN, SELDOM);
  readonly stateAtEntry = this.int(0, SELDOM);
  private readonly counters = new Map([
    ["parity", this.parity],
    ["children", this.children],
  ]);

  private readonly attributes = new Map<string, FloatColumn>();

  constructor(readonly space: StateSpace) {
    super();
    this.since = space.dimensions.map((_, dimension) => (dimension === 0 ? this.born : this.float(0, SELDOM)));
  }

  /** Set-up: a count that rates can depend on. It is 0 for everyone, unless some process keeps it. */
  counter(name: string): IntColumn {
    const column = this.counters.get(name) ?? this.int();
    this.counters.set(name, column);
    return this.readOften(column);
  }

  /** Set-up: a number that each person carries. */
  attribute(name: string): FloatColumn {
    const column = this.attributes.get(name) ?? this.float(Number.NaN);
    this.attributes.set(name, column);
    return column;
  }

  /** Set-up: says that events will read a column, which is then read ahead. */
  readOften<Column extends FloatColumn | IntColumn>(column: Column): Column {
    if (column.group === SELDOM) column.group = USUAL;
    return column;
  }

  /** Adds someone who has been in `state` since birth, and is not yet under observation. */
  create(keyHigh: number, keyLow: number, born: number, state: number): number {
    const person = this.add();
    this.keyHigh.set(person, keyHigh);
    this.keyLow.set(person, keyLow);
    this.state.set(person, state);
    this.lastBirth.set(person, born);
    for (const since of this.since) since.set(person, born);
    return person;
  }

  isPresent(person: number): boolean {
    return this.status.get(person) === PRESENT;
  }

  sex(person: number): number {
    return sexOf(this.state.get(person));
  }

  country(person: number): number {
    return this.space.countryOf(this.state.get(person));
  }

  value(person: number, dimension: number): number {
    return this.space.value(this.state.get(person), dimension);
  }

  /** Sets a state with no event. Only for people who have not entered yet. */
  preset(person: number, dimension: number, value: number, since: number): void {
    this.state.set(person, this.space.with(this.state.get(person), dimension, value));
    this.since[dimension].set(person, since);
  }

  /** When a person reaches `age`, nudged where rounding would leave them a hair short of it. */
  timeAtAge(person: number, age: number): number {
    const born = this.born.get(person);
    const time = born + age;
    return time - born < age ? time + Math.abs(time) * Number.EPSILON : time;
  }
}

compilable({ code: () => [People], uses: () => [PRESENT, sexOf] });
