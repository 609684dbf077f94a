import { sumOf } from "../../engine/collections.js";
import type { RateStep } from "../life-table.js";
import { solveIncreasing } from "../solve-increasing.js";
import { type AgeMoments, requireBetween, requireMoments, singleAges } from "./solve.js";

const FIRST_AGE = 15;
const END_AGE = 50;
const AGES = singleAges(FIRST_AGE, END_AGE);

export interface FertilityTarget {
  readonly tfr: number;
  /** The mean age of the schedule, from 20 to 40. */
  readonly meanAge: number;
  /** The standard deviation of mothers' ages. The default is 6 years, and less where the mean is under 25. */
  readonly spread?: number;
}

/**
 * Birth rates for each age from 15 to 49, then zero, with exactly the given TFR, mean age and spread. The curve is a
 * beta density (Pearson's type I; Mitra and Romaniuk 1973).
 */
export function fertilitySchedule(target: FertilityTarget): RateStep[] {
  const { tfr, meanAge, spread = Math.min(6, 0.6 * (meanAge - FIRST_AGE)) } = target;
  requireBetween("tfr", tfr, 0, 15);
  requireBetween("meanAge", meanAge, 20, 40);
  requireBetween("spread", spread, 2, 10);
  const withMeanAge = (concentration: number): number[] => {
    const meanAt = (centre: number): number => moments(betaShares(centre, concentration)).meanAge;
    return betaShares(solveIncreasing(meanAt, meanAge, 0, 1), concentration);
  };
  const shares = withMeanAge(solveIncreasing((value) => -moments(withMeanAge(value)).spread, -spread, 2, 100));
  requireMoments(moments(shares), { meanAge, spread });
  return [...AGES.map((age, index) => ({ age, rate: tfr * shares[index] })), { age: END_AGE, rate: 0 }];
}

function betaShares(centre: number, concentration: number): number[] {
  const heights = AGES.map((age) => {
    const x = (age + 0.5 - FIRST_AGE) / (END_AGE - FIRST_AGE);
    return x ** (centre * concentration - 1) * (1 - x) ** ((1 - centre) * concentration - 1);
  });
  const total = heights.reduce((sum, height) => sum + height);
  return heights.map((height) => height / total);
}

function moments(shares: readonly number[]): AgeMoments {
  const meanAge = sumOf(shares, (share, index) => share * (AGES[index] + 0.5));
  const between = sumOf(shares, (share, index) => share * (AGES[index] + 0.5 - meanAge) ** 2);
  // A rate that is constant over a year of age has a variance of 1/12 within it.
  return { meanAge, spread: Math.sqrt(between + 1 / 12) };
}
