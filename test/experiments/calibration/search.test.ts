import fc from "fast-check";
import { expect, test } from "vitest";
import { keyOfSeed, Sequence } from "../../../src/engine/random.js";
import { lossOf } from "../../../src/experiments/calibration/gaps.js";
import { identify } from "../../../src/experiments/calibration/identification.js";
import { leastSearchBudget, search } from "../../../src/experiments/calibration/search.js";
import { surveyPoints } from "../../../src/experiments/calibration/slopes.js";

const luckOf = (seed) => new Sequence(keyOfSeed(seed), "test");

/** The noise is new at every point: the worst case, in which shared seeds do not help. */
async function searchOf(model, parameters, { noise = 0, budget = 80, seed = 1 } = {}) {
  const random = luckOf(`noise ${seed}`);
  const tried = [];
  const plan = { start: Array(parameters).fill(0.5), grains: Array(parameters).fill(0), budget, random: luckOf(seed) };
  const found = await search(plan, async (attempts) => {
    tried.push(...attempts.map(({ point }) => point));
    return attempts.map(({ point }) => model(point).map((gap) => gap + noise * random.normal()));
  });
  const errors = model(plan.start).map(() => noise / Math.sqrt(found?.seeds));
  return { point: found?.point, tried, verdicts: found && identify(found.slopes, errors) };
}

test("ten parameters of a curved, coupled and noisy model are found in 180 runs", async () => {
  for (let seed = 1; seed <= 20; seed++) {
    const random = luckOf(`model ${seed}`);
    const truth = Array.from({ length: 10 }, () => 0.15 + 0.7 * random.uniform());
    const weights = Array.from({ length: 14 }, (_, row) =>
      truth.map((_, at) => (at === row % 10 ? 1.5 : 0.3 * random.normal())),
    );
    const model = (point) =>
      weights.map((row) => 15 * Math.expm1(row.reduce((sum, weight, at) => sum + weight * (point[at] - truth[at]), 0)));
    const { point, verdicts } = await searchOf(model, 10, { noise: 0.5, budget: 180, seed });
    const errors = point.map((share, at) => Math.abs(share - truth[at]));
    // One run's noise alone gives a loss of 14 × 0.5², and the search must do far better than a single run could.
    expect(lossOf(model(point))).toBeLessThan(3.5 / 4);
    expect(errors.every((error, at) => error < verdicts[at].margin)).toBe(true);
    expect(verdicts.filter(({ loose }) => loose)).toEqual([]);
  }
});

test("a bent valley is followed to its end", async () => {
  const { point } = await searchOf(([x, y]) => [100 * (y - x * x), 10 * (0.9 - x)], 2);
  expect(point[0]).toBeCloseTo(0.9, 2);
  expect(point[1]).toBeCloseTo(0.81, 2);
});

test("with one parameter held by its bound, the other makes up what it can", async () => {
  const { point } = await searchOf(([x, y]) => [10 * (x - 1.4), 10 * (x + y - 1.7)], 2);
  expect(point[0]).toBe(1);
  expect(point[1]).toBeCloseTo(0.7, 3);
});

test("the search keeps to its bounds and its budget", async () => {
  const property = fc.asyncProperty(fc.integer({ min: 1, max: 13 }), fc.nat(40), async (count, more) => {
    const budget = leastSearchBudget(count) + more;
    const { tried } = await searchOf((point) => point.map((x, at) => 9 * x - 3 * at + 2), count, { noise: 1, budget });
    return tried.length === budget && tried.flat().every((share) => share >= 0 && share <= 1);
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

test("points where a target has no value are stepped around", async () => {
  expect((await searchOf(([x]) => [x < 0.55 ? Number.NaN : 20 * (x - 0.8)], 1)).point[0]).toBeCloseTo(0.8, 2);
  expect((await searchOf(() => [Number.NaN], 1)).point).toBeUndefined();
});

test("a margin is the move that raises the loss by 1, with the others fitted again", async () => {
  const { verdicts } = await searchOf(([x, y]) => [10 * (x + y - 1), 20 * (y - 0.5)], 2);
  expect(verdicts[0].margin).toBeCloseTo(Math.hypot(1 / 10, 1 / 20), 6);
  expect(verdicts[1].margin).toBeCloseTo(1 / 20, 6);
});

test("noise does not pass for knowledge of an idle parameter, or of two that only count as a sum", async () => {
  const model = ([x, y, z]) => [1, 2, 3, 4].flatMap((k) => [10 * k * (x - 0.3), 10 * k * (y + z - 1.1)]);
  let right = 0;
  for (let seed = 1; seed <= 20; seed++) {
    const { verdicts } = await searchOf(model, 4, { noise: 1, budget: 100, seed });
    const kinds = verdicts.map(({ loose }) => loose ?? "firm").join();
    right += Number(kinds === "firm,together,together,alone" && verdicts[1].partners.includes(2));
  }
  expect(right).toBeGreaterThanOrEqual(16);
});

test("a survey's columns are balanced and orthogonal", () => {
  for (let count = 1; count <= 24; count++) {
    const points = surveyPoints(Array(count).fill(0.5), Array(count).fill(0.5), luckOf(count));
    const sides = points.map((point) => [1, ...point.map((share) => 2 * share - 1)]);
    const products = sides[0].map((_, a) =>
      sides[0].map((_, b) => sides.reduce((sum, row) => sum + row[a] * row[b], 0)),
    );
    expect(products).toEqual(sides[0].map((_, a) => sides[0].map((_, b) => (a === b ? points.length : 0))));
  }
});

test("on a steep curve the slopes are the local ones", async () => {
  const { point, verdicts } = await searchOf(([x]) => [8 * Math.expm1(25 * (x - 0.47))], 1, { noise: 1, budget: 60 });
  expect(point[0]).toBeCloseTo(0.47, 2);
  // The slope at the answer is 200. Across the first survey it is over 2,000.
  expect(1 / verdicts[0].margin).toBeGreaterThan(100);
  expect(1 / verdicts[0].margin).toBeLessThan(300);
});
