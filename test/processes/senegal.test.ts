import { beforeAll, describe, expect, test } from "vitest";
import { believability } from "../../bench/believability.mjs";
import { loadScenario, simulate } from "../../src/index.js";
import { mean } from "../support/linked.js";

describe.each([
  ["senegal", 20_000, 1],
  ["senegal", 8000, 2],
  ["mafe-slides", 8000, 3],
])("%s with %i founders and seed %i", (name, size, seed) => {
  const figures = {};
  const each = (key) => figures.periods.map((period) => period[key]);
  function expectBetween(values, low, high) {
    expect(Math.min(...values)).toBeGreaterThan(low);
    expect(Math.max(...values)).toBeLessThan(high);
  }

  beforeAll(async () => {
    Object.assign(figures, await believability(simulate, await loadScenario(name, { size, seed })));
  });

  test.each([
    ["tfr", 0.15],
    ["e0Female", 1],
    ["e0Male", 1],
  ])("%s is within %d of the UN's in every period, or within sampling error where that is wider", (key, limit) => {
    expect(each(key)).toHaveLength(14);
    for (const { value, published, se } of each(key)) {
      expect(Math.abs(value - published)).toBeLessThan(Math.max(limit, 4 * se));
    }
    const error = Math.sqrt(mean(each(key).map(({ se }) => se ** 2)) / 14);
    expect(Math.abs(mean(each(key).map(({ value, published }) => value - published)))).toBeLessThan(4 * error);
  });

  // Men who take further wives are middle-aged, so under polygyny the early periods have gaps of over 10 years.
  test("husbands are 6 to 10 years older, in every period under monogamy and over the run under polygyny", () => {
    const overall = mean(figures.periods.map(({ ageGap, marriages }) => ageGap * marriages)) / mean(each("marriages"));
    expectBetween(name === "senegal" ? [overall] : each("ageGap"), 6, 10);
    expect(figures.warnings).toEqual([]);
  });

  test("2 to 6 in 1,000 residents migrate each year, mostly young adults, and some attempts fail", () => {
    expectBetween(each("migrations"), 2, 6);
    expectBetween(each("failures"), 0.3, 3);
    expect(figures.migrants.young).toBeGreaterThan(0.6);
  });

  test("the first years show no burst of events", () => {
    for (const { name, yearly, nextFive } of figures.firstYears) {
      // Births and deaths really do fall, by a tenth and a fifth in five years. Migration eases as failures are heard of.
      const level = nextFive * ({ births: 1.1, deaths: 1.25, migrations: 1.25 }[name] ?? 1);
      const error = Math.sqrt((1.2 * 1000 * level) / size);
      expect(Math.max(...yearly), name).toBeLessThan(level + 4 * error);
    }
  });

  test("mean capital does not drift without bound, and most households are solvent", () => {
    // In `senegal` wages rise with schooling, and capital with them.
    const [settled, ...later] = each(name === "senegal" ? "capitalOverWages" : "meanCapital").slice(1);
    expectBetween(later, 0.6 * settled, 1.6 * settled);
    expectBetween(each("debtShare"), 0, 0.25);
  });
});
