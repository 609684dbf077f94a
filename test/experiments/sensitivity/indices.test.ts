import { expect, test } from "vitest";
import { keyOfSeed, Sequence } from "../../../src/engine/random.js";
import { morris, morrisRuns } from "../../../src/experiments/sensitivity/morris.js";
import { sobol, sobolRuns } from "../../../src/experiments/sensitivity/sobol.js";

const luckOf = (replicate: number) => new Sequence(keyOfSeed(replicate), "noise").normal();
const analyse = (analysis, model) => analysis.indices(analysis.probes.map((one) => model(one.shares, one.replicate)));
/** Within 3.5 standard errors, by the estimate's own interval. */
const expectNear = ({ value, low, high }, truth) =>
  expect(Math.abs(value - truth)).toBeLessThanOrEqual((3.5 * (high - low)) / 3.92 + 1e-12);

function ishigami(shares) {
  const [x, y, z] = shares.map((share) => Math.PI * (2 * share - 1));
  return Math.sin(x) + 7 * Math.sin(y) ** 2 + 0.1 * z ** 4 * Math.sin(x);
}

test("Sobol indices match the Ishigami function's closed form", () => {
  const [ofX, ofY, ofXZ] = [(1 + 0.02 * Math.PI ** 4) ** 2 / 2, 49 / 8, (0.08 * Math.PI ** 8) / 225];
  const variance = ofX + ofY + ofXZ;
  const first = [ofX, ofY, 0, 0];
  const total = [ofX + ofXZ, ofY, ofXZ, 0];
  const indices = analyse(sobol(3, 2048, 1), ishigami);
  expect(indices).toHaveLength(4);
  for (const [factor, found] of indices.entries()) {
    expectNear(found.first, first[factor] / variance);
    expectNear(found.total, total[factor] / variance);
    expect(Math.max(found.first.high - found.first.low, found.total.high - found.total.low)).toBeLessThan(0.13);
  }
});

test("Sobol gives the seed the noise's share, whatever the mean, and an idle parameter none", () => {
  const [used, idle, seed] = analyse(sobol(2, 512, 1), ([x], replicate) => 1e6 + 6 * x + luckOf(replicate));
  expectNear(used.first, 0.75);
  expectNear(seed.total, 0.25);
  expect(used.first.high - used.first.low).toBeLessThan(0.3);
  expect(idle.total).toEqual({ value: 0, low: 0, high: 0 });
});

test("a constant has no Sobol indices", () => {
  expect(analyse(sobol(1, 16, 1), () => 0.1)[0].total.value).toBeNaN();
});

test("Morris tells a straight effect from a curved one, an interaction and none", () => {
  const model = ([a, b, c, d]) => -3 * a + 9 * (b - 0.5) ** 2 + 4 * (c - 0.5) * (d - 0.5);
  const [straight, curved, joint, , idle] = analyse(morris(5, 200, 1), model);
  expect(straight.mu.value).toBeCloseTo(-3, 10);
  expect(straight.muStar.value).toBeCloseTo(3, 10);
  expect(straight.sigma.value).toBeCloseTo(0, 10);
  // From 0 to 2/3 the slope is -3, and from 1/3 to 1 it is 3.
  expect(curved.muStar.value).toBeCloseTo(3, 10);
  expectNear(curved.mu, 0);
  // The other factor's four levels give slopes of ±2 and ±2/3.
  expectNear(joint.muStar, 4 / 3);
  expectNear(joint.sigma, Math.sqrt(20 / 9));
  expect(idle.muStar.high).toBe(0);
});

test("shared seeds keep noise out of Morris's effects, and the seed's row shows it", () => {
  const [used, seed] = analyse(morris(1, 200, 1), ([x], replicate) => x + luckOf(replicate));
  expect(used.muStar.value).toBeCloseTo(1, 10);
  expectNear(seed.muStar, (1.5 * 2) / Math.sqrt(Math.PI));
});

test("each method takes the runs that it says", () => {
  expect(morris(7, 10, 1).probes).toHaveLength(morrisRuns(7, 10));
  expect(sobol(7, 10, 1).probes).toHaveLength(sobolRuns(7, 10));
});
