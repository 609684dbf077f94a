import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { keyOfSeed, Sequence } from "../../src/engine/random.js";
import { compare, mismatches } from "../../src/experiments/compare.js";
import { pairValues, wholeRun } from "../../src/experiments/compare-runs.js";
import { judge, statement } from "../../src/experiments/compare-verdict.js";
import { runJob } from "../../src/experiments/run-job.js";
import { Summary } from "../../src/experiments/summary.js";
import { isListed, isStock, overTheRun } from "../../src/models/indicator-meanings.js";
import { loadScenario } from "../../src/scenario/load.js";
import { VERSION } from "../../src/scenario/version.js";

const runner = {
  plan() {},
  async *run(trials) {
    for await (const { scenario, seed } of trials) {
      yield await runJob({ version: VERSION, model: scenario.model, inputs: scenario.inputs, seed });
    }
  },
};

const cohort = (...set) =>
  loadScenario(
    { start: 2000, end: 2020, population: { cohort: { size: 2000 } }, rates: { death: [{ rate: 0.03 }] } },
    { set },
  );
const figure = ({ wholeRun }, name) => wholeRun.find(({ indicator, sex }) => indicator === name && sex === "all");

test("a scenario differs from itself by exactly zero", async () => {
  const load = () => loadScenario("senegal", { size: 300, set: ["end=1985"] });
  const comparison = await compare(runner, await load(), await load(), { replicates: 2 });
  const rows = comparison.byYear.difference;
  expect(rows.length).toBeGreaterThan(200);
  expect(rows.filter(({ mean, se }) => mean !== 0 || se)).toEqual([]);
  expect(statement(comparison)).toEqual(["A and B give the same whole-run figures in every replicate."]);
});

test("for 5% lower mortality, pairing finds the exact gain, with under a third of the standard error", async () => {
  const [a, b] = [await cohort(), await cohort("adjust=[{ rate: death, multiply: 0.95 }]")];
  const paired = figure(await compare(runner, a, b, { replicates: 40 }), "population");
  const apart = figure(await compare(runner, a, b, { replicates: 40, independent: true }), "population");
  const exact = 2000 * (Math.exp(-0.57) - Math.exp(-0.6));
  for (const { mean, se } of [paired, apart]) expect(Math.abs(mean - exact)).toBeLessThan(3.5 * se);
  expect(apart.se / paired.se).toBeGreaterThan(3);
  expect(paired.verdict).toBe("higher");
});

test("with no effect on 30 figures, about one comparison in twenty claims any", () => {
  const random = new Sequence(keyOfSeed(1), "noise");
  const trials = 600;
  let claims = 0;
  for (let trial = 0; trial < trials; trial++) {
    const summary = new Summary();
    for (let run = 0; run < 5; run++) {
      summary.add(
        Array.from({ length: 30 }, (_, n) => ({ year: 0, indicator: `${n}`, sex: "all", value: random.normal() })),
      );
    }
    const rows = summary.rows();
    if (judge({ a: rows, b: rows, difference: rows }).some(({ verdict }) => verdict !== "within noise")) claims++;
  }
  expect(Math.abs(claims / trials - 0.05)).toBeLessThan(3 * Math.sqrt((0.05 * 0.95) / trials));
});

test("events that one side does not simulate count as zero, and a rate that it lacks is named and left out", async () => {
  const set = ["end=1983", "migration=null"];
  const [a, b] = await Promise.all([set, set.slice(0, 1)].map((set) => loadScenario("senegal", { size: 1000, set })));
  const comparison = await compare(runner, a, b, { replicates: 2 });
  const { a: none, b: some, mean } = figure(comparison, "inIntention");
  expect([none, mean]).toEqual([0, some]);
  expect(some).toBeGreaterThan(0);
  expect(figure(comparison, "attitude")).toBeUndefined();
  expect(comparison.notes).toEqual([
    expect.stringMatching(/^A .*zero.*migrations/),
    expect.stringMatching(/not compared.*attitude/),
  ]);
});

test("flows are summed, stocks taken last and rates averaged, over only what both sides cover alike", () => {
  const run = (scale) => ({
    warnings: [],
    indicators: ["deaths", "population", "tfr"].flatMap((indicator) =>
      [1, 2, 4].map((value, at) => ({ year: 2000 + at, indicator, sex: "all", value: value * scale })),
    ),
  });
  const pairs = pairValues(
    [run(1), run(10)],
    [
      { start: 2000, end: 2002.5 },
      { start: 2000, end: 2003 },
    ],
  );
  expect(wholeRun(pairs).map(({ indicator, a, b }) => `${indicator} ${a} ${b}`)).toEqual([
    "deaths 3 30",
    "population 4 40",
    "tfr 1.5 15",
  ]);
});

test("a difference in size, weight or years is warned of", async () => {
  const senegal = (size) => loadScenario("senegal", { size });
  expect(mismatches(await cohort(), await cohort("sexRatio=1"))).toEqual([]);
  expect(mismatches(await cohort(), await cohort("end=2010"))).toEqual([expect.stringContaining("2000 to 2010")]);
  expect(mismatches(await senegal(500), await senegal(600)).join()).toMatch(/500 simulated.*stands for/);
});

test("each indicator in the manual is of the kind that the manual says", () => {
  const manual = readFileSync(new URL("../../docs/indicators.md", import.meta.url), "utf8");
  const rows = [...manual.matchAll(/^\| (`.*?) +\| ((?:stock|flow|total|mean)\b.*?) +\|/gm)];
  expect(rows.length).toBeGreaterThan(30);
  for (const [, names, kind] of rows) {
    for (const [, name] of names.matchAll(/`(\w+)`/g)) {
      expect(isListed(name), name).toBe(true);
      if (/stock|flow/.test(kind)) expect(isStock(name), name).toBe(kind.includes("stock"));
      expect(overTheRun(name), name).toBe(kind.includes("mean") ? "mean" : isStock(name) ? "final" : "total");
    }
  }
});
