import { compilable } from "./compiler/compilable.js";
import { COUNTRY, type Dimension, SEX } from "./dimensions.js";
import type { Hazard } from "./hazard.js";
import { levelsOf } from "./rate-grid.js";

/** Numbers every combination of sex, the user's dimensions and, where people migrate, country. */
export class StateSpace {
  /** Sex comes first, so a state's lowest bit is its sex. Country comes last. */
  readonly dimensions: readonly Dimension[];
  readonly size: number;
  readonly strides: Int32Array;
  /** The position of the country dimension, or -1. */
  readonly country: number;
  private readonly values: Int32Array;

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
    this.values = Int32Array.from(
      Array.from({ length: size * this.dimensions.length }, (_, at) => {
        const dimension = Math.floor(at / size);
        return Math.floor((at % size) / this.strides[dimension]) % this.dimensions[dimension].values.length;
      }),
    );
  }

  /** A dimension's position, or -1. */
  indexOf(name: string): number {
    return this.dimensions.findIndex((dimension) => dimension.name === name);
  }

  value(state: number, dimension: number): number {
    return this.values[dimension * this.size + state];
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
    const position = hazard.covariates.findIndex((covariate) => covariate.name === name);
    const moves = new Set<number>();
    for (const [context, schedule] of hazard.scheduleOfContext.entries()) {
      const from = levelsOf(hazard.covariates, context)[position];
      for (const to of hazard.schedules[schedule].destinations) moves.add(from * values.length + to);
    }
    return [...moves].sort((a, b) => a - b).map((move) => [Math.floor(move / values.length), move % values.length]);
  }

  /** How to find a person's context in a hazard: a part for their state, plus a part for each counter. */
  locate({ covariates }: Pick<Hazard, "covariates">): ContextMap {
    const ofState = new Int32Array(this.size);
    const counters: ContextMap["counters"] = [];
    let stride = 1;
    for (const { name, levels } of covariates) {
      const dimension = this.indexOf(name);
      if (dimension < 0 && name !== COUNTRY.name) counters.push({ name, top: levels - 1, stride });
      else if (dimension >= 0) {
        for (let state = 0; state < this.size; state++) ofState[state] += this.value(state, dimension) * stride;
      }
      stride *= levels;
    }
    return { ofState, counters };
  }
}

export interface ContextMap {
  readonly ofState: Int32Array;
  /** Counts above `top` share its level. */
  readonly counters: { readonly name: string; readonly top: number; readonly stride: number }[];
}

compilable({ code: () => [StateSpace] });
