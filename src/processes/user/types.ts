// The public face of a process. It imports nothing, so that the engine can change behind it.

/**
 * Something that happens to people.
 *
 * @example
 * export default {
 *   name: "flood",
 *   settings: { rate: 0.01 },
 *   setUp(world, { rate }) {
 *     world.clock({ name: "drowning", rate }, world.exit("death", "flood"));
 *   },
 * };
 */
export interface Process<Setting = World> {
  /** It keys the process's settings and its random numbers, so keep it once results matter. */
  readonly name: string;
  /**
   * False promises that the process never reads or changes one life on account of another. It then has no kin,
   * households or census, and does not make a scenario's lives run together. True by default.
   */
  readonly linksLives?: boolean;
  /** True also runs it in the unobserved years before founders and immigrants enter. It needs `linksLives: false`. */
  readonly actsInHistory?: boolean;
  /** The processes that must be on. They come first, and `world.use` gives their services. */
  readonly requires?: readonly string[];
  /** Processes that come first if they are on. Set-up, listeners and alarms that tie all follow this order. */
  readonly after?: readonly string[];
  /** Processes that come later if they are on. Without this, a user's process comes after all the shipped ones. */
  readonly before?: readonly string[];
  /** Its settings with their defaults. A scenario's `processes.NAME` is laid over them. */
  readonly settings?: Readonly<Record<string, unknown>>;
  /** The names of tables of its own, which a scenario gives under `rates`, as it does `emigration`. */
  readonly rates?: readonly string[];
  /**
   * Multipliers that it puts on the scenario's rates. One for a rate that the scenario lacks does nothing.
   * @param settings Its settings in this run.
   */
  adjust?(settings: ProcessSettings): readonly RateMultiplier[];
  /**
   * Asks for all that the process needs, before anyone exists. Keep a run's state in what it asks for, since it is
   * called again for every run and, without `linksLives`, several times in one.
   * @param world The people and the time.
   * @param settings Its settings in this run.
   * @returns Anything. Later processes get it from `world.use`.
   */
  setUp(world: Setting, settings?: ProcessSettings): void;
}

/** A process's settings have the shape of its defaults, which it may state as the type of its parameter. */
// biome-ignore lint/suspicious/noExplicitAny: One list must hold processes whose settings differ.
type ProcessSettings = any;

type Labels = string | number | boolean | (string | number | boolean)[];

/** An entry of a scenario's `adjust`, with the same keys. */
export interface RateMultiplier {
  readonly rate: string;
  readonly multiply: number;
  readonly cause?: Labels;
  readonly where?: Readonly<Record<string, Labels>>;
  readonly from?: Labels;
  readonly to?: Labels;
  readonly since?: number | string;
  readonly until?: number | string;
}

/** One due time for each person. It rings once, and only for someone who is present. */
export interface Alarm {
  /**
   * @param person Whose alarm to set, in place of any earlier time.
   * @param time A decimal year from `world.now` on. Infinity switches the alarm off.
   */
  set(person: number, time: number): void;
}

export interface ClockOptions {
  /** Keys its random numbers. */
  readonly name: string;
  /** Events a person-year, or the name of a table under `rates` that drives no dimension. */
  readonly rate: number | string;
  /**
   * A person's multiplier on that rate. It is read when they enter, when their own states, counts or variables change, and on
   * `review`. It may not read the time or an age, since those change all the while: a table's rates can follow them.
   */
  readonly multiply?: (person: number) => number;
}

/** Rings for each person at a rate, again and again, for as long as they are present. */
export interface Clock {
  /** Reads `multiply` again. Call it when something other than the person's own states and variables has changed that. */
  review(person: number): void;
}

/** Each person's own random numbers. Their nth draw is the same in every scenario with the same seed. */
export interface Luck {
  /** Between 0 and 1, and never either. */
  uniform(person: number): number;
  /** With mean 1. */
  exponential(person: number): number;
  /** With mean 0 and standard deviation 1. */
  normal(person: number): number;
}

/** Each person's own random numbers. It is the plainer name of `Luck`. */
export type RandomStream = Luck;

/** A number for each person. */
export interface Variable {
  get(person: number): number;
  set(person: number, value: number): void;
}

/** What a process can listen to. A listener may read, draw, count and set alarms; only an alarm or a clock may act. */
export interface News {
  /** A founder, a newborn or an immigrant has come under observation. They have no household yet. */
  entered(person: number): void;
  /** A person's value of `dimension` has changed, and was `from`. */
  changed(person: number, dimension: string, from: string): void;
  /** Someone has died, emigrated or reached `maxAge`. */
  left(person: number): void;
  /** It is the start, or a 1 January, before any event at that moment. */
  census(): void;
}

/** What a process can listen to. It is the plainer name of `News`. */
export type Events = News;

/** Who lives with whom. Households are numbered from 1, and a number is never used again. */
export interface Households {
  /** The household of someone who is present. */
  of(person: number): number;
  /** In the order in which they joined, with any who are abroad. */
  members(household: number): number[];
  /**
   * An action that moves a person, with the spouses and dependent children who live with them.
   * @param household One in the person's country. Without it, they start a new one nearby.
   */
  move(person: number, household?: number): void;
  /** Set-up: listens to every move. `from` is undefined for someone who enters, and `to` for someone who leaves. */
  onMove(listener: (person: number, from: number | undefined, to: number | undefined) => void): void;
}

/** Money, in the scenario's unit. */
export interface Budget {
  /** A month; 0 without a job. */
  wage(person: number): number;
  /** Below zero, it is debt. */
  capital(household: number): number;
  /** What its members abroad send a month. */
  remittances(household: number): number;
  /** An action that adds `amount` to a household's capital. It counts in `capitalBroughtIn`, or in `capitalTakenOut` if negative. */
  pay(household: number, amount: number): void;
}

/** What a person thinks of migrating at this moment. The manual's page on the MAFE model has the equations. */
export interface Beliefs {
  /** The share of their migrant links who earn more abroad than they do. */
  readonly higherIncome: number;
  /** Present and former members of their household who are abroad. */
  readonly familyAbroad: number;
  /** The chance of failing at the border, as they see it. */
  readonly borderRisk: number;
  /** The share of their adult months that ended with too little capital for the cost. */
  readonly costRisk: number;
  readonly attitude: number;
  /** The share of their links who have ever migrated. */
  readonly norm: number;
  readonly control: number;
  readonly intention: number;
}

export interface Migration {
  beliefs(person: number): Beliefs;
  /** Undefined for someone who is too young, too old or abroad. */
  stage(person: number): "none" | "intention" | "planning" | "preparation" | undefined;
  /** An action that takes an adult across the border, at no cost and no risk. The rest is as for any migrant. */
  moveAbroad(person: number): void;
  /** An action that brings an adult home, with their dependent children. */
  moveHome(person: number): void;
}

/** What the shipped processes offer, by name. */
export interface Services {
  households: Households;
  budget: Budget;
  migration: Migration;
  retirement: { readonly age: number };
}

/**
 * The people and the time. People have the numbers that they have in `events` and `people`. Methods marked "Set-up" can
 * be called only in `setUp`. An action can be called only when an alarm or a clock rings.
 */
export interface World {
  /** In decimal years. */
  readonly now: number;
  readonly start: number;
  readonly end: number;

  /** Everyone under observation now. */
  present(): Iterable<number>;
  isPresent(person: number): boolean;
  born(person: number): number;
  age(person: number): number;
  /** The first moment at which `world.age(person)` is not below `age`. */
  timeAtAge(person: number, age: number): number;
  /** The value of `sex`, of one of the scenario's `states`, or, where people migrate, of `country`. */
  state(person: number, dimension: string): string;
  /** All the values of a dimension, in the scenario's order. */
  states(dimension: string): string[];
  /** Births so far. */
  parity(person: number): number;
  mother(person: number): number | undefined;
  father(person: number): number | undefined;
  /** A woman's husband, or a man's wives from the first. Empty without a marriage market. */
  spouses(person: number): number[];
  /** Those who are present. */
  children(person: number): number[];

  /** Set-up: the service of a process that is named under `requires`. That of a user's is what its `setUp` returned. */
  use<Name extends keyof Services>(name: Name): Services[Name];
  use(name: string): unknown;
  /** Set-up: the same for a process that is named under `after`, or undefined if it is off. */
  find<Name extends keyof Services>(name: Name): Services[Name] | undefined;
  find(name: string): unknown;
  /** Set-up: calls `listener` at each such event. */
  on<Name extends keyof News>(news: Name, listener: News[Name]): void;
  /**
   * Set-up: a due time for each person.
   * @param onRing May act.
   */
  alarm(onRing: (person: number) => void): Alarm;
  /**
   * Set-up: an event that competes with all the others, at a rate.
   * @param onRing May act.
   */
  clock(options: ClockOptions, onRing: (person: number) => void): Clock;
  /** Set-up: random numbers. Each name gives other ones. */
  stream(name: string): RandomStream;
  /** Another name for `stream`. */
  luck(name: string): Luck;
  /** Set-up: a number for each person, which starts as `initial`, or 0. */
  variable(initial?: number): Variable;
  /** Set-up: a variable whose last value is the column `name` of `people`. NaN is an empty cell. */
  column(name: string, initial?: number): Variable;
  /**
   * Set-up: a series in `indicators`, by sex, and a function that adds a person's value (1 by default) to it. A `total`
   * is weighted. A `stock` is added at a census, and a `flow` at any time in its year.
   */
  indicator(
    name: string,
    options: { readonly as: "total" | "mean"; readonly of: "stock" | "flow" },
  ): (person: number, value?: number) => void;
  /** Set-up: an action that adds a row to `events`, with this `event` and `detail`, and changes nothing. */
  event(name: string, detail?: string): (person: number, other?: number) => void;
  /**
   * Set-up: an action that moves a person to the state `to`, unless they are in it. Their rates follow.
   * @param detail For its rows in `events`.
   * @param from With this, it moves only someone in that state.
   */
  change(dimension: string, to: string, detail?: string, from?: string): (person: number) => void;
  /** Set-up: an action that ends a person's observation, with `detail` in its rows in `events`. */
  exit(reason: "death" | "emigration", detail?: string): (person: number) => void;
}
