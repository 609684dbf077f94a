// The figures by which a run of `senegal` is judged. senegal-figures.mjs prints them, and the tests check them.
import { PERIODS } from "../rates/published.mjs";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;
const yearsFrom = (first, length = 5) => Array.from({ length }, (_, index) => first + index);

const OLDEST = 100;
/** The oldest ages are pooled until they hold this many deaths. */
const MIN_DEATHS = 20;

/** Deaths, births and person-years of one sex in the five years from `first`, by completed age. */
function experience(lives, sex, first) {
  const [deaths, births, exposure] = [0, 0, 0].map(() => new Array(OLDEST + 1).fill(0));
  const isWithin = (time) => time >= first && time < first + 5;
  for (const life of lives) {
    if (life.sex !== sex) continue;
    const ageAt = (time) => Math.min(OLDEST, Math.floor(time - life.born));
    const [from, to] = [Math.max(first, life.born) - life.born, Math.min(first + 5, life.died) - life.born];
    for (let age = Math.floor(from); age < to; age++) {
      exposure[Math.min(OLDEST, age)] += Math.max(0, Math.min(to, age + 1) - Math.max(from, age));
    }
    if (isWithin(life.died)) deaths[ageAt(life.died)]++;
    for (const time of life.births) if (isWithin(time)) births[ageAt(time)]++;
  }
  return { deaths, births, exposure };
}

function fertility({ births, exposure }) {
  const rates = births.map((count, age) => (count > 0 ? count / exposure[age] : 0));
  const variances = rates.map((rate, age) => (rate > 0 ? rate / exposure[age] : 0));
  return { value: sum(rates), se: Math.sqrt(sum(variances)) };
}

/** With a constant rate within each age. The standard error is by the delta method, for Poisson deaths. */
function lifeExpectancy({ deaths, exposure }) {
  const open = deaths.findLastIndex((_, age) => sum(deaths.slice(age)) >= MIN_DEATHS);
  const of = (counts) =>
    counts.slice(0, open).reduceRight(
      (later, count, age) => {
        const rate = count / exposure[age];
        return rate > 0 ? -Math.expm1(-rate) / rate + Math.exp(-rate) * later : 1 + later;
      },
      sum(exposure.slice(open)) / sum(counts.slice(open)),
    );
  const slope = (age) => (of(deaths.with(age, deaths[age] + 1e-4)) - of(deaths)) / 1e-4;
  return { value: of(deaths), se: Math.sqrt(sum(deaths.map((count, age) => count * slope(age) ** 2))) };
}

/** Runs `senegal`, which nobody enters but by birth or leaves but by death, with the library's `simulate`. */
export async function believability(simulate, scenario) {
  const migrantsAges = [];
  const lives = [];
  const watcher = {
    name: "believability",
    setUp(world) {
      world.on("entered", (person) => {
        const sex = +(world.state(person, "sex") === "male");
        lives[person - 1] = { sex, born: world.born(person), died: Infinity, births: [] };
        if (world.now > world.start) lives[world.mother(person) - 1].births.push(world.now);
      });
      world.on("left", (person) => {
        lives[person - 1].died = world.now;
      });
      world.on("changed", (person, dimension) => {
        if (dimension === "country") migrantsAges.push(world.age(person));
      });
    },
  };
  const { indicators, run } = await simulate(scenario, { events: false, processes: [watcher] });
  const values = new Map(indicators.map(({ year, indicator, sex, value }) => [[year, indicator, sex].join(), value]));
  const over = (years, name, sex = "all") => years.map((year) => values.get([year, name, sex].join()) ?? Number.NaN);
  const ratio = (years, part, whole, sex) => sum(over(years, part, sex)) / sum(over(years, whole, sex));
  const { start, end } = run.scenario;
  const published = PERIODS.filter(({ year }) => year >= start && year + 5 <= end);

  const periods = published.map(({ year, tfr, e0 }) => {
    const years = yearsFrom(year);
    const [women, men] = [0, 1].map((sex) => experience(lives, sex, year));
    return {
      year,
      tfr: { ...fertility(women), published: tfr },
      e0Female: { ...lifeExpectancy(women), published: e0.female },
      e0Male: { ...lifeExpectancy(men), published: e0.male },
      ageGap: mean(over(years, "ageGap")),
      realised: ["female", "male"].map((sex) => ratio(years, "marriages", "marriagesDrawn", sex)),
      migrations: 1000 * ratio(years, "migrations", "residents"),
      failures: 1000 * ratio(years, "failedMigrations", "residents"),
      abroad: 1 - ratio(years, "residents", "population"),
      meanCapital: mean(over(years, "meanCapital")),
      marriages: mean(over(years, "marriages")),
      capitalOverWages: ratio(years, "capital", "wages"),
      debtShare: mean(over(years, "debtShare")),
    };
  });

  const firstYears = ["births", "deaths", "marriages", "divorces", "widowhoods", "migrations"].map((name) => ({
    name,
    yearly: yearsFrom(start).map((year) => 1000 * ratio([year], name, "population")),
    nextFive: 1000 * ratio(yearsFrom(start + 5), name, "population"),
  }));
  const aged = (low, high) => migrantsAges.filter((age) => age >= low && age < high).length / migrantsAges.length;
  const migrants = { children: aged(0, 18), young: aged(18, 35), older: aged(35, Infinity) };
  return { periods, firstYears, migrants, warnings: run.warnings };
}
