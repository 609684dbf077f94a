import { sumOf } from "../../engine/collections.js";
import { lifeExpectancy, type RateStep } from "../life-table.js";
import { solveIncreasing } from "../solve-increasing.js";
import { requireBetween, singleAges } from "./solve.js";

/** The size of each part of the hazard. `at60` and `at90` are the odds of the senescent part at those ages. */
type Parts = Readonly<Record<"infant" | "child" | "adult" | "at60" | "at90", number>>;
type Sex = "female" | "male";

/**
 * The parts at levels 0, 1 and 2, where life expectancy is near 40, 68 and 85 for women, and 3 years less for men.
 * Fitted by weighted least squares on log death rates: `general` to six countries in the UN's World Population
 * Prospects 2019 and to Denmark in the Human Mortality Database, and `sahel` to the UN's Senegal alone, with
 * survival to 30 as a further target, since growth depends on it.
 */
const PATTERNS = {
  general: {
    female: [
      { infant: 0.168, child: 0.0694, adult: 0.00742, at60: 0.0196, at90: 0.364 },
      { infant: 0.0328, child: 0.00365, adult: 0.000722, at60: 0.0136, at90: 0.329 },
      { infant: 0.00257, child: 0.000225, adult: 0.000115, at60: 0.00321, at90: 0.115 },
    ],
    male: [
      { infant: 0.232, child: 0.0745, adult: 0.00621, at60: 0.0238, at90: 0.407 },
      { infant: 0.0288, child: 0.00273, adult: 0.00124, at60: 0.0194, at90: 0.369 },
      { infant: 0.00229, child: 0.000168, adult: 0.000224, at60: 0.00537, at90: 0.132 },
    ],
  },
  sahel: {
    female: [
      { infant: 0.131, child: 0.0722, adult: 0.00833, at60: 0.0191, at90: 0.702 },
      { infant: 0.0358, child: 0.00874, adult: 0.000949, at60: 0.00954, at90: 0.635 },
      { infant: 0.00152, child: 0.000216, adult: 0.000192, at60: 0.0039, at90: 0.0962 },
    ],
    male: [
      { infant: 0.16, child: 0.0775, adult: 0.00836, at60: 0.0282, at90: 0.64 },
      { infant: 0.0392, child: 0.00864, adult: 0.00121, at60: 0.0154, at90: 0.579 },
      { infant: 0.00222, child: 0.000254, adult: 0.000372, at60: 0.00634, at90: 0.102 },
    ],
  },
} as const satisfies Record<string, Record<Sex, readonly [Parts, Parts, Parts]>>;

const OPEN_AGE = 110;

export interface MortalityTarget {
  /** At birth, from 20 to 100. */
  readonly lifeExpectancy: number;
  readonly sex: Sex;
  /** `sahel` has more deaths at ages 1 to 4 and in old age, and fewer in infancy. The default is `general`. */
  readonly pattern?: keyof typeof PATTERNS;
  /** The steps' first ages: whole, rising, and from 0 to at most 110. The default is every one of those. */
  readonly ages?: readonly number[];
}

/**
 * Death rates with exactly the given life expectancy. The hazard is a sum of childhood, adult and senescent parts,
 * after Siler (1979) and Heligman and Pollard (1980). Every part falls as one level rises, so a longer life expectancy
 * means a lower rate at every single age.
 */
export function mortalitySchedule(target: MortalityTarget): RateStep[] {
  const { sex, pattern = "general", ages = singleAges(0, OPEN_AGE + 1) } = target;
  requireBetween("lifeExpectancy", target.lifeExpectancy, 20, 100);
  const rising = ages.every((age, index) => Number.isInteger(age) && age > (ages[index - 1] ?? -1) && age <= OPEN_AGE);
  if (ages[0] !== 0 || !rising) throw new RangeError(`ages are ${ages}; they must rise from 0 to at most ${OPEN_AGE}`);
  const stepsAt = (level: number): RateStep[] => groupedRates(partsAt(PATTERNS[pattern][sex], level), ages);
  return stepsAt(solveIncreasing((level) => lifeExpectancy(stepsAt(level)), target.lifeExpectancy, -3, 6));
}

function partsAt([high, middle, low]: readonly [Parts, Parts, Parts], level: number): Parts {
  const other = level < 1 ? high : low;
  const part = (name: keyof Parts): number => middle[name] * (other[name] / middle[name]) ** Math.abs(level - 1);
  return { infant: part("infant"), child: part("child"), adult: part("adult"), at60: part("at60"), at90: part("at90") };
}

function rateAt({ infant, child, adult, at60, at90 }: Parts, completedAge: number): number {
  if (completedAge === 0) return infant;
  const age = completedAge + 0.5;
  // All levels share one slope outside 60 to 90, or their curves would cross there.
  const within = Math.min(Math.max(age, 60), 90);
  const odds = at60 * (at90 / at60) ** ((within - 60) / 30) * Math.exp(0.1 * (age - within));
  return child * (age / 1.5) ** -1.2 + adult / (1 + Math.exp((16 - age) / 2.5)) + odds / (1 + odds);
}

/** A closed step keeps the chance of surviving it, and the open one keeps the years left to live. */
function groupedRates(parts: Parts, ages: readonly number[]): RateStep[] {
  const years = singleAges(0, OPEN_AGE + 1).map((age) => ({ age, rate: rateAt(parts, age) }));
  return ages.map((age, index) => {
    const within = years.slice(age, ages[index + 1]);
    if (index === ages.length - 1) return { age, rate: 1 / lifeExpectancy(within) };
    return { age, rate: sumOf(within, ({ rate }) => rate) / within.length };
  });
}
