import { COUNTRY, type Covariate, type Dimension, FEMALE, MALE, SEX } from "../engine/dimensions.js";
import { Hazard, Spell } from "../engine/hazard.js";
import { levelsOf, type RateGrid } from "../engine/rate-grid.js";
import { sumOfRates } from "../engine/schedules.js";
import { StateSpace } from "../engine/states.js";
import { hasFormulas, partsOf, productOf, withMultipliers } from "../rates/formula-cells.js";
import { covariatesOf, tabulate } from "../rates/rate-grid.js";
import type { Adjustment, RateTable } from "../rates/rate-table.js";
import { bySex, NO_RATES } from "../rates/table-parts.js";
import type { WrittenRate } from "./formula-rates.js";
import { storedHazard } from "./hazard-store.js";

export interface RateInputs {
  readonly dimensions: readonly Dimension[];
  readonly rates: Readonly<Record<string, RateTable>>;
  /** The scenario's, and those of its processes. */
  readonly adjustments: readonly Adjustment[];
  readonly delays?: readonly unknown[];
  readonly formulaReads?: { readonly acting: readonly string[] };
}

/** More hazard than any life meets. */
const PLENTY = 1000;

/** The same rates, with all destinations as one. */
function merged(grid: RateGrid): RateGrid {
  const sums = new Map(
    [...new Set(grid.contexts)].map((context) => {
      const rates = sumOfRates([...context.values()]);
      return [context, new Map(rates ? [[0, rates]] : [])];
    }),
  );
  return { ...grid, contexts: grid.contexts.map((context) => sums.get(context) as Map<number, Float64Array>) };
}

/** Each sex's rates of all causes together, less the lowest that any of its states has at home, at any duration. */
function lessLowest(byCause: RateGrid): RateGrid {
  const grid = merged(byCause);
  const [ages, bands] = [grid.ages.length, grid.durations.length];
  /** The cell of the same period and age, in the first band of duration. */
  const inFirstBand = (cell: number): number => cell - (Math.floor(cell / ages) % bands) * ages;
  const position = (wanted: string): number => grid.covariates.findIndex(({ name }) => name === wanted);
  const contexts = [...grid.contexts];
  for (const sex of [FEMALE, MALE]) {
    const own = [...contexts.keys()].filter((context) => {
      const levels = levelsOf(grid.covariates, context);
      return levels[position(SEX.name)] === sex && !levels[position(COUNTRY.name)];
    });
    const distinct = [...new Set(own.map((context) => contexts[context]))];
    const schedules = distinct.flatMap((context) => [...context.values()]);
    const lowest = new Float64Array(schedules[0]?.length ?? 0).fill(Infinity);
    for (const rates of schedules) {
      for (let cell = 0; cell < rates.length; cell++) {
        lowest[inFirstBand(cell)] = Math.min(lowest[inFirstBand(cell)], rates[cell]);
      }
    }
    const lessen = (rates: Float64Array): Float64Array => rates.map((rate, cell) => rate - lowest[inFirstBand(cell)]);
    const lessened = new Map(distinct.map((one) => [one, new Map([...one].map(([to, rates]) => [to, lessen(rates)]))]));
    for (const context of own) contexts[context] = lessened.get(contexts[context]) as Map<number, Float64Array>;
  }
  return { ...grid, contexts };
}

/** A scenario's rates, compiled when first wanted. */
export class Hazards {
  readonly space: StateSpace;
  private readonly adjustments: readonly Adjustment[];
  /** Every dimension that an adjustment may name. */
  private readonly dimensions: readonly Dimension[];
  private readonly compiled = new Map<string, Hazard>();
  private readonly written = new Map<Hazard, WrittenRate>();
  private readonly spell = new Spell();
  private covariates?: readonly Covariate[];

  constructor(
    private readonly inputs: RateInputs,
    hasCountries: boolean,
  ) {
    this.space = new StateSpace(inputs.dimensions, hasCountries);
    this.dimensions = [SEX, COUNTRY, ...inputs.dimensions];
    this.adjustments = inputs.adjustments.filter(({ keepAverage }) => !keepAverage);
  }

  has(name: string): boolean {
    return Object.hasOwn(this.inputs.rates, name);
  }

  /** `death`, `birth`, `emigration` or a dimension, with its adjustments. */
  of(name: string): Hazard {
    return this.compile(`rate ${name}`, name, this.table(name), this.adjustments);
  }

  /** The product of a rate's relative risks that keep the average, which `of` leaves out. Undefined if it has none. */
  risks(name: string): Hazard | undefined {
    const { adjustments, dimensions } = this.inputs;
    const kept = adjustments.filter(({ rate, keepAverage }) => keepAverage && rate === name);
    if (kept.length === 0) return undefined;
    const always = { low: -Infinity, high: Infinity };
    const cells = [{ age: always, year: always, duration: always, rate: 1 }];
    const destinations = dimensions.find((dimension) => dimension.name === name)?.values ??
      this.table(name).causes ?? [name];
    const ones = { covariates: [], cases: destinations.map((_, to) => ({ levels: [], to, cells })) };
    const table = withMultipliers(ones, kept, this.dimensions);
    const withFormulas = table.cases.map((one) => ({ ...one, formulaCells: one.cells }));
    return this.compile(`risks ${name}`, name, table === ones ? ones : { ...table, cases: withFormulas }, kept);
  }

  /** The formulas of one of these hazards, which then only stands in for them roughly. */
  writtenRateOf(hazard: Hazard): WrittenRate | undefined {
    return this.written.get(hazard);
  }

  /** Whether any rate or delay depends on time in a state. */
  usesDuration(): boolean {
    const isCut = ({ duration: { low, high } }: Pick<Adjustment, "duration">): boolean =>
      (low > 0 && low < Infinity) || (high > 0 && high < Infinity);
    const { rates, adjustments } = this.inputs;
    return (
      this.isRead("since") ||
      this.inputs.delays !== undefined ||
      adjustments.some((one) => this.has(one.rate) && isCut(one)) ||
      Object.values(rates).some(({ cases }) => cases.some(({ cells }) => cells.some(isCut)))
    );
  }

  usesCovariate(covariate: string): boolean {
    return this.isRead(covariate) || this.allCovariates().some(({ name }) => name === covariate);
  }

  /** The chance that someone born at `born`, who is always in `state`, is alive at `time`. A sex is a state too. */
  survival(state: number, born: number, time: number): number {
    if (!this.has("death")) return 1;
    const hazard = this.compiled.get("rate death") ?? this.of("death");
    const { spell } = this;
    spell.schedule = hazard.scheduleOfContext[this.space.locate(hazard).of(state)];
    spell.born = born;
    spell.origin = born;
    spell.time = born;
    spell.limit = time;
    spell.unspent = PLENTY;
    hazard.advance(spell);
    return Math.exp(spell.unspent - PLENTY);
  }

  /**
   * Mortality above the lowest of each sex's states. It shapes who is alive in which state, as the whole of mortality
   * does, but kills far fewer. Undefined where mortality depends on no state.
   */
  excessMortality(): Hazard | undefined {
    const table = bySex(this.table("death"));
    const own = this.adjustments.filter(({ rate }) => rate === "death");
    const covariates = covariatesOf(table, own, this.dimensions);
    const hasStates = covariates.some(({ name }) => name !== SEX.name && name !== COUNTRY.name);
    if (!hasStates && this.table("death").durationIn === undefined) return undefined;
    return this.compile("excess mortality", "death", table, own, lessLowest);
  }

  /** Some of a rate's cases, with its adjustments and `more`. Each `key` is compiled once. */
  part(key: string, name: string, cases: RateTable, more: readonly Adjustment[] = []): Hazard {
    return this.compile(`part ${key}`, name, cases, [...this.adjustments, ...more]);
  }

  /** Rates that the scenario's adjustments do not apply to. Each `key` is compiled once. */
  unadjusted(key: string, name: string, cases: RateTable): Hazard {
    return this.compile(`unadjusted ${key}`, name, cases, []);
  }

  table(name: string): RateTable {
    return this.has(name) ? this.inputs.rates[name] : NO_RATES;
  }

  private isRead(name: string): boolean {
    return this.inputs.formulaReads?.acting.includes(name) ?? false;
  }

  /** What the rates and their adjustments depend on. It is read from the tables, and compiles none. */
  private allCovariates(): readonly Covariate[] {
    const { rates, adjustments } = this.inputs;
    this.covariates ??= Object.entries(rates).flatMap(([name, table]) =>
      covariatesOf(
        table,
        adjustments.filter(({ rate }) => rate === name),
        this.dimensions,
      ),
    );
    return this.covariates;
  }

  /** Each `use` is compiled once. It must say what `reshape` does, if there is one; formulas are then left out. */
  private compile(
    use: string,
    name: string,
    table: RateTable,
    allAdjustments: readonly Adjustment[],
    reshape?: (grid: RateGrid) => RateGrid,
  ): Hazard {
    const known = this.compiled.get(use);
    if (known) return known;
    const { dimensions } = this;
    const adjustments = allAdjustments.filter(({ rate }) => rate === name);
    const hazardOf = (part: string, table: RateTable): Hazard =>
      storedHazard({ use: part, table, adjustments, dimensions }, () => {
        const grid = tabulate(name, table, adjustments, dimensions);
        return new Hazard(reshape?.(grid) ?? grid);
      });
    const hazard = hazardOf(use, table);
    this.compiled.set(use, hazard);
    if (reshape === undefined && hasFormulas(table)) {
      const parts = partsOf(table).map(({ table, factors }, at) => ({
        hazard: hazardOf(`${use}, part ${at}`, table),
        formula: productOf(factors),
        factors,
      }));
      this.written.set(hazard, { name, parts });
    }
    return hazard;
  }
}
