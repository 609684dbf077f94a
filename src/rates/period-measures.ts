import { lifeExpectancy, type RateStep } from "./life-table.js";

/** Events and person-years of one period, by completed age. */
interface Experience {
  readonly events: readonly number[];
  readonly exposure: readonly number[];
}

const WIDEST_GAP = 5;
/** In a sample, the oldest ages are pooled until they hold this many person-years. */
const OPEN_EXPOSURE = 50;
/** The open group starts at this age or later, unless next to nobody lives so long. */
const YOUNGEST_OPEN_AGE = 60;
const NEXT_TO_NOBODY = 0.05;

/**
 * Period life expectancy at the age `first`, with a constant rate within each age. Undefined where the period does not
 * cover a lifetime: with nobody of that age, with a gap of over five years of age, with too few old people, or where the
 * ages stop short instead of thinning out. That rests on exposure, since choosing years by their deaths would bias those
 * that remain. With `counted`, a part of each age's exposure, it gives that part of the years (Sullivan 1971).
 */
export function periodLifeExpectancy(
  { events, exposure }: Experience,
  isSample: boolean,
  first = 0,
  counted?: readonly number[],
): number | undefined {
  const oldest = exposure.findLastIndex((years) => years > 0);
  const isCutOff = exposure[oldest] > Math.max(isSample ? 2 : 0, NEXT_TO_NOBODY * Math.max(...exposure.slice(first)));
  let open = oldest + 1;
  let [deaths, years, countedYears] = [0, 0, 0];
  while (open > first && years < (isSample ? OPEN_EXPOSURE : Number.MIN_VALUE)) {
    deaths += events[--open] ?? 0;
    years += exposure[open];
    countedYears += counted?.[open] ?? 0;
  }
  if (!(exposure[first] > 0) || !events.some((count, age) => age >= first && count > 0)) return undefined;

  const steps: RateStep[] = [];
  let hazard = 0;
  for (let age = first, gap = 0; age < open; age++) {
    gap = exposure[age] > 0 ? 0 : gap + 1;
    if (gap > WIDEST_GAP) return undefined;
    const before = steps[age - first - 1];
    const rate = gap > 0 ? before.rate : (events[age] ?? 0) * hazardPerDeath(exposure[age], isSample);
    steps.push({ age, rate, share: counted && (gap > 0 ? before.share : (counted[age] ?? 0) / exposure[age]) });
    hazard += rate;
  }
  const isOpenTooSoon = open < Math.max(YOUNGEST_OPEN_AGE, first + 1);
  if ((isCutOff || isOpenTooSoon) && Math.exp(-hazard) > NEXT_TO_NOBODY) return undefined;
  // For a count of deaths, years / (deaths + 1) is a nearly unbiased estimate of the years left, and always finite.
  const last = { age: open, rate: (isSample ? deaths + 1 : deaths) / years, share: counted && countedYears / years };
  const expectancy = lifeExpectancy([...steps, last]);
  return Number.isFinite(expectancy) ? expectancy : undefined;
}

/** For a Poisson count, (1 − 1/years)^deaths estimates survival without bias, where exp(−deaths/years) runs high. */
function hazardPerDeath(years: number, isSample: boolean): number {
  return isSample && years >= 2 ? -Math.log1p(-1 / years) : 1 / years;
}

/** The total fertility rate. Undefined unless women were observed at every age from 15 to 49. */
export function periodFertility({ events, exposure }: Experience): number | undefined {
  for (let age = 15; age < 50; age++) if (!(exposure[age] > 0)) return undefined;
  return events.reduce((total, births, age) => (exposure[age] > 0 ? total + births / exposure[age] : total), 0);
}
