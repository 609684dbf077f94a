// Prints the tables of docs/circular.md. Usage, after a build: node bench/circular-figures.mjs [runs] [part]...
import jStat from "jstat";
import { loadModel } from "../dist/models/registry.js";
import { loadScenario } from "../dist/scenario/load.js";

const [runs = 100, ...parts] = process.argv.slice(2);
const model = await loadModel("circular");

/** Every setting gets the same seeds, which no calibration has used. */
async function replicate(set, { name = "mexico-circular", count = Number(runs), indicatorsOnly = true } = {}) {
  const { inputs } = await loadScenario(name, { set });
  const results = [];
  for (let index = 0; index < count; index++) {
    const { tables, published } = await model.run(inputs, { seed: `figures ${index}`, indicatorsOnly });
    const values = new Map(tables.indicators.rows.map((row) => [`${row.indicator}@${row.year}`, row.value]));
    results.push({ at: (indicator, year = 2008) => values.get(`${indicator}@${year}`), published, tables });
  }
  return results;
}

const short = (value) => (Math.abs(value) >= 100 ? value.toFixed(0) : value.toPrecision(3));
function interval(all) {
  const values = all.filter(Number.isFinite);
  const margin = (jStat.studentt.inv(0.975, values.length - 1) * jStat.stdev(values, true)) / Math.sqrt(values.length);
  return `${short(jStat.mean(values))} ± ${Number(margin.toPrecision(2))}`;
}
const mean = (results, ...which) => interval(results.map(({ at }) => at(...which)));
const change = (results, ...which) => interval(results.map(({ at }, run) => at(...which) - base[run].at(...which)));

function print(header, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  console.log([line(header), `|${"---|".repeat(header.length)}`, ...rows.map(line), ""].join("\n"));
}

const isWanted = (part) => parts.length === 0 || parts.includes(part);
const base = await replicate([], { indicatorsOnly: !isWanted("paper") });

if (isWanted("paper")) {
  print(
    ["quantity", "source", "published", "ours", "basis"],
    base[0].published.map(({ label, source, published, basis }, index) => [
      ...[label, source, published],
      ...[interval(base.map((run) => run.published[index].simulated)), basis],
    ]),
  );
  const share = (holds) => `${base.filter(holds).length} of ${base.length}`;
  const fits = (counting, distribution, column) => (run) =>
    run.tables["trip-fits"].rows.find((row) => row.counting === counting && row.distribution === distribution)[
      column
    ] >= 0.05;
  print(
    ["figure", "ours"],
    [
      ...["everMigrants", "cities", "neighboursTogether", "anyTwoTogether", "legMean", "legSd"].map((name) => [
        name,
        mean(base, name),
      ]),
      ["power law not rejected", share((run) => run.tables["power-law"].rows[0]?.p >= 0.1)],
      ["departures: Poisson not rejected", share(fits("departures", "poisson", "ksP"))],
      ["departures: negative binomial not rejected", share(fits("departures", "negative binomial", "ksP"))],
      ["binned legs: negative binomial not rejected", share(fits("legs", "negative binomial", "binnedKsP"))],
    ],
  );
  const years = [1975, 1980, 1985, 1990, 1995, 2000, 2005];
  const band = (indicator, year) => {
    const values = base.map(({ at }) => at(indicator, year));
    return `${jStat.mean(values).toFixed(0)} (${jStat.stdev(values, true).toFixed(0)})`;
  };
  print(
    ["mean (SD)", ...years],
    ["migrations", "returns"].map((name) => [name, ...years.map((year) => band(name, year))]),
  );
}

if (isWanted("wages")) {
  const years = [1976, 1978, 1981, 1990, 2000, 2008];
  const rows = [["1, the stock", ...years.map((year) => mean(base, "migrants", year))]];
  for (const factor of [1.1, 1.5, 2, 3.2]) {
    const results = await replicate([`home.wageFactor=${factor}`]);
    rows.push([factor, ...years.map((year) => change(results, "migrants", year))]);
  }
  print(["home wage ×", ...years], rows);
}

if (isWanted("border")) {
  const points = [0, 7, 14, 21];
  const sides = [];
  for (const off of points) sides.push(await replicate(["border.factor=1.1", `return.baseline=${(38 - off) / 100}`]));
  print(
    ["q0", ...points.map((off) => (38 - off) / 100)],
    [["change in the mean stock", ...sides.map((side) => change(side, "meanMigrants"))]],
  );
  const gaps = base.map(({ at }, run) => sides.map((side) => side[run].at("meanMigrants") - at("meanMigrants")));
  const slopes = gaps.map((gap) => jStat.covariance(points, gap) / jStat.variance(points, true));
  const starts = gaps.map((gap, run) => jStat.mean(gap) - slopes[run] * jStat.mean(points));
  const slope = jStat.mean(slopes);
  const breakEven = -jStat.mean(starts) / slope;
  // The delta method: each run's share in the error of the ratio.
  const shares = starts.map((start, run) => breakEven - (start + breakEven * slopes[run]) / slope);
  console.log(`Stock a point off q0: ${interval(slopes)}. Break-even: ${interval(shares)} points.\n`);
}

if (isWanted("readings")) {
  const names = ["meanMigrants", "everMigrants", "cityMean", "citySd", "tripMean", "tripSd"];
  const rows = [["`mexico-circular`", ...names.map((name) => mean(base, name))]];
  const printed = ["departure.baseline=0.1", "departure.perContact=0.2"];
  const plain = ["saving.debt=false", "return.sameYear=true"];
  for (const [label, set, name, count] of [
    ["with the printed p0 and p2", printed, undefined, 5],
    ["`mexico-circular-printed`", [], "mexico-circular-printed", 30],
    [
      "the same, with no debt, same-year returns and no inflation",
      [...plain, "prices=null"],
      "mexico-circular-printed",
      3,
    ],
  ]) {
    const results = await replicate(set, { name, count });
    rows.push([`${label}, ${count} runs`, ...names.map((indicator) => mean(results, indicator))]);
  }
  print(["scenario", ...names], rows);
}
