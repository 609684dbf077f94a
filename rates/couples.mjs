// A deterministic monogamous population, a year at a time. For each sex it holds the never married, divorced and
// widowed by age, and `couples[wife's age][husband's age]`. Every wedding that women's rates draw takes place, and
// takes its husband from those that men's rates draw.
import { AGES, bySex, rateAt, SEXES, sum, survival } from "./vital.mjs";

const UNMARRIED = ["NM", "D", "W"];
export const zeros = () => AGES.map(() => 0);

/** Who marries whom, before the supply of each age is allowed for. Assumed; its centre cancels in the scaling. */
const AFFINITY = AGES.map((wife) => AGES.map((husband) => Math.exp(-(((husband - wife - 8) / 7) ** 2) / 2)));

export const noPeople = () => ({
  ...bySex(() => ({ NM: zeros(), D: zeros(), W: zeros() })),
  couples: AGES.map(zeros),
});

/** People spend half of a year at their completed age, and half at the next. */
export const chance = (steps, age) => -Math.expm1(-(rateAt(steps, age) + rateAt(steps, age + 1)) / 2);

/** The year's weddings that one sex's rates draw, by former state and age. */
const draw = (people, rates) =>
  Object.fromEntries(UNMARRIED.map((from) => [from, people[from].map((n, age) => n * chance(rates[from], age))]));
const allStates = (counts) => AGES.map((age) => sum(UNMARRIED.map((state) => counts[state][age])));

/** New couples with the given margins, by iterative proportional fitting. */
export function pair(brides, grooms) {
  let his = grooms;
  let hers = brides;
  for (let round = 0; round < 15; round++) {
    hers = brides.map((n, wife) => n && n / his.reduce((all, k, husband) => all + k * AFFINITY[wife][husband], 0));
    his = grooms.map((n, husband) => n && n / hers.reduce((all, k, wife) => all + k * AFFINITY[wife][husband], 0));
  }
  return (wife, husband) => hers[wife] * his[husband] * AFFINITY[wife][husband];
}

const meanAge = (counts) => sum(counts.map((n, age) => n * (age + 0.5))) / sum(counts);

/** Married people by sex and age. */
export const married = ({ couples }) => ({
  female: couples.map(sum),
  male: AGES.map((husband) => sum(couples.map((row) => row[husband]))),
});

/** How much older the men are than the women, on average. */
export const ageGap = ({ female, male }) => meanAge(male) - meanAge(female);

/** Hajnal's (1953) singulate mean age at marriage, for each sex. */
export function singulateMeanAges(people) {
  const spouses = married(people);
  return bySex((sex) => {
    const single = allStates(people[sex]).map((n, age) => people[sex].NM[age] / (n + spouses[sex][age]));
    const never = sum(single.slice(45, 55)) / 10;
    return (sum(single.slice(0, 50)) - 50 * never) / (1 - never);
  });
}

/** The people a year on, joined by `infants`, and the weddings that each sex's rates drew, by age. */
export function marryForYear(people, year, rates, infants) {
  const drawn = bySex((sex) => draw(people[sex], rates[sex]));
  const weddings = bySex((sex) => allStates(drawn[sex]));
  // The cap matters only at first, when the oldest men are too young, and would be drawn more than once.
  const count = Math.min(sum(weddings.female), 1.25 * sum(weddings.male));
  const taken = bySex((sex) => count && count / sum(weddings[sex]));
  const newCouples = pair(...SEXES.map((sex) => weddings[sex].map((n) => n * taken[sex])));
  const lives = bySex((sex) => AGES.map((age) => (age < AGES.length - 1 ? survival(sex, age, year) : 0)));
  const next = noPeople();
  const add = (sex, state, age, n) => {
    if (age < AGES.length - 1) next[sex][state][age + 1] += n * lives[sex][age];
  };
  for (const sex of SEXES) {
    next[sex].NM[0] = infants[sex];
    for (const state of UNMARRIED) {
      for (const age of AGES) add(sex, state, age, people[sex][state][age] - taken[sex] * drawn[sex][state][age]);
    }
  }
  for (const wife of AGES) {
    const divorce = chance(rates.female.M, wife);
    for (const husband of AGES) {
      const all = people.couples[wife][husband] + newCouples(wife, husband);
      if (all === 0) continue;
      const [she, he] = [lives.female[wife], lives.male[husband]];
      add("female", "W", wife, all * (1 - he));
      add("male", "W", husband, all * (1 - she));
      add("female", "D", wife, all * he * divorce);
      add("male", "D", husband, all * she * divorce);
      if (she * he > 0) next.couples[wife + 1][husband + 1] = all * she * he * (1 - divorce);
    }
  }
  return { people: next, weddings };
}
