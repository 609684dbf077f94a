import { groupBy } from "../../../../engine/collections.js";
import { SEX } from "../../../../engine/dimensions.js";
import { cumulativeRate, lifeExpectancy, type RateStep } from "../../../../rates/life-table.js";
import { brief, headcount } from "../../../../tables/cells.js";
import { fileKeys, isMap } from "../../../../tables/source-schema.js";
import {
  type AgeSchedule,
  describeSchedule,
  isAdjusted,
  isSwitchedOff,
  levelOf,
  periodsOf,
  placeOfSchedule,
} from "./age-schedules.js";
import type { Doubt, Loaded } from "./doubt.js";
import { possibleLevels, youngestAge } from "./possible-levels.js";

// Every limit in this file is assumed.
const MIN_EXPECTANCY = 15;
const MAX_EXPECTANCY = 100;
/** The yearly rise in the logarithm of adults' death rates. */
const GOMPERTZ_SLOPE = 0.1;
/** On that slope, a life expectancy of 100 has its commonest age at death here. */
const MAX_MODAL_AGE = 105;
/** Even where life expectancy is 15, people live this share of the years of childhood. */
const MIN_SHARE_LIVED = 0.4;
/** A last rate that begins younger is a simple model, and not the end of a life table. */
const MIN_OPEN_AGE = 40;
/** A table with fewer rates is a simple model too, which is doubted only if its last group lives past the age below. */
const MIN_STEPS_OF_LIFE_TABLE = 8;
const MAX_SIMPLE_AGE_AT_DEATH = 90;
/** An open group may live this many times as long as the ages before it suggest. */
const MAX_OPEN_RATIO = 1.3;
/** An excess that adds fewer years to life expectancy does little harm. */
const MAX_ADDED_YEARS = 1;

/** The ages that the run observes. */
interface Ages {
  readonly youngest: number;
  readonly maxAge: number;
}

/** The rates of a life spent in one state, whose duration is its age. */
function stepsOf({ bands }: AgeSchedule): readonly RateStep[] {
  return bands
    .flatMap(({ duration, steps }, at) =>
      fromAge(steps, duration).filter(({ age }) => age < (bands[at + 1]?.duration ?? Infinity)),
    )
    .filter(({ rate }, at, all) => rate !== all[at - 1]?.rate);
}

const years = (value: number): string => headcount(Number(value.toPrecision(3)));

function fromAge(steps: readonly RateStep[], age: number): RateStep[] {
  const first = steps.findLastIndex((step) => step.age <= age);
  return [{ age, rate: steps[first].rate }, ...steps.slice(first + 1)];
}

/** Rates at ages that nobody in the run has must not be the reason, so the ages observed have to agree. */
function isTooShort(steps: readonly RateStep[], { youngest, maxAge }: Ages): boolean {
  if (lifeExpectancy(steps) >= MIN_EXPECTANCY) return false;
  const least = MIN_EXPECTANCY * Math.max(0.03, 1 - youngest / MAX_EXPECTANCY) ** 2;
  return lifeExpectancy(fromAge(steps, youngest), maxAge) < Math.min(least, MIN_SHARE_LIVED * (maxAge - youngest));
}

function isTooLong(steps: readonly RateStep[], { youngest, maxAge }: Ages): boolean {
  if (Math.round(lifeExpectancy(steps)) <= MAX_EXPECTANCY) return false;
  const observed = fromAge(steps, youngest);
  if (lifeExpectancy(observed) <= Math.max(MAX_EXPECTANCY - youngest, MIN_EXPECTANCY)) return false;
  const leastHazard = (age: number): number => Math.exp(GOMPERTZ_SLOPE * (age - MAX_MODAL_AGE));
  return maxAge === Infinity || cumulativeRate(observed, maxAge) < leastHazard(maxAge) - leastHazard(youngest);
}

/** A sick state may have a short life and a healthy one a long life, so every state of a sex must be out of range. */
function implausibleExpectancy(loaded: Loaded, ages: Ages, adjusted: boolean): Doubt | undefined {
  const { inputs, given } = loaded;
  const isTyped = fileKeys(isMap(given.rates) && given.rates.death).length === 0;
  // Zeros that are typed or multiplied in switch death off, and the table's reader reports a last rate of zero.
  const isSetAside = (steps: readonly RateStep[]): boolean =>
    steps[steps.length - 1].rate === 0 && (isTyped || (adjusted && isSwitchedOff("death", inputs)) || steps.length > 1);
  for (const { year, schedules } of periodsOf("death", inputs, possibleLevels(inputs), adjusted)) {
    for (const states of groupBy(schedules, (one) => levelOf(one, SEX.name)).values()) {
      const all = states.map(stepsOf);
      const isShort = all.every((steps) => isTooShort(steps, ages));
      if (!isShort && (all.every(isSetAside) || !all.every((steps) => isTooLong(steps, ages)))) continue;
      const values = all.map((steps) => lifeExpectancy(steps));
      const value = values.reduce((a, b) => (isShort ? Math.max(a, b) : Math.min(a, b)));
      const nearest = states[values.indexOf(value)];
      const implied =
        value < Infinity
          ? `a life expectancy of ${years(value)} year${years(value) === "1" ? "" : "s"}`
          : "an endless life expectancy";
      const whose = describeSchedule(nearest, year, inputs);
      const cause = `the death rates imply ${implied}${whose}, and populations have about ${MIN_EXPECTANCY} to ${MAX_EXPECTANCY}`;
      const fix = isShort
        ? "Check the unit and the column. Rates per 100 or 1,000 take `per`, and chances of dying take `values: probabilities`."
        : "Check the unit, and that the table reaches old age. Monthly rates take `over: month`, and `per` must not divide rates that are already per person.";
      return { name: "life-expectancy", ...placeOfSchedule("death", nearest, year, 0, loaded), cause, fix };
    }
  }
  return undefined;
}

/** The table is judged as `adjust` leaves it, and blamed only if it is out of range by itself too. */
function expectancyDoubt(loaded: Loaded, ages: Ages): Doubt | undefined {
  const own = implausibleExpectancy(loaded, ages, false);
  if (!isAdjusted("death", loaded.inputs)) return own;
  const adjusted = implausibleExpectancy(loaded, ages, true);
  if (adjusted === undefined || own !== undefined) return adjusted && own;
  const fix = "Check `multiply`, which is a factor: 0.9 takes off a tenth.";
  return { name: adjusted.name, ...loaded.place(["adjust"]), cause: `with \`adjust\`, ${adjusted.cause}`, fix };
}

/** The years lived after `open`, up to `until`, if mortality went on rising from the five years before. */
function extrapolatedYears(steps: readonly RateStep[], open: number, until: number): number {
  const before = cumulativeRate(fromAge(steps, open - 5), open) / 5;
  const rising = Array.from({ length: 80 }, (_, year) => {
    const lowest = GOMPERTZ_SLOPE * Math.exp(GOMPERTZ_SLOPE * (open + year + 0.5 - MAX_MODAL_AGE));
    return { age: open + year, rate: Math.max(lowest, before * Math.exp(GOMPERTZ_SLOPE * (year + 3))) };
  });
  return lifeExpectancy(rising, until);
}

/** The years by which too low a last rate lengthens the average life. Undefined if the table closes well. */
function yearsAdded(steps: readonly RateStep[], { youngest, maxAge }: Ages): number | undefined {
  const { age, rate } = steps[steps.length - 1];
  const isSimple = steps.length < MIN_STEPS_OF_LIFE_TABLE && age + 1 / rate < MAX_SIMPLE_AGE_AT_DEATH;
  if (age < MIN_OPEN_AGE || age <= youngest || rate === 0 || isSimple) return undefined;
  const [lived, usual] = [lifeExpectancy([{ age, rate }], maxAge), extrapolatedYears(steps, age, maxAge)];
  const added = Math.exp(-cumulativeRate(fromAge(steps, youngest), age)) * (lived - usual);
  // Rates that are far too low at every age have the wrong unit, and closing the table would not mend them.
  const isLowThroughout = cumulativeRate(steps, age) < Math.exp(GOMPERTZ_SLOPE * (age - MAX_MODAL_AGE));
  return lived > MAX_OPEN_RATIO * usual && added > MAX_ADDED_YEARS && !isLowThroughout ? added : undefined;
}

function openGroupDoubt(loaded: Loaded, ages: Ages): Doubt | undefined {
  const { inputs } = loaded;
  for (const { year, schedules } of periodsOf("death", inputs, possibleLevels(inputs), false)) {
    for (const schedule of schedules) {
      const steps = stepsOf(schedule);
      const added = yearsAdded(steps, ages);
      if (added === undefined) continue;
      const { age, rate } = steps[steps.length - 1];
      return {
        name: "open-age-group",
        ...placeOfSchedule("death", schedule, year, Infinity, loaded),
        cause: `the death rate stays at ${Number(rate.toPrecision(3))} from age ${brief(age)} on${describeSchedule(schedule, year, inputs)}, so those who reach this open age group live ${years(1 / rate)} more years, which adds about ${years(added)} to life expectancy`,
        fix: "Add the older ages, or end with the rate of a whole open group: its deaths over its person-years, and not a probability. If older ages do not matter, set `maxAge` to the age where the table stops.",
      };
    }
  }
  return undefined;
}

/** A life expectancy that no population has, and a life table that falls apart in its open group. */
export function mortalityDoubts(loaded: Loaded): Doubt[] {
  const { inputs } = loaded;
  if (!("death" in inputs.rates)) return [];
  const ages = { youngest: youngestAge(inputs), maxAge: inputs.maxAge };
  return [expectancyDoubt(loaded, ages), openGroupDoubt(loaded, ages)].filter((doubt) => doubt !== undefined);
}
