// The public face of a process. It imports nothing, so that the engine can change behind it.

/** Something that happens to people. The shipped processes have this type too, and are given a wider world. */
export interface Process<Setting = World> {
  readonly name: string;
  /** Its settings with their defaults. A scenario's `processes.NAME` is laid over them. */
  readonly settings?: Readonly<Record<string, unknown>>;
  /** Called once a run, before anyone exists. Processes hear news in the order in which they were set up. */
  setUp(world: Setting): void;
}

/** One due time for each person. It rings once, and only for someone who is present. */
export interface Alarm {
  /** In place of any earlier time. Infinity switches it off. */
  set(person: number, time: number): void;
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

/** A number for each person. */
export interface Variable {
  get(person: number): number;
  set(person: number, value: number): void;
}

/** What a process can listen to. A listener may read, draw, count and set alarms; only an alarm may act. */
export interface News {
  /** A founder, a newborn or an immigrant has come under observation. */
  entered(person: number): void;
  changed(person: number, dimension: string, from: string): void;
  /** Someone has died, emigrated or reached `maxAge`. */
  left(person: number): void;
  /** It is the start, or a 1 January, before any event at that moment. */
  census(): void;
}

/** The people and the time. People have the numbers that they have in `events` and `people`. */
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
  /** The value of `sex`, of one of the scenario's `states`, or, where people migrate, of `country`. */
  state(person: number, dimension: string): string;
  /** Births so far. */
  parity(person: number): number;
  mother(person: number): number | undefined;
  father(person: number): number | undefined;
  /** A woman's husband, or a man's wives from the first. Empty without a marriage market. */
  spouses(person: number): number[];
  /** Those who are present. */
  children(person: number): number[];

  /** Set-up. */
  on<Name extends keyof News>(news: Name, listener: News[Name]): void;
  /** Set-up. */
  alarm(onRing: (person: number) => void): Alarm;
  /** Set-up. Each name gives other numbers. */
  luck(name: string): Luck;
  /** Set-up. */
  variable(initial?: number): Variable;
  /**
   * Set-up: a series in `indicators`, by sex, and a function that adds a person's value (1 by default) to it. A `total`
   * is weighted. A `stock` is added at a census, and a `flow` at any time in its year.
   */
  indicator(
    name: string,
    options: { readonly as: "total" | "mean"; readonly of: "stock" | "flow" },
  ): (person: number, value?: number) => void;
  /** Set-up: an action that adds a row to `events`, and changes nothing. */
  event(name: string, detail?: string): (person: number, other?: number) => void;
  /** Set-up: an action that moves a person to a state, unless they are in it. Their rates follow. */
  change(dimension: string, to: string, detail?: string): (person: number) => void;
  /** Set-up: an action that ends a person's observation. */
  exit(reason: "death" | "emigration", detail?: string): (person: number) => void;
}
