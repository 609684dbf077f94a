// The shipped scenarios against the findings of Klabunde (2014). All sides of an experiment share their seeds.
import jStat from "jstat";
import { beforeAll, expect, test } from "vitest";
import { model } from "../../../src/models/circular/run.js";
import { isListed } from "../../../src/models/indicator-meanings.js";
import { loadScenario } from "../../../src/scenario/load.js";

async function runs(name, count, ...set) {
  const { inputs } = await loadScenario(name, { set });
  const all = [];
  for (let seed = 0; seed < count; seed++) {
    const { rows } = (await model.run(inputs, { seed, indicatorsOnly: true })).tables.indicators;
    all.push((indicator, year = 2008) => rows.find((row) => row.indicator === indicator && row.year === year).value);
  }
  return all;
}

const mean = (all, ...which) => jStat.mean(all.map((at) => at(...which)));

/** The mean of B less A, in standard errors. */
function z(a, b, ...which) {
  const gaps = b.map((at, seed) => at(...which) - a[seed](...which));
  return (jStat.mean(gaps) * Math.sqrt(gaps.length)) / jStat.stdev(gaps, true);
}

let base = [];
beforeAll(async () => {
  base = await runs("mexico-circular", 24);
}, 60_000);

test("the mean stock is within 20% of 369.17", () => {
  expect(Math.abs(mean(base, "meanMigrants") / 369.17 - 1)).toBeLessThan(0.2);
});

test("city sizes are heavy-tailed", () => {
  expect(mean(base, "citySd")).toBeGreaterThan(3 * mean(base, "cityMean"));
  expect(mean(base, "cityMean")).toBeGreaterThan(2 * mean(base, "cityMedian"));
  expect(mean(base, "cityExponent")).toBeLessThan(3);
});

test("neighbours share a destination more often than any two migrants do", () => {
  expect(base.filter((at) => at("neighboursTogether") > at("anyTwoTogether")).length).toBeGreaterThan(18);
});

test("trips are overdispersed in every run", () => {
  for (const at of base) expect(at("tripSd") ** 2 / at("tripMean")).toBeGreaterThan(1.5);
});

test("both flows rise and then fall", () => {
  for (const flow of ["migrations", "returns"]) {
    expect(mean(base, flow, 2000)).toBeGreaterThan(Math.max(mean(base, flow, 1980), mean(base, flow, 2007)));
  }
});

test("higher home wages first raise the stock, and later lower it", async () => {
  const early = (name) => runs(name, 80, "end=1981");
  const higher = "mexico-circular-higher-wages";
  expect(z(await early("mexico-circular"), await early(higher), "migrants", 1981)).toBeGreaterThan(3);
  expect(z(base, await runs(higher, 24), "migrants")).toBeLessThan(-3);
}, 60_000);

test("a tighter border lowers the stock, and raises it when returns fall far enough", async () => {
  expect(z(base, await runs("mexico-circular-tighter-border", 24), "meanMigrants")).toBeLessThan(-3);
  expect(z(base, await runs("mexico-circular-fewer-returns", 24), "meanMigrants")).toBeGreaterThan(3);
}, 60_000);

test("an experiment's run has a full run's indicators, and a full run gives every published figure", async () => {
  const { inputs } = await loadScenario("mexico-circular", { set: ["bootstrap=20"] });
  const [full, bare] = [
    await model.run(inputs, { seed: 1 }),
    await model.run(inputs, { seed: 1, indicatorsOnly: true }),
  ];
  const { rows } = full.tables.indicators;
  expect(bare.tables).toEqual({ indicators: full.tables.indicators });
  expect(rows.filter(({ indicator }) => !isListed(indicator))).toEqual([]);
  for (const { quantity, simulated, indicator } of full.published) {
    expect(simulated, quantity).not.toBeNull();
    if (indicator) expect(rows.find((row) => row.indicator === indicator).value).toBe(simulated);
  }
});
