import { Axis } from "../engine/axis.js";
import type { Covariate, Dimension } from "../engine/dimensions.js";
import { levelsOf, type RateGrid } from "../engine/rate-grid.js";
import type { Span } from "../engine/time.js";
import { InputError, type Problem } from "../tables/problems.js";
import type { Adjustment, RateCell, RateTable } from "./rate-table.js";

const MAX_CELLS = 50_000_000;

/** The table's covariates, and those that only an adjustment names. A counter gets the levels that either needs. */
function covariatesOf(table: RateTable, adjustments: readonly Adjustment[], known: readonly Dimension[]): Covariate[] {
  const levels = new Map(table.covariates.map(({ name, levels }) => [name, levels]));
  for (const [name, spans] of adjustments.flatMap(({ when }) => Object.entries(when))) {
    const counted = Math.max(...spans.map(({ low, high }) => (high === Infinity ? low : high))) + 1;
    const listed = known.find((dimension) => dimension.name === name)?.values.length;
    levels.set(name, listed ?? Math.max(levels.get(name) ?? 1, counted));
  }
  return [...levels].map(([name, count]) => ({ name, levels: count }));
}

const holds = (spans: readonly Span[], level: number): boolean =>
  spans.some(({ low, high }) => low <= level && level < high);

function layOut(
  table: RateTable,
  adjustments: readonly Adjustment[],
  known: readonly Dimension[],
): Omit<RateGrid, "contexts"> {
  const boxes = [...table.cases.flatMap(({ cells }) => cells), ...adjustments];
  const axis = (floor: number, clock: "age" | "year" | "duration"): Axis =>
    new Axis(
      floor,
      boxes.map((box) => box[clock]),
    );
  const covariates = covariatesOf(table, adjustments, known);
  return { covariates, ages: axis(0, "age"), years: axis(-Infinity, "year"), durations: axis(0, "duration") };
}

const countContexts = (covariates: readonly Covariate[]): number =>
  covariates.reduce((product, { levels }) => product * levels, 1);

/** Why `tabulate` would refuse these arguments, if it would. */
export function sizeProblem(
  name: string,
  table: RateTable,
  allAdjustments: readonly Adjustment[],
  known: readonly Dimension[],
): Problem | undefined {
  const adjustments = allAdjustments.filter(({ rate }) => rate === name);
  const { covariates, ages, years, durations } = layOut(table, adjustments, known);
  const cases = Math.ceil(
    countContexts(covariates) * Math.max(1, table.cases.length / countContexts(table.covariates)),
  );
  if (ages.length * years.length * durations.length * cases <= MAX_CELLS) return undefined;
  const shape = `${ages.length} ages × ${years.length} periods × ${durations.length} durations × ${cases} cases`;
  return {
    cause: `the ${name} rates have ${shape}; the limit is ${MAX_CELLS / 1e6} million cells`,
    fix: "Use wider or common groups of age, year or duration, or fewer conditions, in the table and in `adjust`.",
  };
}

/** `known` has every dimension that an adjustment may name. `name` is the rate's, and picks its adjustments. */
export function tabulate(
  name: string,
  table: RateTable,
  allAdjustments: readonly Adjustment[],
  known: readonly Dimension[],
): RateGrid {
  const problem = sizeProblem(name, table, allAdjustments, known);
  if (problem) throw new InputError([problem]);
  const adjustments = allAdjustments.filter(({ rate }) => rate === name);
  const { covariates, ages, years, durations } = layOut(table, adjustments, known);
  const cellCount = ages.length * years.length * durations.length;

  function eachCell(box: Omit<RateCell, "rate">, visit: (cell: number) => void): void {
    const [firstPeriod, endPeriod] = years.cover(box.year);
    const [firstBand, endBand] = durations.cover(box.duration);
    const [firstAge, endAge] = ages.cover(box.age);
    for (let period = firstPeriod; period < endPeriod; period++) {
      for (let band = firstBand; band < endBand; band++) {
        for (let age = firstAge; age < endAge; age++) visit((period * durations.length + band) * ages.length + age);
      }
    }
  }

  const casesByLevels = new Map<string, RateTable["cases"][number][]>();
  for (const rateCase of table.cases) {
    const key = rateCase.levels.join();
    casesByLevels.set(key, [...(casesByLevels.get(key) ?? []), rateCase]);
  }

  const contexts = Array.from({ length: countContexts(covariates) }, (_, context) => {
    const levels = levelsOf(covariates, context);
    const inTable = table.covariates.map((covariate, index) => Math.min(levels[index], covariate.levels - 1));
    const applying = adjustments.filter(({ when }) =>
      covariates.every(({ name }, index) => !Object.hasOwn(when, name) || holds(when[name], levels[index])),
    );
    const byDestination = new Map<number, Float64Array>();
    for (const { to, cells } of (casesByLevels.get(inTable.join()) ?? []).toSorted((a, b) => a.to - b.to)) {
      const rates = new Float64Array(cellCount);
      for (const box of cells) eachCell(box, (cell) => (rates[cell] = box.rate));
      for (const adjustment of applying) {
        if (adjustment.to?.includes(to) ?? true) eachCell(adjustment, (cell) => (rates[cell] *= adjustment.multiply));
      }
      byDestination.set(to, rates);
    }
    return byDestination;
  });
  return { covariates, ages, years, durations, contexts };
}
