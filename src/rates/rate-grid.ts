import { Axis } from "../engine/axis.js";
import { groupBy } from "../engine/collections.js";
import type { Covariate, Dimension } from "../engine/dimensions.js";
import { levelsOf, type RateGrid } from "../engine/rate-grid.js";
import { ALWAYS, type Span } from "../engine/time.js";
import { headcount } from "../tables/cells.js";
import { COUNTERS } from "../tables/counters.js";
import { InputError, type Problem } from "../tables/problems.js";
import type { Adjustment, RateCase, RateCell, RateTable } from "./rate-table.js";

const MAX_CELLS = 50_000_000;
/** One rate has a schedule for each combination of the states that it depends on. */
const MAX_COMBINATIONS = 100_000;

type Layout = Omit<RateGrid, "contexts">;
type Box = Omit<RateCell, "rate">;

/** The table's covariates, and those that only an adjustment names. A counter gets the levels that either needs. */
export function covariatesOf(
  table: RateTable,
  adjustments: readonly Adjustment[],
  known: readonly Dimension[],
): Covariate[] {
  const levels = new Map(table.covariates.map(({ name, levels }) => [name, levels]));
  for (const [name, spans] of adjustments.flatMap(({ when }) => Object.entries(when))) {
    const counted = Math.max(...spans.map(({ low, high }) => (high === Infinity ? low : high))) + 1;
    const listed = known.find((dimension) => dimension.name === name)?.values.length;
    levels.set(name, listed ?? Math.max(levels.get(name) ?? 1, counted));
  }
  return [...levels].map(([name, count]) => ({ name, levels: count }));
}

/** Whether an adjustment's spans take in a level. */
export const holds = (spans: readonly Span[], level: number): boolean =>
  spans.some(({ low, high }) => low <= level && level < high);

/** The ends of spans on one clock. */
class Cuts {
  private readonly ends = new Set<number>();
  private latest: Span = ALWAYS;

  /** Spans often repeat the one before, and then need no look-up. */
  add(span: Span): void {
    if (span.low !== this.latest.low || span.high !== this.latest.high) this.ends.add(span.low).add(span.high);
    this.latest = span;
  }

  axis(floor: number): Axis {
    return new Axis(
      floor,
      [...this.ends].map((end) => ({ low: end, high: end })),
    );
  }
}

function layOut(table: RateTable, adjustments: readonly Adjustment[], known: readonly Dimension[]): Layout {
  const [ages, years, durations] = [new Cuts(), new Cuts(), new Cuts()];
  function cutAt(boxes: readonly Box[]): void {
    for (const { age, year, duration } of boxes) {
      ages.add(age);
      years.add(year);
      durations.add(duration);
    }
  }
  for (const { cells } of table.cases) cutAt(cells);
  cutAt(adjustments);
  return {
    covariates: covariatesOf(table, adjustments, known),
    ages: ages.axis(0),
    years: years.axis(-Infinity),
    durations: durations.axis(0),
  };
}

const countContexts = (covariates: readonly Covariate[]): number =>
  covariates.reduce((product, { levels }) => product * levels, 1);

/** Why a rate depends on too many dimensions at once, if it does. */
export function combinationsProblem(name: string, covariates: readonly Covariate[]): Problem | undefined {
  const states = covariates.filter((covariate) => !COUNTERS.some((counter) => counter === covariate.name));
  if (countContexts(states) <= MAX_COMBINATIONS) return undefined;
  return {
    cause: `the ${name} rates depend on ${states.map((one) => one.name).join(", ")}, which make ${headcount(countContexts(states))} combinations; the limit for one rate is ${headcount(MAX_COMBINATIONS)}`,
    fix: "Let this rate depend on fewer dimensions, in the table and in `adjust`.",
  };
}

function problemOf(
  name: string,
  table: RateTable,
  { covariates, ages, years, durations }: Layout,
): Problem | undefined {
  const cases = Math.ceil(
    countContexts(covariates) * Math.max(1, table.cases.length / countContexts(table.covariates)),
  );
  if (ages.length * years.length * durations.length * cases <= MAX_CELLS) return combinationsProblem(name, covariates);
  const shape = `${ages.length} ages × ${years.length} periods × ${durations.length} durations × ${cases} cases`;
  return {
    cause: `the ${name} rates have ${shape}; the limit is ${MAX_CELLS / 1e6} million cells`,
    fix: "Use wider or common groups of age, year or duration, or fewer conditions, in the table and in `adjust`.",
  };
}

/** Why `tabulate` would refuse these arguments, if it would. */
export function sizeProblem(
  name: string,
  table: RateTable,
  allAdjustments: readonly Adjustment[],
  known: readonly Dimension[],
): Problem | undefined {
  const adjustments = allAdjustments.filter(({ rate }) => rate === name);
  return problemOf(name, table, layOut(table, adjustments, known));
}

/** The least memory that a rate takes once it is compiled: two numbers for each of its table's cells. */
export function compiledBytes(name: string, table: RateTable, adjustments: readonly Adjustment[]): number {
  const { ages, years, durations } = layOut(
    table,
    adjustments.filter(({ rate }) => rate === name),
    [],
  );
  return 16 * ages.length * years.length * durations.length * table.cases.length;
}

/** Sets the rates in a box to `value`, or else multiplies them by it. */
function paint(rates: Float64Array, layout: Layout, box: Box, value: number, multiplies: boolean): void {
  const { ages, years, durations } = layout;
  const [firstPeriod, endPeriod] = years.cover(box.year);
  const [firstBand, endBand] = durations.cover(box.duration);
  const [firstAge, endAge] = ages.cover(box.age);
  for (let period = firstPeriod; period < endPeriod; period++) {
    for (let band = firstBand; band < endBand; band++) {
      const row = (period * durations.length + band) * ages.length;
      for (let cell = row + firstAge; cell < row + endAge; cell++)
        rates[cell] = multiplies ? rates[cell] * value : value;
    }
  }
}

/** The rates of some cases by destination, in rising order, with adjustments applied. */
function ratesOf(
  cases: readonly RateCase[],
  adjustments: readonly Adjustment[],
  layout: Layout,
): Map<number, Float64Array> {
  const cellCount = layout.ages.length * layout.years.length * layout.durations.length;
  const all = new Float64Array(cases.length * cellCount);
  const byDestination = new Map<number, Float64Array>();
  for (const [place, { to, cells }] of cases.toSorted((a, b) => a.to - b.to).entries()) {
    const rates = all.subarray(place * cellCount, (place + 1) * cellCount);
    for (const box of cells) paint(rates, layout, box, box.rate, false);
    for (const one of adjustments) if (one.to?.includes(to) ?? true) paint(rates, layout, one, one.multiply, true);
    byDestination.set(to, rates);
  }
  return byDestination;
}

/** `known` has every dimension that an adjustment may name. `name` is the rate's, and picks its adjustments. */
export function tabulate(
  name: string,
  table: RateTable,
  allAdjustments: readonly Adjustment[],
  known: readonly Dimension[],
): RateGrid {
  const adjustments = allAdjustments.filter(({ rate }) => rate === name);
  const layout = layOut(table, adjustments, known);
  const problem = problemOf(name, table, layout);
  if (problem) throw new InputError([problem]);
  const { covariates } = layout;
  const casesByLevels = groupBy(table.cases, ({ levels }) => levels.join());
  // Contexts that have the same cases and the same adjustments share their rates.
  const made = new Map<string, Map<number, Float64Array>>();
  const contexts = Array.from({ length: countContexts(covariates) }, (_, context) => {
    const levels = levelsOf(covariates, context);
    const inTable = table.covariates.map((covariate, index) => Math.min(levels[index], covariate.levels - 1)).join();
    const applies = adjustments.map(({ when }) =>
      covariates.every(({ name }, index) => !Object.hasOwn(when, name) || holds(when[name], levels[index])),
    );
    const key = `${inTable} ${applies.flatMap((does, at) => (does ? at : []))}`;
    const applying = adjustments.filter((_, at) => applies[at]);
    const rates = made.get(key) ?? ratesOf(casesByLevels.get(inTable) ?? [], applying, layout);
    made.set(key, rates);
    return rates;
  });
  return { ...layout, contexts };
}
