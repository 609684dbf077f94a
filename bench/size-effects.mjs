// How the founders in a community change `senegal`'s results, each size against the last. Usage, after a build:
// node bench/size-effects.mjs [seeds] [founders in a community]...
import jstat from "jstat";
import { loadScenario, simulate } from "../dist/index.js";
import { difference } from "./per-head.mjs";

const { jStat } = jstat;
/** The population grows, so its first decades are those in which a community is smallest. */
const END = 2010;

const [seeds = 6, ...given] = process.argv.slice(2).map(Number);
const sizes = given.length > 0 ? given : [250, 500, 1000, 2000, 5000, 20_000];
if (!(seeds >= 2)) throw new Error("A standard error needs at least two seeds");
/** Every run has the founders of the last size, so that all sizes have about the same sampling error. */
const founders = sizes.at(-1);

/** One run's figures, by their column's heading. No two sizes share a seed, so they are independent. */
async function measure(size, seed) {
  const set = [`end=${END}`, `communities=${Math.round(founders / size)}`];
  const scenario = await loadScenario("senegal", { size: founders, seed: `${size}/${seed}`, set });
  const { indicators } = await simulate(scenario, { events: false, threads: 1 });
  const values = (name) =>
    indicators.filter(({ indicator, sex }) => indicator === name && sex === "all").map(({ value }) => value);
  const stocks = values("population");
  const personYears = jStat.sum(stocks) - (stocks[0] + stocks.at(-1)) / 2;
  const rate = (name) => (1000 * jStat.sum(values(name))) / personYears;
  return {
    "delay, days": 365.25 * jStat.mean(values("marriageDelay")),
    "drawn marriages held, %": (100 * rate("marriages")) / rate("marriagesDrawn"),
    "age gap, years": jStat.mean(values("ageGap")),
    "marriages a 1,000": rate("marriages"),
    "births a 1,000": rate("births"),
    "links a person": jStat.mean(values("links")),
    "migrations a 1,000": rate("migrations"),
  };
}

const results = [];
for (const size of sizes) {
  const runs = [];
  for (let seed = 1; seed <= seeds; seed++) runs.push(await measure(size, seed));
  const summary = (values) => ({ mean: jStat.mean(values), se: jStat.stdev(values, true) / Math.sqrt(seeds), seeds });
  results.push(Object.keys(runs[0]).map((name) => ({ name, ...summary(runs.map((run) => run[name])) })));
}

console.log(`Means of ${seeds} seeds, with standard errors. Bold differs from the last row, with p under 0.01.\n`);
console.log(`| founders in a community | ${results[0].map(({ name }) => name).join(" | ")} |`);
console.log(`|---|${"---|".repeat(results[0].length)}`);
for (const [index, figures] of results.entries()) {
  const cells = figures.map((one, at) => {
    const text = `${one.mean.toFixed(2)} ± ${one.se.toFixed(2)}`;
    return difference(one, results.at(-1)[at]).p < 0.01 ? `**${text}**` : text;
  });
  console.log(`| ${sizes[index].toLocaleString("en")} | ${cells.join(" | ")} |`);
}
