import { expect, test } from "vitest";
import { createRunner } from "../../src/experiments/create-runner.js";
import { localExecutor } from "../../src/experiments/local.js";
import { laterReplicates, Replicates } from "../../src/experiments/replicates.js";
import { Summary } from "../../src/experiments/summary.js";
import { expectedOutcome, planOrRefuse, solve } from "../../src/models/lifecourse/expect/solve.js";
import { loadScenario } from "../../src/scenario/load.js";
import { tableCsv } from "../../src/tables/write/write-csv.js";

const value = (indicator, value, year = 2000) => ({ year, indicator, sex: "all", value });

test("five runs give the textbook interval, even on top of a large mean", () => {
  const summary = new Summary();
  for (const x of [1, 2, 3, 4, 5]) summary.add([value("deaths", 1e9 + x)]);
  const [row] = summary.rows();
  // Student's t with 4 degrees of freedom is 2.776445.
  expect(row.sd).toBeCloseTo(Math.sqrt(2.5), 6);
  expect(row.se).toBeCloseTo(Math.sqrt(0.5), 6);
  expect(row.high - 1e9).toBeCloseTo(3 + 2.776445 * Math.sqrt(0.5), 4);
  expect(row.spreadLow - 1e9).toBeCloseTo(3 - 2.776445 * Math.sqrt(2.5 * 1.2), 4);
});

test("an indicator that some runs lack has its own count, and one run leaves the cells empty", () => {
  const summary = new Summary();
  summary.add([value("deaths", 2), value("e0", Number.NaN)]);
  summary.add([value("deaths", 2), value("e0", 70)]);
  expect(tableCsv(summary.table())).toBe(
    "year,indicator,sex,mean,se,low,high,sd,runs,spreadLow,spreadHigh\n2000,deaths,all,2,0,2,2,0,2,2,2\n2000,e0,all,70,,,,,1,,\n",
  );
});

test("a total's error comes from whole runs, and a warning is given once with its count", () => {
  const replicates = new Replicates();
  for (const x of [1, 4, 9]) {
    const warnings = x > 1 ? [`${x} people found no spouse.`] : [];
    replicates.add({ indicators: [value("deaths", x), value("deaths", 10 - x, 2001)], warnings });
  }
  expect(replicates.total("deaths")).toMatchObject({ mean: 10, se: 0 });
  expect(replicates.warnings).toEqual(["In 2 of 3 runs, here replicate 1: 4 people found no spouse."]);
});

test("about 95% of intervals cover the exact answer, and 95% of further runs fall in the spread", async () => {
  const scenario = await loadScenario({
    start: 2000,
    end: 2002,
    population: { cohort: { size: 200, female: 0.5 } },
    rates: { death: [{ age: 0, rate: 0.3 }] },
  });
  const isWatched = ({ year, indicator, sex }) => year === 2002 && indicator === "population" && sex === "all";
  const exact = expectedOutcome(await solve(planOrRefuse(scenario.inputs), {})).tables.indicators.rows.find(isWatched);
  expect(exact.value).toBeCloseTo(200 * Math.exp(-0.6), 3);

  const runner = createRunner({ executor: localExecutor(1) });
  const sets = 500;
  let [covered, within] = [0, 0];
  for (let seed = 0; seed < sets; seed++) {
    const results = [];
    for await (const { indicators } of runner.run(laterReplicates({ ...scenario, seed }, 6))) results.push(indicators);
    const further = results.pop().find(isWatched).value;
    const summary = new Summary();
    for (const indicators of results) summary.add(indicators);
    const { low, high, spreadLow, spreadHigh } = summary.rows().find(isWatched);
    covered += Number(low <= exact.value && exact.value <= high);
    within += Number(spreadLow <= further && further <= spreadHigh);
  }
  // With four runs a set, 1.96 in place of Student's t would cover 86%.
  const tolerance = 3 * Math.sqrt((0.95 * 0.05) / sets);
  expect(Math.abs(covered / sets - 0.95)).toBeLessThan(tolerance);
  expect(Math.abs(within / sets - 0.95)).toBeLessThan(tolerance);
}, 60_000);

test("the spread of 40 or more skewed runs is their percentiles, and stays above zero", () => {
  const spreadOf = (runs) => {
    const summary = new Summary("percentiles");
    for (let run = runs; run > 0; run--)
      summary.add([{ year: 2000, indicator: "returns", sex: "all", value: run ** 3 }]);
    const [{ spreadLow, spreadHigh }] = summary.rows();
    return [spreadLow, spreadHigh];
  };
  // Of 79 runs, the 2nd and the 78th leave 2 of 80 gaps on either side.
  expect(spreadOf(79)).toEqual([2 ** 3, 78 ** 3]);
  expect(spreadOf(40)[0]).toBeCloseTo(1 + 0.025 * 7, 9);
  expect(spreadOf(39)[0]).toBeLessThan(0);
});
