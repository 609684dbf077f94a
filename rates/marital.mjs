// Marriage, divorce and remarriage rates under which the men of a monogamous Senegal supply the husbands.
import { firstMarriageSchedule } from "../dist/rates/schedules/first-marriage.js";
import { ageGap, married, marryForYear, noPeople, singulateMeanAges } from "./couples.mjs";
import { projectYear } from "./population.mjs";
import { SINGULATE_MEAN_AGES } from "./published.mjs";
import { bySex, interpolate, sum, survival } from "./vital.mjs";

export const steps = (rates) => Object.entries(rates).map(([age, rate]) => ({ age: Number(age), rate }));

/** Assumed. It drives both spouses' divorce. */
export const DIVORCE = steps({ 15: 0.018, 25: 0.014, 35: 0.009, 45: 0.004, 55: 0.001, 65: 0 });

/** Assumed, for the divorced and the widowed alike. */
export const MEN_REMARRIAGE = steps({ 15: 0.5, 50: 0.3, 60: 0.15, 70: 0.05, 80: 0 });

/** Assumed, and multiplied by the factor below. */
const WOMEN_REMARRIAGE = {
  D: steps({ 15: 0.16, 25: 0.1, 30: 0.06, 35: 0.03, 40: 0.015, 45: 0.004, 50: 0 }),
  W: steps({ 15: 0.1, 25: 0.06, 30: 0.03, 35: 0.015, 40: 0.008, 45: 0.002, 50: 0 }),
};

/** Women who remarry take up men who would marry later, which narrows the age gap. Set to keep it at 7 to 9 years. */
const WOMEN_REMARRIAGE_FACTOR = [
  [1970, 3.3],
  [1995, 0.9],
  [2030, 0.9],
  [2045, 1.5],
];

function womenRemarriage(from, year) {
  const factor = interpolate(WOMEN_REMARRIAGE_FACTOR, year);
  return WOMEN_REMARRIAGE[from].map(({ age, rate }) => ({ age, rate: rate * factor }));
}

/** Women's mean age at first marriage by year: the published singulate means, then an assumed rise at the same pace. */
export const WOMEN_MEAN_AGE = [...SINGULATE_MEAN_AGES.map(({ year, female }) => [year, female]), [2050, 25]];

export const women = (meanAge) => firstMarriageSchedule({ meanAge, spread: 0.6 * (meanAge - 12), everMarrying: 0.98 });
const men = (meanAge) => firstMarriageSchedule({ meanAge, spread: 0.35 * (meanAge - 12), everMarrying: 0.99 });

export const FIRST_COHORT = 1850;
export const FIRST_PERIOD = 1950;
export const END = 2050;

/** Infants by year and sex: before the founders' year, those who survive to be the founders; then a closed projection. */
export function infantsByYear(founders) {
  const infants = new Map();
  for (let year = founders.year; year > FIRST_COHORT; year--) {
    const age = founders.year - year;
    const cohort = (sex) => {
      // The few oldest founders say little about their cohorts' size, so assume growth of 2% a year until then.
      if (age > 80) return infants.get(year + 1)[sex] / 1.02;
      let count = founders[sex][age];
      for (let lived = 0; lived < age; lived++) count /= survival(sex, lived, year + lived);
      return count;
    };
    infants.set(year, bySex(cohort));
  }
  let population = founders;
  for (let year = founders.year; year < END; year++) {
    population = projectYear(population, year);
    infants.set(year + 1, { female: population.female[0], male: population.male[0] });
  }
  return infants;
}

/** Five years under the given first-marriage schedules. */
function runPeriod(start, year, first, infants) {
  const rates = {
    female: { NM: first.female, M: DIVORCE, D: womenRemarriage("D", year), W: womenRemarriage("W", year) },
    male: { NM: first.male, D: MEN_REMARRIAGE, W: MEN_REMARRIAGE },
  };
  let people = start;
  const years = [0, 1, 2, 3, 4].map((offset) => {
    const result = marryForYear(people, year + offset, rates, infants.get(year + offset + 1));
    people = result.people;
    return result.weddings;
  });
  const drawn = bySex((sex) => years[0][sex].map((_, age) => sum(years.map((weddings) => weddings[sex][age]))));
  return { people, rates, drawn, balance: sum(drawn.male) / sum(drawn.female) };
}

/**
 * For each period, the rates by sex and state left, and what they lead to. Men's mean age is the one at which their rates
 * draw as many weddings as women's. Stocks are those at the period's start.
 */
export function fitMarriage(founders) {
  const infants = infantsByYear(founders);
  const periods = [];
  let people = noPeople();
  let menMeanAge = 25;
  for (let year = FIRST_COHORT; year < END; year += 5) {
    const womenMeanAge = interpolate(WOMEN_MEAN_AGE, year + 2.5);
    const first = { female: women(womenMeanAge), male: men(menMeanAge) };
    let period = runPeriod(people, year, first, infants);
    // A year's delay draws about a sixth fewer weddings in the period. The first cohorts are too few to balance.
    for (let round = 0; round < 4 && year >= FIRST_PERIOD - 40; round++) {
      menMeanAge += 6 * Math.log(period.balance);
      first.male = men(menMeanAge);
      period = runPeriod(people, year, first, infants);
    }
    if (year >= FIRST_PERIOD) {
      periods.push({
        year,
        rates: period.rates,
        meanAge: { female: womenMeanAge, male: menMeanAge },
        singulate: singulateMeanAges(people),
        balance: period.balance,
        weddingGap: ageGap(period.drawn),
        stockGap: ageGap(married(people)),
      });
    }
    people = period.people;
  }
  return periods;
}
