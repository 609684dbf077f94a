// Rates into and out of work that give ILOSTAT's employed shares.
import { solveIncreasing } from "../dist/rates/solve-increasing.js";
import { EMPLOYED } from "./published.mjs";

/** Assumed. */
export const JOB_LOSS = 0.15;

/** One entry rate for each five-year group, such that a cohort's mean share employed in it is the published one. */
export function fitJobEntry(sex) {
  let employed = 0;
  return EMPLOYED[sex].map((percent, group) => {
    const overGroup = (entry) => {
      const turnover = entry + JOB_LOSS;
      const settled = entry / turnover;
      const fading = Math.exp(-5 * turnover);
      return {
        mean: settled + ((employed - settled) * (1 - fading)) / (5 * turnover),
        end: settled + (employed - settled) * fading,
      };
    };
    const rate = solveIncreasing((entry) => overGroup(entry).mean, percent / 100, 0, 5);
    employed = overGroup(rate).end;
    return { age: 15 + 5 * group, rate };
  });
}
