import { groupBy } from "../../../../engine/collections.js";
import { FEMALE, SEX } from "../../../../engine/dimensions.js";
import { cumulativeRate, type RateStep } from "../../../../rates/life-table.js";
import { brief } from "../../../../tables/cells.js";
import type { Inputs } from "../../inputs.js";
import {
  type AgeSchedule,
  describeSchedule,
  isAdjusted,
  isSwitchedOff,
  levelOf,
  type Period,
  periodsOf,
  placeOfSchedule,
} from "./age-schedules.js";
import type { Doubt, Loaded } from "./doubt.js";
import { possibleLevels } from "./possible-levels.js";

// Every limit in this file is assumed.
const MIN_MOTHERS_AGE = 10;
/** Births a girl before that age. The tail of a smooth curve stays below it. */
const MAX_CHILD_BIRTHS = 1e-4;
/** This counts as zero. Monthly rates that are read as yearly ones mostly fall below it. */
const MIN_TFR = 0.2;
const MAX_TFR = 12;
/** For one state among several, such as married, in which nobody spends all her fertile years. */
const MAX_TFR_IN_ONE_STATE = 30;
/** A run that stops observing below this age may rightly leave most births out. */
const END_OF_MOST_BIRTHS = 40;
/** Births are summed up to this age. The table's reader reports a rate with no last age. */
const END_OF_BIRTHS = 60;
/** In years. */
const STEP = 0.25;
/** The counters that rise with each birth. */
const BIRTH_COUNTERS = ["parity", "children"];

function womensPeriods(inputs: Inputs, adjusted: boolean, childAge?: number): Generator<Period> {
  const isPossible = possibleLevels(inputs, childAge);
  return periodsOf(
    "birth",
    inputs,
    (name, level) => (name === SEX.name ? level === FEMALE : isPossible(name, level)),
    adjusted,
  );
}

const rateAt = (steps: readonly RateStep[], age: number): number =>
  steps.findLast((step) => step.age <= age)?.rate ?? 0;

/** The births of a woman who stays in one state, and goes through its schedules as her parity and last birth change. */
function lifetimeBirths(schedules: readonly AgeSchedule[], until: number): number {
  const [{ covariates, bands }] = schedules;
  if (schedules.length === 1 && bands.length === 1) return cumulativeRate(bands[0].steps, until);
  const counters = covariates.filter(({ name }) => BIRTH_COUNTERS.includes(name));
  const byParity = Array.from({ length: Math.max(1, ...counters.map(({ levels }) => levels)) }, (_, parity) =>
    schedules.find((one) => counters.every(({ name, levels }) => levelOf(one, name) === Math.min(parity, levels - 1))),
  );
  const lastWait = Math.ceil(Math.min(until, bands[bands.length - 1].duration) / STEP);
  const bandOfWait = Array.from({ length: lastWait + 1 }, (_, wait) =>
    bands.findLastIndex(({ duration }) => duration <= wait * STEP),
  );
  /** The share of women at each parity, by the steps since their last birth. */
  const nobody = (): number[][] => byParity.map(() => bandOfWait.map(() => 0));
  let women = nobody();
  women[0][0] = 1;
  let births = 0;
  for (let age = STEP / 2; age < until; age += STEP) {
    const next = nobody();
    for (const [parity, byWait] of women.entries()) {
      const rates = byParity[parity]?.bands.map(({ steps }) => rateAt(steps, age));
      for (const [wait, share] of byWait.entries()) {
        const mothers = share * Math.min(1, STEP * (rates?.[bandOfWait[wait]] ?? 0));
        births += mothers;
        next[Math.min(parity + 1, byParity.length - 1)][0] += mothers;
        next[parity][Math.min(wait + 1, lastWait)] += share - mothers;
      }
    }
    women = next;
  }
  return births;
}

function implausibleTotal(loaded: Loaded, adjusted: boolean): Doubt | undefined {
  const { inputs } = loaded;
  const stateOf = ({ covariates, levels }: AgeSchedule): string =>
    String(levels.filter((_, at) => !BIRTH_COUNTERS.includes(covariates[at].name)));
  for (const { year, schedules } of womensPeriods(inputs, adjusted)) {
    const states = [...groupBy(schedules, stateOf).values()];
    const totals = states.map((state) => lifetimeBirths(state, Math.min(inputs.maxAge, END_OF_BIRTHS)));
    const most = totals.reduce((a, b) => Math.max(a, b));
    const isHigh = most > MAX_TFR_IN_ONE_STATE || totals.every((total) => Number(total.toFixed(2)) > MAX_TFR);
    const isLow = most === 0 || (most < MIN_TFR && inputs.maxAge >= END_OF_MOST_BIRTHS);
    const isMeant = most === 0 && adjusted && isSwitchedOff("birth", inputs);
    if (!isHigh && (!isLow || isMeant)) continue;
    const [schedule] = states[totals.indexOf(most)];
    const whose = describeSchedule(schedule, year, inputs, [SEX.name, ...BIRTH_COUNTERS]);
    const limit = isHigh ? `and no population has over ${MAX_TFR}` : "so next to nobody is born";
    const fix = isHigh
      ? "Check the unit and the ages. Rates per 100 or 1,000 take `per`, and a rate is for one year, however wide its age group."
      : "Check the unit, and which rows and column are read. Monthly rates take `over: month`, and `per` must not divide rates that are already per woman.";
    return {
      name: "total-fertility",
      ...placeOfSchedule("birth", schedule, year, 0, loaded),
      cause: `the birth rates imply a TFR of ${Number(most.toPrecision(3))}${whose}, ${limit}`,
      fix,
    };
  }
  return undefined;
}

/** The table is judged as `adjust` leaves it, and blamed only if it is out of range by itself too. */
function totalDoubt(loaded: Loaded): Doubt | undefined {
  const own = implausibleTotal(loaded, false);
  if (!isAdjusted("birth", loaded.inputs)) return own;
  const adjusted = implausibleTotal(loaded, true);
  if (own !== undefined) return adjusted && own;
  const fix = "Check `multiply`, which is a factor: 0.9 takes off a tenth.";
  return (
    adjusted && { name: adjusted.name, ...loaded.place(["adjust"]), cause: `with \`adjust\`, ${adjusted.cause}`, fix }
  );
}

/** Rates for a state that no child can be in, such as married, may leave their ages open. */
function childBirthsDoubt(loaded: Loaded): Doubt | undefined {
  const { inputs } = loaded;
  for (const { year, schedules } of womensPeriods(inputs, true, MIN_MOTHERS_AGE)) {
    for (const schedule of schedules) {
      // Before a first birth, duration is age, so each band covers only some ages.
      const { bands } = schedule;
      const births = bands.map(({ duration, steps }, at) => {
        const until = Math.min(MIN_MOTHERS_AGE, bands[at + 1]?.duration ?? Infinity);
        return duration < until ? cumulativeRate(steps, until) - cumulativeRate(steps, duration) : 0;
      });
      const band = bands[births.findIndex((count) => count > MAX_CHILD_BIRTHS)];
      if (band === undefined) continue;
      const age = Math.max(band.duration, band.steps.find(({ rate }) => rate > 0)?.age ?? 0);
      return {
        name: "births-under-10",
        ...placeOfSchedule("birth", schedule, year, age, loaded),
        cause: `the birth rates begin at age ${brief(age)}${describeSchedule(schedule, year, inputs, [SEX.name, ...BIRTH_COUNTERS])}, so girls under ${MIN_MOTHERS_AGE} give birth`,
        fix: "Give the first row its lowest age, as in 15-19. A row with no age holds from birth.",
      };
    }
  }
  return undefined;
}

/** Births to children, and a total fertility rate that no population has. */
export function fertilityDoubts(loaded: Loaded): Doubt[] {
  if (!("birth" in loaded.inputs.rates)) return [];
  return [childBirthsDoubt(loaded), totalDoubt(loaded)].filter((doubt) => doubt !== undefined);
}
