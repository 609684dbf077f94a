import { compilable } from "./compiler/compilable.js";
import { COUNTRY, type Covariate, type Dimension, SEX } from "./dimensions.js";
import type { Hazard } from "./hazard.js";

/** Up to this many joint states, what depends on the state is read from a table. Beyond it, that is worked out. */
const MAX_TABLED = 8192;

/** Numbers every combination of sex, the user's dimensions and, where people migrate, country. */
export class StateSpace {
  /** Sex comes first, so a state's lowest bit is its sex. Country comes last. */
  readonly dimensions: readonly Dimension[];
  readonly size: number;
  readonly strides: Int32Array;
  /** The position of the country dimension, or -1. */
  readonly country: number;
  /** Whether there are few enough states to keep tables with an entry for each. */
  readonly isTabled: boolean;
  /** How many values each dimension has. */
  private readonly lengths: Int32Array;
  /** By dimension, then state. It is empty unless the space is tabled. */
  private readonly values: Int32Array;
  private readonly contextMaps = new WeakMap<readonly Covariate[], ContextMap>();

  constructor(
    readonly own: readonly Dimension[],
    hasCountries: boolean,
  ) {
    this.dimensions = [SEX, ...own, ...(hasCountries ? [COUNTRY] : [])];
    this.country = hasCountries ? this.dimensions.length - 1 : -1;
    let size = 1;
    this.strides = Int32Array.from(this.dimensions, ({ values }) => {
      size *= values.length;
      return size / values.length;
    });
    this.size = size;
    this.isTabled = size <= MAX_TABLED;
    this.lengths = Int32Array.from(this.dimensions, ({ values }) => values.length);
    const values = new Int32Array(this.isTabled ? size * this.dimensions.length : 0);
    for (let at = 0; at < values.length; at++) values[at] = this.digit(at % size, Math.floor(at / size));
    this.values = values;
  }

  /** A dimension's position, or -1. */
  indexOf(name: string): number {
    return this.dimensions.findIndex((dimension) => dimension.name === name);
  }

  value(state: number, dimension: number): number {
    return this.isTabled ? this.values[dimension * this.size + state] : this.digit(state, dimension);
  }

  /** The state that differs only in having `value` in `dimension`. */
  with(state: number, dimension: number, value: number): number {
    return state + (value - this.value(state, dimension)) * this.strides[dimension];
  }

  countryOf(state: number): number {
    return this.country < 0 ? 0 : this.value(state, this.country);
  }

  /** The pairs of values, from and to, between which a hazard can move people. */
  movesIn(dimension: number, hazard: Hazard): [number, number][] {
    const { name, values } = this.dimensions[dimension];
    const { covariates, scheduleOfContext, schedules } = hazard;
    const position = covariates.findIndex((covariate) => covariate.name === name);
    const stride = covariates.slice(0, position).reduce((product, { levels }) => product * levels, 1);
    const schedulesFrom = values.map(() => new Set<number>());
    // Rates that do not name the dimension have no state to leave, and so no moves.
    for (let context = 0; position >= 0 && context < scheduleOfContext.length; context++) {
      schedulesFrom[Math.floor(context / stride) % values.length].add(scheduleOfContext[context]);
    }
    return schedulesFrom.flatMap((used, from) => {
      const entered = new Set([...used].flatMap((schedule) => [...schedules[schedule].destinations]));
      return [...entered].sort((a, b) => a - b).map((to): [number, number] => [from, to]);
    });
  }

  /** How to find a person's context in a hazard. */
  locate({ covariates }: Pick<Hazard, "covariates">): ContextMap {
    const map = this.contextMaps.get(covariates) ?? new ContextMap(this, covariates);
    this.contextMaps.set(covariates, map);
    return map;
  }

  private digit(state: number, dimension: number): number {
    return ((state / this.strides[dimension]) | 0) % this.lengths[dimension];
  }
}

/** A context in a hazard is the sum of a part for the person's state, and a part for each of their counters. */
export class ContextMap {
  /** Counts above `top` share its level. */
  readonly counters: { readonly name: string; readonly top: number; readonly stride: number }[] = [];
  /** The dimensions that the hazard depends on, and what a step in each adds to the context. */
  private readonly dimensions: number[] = [];
  private readonly strides: number[] = [];
  /** By state. It is empty unless the space is tabled. */
  private readonly table: Int32Array;

  constructor(
    private readonly space: StateSpace,
    covariates: readonly Covariate[],
  ) {
    let stride = 1;
    for (const { name, levels } of covariates) {
      const dimension = space.indexOf(name);
      if (dimension < 0 && name !== COUNTRY.name) this.counters.push({ name, top: levels - 1, stride });
      else if (dimension >= 0) {
        this.dimensions.push(dimension);
        this.strides.push(stride);
      }
      stride *= levels;
    }
    this.table = new Int32Array(space.isTabled ? space.size : 0).map((_, state) => this.sum(state));
  }

  /** The part for a state. */
  of(state: number): number {
    return this.space.isTabled ? this.table[state] : this.sum(state);
  }

  private sum(state: number): number {
    let context = 0;
    for (let at = 0; at < this.dimensions.length; at++) {
      context += this.space.value(state, this.dimensions[at]) * this.strides[at];
    }
    return context;
  }
}

compilable({ code: () => [StateSpace, ContextMap] });
