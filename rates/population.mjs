// Senegal's population by sex and single year of age: a closed projection, bent to the UN's broad age groups.
import { BROAD_AGES, POPULATIONS, SEX_RATIO } from "./published.mjs";
import { AGES, bySex, interpolate, rateAt, sum, survival, vitalRatesIn } from "./vital.mjs";

/** The population a year after the start of `year`, with no migration. */
export function projectYear(population, year) {
  const { birth } = vitalRatesIn(year);
  const aged = bySex((sex) => AGES.map((age) => (age ? population[sex][age - 1] * survival(sex, age - 1, year) : 0)));
  const births = sum(AGES.map((age) => (rateAt(birth, age) * (population.female[age] + aged.female[age])) / 2));
  aged.female[0] = (births / (1 + SEX_RATIO)) * survival("female", -1, year);
  aged.male[0] = ((births * SEX_RATIO) / (1 + SEX_RATIO)) * survival("male", -1, year);
  return aged;
}

/** Multiplies the counts by a broken line in age, so that they meet the broad groups' totals with no step between. */
function bendTo(counts, thousands) {
  const groupsOf = (values) => BROAD_AGES.map((age, group) => sum(values.slice(age, BROAD_AGES[group + 1])));
  const moments = groupsOf(counts.map((count, age) => count * age));
  const knots = groupsOf(counts).map((count, group) => [moments[group] / count, 1]);
  const bent = () => counts.map((count, age) => count * interpolate(knots, age));
  for (let round = 0; round < 60; round++) {
    for (const [group, count] of groupsOf(bent()).entries()) knots[group][1] *= (1000 * thousands[group]) / count;
  }
  return bent();
}

/** A population for each year with published totals. */
export function fitPopulations() {
  let population = bySex(() => AGES.map(() => 1));
  // Three centuries under the first period's rates leave their stable population.
  let year = 1650;
  return POPULATIONS.map((published) => {
    for (; year < published.year; year++) population = projectYear(population, year);
    return { year, ...bySex((sex) => bendTo(population[sex], published[sex])) };
  });
}
