import { COUNTRY, type Dimension, FEMALE, MALE, SEX } from "../engine/dimensions.js";
import { Hazard, Spell } from "../engine/hazard.js";
import { levelsOf, type RateGrid } from "../engine/rate-grid.js";
import { StateSpace } from "../engine/states.js";
import { tabulate } from "../rates/rate-grid.js";
import type { Adjustment, RateTable } from "../rates/rate-table.js";
import { bySex, NO_RATES } from "../rates/table-parts.js";

export interface RateInputs {
  readonly dimensions: readonly Dimension[];
  readonly rates: Readonly<Record<string, RateTable>>;
  /** The scenario's, and those of its processes. */
  readonly adjustments: readonly Adjustment[];
}

/** A scenario's rates, compiled when first wanted. */
export class Hazards {
  readonly space: StateSpace;
  private readonly adjustments: readonly Adjustment[];
  private readonly compiled = new Map<string, Hazard>();

  constructor(
    private readonly inputs: RateInputs,
    hasCountries: boolean,
  ) {
    this.space = new StateSpace(inputs.dimensions, hasCountries);
    this.adjustments = inputs.adjustments.filter(({ keepAverage }) => !keepAverage);
  }

  has(name: string): boolean {
    return Object.hasOwn(this.inputs.rates, name);
  }

  /** `death`, `birth`, `emigration` or a dimension, with its adjustments. */
  of(name: string): Hazard {
    return this.cached(`rate ${name}`, () => this.grid(name, this.table(name)));
  }

  /** The product of a rate's relative risks that keep the average, which `of` leaves out. Undefined if it has none. */
  risks(name: string): Hazard | undefined {
    const { adjustments, dimensions } = this.inputs;
    const kept = adjustments.filter(({ rate, keepAverage }) => keepAverage && rate === name);
    if (kept.length === 0) return undefined;
    const always = { low: -Infinity, high: Infinity };
    const cells = [{ age: always, year: always, duration: always, rate: 1 }];
    const destinations = dimensions.find((dimension) => dimension.name === name)?.values ?? [name];
    const ones = { covariates: [], cases: destinations.map((_, to) => ({ levels: [], to, cells })) };
    return this.cached(`risks ${name}`, () => tabulate(name, ones, kept, [SEX, COUNTRY, ...dimensions]));
  }

  /** Whether any rate depends on time in a state. */
  usesDuration(): boolean {
    return Object.keys(this.inputs.rates).some((name) =>
      [this.of(name), this.risks(name)].some((hazard) => hazard && hazard.durations.length > 1),
    );
  }

  usesCovariate(covariate: string): boolean {
    return Object.keys(this.inputs.rates).some((rate) =>
      [this.of(rate), this.risks(rate)].some((hazard) => hazard?.covariates.some(({ name }) => name === covariate)),
    );
  }

  /** The count from which no rate tells a counter's values apart. */
  highestLevel(counter: string): number {
    const covariates = Object.keys(this.inputs.rates).flatMap((rate) => [
      ...this.of(rate).covariates,
      ...(this.risks(rate)?.covariates ?? []),
    ]);
    return Math.max(0, ...covariates.filter(({ name }) => name === counter).map(({ levels }) => levels - 1));
  }

  /** The chance that someone born at `born`, who is always in `state`, is alive at `time`. A sex is a state too. */
  survival(state: number, born: number, time: number): number {
    if (!this.has("death")) return 1;
    const hazard = this.of("death");
    const plenty = 1000;
    const schedule = hazard.scheduleOfContext[this.space.locate(hazard).ofState[state]];
    const spell = Object.assign(new Spell(), {
      schedule,
      born,
      origin: born,
      time: born,
      limit: time,
      unspent: plenty,
    });
    hazard.advance(spell);
    return Math.exp(spell.unspent - plenty);
  }

  /**
   * Mortality above the lowest of each sex's states. It shapes who is alive in which state, as the whole of mortality
   * does, but kills far fewer. Undefined where mortality depends on no state.
   */
  excessMortality(): Hazard | undefined {
    const grid = this.grid("death", bySex(this.table("death")));
    if (grid.covariates.every(({ name }) => name === SEX.name || name === COUNTRY.name)) return undefined;
    const position = (wanted: string): number => grid.covariates.findIndex(({ name }) => name === wanted);
    for (const sex of [FEMALE, MALE]) {
      const schedules = grid.contexts.flatMap((context, index) => {
        const levels = levelsOf(grid.covariates, index);
        return levels[position(SEX.name)] === sex && !levels[position(COUNTRY.name)] ? [...context.values()] : [];
      });
      const lowest = schedules[0]?.map((_, cell) => Math.min(...schedules.map((rates) => rates[cell])));
      for (const rates of schedules) for (const cell of rates.keys()) rates[cell] -= lowest[cell];
    }
    return new Hazard(grid);
  }

  /** Some of a rate's cases, with its adjustments and `more`. Each `key` is compiled once. */
  part(key: string, name: string, cases: RateTable, more: readonly Adjustment[] = []): Hazard {
    return this.cached(`part ${key}`, () => this.grid(name, cases, more));
  }

  table(name: string): RateTable {
    return this.has(name) ? this.inputs.rates[name] : NO_RATES;
  }

  private grid(name: string, table: RateTable, more: readonly Adjustment[] = []): RateGrid {
    return tabulate(name, table, [...this.adjustments, ...more], [SEX, COUNTRY, ...this.inputs.dimensions]);
  }

  private cached(key: string, make: () => RateGrid): Hazard {
    const hazard = this.compiled.get(key) ?? new Hazard(make());
    this.compiled.set(key, hazard);
    return hazard;
  }
}
