// Marriage rates for a polygynous Senegal: both sexes first marry at the published ages, and married men take the rest.
// The fit is a deterministic projection, a year at a time. It holds women by state and age, men by their number of
// wives and age, and `couples[wife's age][husband's age]`, which gives the pace at which each loses a spouse.
import { firstMarriageSchedule } from "../dist/rates/schedules/first-marriage.js";
import { chance, pair, zeros } from "./couples.mjs";
import { DIVORCE, END, FIRST_COHORT, FIRST_PERIOD, infantsByYear, steps, WOMEN_MEAN_AGE, women } from "./marital.mjs";
import { SINGULATE_MEAN_AGES } from "./published.mjs";
import { AGES, bySex, interpolate, sum, survival } from "./vital.mjs";

const scaled = (schedule, factor) => schedule.map(({ age, rate }) => ({ age, rate: rate * factor }));

/** Fitted to the survey's 1.25 wives a husband in 2008. Women who remarry sooner leave more wives for each man. */
const WOMEN_REMARRIAGE_LEVEL = 0.75;
const MEN_REMARRIAGE = steps({ 15: 0.3, 50: 0.2, 60: 0.1, 70: 0.04, 80: 0 });

/** Men's rates, and the shape of women's by age, are assumed. */
export const REMARRIAGE = {
  female: {
    D: scaled(
      steps({ 15: 0.3, 25: 0.24, 30: 0.18, 35: 0.12, 40: 0.08, 45: 0.04, 50: 0.015, 60: 0 }),
      WOMEN_REMARRIAGE_LEVEL,
    ),
    W: scaled(
      steps({ 15: 0.24, 25: 0.18, 30: 0.14, 35: 0.1, 40: 0.06, 45: 0.03, 50: 0.01, 60: 0 }),
      WOMEN_REMARRIAGE_LEVEL,
    ),
  },
  male: { D: MEN_REMARRIAGE, W: MEN_REMARRIAGE },
};

/** Assumed: married men's rate of marrying again, relative to its peak. */
const FURTHER_BY_AGE = steps({ 20: 0.4, 30: 0.8, 35: 1, 50: 0.7, 60: 0.3, 70: 0.1, 80: 0 });

/** The relative rates of men with one, two and three wives, fitted to the survey's wives by number of co-wives. */
export const FURTHER_WIVES = [1, 2.2, 1];

/** The published singulate means, then an assumed rise at the same pace. */
const MEAN_AGES = {
  female: WOMEN_MEAN_AGE,
  male: [...SINGULATE_MEAN_AGES.map(({ year, male }) => [year, male]), [2050, 32]],
};

/** A singulate mean reflects the weddings of some years before, so a period's rates aim this far ahead. */
const LEAD = 5;

const men = (meanAge) => firstMarriageSchedule({ meanAge, spread: 0.35 * (meanAge - 12), everMarrying: 0.98 });

/** `male[0]` are the divorced and widowed. */
const noPeople = () => ({
  single: bySex(zeros),
  female: { D: zeros(), W: zeros() },
  male: Array.from({ length: FURTHER_WIVES.length + 2 }, zeros),
  couples: AGES.map(zeros),
});

const drawn = (counts, schedule) => counts.map((n, age) => n * chance(schedule, age));
const together = (...groups) => AGES.map((age) => sum(groups.map((group) => group[age])));

/** The people a year on, and the weddings drawn by women, by unmarried men and by married men. */
function marryForYear(people, year, { first, further }, infants) {
  const firsts = bySex((sex) => drawn(people.single[sex], first[sex]));
  const again = { D: drawn(people.female.D, REMARRIAGE.female.D), W: drawn(people.female.W, REMARRIAGE.female.W) };
  const byWives = [MEN_REMARRIAGE, ...further, []].map((schedule, wives) => drawn(people.male[wives], schedule));
  const [brides, grooms] = [together(firsts.female, again.D, again.W), together(firsts.male, ...byWives)];
  // The scarcer sex sets the number of weddings.
  const count = Math.min(sum(brides), sum(grooms));
  const [hers, his] = [count && count / sum(brides), count && count / sum(grooms)];
  const newCouples = pair(
    brides.map((n) => n * hers),
    grooms.map((n) => n * his),
  );
  const lives = bySex((sex) => AGES.map((age) => survival(sex, age, year)));
  const younger = AGES.slice(0, -1);
  const next = noPeople();
  const [wivesHeld, wivesKept] = [zeros(), zeros()];
  for (const wife of younger) {
    const [she, divorce] = [lives.female[wife], chance(DIVORCE, wife)];
    next.single.female[wife + 1] = (people.single.female[wife] - hers * firsts.female[wife]) * she;
    for (const from of ["D", "W"])
      next.female[from][wife + 1] = (people.female[from][wife] - hers * again[from][wife]) * she;
    for (const husband of younger) {
      const [all, he] = [people.couples[wife][husband] + newCouples(wife, husband), lives.male[husband]];
      next.female.W[wife + 1] += all * she * (1 - he);
      next.female.D[wife + 1] += all * she * he * divorce;
      next.couples[wife + 1][husband + 1] = all * she * he * (1 - divorce);
      wivesHeld[husband] += all;
      wivesKept[husband] += all * she * (1 - divorce);
    }
  }
  for (const age of younger) {
    const loss = wivesHeld[age] && 1 - wivesKept[age] / wivesHeld[age];
    next.single.male[age + 1] = (people.single.male[age] - his * firsts.male[age]) * lives.male[age];
    for (const wives of people.male.keys()) {
      const gained = (byWives[wives - 1]?.[age] ?? 0) + (wives === 1 ? firsts.male[age] : 0) - byWives[wives][age];
      const all = (people.male[wives][age] + his * gained) * lives.male[age];
      const losing = Math.min(1, wives * loss);
      next.male[wives][age + 1] += all * (1 - losing);
      if (wives > 0) next.male[wives - 1][age + 1] += all * losing;
    }
  }
  next.single.female[0] = infants.female;
  next.single.male[0] = infants.male;
  const marriedMen = sum(byWives.slice(1).map(sum));
  return { people: next, weddings: { women: sum(brides), unmarriedMen: sum(grooms) - marriedMen, marriedMen } };
}

function runPeriod(start, year, first, level, infants) {
  const further = FURTHER_WIVES.map((relative) => scaled(FURTHER_BY_AGE, level * relative));
  let people = start;
  const weddings = { women: 0, unmarriedMen: 0, marriedMen: 0 };
  for (let offset = 0; offset < 5; offset++) {
    const result = marryForYear(people, year + offset, { first, further }, infants.get(year + offset + 1));
    people = result.people;
    for (const who of Object.keys(weddings)) weddings[who] += result.weddings[who];
  }
  return { people, further, weddings };
}

/** Each period's schedules. Married men's level is the one at which men draw as many weddings as women. */
export function fitPolygyny(founders) {
  const infants = infantsByYear(founders);
  const periods = [];
  let people = noPeople();
  let level = 0.03;
  for (let year = FIRST_COHORT; year < END; year += 5) {
    const meanAge = bySex((sex) => interpolate(MEAN_AGES[sex], year + 2.5 + LEAD));
    const first = { female: women(meanAge.female), male: men(meanAge.male) };
    let period = runPeriod(people, year, first, level, infants);
    // The first cohorts are too few to balance.
    for (let round = 0; round < 2 && year >= FIRST_PERIOD - 40; round++) {
      const { women, unmarriedMen, marriedMen } = period.weddings;
      level *= (women - unmarriedMen) / marriedMen;
      period = runPeriod(people, year, first, level, infants);
    }
    if (year >= FIRST_PERIOD) periods.push({ year, first, further: period.further });
    people = period.people;
  }
  return periods;
}
