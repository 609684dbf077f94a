import fc from "fast-check";
import { expect, test } from "vitest";
import { byYear } from "../../src/engine/series.js";
import { planOrRefuse, solve } from "../../src/models/lifecourse/expect/solve.js";
import { stretchesOf } from "../../src/rates/multipliers-by-year.js";
import { expectHazards, expectShare, run } from "../support/lives.js";
import { causes, load, refusal, rows } from "../support/loading.js";

const SIZE = 10_000;
const keys = {
  end: 2010,
  population: { cohort: { size: SIZE } },
  rates: { death: [{ rate: 0.05 }] },
  adjust: { trend: { rate: "death", multiply: { 2002: 2, 2006: 4 }, since: 2001.5, until: 2008 } },
};
const deathsExpected = async (options) =>
  (await solve(planOrRefuse((await load(keys, options)).inputs))).quantities.get("events: death") / SIZE;

test("a series multiplies each calendar year by its value, between since and until", async () => {
  const hazards = [1.5, 2.5, 2.5 + 2 + 2.5, 2.5 + 2 + 2.5 + 3 + 3.5 + 4 + 4 + 2].map((years) => 0.05 * years);
  expectHazards(
    (await run(keys)).events,
    SIZE,
    [2001.5, 2002, 2004, 2010].map((time, at) => [time, hazards[at]]),
  );
  expect(await deathsExpected()).toBeCloseTo(-Math.expm1(-hazards[3]), 9);
});

test("--set reaches one year of a series", async () => {
  const found = await deathsExpected({ set: ["adjust.trend.multiply.2006=2"] });
  expect(found).toBeCloseTo(-Math.expm1(-0.05 * (3.5 + 2 * 6.5)), 9);
});

test("the stretches of any series tile their years, and have its value at each moment", () => {
  const series = fc.dictionary(fc.integer({ min: 1990, max: 2020 }).map(String), fc.nat(3), { minKeys: 1 });
  const quarter = fc.nat(200).map((count) => 1980 + count / 4);
  const property = fc.property(series, quarter, quarter, (points, low, other) => {
    const high = other > low ? other : Infinity;
    const stretches = stretchesOf(points, { low, high });
    for (let time = 1979; time < 2032; time += 0.25) {
      const found = stretches.filter(({ year }) => year.low <= time && time < year.high).map((one) => one.multiply);
      expect(found).toEqual(time >= low && time < high ? [byYear(points)(time)] : []);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 50 });
});

test("with keepAverage, a series moves events in its own years and leaves their number alone", async () => {
  const { events } = await run({
    end: 2002,
    states: { group: ["a", "b"] },
    population: { people: rows("sex,age,group", "male,50,a", "male,50,b"), size: SIZE },
    rates: { death: [{ rate: 0.05 }] },
    adjust: [{ rate: "death", where: { group: "a" }, multiply: { 2000: 1, 2001: 0 }, keepAverage: true }],
  });
  const inA = events.filter(({ person }) => person <= SIZE / 2);
  expectShare(events.length, SIZE, -Math.expm1(-0.1));
  expectShare(inA.length, SIZE / 2, -Math.expm1(-0.05));
  expect(inA.every(({ time }) => time < 2001)).toBe(true);
});

test("a series that begins before the run is not said to change nothing", async () => {
  const adjust = [{ rate: "death", multiply: { 1900: 0.1, 2005: 1 } }];
  expect((await load({ ...keys, adjust })).warnings).toEqual([]);
});

test.each([
  [{ 2000: -1 }, /multiply/],
  [{ soon: 1 }, /multiply/],
  [{ 2000: 1, 20100: 2 }, /spans 18100 years/],
])("the series %j is refused", async (multiply, message) => {
  expect(causes((await refusal(load({ ...keys, adjust: [{ rate: "death", multiply }] }))).problems)).toMatch(message);
});
