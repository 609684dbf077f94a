import { lifeExpectancy, type RateStep } from "../life-table.js";
import { requireBetween, singleAges, solveIncreasing } from "./solve.js";

/** The size of each part of the hazard. `at60` and `at90` are the odds of the senescent part at those ages. */
type Parts = Readonly<Record<"infant" | "child" | "adult" | "at60" | "at90", number>>;
type Sex = "female" | "male";

/**
 * The parts at levels 0, 1 and 2, where life expectancy is near 40, 68 and 85 for women, and 3 years less for men.
 * Fitted by weighted least squares on log death rates: `general` to six countries in the UN's World Population
 * Prospects 2019 and to Denmark in the Human Mortality Database, and `sahel` to the UN's Senegal alone.
 */
const PATTERNS = {
  general: {
    female: [
      { infant: 0.169, child: 0.0701, adult: 0.00727, at60: 0.0193, at90: 0.364 },
      { infant: 0.0332, child: 0.00362, adult: 0.000791, at60: 0.0139, at90: 0.316 },
      { infant: 0.00256, child: 0.000243, adult: 0.000146, at60: 0.00361, at90: 0.106 },
    ],
    male: [
      { infant: 0.231, child: 0.075, adult: 0.00618, at60: 0.0229, at90: 0.413 },
      { infant: 0.0295, child: 0.00273, adult: 0.00122, at60: 0.0195, at90: 0.374 },
      { infant: 0.00228, child: 0.00018, adult: 0.000247, at60: 0.00555, at90: 0.129 },
    ],
  },
  sahel: {
    female: [
      { infant: 0.121, child: 0.0892, adult: 0.00599, at60: 0.0199, at90: 0.661 },
      { infant: 0.0297, child: 0.00593, adult: 0.00135, at60: 0.0126, at90: 0.487 },
      { infant: 0.00173, child: 0.000303, adult: 0.000224, at60: 0.0035, at90: 0.105 },
    ],
    male: [
      { infant: 0.144, child: 0.0963, adult: 0.00576, at60: 0.0278, at90: 0.641 },
      { infant: 0.034, child: 0.00629, adult: 0.00147, at60: 0.0185, at90: 0.455 },
      { infant: 0.00251, child: 0.00035, adult: 0.000392, at60: 0.00527, at90: 0.124 },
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
  const odds = at60 * (at90 / at60) ** ((age - 60) / 30);
  return child * (age / 1.5) ** -1.2 + adult / (1 + Math.exp((16 - age) / 2.5)) + odds / (1 + odds);
}

/** A closed step keeps the chance of surviving it, and the open one keeps the years left to live. */
function groupedRates(parts: Parts, ages: readonly number[]): RateStep[] {
  const years = singleAges(0, OPEN_AGE + 1).map((age) => ({ age, rate: rateAt(parts, age) }));
  return ages.map((age, index) => {
    const within = years.slice(age, ages[index + 1]);
    if (index === ages.length - 1) return { age, rate: 1 / lifeExpectancy(within) };
    return { age, rate: within.reduce((sum, { rate }) => sum + rate, 0) / within.length };
  });
}
