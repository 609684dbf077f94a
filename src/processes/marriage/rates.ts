// The parts of the marital rates, as the market and founders' histories use them.

import { FEMALE, MALE } from "../../engine/dimensions.js";
import type { Hazard } from "../../engine/hazard.js";
import { ALWAYS } from "../../engine/time.js";
import { allCauses, lifelong } from "../../rates/deaths/sum-cells.js";
import type { Adjustment, RateTable } from "../../rates/rate-table.js";
import { bySex, delayed, keepCases, levelIn } from "../../rates/table-parts.js";
import type { Hazards } from "../hazards.js";
import { Marital } from "./marital.js";

/** The rates that lead to M: those of the unmarried, and of married men who have fewer than `maxWives`. */
export function weddingRates(hazards: Hazards, maxWives: number): Hazard {
  const { married } = new Marital(hazards.space);
  const table = hazards.table("marital");
  const isUsed = (one: RateTable["cases"][number]): boolean =>
    one.to === married && (maxWives > 1 || levelIn(table, one, "marital") !== married);
  const ever = { low: 0, high: Infinity };
  const when = { wives: [{ low: maxWives, high: Infinity }] };
  const limit: Adjustment = { rate: "marital", when, age: ever, year: ALWAYS, duration: ever, multiply: 0 };
  return hazards.part(`weddings up to ${maxWives}`, "marital", keepCases(table, isUsed), maxWives > 1 ? [limit] : []);
}

/** The other marital rates, less men's divorces and widowhood, which follow from others' lives. */
export function otherMaritalRates(hazards: Hazards): Hazard {
  const { married, widowed } = new Marital(hazards.space);
  const table = bySex(hazards.table("marital"));
  const used = keepCases(table, (one) => {
    const isHusband = levelIn(table, one, "marital") === married && levelIn(table, one, "sex") === MALE;
    return one.to !== married && one.to !== widowed && !isHusband;
  });
  return hazards.part("other marital moves", "marital", used);
}

/**
 * How marriages end for someone whose spouse is not simulated: by the other sex's mortality, and for men by women's
 * divorce rate, both at the usual age gap.
 */
function marriageEndings(hazards: Hazards, ageGap: number): Hazard[] {
  const { married, divorced, widowed } = new Marital(hazards.space);
  const covariates = [
    { name: "sex", levels: 2 },
    { name: "marital", levels: 4 },
  ];
  const ofSpouse = (name: string, sex: number, toIn: number, to: number): RateTable["cases"] => {
    // The spouse has been married as long, and in the first state of any other dimension since birth.
    const whole = allCauses(hazards.table(name));
    const table = bySex(whole.durationIn === "marital" ? whole : lifelong(whole));
    const usual = (covariate: string): number =>
      covariate === "sex" ? 1 - sex : covariate === "marital" ? married : 0;
    return table.cases
      .filter((one) => one.to === toIn && table.covariates.every(({ name }, at) => one.levels[at] === usual(name)))
      .map(({ cells }) => ({ levels: [sex, married], to, cells: delayed(cells, sex === MALE ? ageGap : -ageGap) }));
  };
  const deaths = [FEMALE, MALE].flatMap((sex) => ofSpouse("death", sex, 0, widowed));
  return [deaths, ofSpouse("marital", MALE, divorced, divorced)].map((cases, at) =>
    hazards.unadjusted(`marriage ending ${at} at a gap of ${ageGap}`, "marital", { covariates, cases }),
  );
}

/** The rates that move `marital` in a founder's imputed history, where there is no market and no spouse. */
export function maritalHistoryRates(hazards: Hazards, usualAgeGap: number): Hazard[] {
  return [weddingRates(hazards, 1), otherMaritalRates(hazards), ...marriageEndings(hazards, usualAgeGap)];
}
