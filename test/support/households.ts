import { EMPLOYMENT, MARITAL } from "./linked.js";
import { rows } from "./loading.js";

/**
 * A scenario of listed people, as `sex,age,marital,employment`, whose marital rates act at once: everyone's own clock
 * draws a first marriage on their 25th birthday. `marital` adds rows, as `from,to,sex,age,duration`.
 */
export function listedPeople(people, { marital = [], adjust = [], rates = {}, ...keys } = {}) {
  const moves = ["NM,M,,25+,", ...marital].map((move) => `${move},1`);
  return {
    states: { marital: MARITAL, employment: EMPLOYMENT },
    population: { people: rows("sex,age,marital,employment", ...people) },
    rates: { marital: rows("from,to,sex,age,duration,rate", ...moves), ...rates },
    adjust: [{ rate: "marital", multiply: 1e7 }, ...adjust],
    marriageMarket: {},
    ...keys,
  };
}

/** Nothing is earned or spent, and each adult starts with 600. */
export const STILL_BUDGET = { adultConsumption: 0, childConsumption: 0, startingCapital: 600 };

/** Every block that migration needs, with nobody abroad and nobody willing to go. */
export const NO_MIGRANTS = {
  households: {},
  network: {},
  budget: STILL_BUDGET,
  migration: { abroad: 0, baseline: -100 },
};
