import { NEW_YORK, URBAN } from "./inputs.js";
import type { Readings, Settings } from "./schema.js";

/** Rehm and Naqvi (2013), Eq. 1: consumption, and then the remittance, each take a share of wealth. A debt gives none. */
export function outlay(wealth: number, propensity: number): number {
  return wealth > 0 ? wealth * propensity : 0;
}

/** Rehm and Naqvi (2013), footnote 4: where a sender's wealth settles. Algorithm 1 spends from the step's income too. */
export function settledWealth(income: number, consume: number, remit: number, order: Readings["order"]): number {
  const left = (1 - consume) * (1 - remit);
  return ((order === "algorithm" ? left : 1) * income) / (1 - left);
}

/** Rehm and Naqvi (2013), §3.2: money goes from New York to Ecuador or from town to country, and to a lower income. */
export function canReceive(from: number, senderIncome: number, to: number, receiverIncome: number): boolean {
  return to < from && receiverIncome < senderIncome;
}

/** Rehm and Naqvi (2013), F of Eq. 3: by §3.3, or by Table 2. Each count includes the person who chooses. */
export function familyPull(there: number, here: number, size: number, isRatio: boolean): number {
  return there / (isRatio ? here : size);
}

/** Rehm and Naqvi (2013), L of Table 2. It is negative where people outnumber jobs. */
export function openJobs(jobs: number, residents: number): number {
  return (jobs - residents) / jobs;
}

/** Rehm and Naqvi (2013), Table 3: only crossing the border costs anything. */
export function costOfMove(cost: Settings["cost"], from: number, to: number): number {
  if (from <= URBAN) return to === NEW_YORK ? cost.departure : 0;
  return to === NEW_YORK ? 0 : cost.return;
}

/** Stands for an infinite burden, and still gives 0 under a weight of 0. */
const PROHIBITIVE = 1e100;

/** Rehm and Naqvi (2013), C of Eq. 3, which is W of Table 2. */
export function costBurden(cost: number, wealth: number): number {
  if (cost === 0) return 0;
  return wealth * PROHIBITIVE > cost ? cost / wealth : PROHIBITIVE;
}

/** Rehm and Naqvi (2013), Eq. 3, times the ρ of Eq. 2. */
export function score(
  weights: Settings["weights"],
  family: number,
  income: number,
  jobs: number,
  cost: number,
): number {
  return (
    weights.scale * (weights.family * family + weights.income * income + weights.jobs * jobs - weights.cost * cost)
  );
}

/**
 * Rehm and Naqvi (2013), Eq. 2: a region's odds against the best of the three. Its probability is its share of their
 * sum. Odds below e^-40 are finer than a random number can tell, so most people need one exponential and not three.
 */
export function odds(own: number, best: number): number {
  return own === best ? 1 : own < best - 40 ? 0 : Math.exp(own - best);
}

/** Rehm and Naqvi (2013), Algorithm 2: the chance that a region of probability `p` comes up twice or more in three. */
export function majorityOfThree(p: number): number {
  return p * p * (3 - 2 * p);
}

/** Rehm and Naqvi (2013), Algorithm 2: the chance that three draws all differ, and so have no mode. */
export function threeWayTie(first: number, second: number): number {
  return 6 * first * second * (1 - first - second);
}

/** Rehm and Naqvi (2013), §3.2 and Table 3: a family's size, from a standard normal deviate. */
export function familySize({ familySize: { mean, sd }, readings }: Settings, deviate: number): number {
  const drawn = mean + sd * deviate;
  return Math.max(1, readings.familyRounding === "up" ? Math.ceil(drawn) : Math.round(drawn));
}
