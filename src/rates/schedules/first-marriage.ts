import type { RateStep } from "../life-table.js";
import { solveIncreasing } from "../solve-increasing.js";
import { type AgeMoments, requireBetween, requireMoments, singleAges } from "./solve.js";

const FIRST_AGE = 15;
const END_AGE = 60;
const AGES = singleAges(FIRST_AGE, END_AGE);

export interface FirstMarriageTarget {
  /** Among those who marry, with no deaths; from 17 to 40. */
  readonly meanAge: number;
  /** The standard deviation of that age. The default is half the years from 12 to the mean, and at most 7. */
  readonly spread?: number;
  /** The share married by 60; the default is 0.95. No finite hazard marries everyone, so the most is 0.999. */
  readonly everMarrying?: number;
}

/**
 * The hazard of first marriage for each age from 15 to 59, then zero, with exactly the given mean age, spread and share
 * ever marrying. The curve is Coale and McNeil's (1972). Marriages that it puts before 15 happen at 15.
 */
export function firstMarriageSchedule(target: FirstMarriageTarget): RateStep[] {
  const { meanAge, spread = Math.min(7, (meanAge - 12) / 2), everMarrying = 0.95 } = target;
  requireBetween("meanAge", meanAge, 17, 40);
  requireBetween("spread", spread, 2, 10);
  requireBetween("everMarrying", everMarrying, 0.01, 0.999);
  const withMeanAge = (scale: number): RateStep[] => {
    const meanAt = (centre: number): number => moments(hazards(centre, scale, everMarrying)).meanAge;
    return hazards(solveIncreasing(meanAt, meanAge, 5, 60), scale, everMarrying);
  };
  const steps = withMeanAge(solveIncreasing((scale) => moments(withMeanAge(scale)).spread, spread, 1.5, 20));
  requireMoments(moments(steps), { meanAge, spread });
  return [...steps, { age: END_AGE, rate: 0 }];
}

/** The Coale–McNeil density with mean 0 and variance 1, but for a constant (Rodríguez and Trussell 1980). */
function standardDensity(z: number): number {
  return Math.exp(-1.145 * (z + 0.805) - Math.exp(-1.896 * (z + 0.805)));
}

function hazards(centre: number, scale: number, everMarrying: number): RateStep[] {
  const heights = AGES.map((age) => standardDensity((age + 0.5 - centre) / scale));
  for (let age = 0; age < FIRST_AGE; age++) heights[0] += standardDensity((age + 0.5 - centre) / scale);
  const total = heights.reduce((sum, height) => sum + height);
  let single = 1;
  return AGES.map((age, index) => {
    const marrying = (everMarrying * heights[index]) / total;
    const rate = -Math.log1p(-marrying / single);
    single -= marrying;
    return { age, rate };
  });
}

function moments(steps: readonly RateStep[]): AgeMoments {
  let [single, ages, squares] = [1, 0, 0];
  for (const { age, rate } of steps) {
    const marrying = -single * Math.expm1(-rate);
    // The mean and variance of an exponential wait cut off at one year; their series where the formulas lose digits.
    const wait = rate < 1e-3 ? 1 / 2 - rate / 12 : 1 / rate - 1 / Math.expm1(rate);
    const variance = rate < 1e-3 ? 1 / 12 : 1 / rate ** 2 - 1 / (2 * Math.sinh(rate / 2)) ** 2;
    ages += marrying * (age + wait);
    squares += marrying * ((age + wait) ** 2 + variance);
    single -= marrying;
  }
  const meanAge = ages / (1 - single);
  return { meanAge, spread: Math.sqrt(squares / (1 - single) - meanAge ** 2) };
}
