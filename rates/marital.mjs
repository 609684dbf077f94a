// Marriage, divorce and remarriage rates under which the men of a monogamous Senegal supply the husbands.
import { firstMarriageSchedule } from "../dist/rates/schedules/first-marriage.js";
import { ageGap, married, marryForYear, noPeople, singulateMeanAges } from "./couples.mjs";
import { projectYear } from "./population.mjs";
import { SINGULATE_MEAN_AGES } from "./published.mjs";
import { bySex, interpolate, sum, survival } from "./vital.mjs";

const steps = (rates) => Object.entries(rates).map(([age, rate]) => ({ age: Number(age), rate }));

/** Assumed, by sex and the state left. `M` is divorce. */
export const LATER_RATES = {
  female: {
    M: steps({ 15: 0.018, 25: 0.014, 35: 0.009, 45: 0.004, 55: 0.001, 65: 0 }),
    D: steps({ 15: 0.2, 25: 0.12, 30: 0.07, 35: 0.04, 40: 0.02, 45: 0.005, 50: 0 }),
    W: steps({ 15: 0.12, 25: 0.07, 30: 0.04, 35: 0.02, 40: 0.01, 45: 0.003, 50: 0 }),
  },
  male: {
    D: steps({ 15: 0.5, 50: 0.4, 60: 0.25, 70: 0.1, 80: 0 }),
    W: steps({ 15: 0.5, 50: 0.4, 60: 0.25, 70: 0.1, 80: 0 }),
  },
};

/** Women's mean age at first marriage by year: the published singulate means, then an assumed slow rise. */
const WOMEN_MEAN_AGE = [...SINGULATE_MEAN_AGES.map(({ year, female }) => [year, female]), [2050, 23.5]];

const women = (meanAge) => firstMarriageSchedule({ meanAge, spread: 0.6 * (meanAge - 12), everMarrying: 0.98 });
const men = (meanAge) => firstMarriageSchedule({ meanAge, spread: 0.35 * (meanAge - 12), everMarrying: 0.99 });

const FIRST_COHORT = 1850;
const FIRST_PERIOD = 1950;
const END = 2050;

/** Infants by year and sex: before the founders' year, those who survive to be the founders; then a closed projection. */
function infantsByYear(founders) {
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
  const rates = bySex((sex) => ({ ...LATER_RATES[sex], NM: first[sex] }));
  let people = start;
  const years = [0, 1, 2, 3, 4].map((offset) => {
    const result = marryForYear(people, year + offset, rates, infants.get(year + offset + 1));
    people = result.people;
    return result.weddings;
  });
  const drawn = bySex((sex) => years[0][sex].map((_, age) => sum(years.map((weddings) => weddings[sex][age]))));
  return { people, drawn, balance: sum(drawn.male) / sum(drawn.female) };
}

/**
 * For each period, the first-marriage schedules and what they lead to. Men's mean age is the one at which their rates
 * draw as many weddings as women's. Stocks are those at the period's start.
 */
export function fitFirstMarriage(founders) {
  const infants = infantsByYear(founders);
  const periods = [];
  let people = noPeople();
  let menMeanAge = 25;
  for (let year = FIRST_COHORT; year < END; year += 5) {
    const womenMeanAge = interpolate(WOMEN_MEAN_AGE, year + 2.5);
    const first = { female: women(womenMeanAge), male: men(menMeanAge) };
    let period = runPeriod(people, year, first, infants);
    // Marrying a year later draws about a sixth fewer weddings within the period, so these corrections settle fast.
    for (let round = 0; round < 4 && year >= FIRST_PERIOD - 40; round++) {
      menMeanAge += 6 * Math.log(period.balance);
      first.male = men(menMeanAge);
      period = runPeriod(people, year, first, infants);
    }
    if (year >= FIRST_PERIOD) {
      periods.push({
        year,
        first,
        meanAge: { female: womenMeanAge, male: menMeanAge },
        singulate: singulateMeanAges(people),
        balance: period.balance,
        weddingGap: ageGap(period.drawn),
        stockGap: ageGap(married(people)),
        couples: sum(married(people).female),
      });
    }
    people = period.people;
  }
  return periods;
}
