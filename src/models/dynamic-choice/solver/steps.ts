import type { Sex } from "../household.js";
import type { Chooser } from "./chooser.js";
import type { LogitChoice } from "./logit-choice.js";

/** One year of backward induction: fills the logit choices of `year` from those of the next. */
export type Step = (year: number, now: readonly LogitChoice[], next: readonly LogitChoice[]) => void;

export interface Setting {
  readonly origins: number;
  readonly places: number;
  readonly discount: number;
  /** The chance that someone who marries while abroad marries someone abroad. */
  readonly spouseAbroad: number;
}

export const CHOICES_OF_A_COUPLE = 16;
const HE_IS_LEGAL = 1;
const SHE_IS_LEGAL = 2;
const SPOUSE_ABROAD = 4;
const WIFE = 8;

/** Where a married person's logit choice stands among a couple's. */
export function marriedChoice(sex: Sex, legal: boolean, spouseLegal: boolean, spouseAbroad: boolean): number {
  const [his, hers] = sex === "male" ? [legal, spouseLegal] : [spouseLegal, legal];
  const legalStatuses = (his ? HE_IS_LEGAL : 0) + (hers ? SHE_IS_LEGAL : 0);
  return (sex === "male" ? 0 : WIFE) + (spouseAbroad ? SPOUSE_ABROAD : 0) + legalStatuses;
}

/** Lessem (2017), δ in Eqs. 12 and 13. Each status is 1 for legal, which is never lost. */
function statusChance(now: number, next: number, legalisation: number): number {
  if (now === 1) return next;
  return next === 1 ? legalisation : 1 - legalisation;
}

function add(values: Float64Array, weight: number, { expected }: LogitChoice, first: number, end: number): void {
  if (weight !== 0) for (let place = first; place < end; place++) values[place] += weight * expected[place];
}

/** No one in a household of stayers goes abroad, so neither a spouse nor legal status bears on a choice. */
export function stayerStep({ origins, discount }: Setting, person: Chooser): Step {
  return (year, [choice], [later]) => {
    person.utilities(year, 1, 0, Number.NEGATIVE_INFINITY, choice.values);
    add(choice.values, discount, later, 0, origins);
    choice.settle(person.movingCosts(year, 1), 0, origins);
  };
}

/**
 * Lessem (2017), Eqs. 3 and 9 for single people, with a logit choice for each legal status. Without `married`, they
 * stay single.
 */
export function singleStep(
  { origins, places, discount, spouseAbroad }: Setting,
  person: Chooser,
  sex: Sex,
  married?: (year: number) => readonly LogitChoice[],
): Step {
  return (year, now, next) => {
    const wed = married?.(year + 1);
    const inOrigin = wed ? person.marriage(year, false) : 0;
    const whenAbroad = wed ? person.marriage(year, true) : 0;
    const legalisation = person.legalisation(year);
    for (let legal = 0; legal < 2; legal++) {
      const { values } = now[legal];
      person.utilities(year, legal, 0, 0, values);
      for (let later = legal; later < 2; later++) {
        const weight = discount * statusChance(legal, later, legalisation);
        add(values, weight * (1 - inOrigin), next[later], 0, origins);
        add(values, weight * (1 - whenAbroad), next[later], origins, places);
        if (!wed) continue;
        const at = marriedChoice(sex, later === 1, false, false);
        add(values, weight * inOrigin, wed[at], 0, origins);
        add(values, weight * whenAbroad * (1 - spouseAbroad), wed[at], origins, places);
        add(values, weight * whenAbroad * spouseAbroad, wed[at + SPOUSE_ABROAD], origins, places);
      }
      now[legal].settle(person.movingCosts(year, legal), 0, places);
    }
  };
}

/**
 * Lessem (2017), Eqs. 3, 8 and 9 for the married. Only a spouse's country is known, so each takes the other to be at
 * home if in the country of origin; and if abroad, to be with them, or else in the first place abroad.
 * `held` gives the logit choices of a wife who does not respond to a counterfactual.
 */
export function coupleStep(
  { origins, places, discount }: Setting,
  husband: Chooser,
  wife: Chooser,
  held?: (year: number) => readonly LogitChoice[],
): Step {
  /** The discounted chance of each pair of legal statuses next year. */
  const weights = new Float64Array(4);

  function wifeValues(
    year: number,
    legalStatuses: number,
    now: readonly LogitChoice[],
    next: readonly LogitChoice[],
  ): void {
    const together = now[WIFE + SPOUSE_ABROAD + legalStatuses].values;
    const alone = now[WIFE + legalStatuses].values;
    wife.utilities(year, legalStatuses >> 1, wife.withSpouse, Number.NEGATIVE_INFINITY, alone);
    wife.utilities(year, legalStatuses >> 1, 0, wife.withSpouse, together);
    for (let later = legalStatuses; later < 4; later++) {
      const weight = weights[later];
      if (weight === 0) continue;
      const ifHome = next[WIFE + later].expected;
      const ifAway = next[WIFE + SPOUSE_ABROAD + later].expected;
      const leaves = next[later].abroad[husband.home];
      const staysAway = next[later].abroad[origins];
      for (let place = 0; place < origins; place++) {
        const gain = ifAway[place] - ifHome[place];
        alone[place] += weight * (ifHome[place] + leaves * gain);
        together[place] += weight * (ifHome[place] + staysAway * gain);
      }
      const staysWithHer = next[SPOUSE_ABROAD + later].abroad;
      for (let place = origins; place < places; place++) {
        together[place] += weight * (ifHome[place] + staysWithHer[place] * (ifAway[place] - ifHome[place]));
      }
    }
  }

  function husbandValues(
    year: number,
    legalStatuses: number,
    now: readonly LogitChoice[],
    next: readonly LogitChoice[],
    hers: LogitChoice,
  ): void {
    const wifeHome = now[legalStatuses].values;
    const wifeAway = now[SPOUSE_ABROAD + legalStatuses].values;
    husband.utilities(year, legalStatuses & 1, husband.withSpouse, 0, wifeHome);
    for (let later = legalStatuses; later < 4; later++) add(wifeHome, weights[later], next[later], 0, places);
    // If he is in the country of origin so is she, wherever she was.
    wifeAway.set(wifeHome);
    for (let place = origins; place < places; place++) {
      let gain = husband.withSpouse;
      for (let later = legalStatuses; later < 4; later++) {
        gain += weights[later] * (next[SPOUSE_ABROAD + later].expected[place] - next[later].expected[place]);
      }
      wifeHome[place] += hers.abroad[wife.home] * gain;
      wifeAway[place] += hers.abroad[place] * gain;
    }
  }

  return (year, now, next) => {
    const hisChance = husband.legalisation(year);
    const herChance = wife.legalisation(year);
    const hisMovingCosts = [husband.movingCosts(year, 0), husband.movingCosts(year, 1)];
    const herMovingCosts = [wife.movingCosts(year, 0), wife.movingCosts(year, 1)];
    const hers = held?.(year) ?? now;
    for (let legalStatuses = 0; legalStatuses < 4; legalStatuses++) {
      for (let later = 0; later < 4; later++) {
        const his = statusChance(legalStatuses & 1, later & 1, hisChance);
        weights[later] = discount * his * statusChance(legalStatuses >> 1, later >> 1, herChance);
      }
      if (!held) {
        wifeValues(year, legalStatuses, now, next);
        now[WIFE + legalStatuses].settle(herMovingCosts[legalStatuses >> 1], 0, places);
        now[WIFE + SPOUSE_ABROAD + legalStatuses].settle(herMovingCosts[legalStatuses >> 1], 0, places);
      }
      husbandValues(year, legalStatuses, now, next, hers[WIFE + SPOUSE_ABROAD + legalStatuses]);
      now[legalStatuses].settle(hisMovingCosts[legalStatuses & 1], 0, places);
      // No one expects a wife to be abroad without her husband.
      now[SPOUSE_ABROAD + legalStatuses].settle(hisMovingCosts[legalStatuses & 1], origins, places);
    }
  };
}
