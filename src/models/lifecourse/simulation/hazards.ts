import { COUNTRY, FEMALE, MALE, SEX } from "../../../engine/dimensions.js";
import { Hazard, Spell } from "../../../engine/hazard.js";
import { levelsOf, type RateGrid } from "../../../engine/rate-grid.js";
import { StateSpace } from "../../../engine/states.js";
import { maritalOf } from "../../../processes/marriage/marital.js";
import { ageOfOwnMoves, noReturnsBefore } from "../../../processes/migration/return.js";
import { noJobsAfter } from "../../../processes/retirement/index.js";
import { sizeProblem, tabulate } from "../../../rates/rate-grid.js";
import type { Adjustment, RateTable } from "../../../rates/rate-table.js";
import { bySex, delayed, keepCases, levelIn, NO_RATES } from "../../../rates/table-parts.js";
import type { Problem } from "../../../tables/problems.js";
import type { Inputs } from "../inputs.js";

type RateInputs = Pick<Inputs, "dimensions" | "rates" | "adjustments" | "retirement" | "marriageMarket">;

function allAdjustments({ dimensions, retirement, adjustments }: RateInputs): readonly Adjustment[] {
  return retirement ? [...adjustments, noJobsAfter(retirement, dimensions)] : adjustments;
}

/** Why a run would refuse to compile a rate, if it would. It compiles nothing. */
export function compileProblem(name: string, inputs: RateInputs): Problem | undefined {
  const isSplitBySex = name === "death" || (name === "marital" && inputs.marriageMarket !== undefined);
  const table = isSplitBySex ? bySex(inputs.rates[name]) : inputs.rates[name];
  return sizeProblem(name, table, allAdjustments(inputs), [SEX, COUNTRY, ...inputs.dimensions]);
}

/** A scenario's rates, compiled when first wanted. */
export class Hazards {
  readonly space: StateSpace;
  private readonly adjustments: readonly Adjustment[];
  private readonly compiled = new Map<string, Hazard>();

  constructor(private readonly inputs: Inputs) {
    this.space = new StateSpace(inputs.dimensions, inputs.migration !== undefined);
    const { migration, adultAge } = inputs;
    const onReturn = migration && this.has("return") ? noReturnsBefore(ageOfOwnMoves(migration.minAge, adultAge)) : [];
    this.adjustments = [...allAdjustments(inputs), ...onReturn].filter(({ keepAverage }) => !keepAverage);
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

  /** With a marriage market: the rates that lead the unmarried to M. */
  weddings(): Hazard {
    const { married } = maritalOf(this.space);
    const table = this.table("marital");
    const used = keepCases(table, (one) => one.to === married && levelIn(table, one, "marital") !== married);
    return this.cached("weddings", () => this.grid("marital", used));
  }

  /** The same, with the rates of married men who have fewer than `maxWives`. */
  weddingsUpTo(maxWives: number): Hazard {
    if (maxWives === 1) return this.weddings();
    const { married } = maritalOf(this.space);
    const always = { low: -Infinity, high: Infinity };
    const ever = { low: 0, high: Infinity };
    const when = { wives: [{ low: maxWives, high: Infinity }] };
    const limit: Adjustment = { rate: "marital", when, age: ever, year: always, duration: ever, multiply: 0 };
    const used = keepCases(this.table("marital"), ({ to }) => to === married);
    return this.cached(`weddings up to ${maxWives}`, () => this.grid("marital", used, [limit]));
  }

  /** With a marriage market: the other marital rates, less men's divorces and widowhood, which follow from others' lives. */
  otherMaritalMoves(): Hazard {
    const { married, widowed } = maritalOf(this.space);
    const table = bySex(this.table("marital"));
    const used = keepCases(table, (one) => {
      const isHusband = levelIn(table, one, "marital") === married && levelIn(table, one, "sex") === MALE;
      return one.to !== married && one.to !== widowed && !isHusband;
    });
    return this.cached("other marital moves", () => this.grid("marital", used));
  }

  /**
   * How marriages end for someone whose spouse is not simulated: by the other sex's mortality, and for men by women's
   * divorce rate, both at the usual age gap.
   */
  marriageEndings(ageGap: number): Hazard[] {
    const { married, divorced, widowed } = maritalOf(this.space);
    const covariates = [
      { name: "sex", levels: 2 },
      { name: "marital", levels: 4 },
    ];
    const ofSpouse = (name: string, sex: number, toIn: number, to: number): RateTable["cases"] => {
      const table = bySex(this.table(name));
      const usual = (covariate: string): number =>
        covariate === "sex" ? 1 - sex : covariate === "marital" ? married : 0;
      return table.cases
        .filter((one) => one.to === toIn && table.covariates.every(({ name }, at) => one.levels[at] === usual(name)))
        .map(({ cells }) => ({ levels: [sex, married], to, cells: delayed(cells, sex === MALE ? ageGap : -ageGap) }));
    };
    const deaths = [FEMALE, MALE].flatMap((sex) => ofSpouse("death", sex, 0, widowed));
    return [deaths, ofSpouse("marital", MALE, divorced, divorced)].map(
      (cases) => new Hazard(tabulate("marital", { covariates, cases }, [], [])),
    );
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

  private table(name: string): RateTable {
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
