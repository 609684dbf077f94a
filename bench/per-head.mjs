// Whether rates per head in `senegal` depend on the number of founders. size-effects.mjs prints it, and a test checks it.
import jstat from "jstat";

const { jStat } = jstat;
const MEASURES = ["marriages", "migrations", "links"];

/** Marriages and migrations a year for 1,000 people, and links a person, over a whole run. */
async function perHead({ loadScenario, simulate }, options) {
  const { indicators } = await simulate(await loadScenario("senegal", options), { events: false });
  const values = (name) =>
    indicators.filter(({ indicator, sex }) => indicator === name && sex === "all").map(({ value }) => value);
  const stocks = values("population");
  const personYears = jStat.sum(stocks) - (stocks[0] + stocks.at(-1)) / 2;
  const rate = (name) => (1000 * jStat.sum(values(name))) / personYears;
  return { marriages: rate("marriages"), migrations: rate("migrations"), links: jStat.mean(values("links")) };
}

/** For each measure, its mean and standard error over seeds. No two sizes share a seed, so they are independent. */
export async function ratesAt(library, size, seeds, set = []) {
  const runs = [];
  for (let seed = 1; seed <= seeds; seed++) runs.push(await perHead(library, { size, seed: `${size}/${seed}`, set }));
  const summary = (values) => ({ mean: jStat.mean(values), se: jStat.stdev(values, true) / Math.sqrt(seeds), seeds });
  return Object.fromEntries(MEASURES.map((name) => [name, summary(runs.map((run) => run[name]))]));
}

/** Welch's test that two of those means are the same, with its two-sided p value. */
export function difference(one, other) {
  const se = Math.hypot(one.se, other.se);
  const freedom = se ** 4 / (one.se ** 4 / (one.seeds - 1) + other.se ** 4 / (other.seeds - 1));
  const gap = one.mean - other.mean;
  return { gap, se, p: 2 * jStat.studentt.cdf(-Math.abs(gap / se), freedom) };
}
