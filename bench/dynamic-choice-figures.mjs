// Prints the tables of docs/dynamic-choice.md, each figure with its 95% interval.
// Usage, after a build: node bench/dynamic-choice-figures.mjs [runs] [fit|everyone|husbands]...
import jStat from "jstat";
import { loadModel } from "../dist/models/registry.js";
import { loadScenario } from "../dist/scenario/load.js";

const [given = 10, ...parts] = process.argv.slice(2);
const runs = Number(given);
const model = await loadModel("dynamic-choice");

/** The survey's share of unauthorised entries at San Diego, before 1995 and since. */
function sanDiego(rows) {
  const entries = (some) => jStat.sum(some.map((row) => row.entries));
  return [50, 27].map((published, late) => {
    const period = rows.filter(({ year }) => +(year >= 1995) === late);
    const simulated = (100 * entries(period.filter(({ crossing }) => crossing === "San Diego"))) / entries(period);
    const quantity = `san_diego_${late ? "since" : "before"}_1995`;
    return { quantity, source: "§5.2, survey", published, simulated, basis: "independent" };
  });
}

/** Every setting gets the same seeds, which no calibration has used. A run is its figures by their published names. */
async function replicate(ending, set = []) {
  const { inputs } = await loadScenario(["mexico-choice", ending].filter(Boolean).join("-"), { set });
  const results = [];
  for (let index = 0; index < runs; index++) {
    const { published, tables } = await model.run(inputs, { seed: `figures ${index}` });
    const figures = [...published, ...sanDiego(tables["by-crossing"].rows)];
    results.push(Object.fromEntries(figures.map((figure) => [figure.quantity, figure])));
  }
  return results;
}

/** `statistic` is given a way to take a figure's mean. Leaving out one seed at a time keeps the runs paired. */
function interval(statistic) {
  const without = (left) =>
    statistic((results, name) =>
      jStat.mean(results.flatMap((run, at) => (at === left ? [] : (run[name].simulated ?? [])))),
    );
  const se = Math.sqrt((runs - 1) * jStat.variance(Array.from({ length: runs }, (_, left) => without(left))));
  const margin = jStat.studentt.inv(0.975, runs - 1) * se;
  const digits = margin > 0 ? Math.min(6, Math.max(0, 1 - Math.floor(Math.log10(margin)))) : 0;
  return `${without(-1).toFixed(digits)} ± ${margin.toFixed(digits)}`.replace("-", "−");
}

const change = (from, to, name) => (mean) => 100 * (mean(to, name) / mean(from, name) - 1);
const MEASURES = ["percent_moving", "years_per_move", "moves_per_mover", "years_abroad"];

function print(header, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  console.log([line(header), `|${"---|".repeat(header.length)}`, ...rows.map(line), ""].join("\n"));
}

async function whatIfs(base, endings, prefix, set) {
  const names = MEASURES.map((name) => prefix + name);
  const results = {};
  for (const ending of endings) results[ending] = await replicate(ending, set);
  print(
    ["change, %", ...names],
    [
      ["the baseline itself", ...names.map((name) => interval((mean) => mean(base, name)))],
      ...endings.map((ending) => [ending, ...names.map((name) => interval(change(base, results[ending], name)))]),
    ],
  );
  return results;
}

const isWanted = (part) => parts.length === 0 || parts.includes(part);
const base = isWanted("fit") || isWanted("everyone") ? await replicate() : [];

if (isWanted("fit")) {
  print(
    ["quantity", "source", "published", "ours", "basis"],
    Object.values(base[0]).map(({ quantity, source, published, basis }) => [
      ...[quantity, source, published],
      ...[interval((mean) => mean(base, quantity)), basis],
    ]),
  );
}

if (isWanted("everyone")) {
  const endings = ["higher-wages", "higher-wages-away", "lower-us-wages", "tighter-border", "equal-costs"];
  const results = await whatIfs(base, endings, "", []);
  const both = await replicate("equal-costs", ["whatIf.originWages=1.1"]);
  const years = (from, to) => change(from, to, "years_abroad");
  const [wages, abroad, border] = ["higher-wages", "lower-us-wages", "equal-costs"].map((ending) =>
    years(base, results[ending]),
  );
  const guarded = years(results["equal-costs"], both);
  print(
    ["quantity", "ours"],
    Object.entries({
      "Elasticity to Mexican wages": (mean) => wages(mean) / 10,
      "Elasticity to US wages": (mean) => abroad(mean) / -10,
      "Rise in Mexican wages that does as much as equal costs, %": (mean) =>
        (10 * Math.log1p(border(mean) / 100)) / Math.log1p(wages(mean) / 100),
      "Effect of higher wages under equal costs, %": guarded,
      "That, less their effect without, points": (mean) => guarded(mean) - wages(mean),
    }).map(([name, statistic]) => [name, interval(statistic)]),
  );
}

if (isWanted("husbands")) {
  // Couples are a seventh of the sample and most of its cost, so they get runs of their own.
  const couples = ["sample.fullShare=1", "sample.size=4000"];
  const men = [...couples, "sample.full.male=1"];
  const endings = ["higher-wages", "higher-wages-wives-held", "equal-costs", "equal-costs-wives-held"];
  const results = await whatIfs(await replicate("", men), endings, "husbands_", men);
  const [before, after] = [await replicate("", couples), await replicate("equal-costs", couples)];
  const married = "married_percent_abroad";
  print(
    ["quantity", "ours"],
    [
      ...["higher-wages", "equal-costs"].map((ending) => [
        `Holding wives under ${ending}: change in years abroad, %`,
        interval(change(results[ending], results[`${ending}-wives-held`], "husbands_years_abroad")),
      ]),
      ["Years abroad that are married people's, %", interval((mean) => mean(before, married))],
      ["Its change under equal costs, points", interval((mean) => mean(after, married) - mean(before, married))],
    ],
  );
}
