import { hiddenTypes } from "../household.js";
import type { Corridor } from "../inputs.js";
import { Solver } from "../solver/solver.js";
import { HistoryChance } from "./history-chance.js";
import { fitsHistory, fitsStart, type Observed } from "./panel.js";

/** Households with the same traits, who share each type's solution. */
export type Profile = readonly Observed[];

export function profilesOf(panel: readonly Observed[]): Profile[] {
  const alike = new Map<string, Observed[]>();
  for (const observed of panel) {
    const { male, female } = observed.household;
    const key = JSON.stringify([male, female]);
    if (!alike.get(key)?.push(observed)) alike.set(key, [observed]);
  }
  return [...alike.values()];
}

function logSum(a: number, b: number): number {
  const [low, high] = a < b ? [a, b] : [b, a];
  return low === -Infinity ? high : high + Math.log1p(Math.exp(low - high));
}

/** Lessem (2017), Eqs. 30, 31, 36 and 37: the log-likelihood of each household of a profile, mixed over the types. */
export function logLikelihoods(corridor: Corridor): (profile: Profile) => number[] {
  const solver = new Solver(corridor);
  return (profile) => {
    const [{ household }] = profile;
    const joint = profile.map(() => -Infinity);
    const starting = profile.map(() => 0);
    for (const type of hiddenTypes(corridor.parameters, household)) {
      if (type.prior === 0) continue;
      const chance = new HistoryChance(solver, solver.solve(household, type), type);
      for (let at = 0; at < profile.length; at++) {
        const { histories } = profile[at];
        if (!histories.every((history) => fitsStart(corridor, type, history))) continue;
        starting[at] += type.prior;
        if (!histories.every((history) => fitsHistory(corridor, type, history))) continue;
        joint[at] = logSum(joint[at], Math.log(type.prior) + chance.log(histories));
      }
    }
    return joint.map((value, at) => (value === -Infinity ? value : value - Math.log(starting[at])));
  };
}
