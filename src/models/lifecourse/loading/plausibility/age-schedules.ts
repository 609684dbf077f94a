import { COUNTRY, type Covariate, SEX } from "../../../../engine/dimensions.js";
import { levelsOf } from "../../../../engine/rate-grid.js";
import { sumOfRates } from "../../../../engine/schedules.js";
import { describeCase } from "../../../../rates/levels.js";
import type { RateStep } from "../../../../rates/life-table.js";
import { tabulate } from "../../../../rates/rate-grid.js";
import { brief } from "../../../../tables/cells.js";
import type { Place } from "../../../../tables/problems.js";
import type { Inputs } from "../../inputs.js";
import type { Loaded } from "./doubt.js";
import type { IsPossible } from "./possible-levels.js";

/** The rates of one kind of person in one period. */
export interface AgeSchedule {
  readonly covariates: readonly Covariate[];
  readonly levels: readonly number[];
  /** The rates by age, for each band of duration and the years at which that band begins. */
  readonly bands: readonly { readonly duration: number; readonly steps: readonly RateStep[] }[];
}

export interface Period {
  /** Its first moment within the run. Undefined where the rates are the same throughout. */
  readonly year: number | undefined;
  readonly schedules: readonly AgeSchedule[];
}

/** Whether `adjust` changes the level of a rate. Relative risks that keep the average do not. */
export function isAdjusted(name: string, { adjustments }: Inputs): boolean {
  return adjustments.some(({ rate, keepAverage }) => rate === name && !keepAverage);
}

/** Whether `adjust` multiplies some of a rate by 0, which shows that a rate of 0 is meant. */
export function isSwitchedOff(name: string, { adjustments }: Inputs): boolean {
  return adjustments.some(({ rate, keepAverage, multiply }) => rate === name && !keepAverage && multiply === 0);
}

/** The death or birth rates in each period of the run, for each kind of person that there can be. */
export function* periodsOf(name: string, inputs: Inputs, isPossible: IsPossible, adjusted: boolean): Generator<Period> {
  const adjustments = adjusted ? inputs.adjustments.filter(({ keepAverage }) => !keepAverage) : [];
  const grid = tabulate(name, inputs.rates[name], adjustments, [SEX, COUNTRY, ...inputs.dimensions]);
  const { covariates, ages, years, durations } = grid;
  const kinds = grid.contexts
    .map((context, index) => ({ rates: sumOfRates([...context.values()]), levels: levelsOf(covariates, index) }))
    .filter(({ levels }) => covariates.every((covariate, at) => isPossible(covariate.name, levels[at])));
  const first = years.indexOf(inputs.start);
  const isConstant = years.breaks[first + 1] >= inputs.end;
  for (let period = first; years.breaks[period] < inputs.end && kinds.length > 0; period++) {
    const schedules = kinds.map(({ rates, levels }) => {
      const bands = Array.from({ length: durations.length }, (_, band) => {
        const firstCell = (period * durations.length + band) * ages.length;
        const steps: RateStep[] = [];
        for (let at = 0; at < ages.length; at++) {
          const rate = rates?.[firstCell + at] ?? 0;
          if (rate !== steps.at(-1)?.rate) steps.push({ age: ages.breaks[at], rate });
        }
        return { duration: durations.breaks[band], steps };
      });
      return { covariates, levels, bands };
    });
    yield { year: isConstant ? undefined : Math.max(inputs.start, years.breaks[period]), schedules };
  }
}

/** A schedule's level of a covariate, or undefined where the rates do not depend on it. */
export function levelOf({ covariates, levels }: AgeSchedule, name: string): number | undefined {
  return levels[covariates.findIndex((covariate) => covariate.name === name)];
}

/** Whom and when a schedule is for, as in ` for "sex male" in 2020`. It leaves out the covariates in `omitted`. */
export function describeSchedule(
  { covariates, levels }: AgeSchedule,
  year: number | undefined,
  { dimensions }: Inputs,
  omitted: readonly string[] = [],
): string {
  const isShown = (_: unknown, at: number): boolean => !omitted.includes(covariates[at].name);
  const whom = describeCase(covariates.filter(isShown), levels.filter(isShown), dimensions);
  return `${whom && ` for "${whom}"`}${year === undefined ? "" : ` in ${brief(year)}`}`;
}

/** The row that gives a schedule its rate at `age`, as nearly as can be told. A source may have several files. */
export function placeOfSchedule(
  name: string,
  schedule: AgeSchedule,
  year: number | undefined,
  age: number,
  loaded: Loaded,
): Place {
  const time = year ?? loaded.inputs.start;
  const own = loaded.rows[name].filter(({ when }) =>
    schedule.covariates.every(({ name: covariate }, at) => {
      const span = when[covariate];
      return span === undefined || (span.low <= schedule.levels[at] && schedule.levels[at] < span.high);
    }),
  );
  const latest = (rows: typeof own, clock: "year" | "age", value: number): typeof own => {
    const lowOf = (row: (typeof own)[number]): number => row[clock]?.low ?? -Infinity;
    const begun = rows.filter((row) => lowOf(row) <= value);
    const last = begun.reduce((high, row) => Math.max(high, lowOf(row)), -Infinity);
    return begun.length > 0 ? begun.filter((row) => lowOf(row) === last) : rows;
  };
  const [row = loaded.rows[name][0]] = latest(latest(own, "year", time), "age", age);
  return row?.place ?? loaded.place(["rates", name]);
}
