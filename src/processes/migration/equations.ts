// The Theory of Planned Behavior as Klabunde, Zinn and Leuchter apply it. The equation numbers are theirs.
import { compilable } from "../../engine/compiler/compilable.js";
import { byYear } from "../../engine/series.js";
import type { MigrationSettings } from "./settings.js";

/** What one person knows when they weigh migrating. It is an object to reuse. */
export class Beliefs {
  capital = Number.NaN;
  wage = Number.NaN;
  householdSize = 0;
  /** M: present and former members of their household who are abroad. */
  familyAbroad = 0;
  /** bw: the share of their migrant links whose latest wage abroad is above their own. */
  higherIncome = Number.NaN;
  /** SN: the share of their links who have ever migrated. */
  norm = Number.NaN;
  /** cb: the share of their links' attempts that failed; or, with `beliefs: true`, the chance of failing. */
  borderRisk = Number.NaN;
  /** cc: the share of their adult months that ended with capital below the cost. */
  costRisk = Number.NaN;
  /** pb. */
  enforcement = Number.NaN;
}

/** Eq. 1 and 2. Family reunification is believed to be certain. */
export function attitude({ attitude: weights }: MigrationSettings, beliefs: Beliefs): number {
  const valueOfIncome =
    weights.capital * beliefs.capital + weights.wage * beliefs.wage + weights.householdSize * beliefs.householdSize;
  return valueOfIncome * beliefs.higherIncome + weights.familyAbroad * beliefs.familyAbroad;
}

/** Eq. 3. */
export function control({ costImportance }: MigrationSettings, beliefs: Beliefs): number {
  return -(beliefs.enforcement * beliefs.borderRisk + costImportance * beliefs.costRisk);
}

/** Eq. 4, plus a baseline. */
export function intention(settings: MigrationSettings, beliefs: Beliefs): number {
  const weights = settings.intention;
  return (
    settings.baseline +
    weights.attitude * attitude(settings, beliefs) +
    weights.norm * beliefs.norm +
    weights.control * control(settings, beliefs)
  );
}

/** Eq. 7, for an intention that is not negative; otherwise nobody advances. */
export function chanceToAdvance(intent: number): number {
  return intent < 0 ? 0 : 1 / (1 + Math.exp(-intent));
}

const SLOWEST = 1e-9;
/** Once a day. */
const FASTEST = 365;

/** Eq. 9, kept finite and above zero. */
export function stageRate(settings: MigrationSettings, intent: number): number {
  return Math.min(FASTEST, Math.max(SLOWEST, settings.stageRate * Math.exp(settings.stageResponse * intent)));
}

/** Eq. 10. It is never below one half. */
export function chanceToCross(enforcement: number): number {
  return 1 / (1 + Math.exp(-1 / enforcement));
}

/** What the border does at each time, whatever people believe. */
export function trueChanceToCross(settings: MigrationSettings): (time: number) => number {
  if (settings.successProbability !== undefined) return byYear(settings.successProbability);
  const enforcement = byYear(settings.enforcement);
  return (time) => chanceToCross(enforcement(time));
}

compilable({ code: () => [attitude, control, intention, chanceToAdvance, stageRate], uses: () => [FASTEST, SLOWEST] });
