import fc from "fast-check";
import { expect, test } from "vitest";
import { keyOfSeed, Sequence } from "../../../../src/engine/random.js";
import { bootstrapPowerLaw, fitPowerLaw, shareReaching } from "../../../../src/models/circular/statistics/power-law.js";
import { hurwitzZeta } from "../../../../src/models/circular/statistics/zeta.js";

function randomOf(seed) {
  const luck = new Sequence(keyOfSeed(seed), "test");
  return () => luck.uniform();
}

/** Devroye's (1986) rejection method, which needs no zeta function. */
function zipf(exponent, cutoff, random) {
  const b = 2 ** (exponent - 1);
  for (;;) {
    const x = Math.floor(random() ** (-1 / (exponent - 1)));
    const t = (1 + 1 / x) ** (exponent - 1);
    if ((random() * x * (t - 1)) / (b - 1) <= t / b && x >= cutoff) return x;
  }
}

const many = (length, draw) => Array.from({ length }, draw);

test("the zeta function has Euler's and Apéry's values, and mpmath's where it is flat or steep", () => {
  expect(hurwitzZeta(2, 1)).toBeCloseTo(Math.PI ** 2 / 6, 12);
  expect(hurwitzZeta(4, 3)).toBeCloseTo(Math.PI ** 4 / 90 - 1 - 1 / 16, 12);
  expect(hurwitzZeta(3, 1)).toBeCloseTo(1.2020569031595942, 12);
  expect(hurwitzZeta(2.7, 33)).toBeCloseTo(0.00158223417247315, 14);
  expect(hurwitzZeta(1.01, 1)).toBeCloseTo(100.577943338497, 10);
  expect(hurwitzZeta(300, 100, 100)).toBeCloseTo(1.05331354737327, 12);
});

test("with an exponent of 2 from 1, all but 6/π² of the cities have two or more", () => {
  expect(shareReaching({ exponent: 2, cutoff: 1 }, 2)).toBeCloseTo(1 - 6 / Math.PI ** 2, 12);
});

test("a fit is that of mpmath's root of Eq. 3, with Eq. 4 taken at every whole number", () => {
  const large = [4, 4, 5, 5, 6, 7, 7, 9, 11, 12, 15, 15, 19, 24, 33, 41, 58, 90, 170, 412];
  expect(fitPowerLaw([...large, 0, ...many(14, () => 1), ...many(7, () => 2), ...many(5, () => 3)])).toEqual({
    exponent: expect.closeTo(1.598942069, 6),
    cutoff: 2,
    distance: expect.closeTo(0.058266601, 6),
    tail: 32,
  });
});

test.each([1.9, 2.7])("an exponent of %d is recovered above a body that is no power law", (exponent) => {
  const random = randomOf(exponent);
  const fits = many(20, () =>
    fitPowerLaw([...many(1500, () => zipf(exponent, 6, random)), ...many(500, () => Math.ceil(5 * random()))]),
  );
  const errors = fits.map((one) => (one.exponent - exponent) / ((exponent - 1) / Math.sqrt(one.tail)));
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(4);
  expect(Math.abs(errors.reduce((sum, error) => sum + error) / Math.sqrt(20))).toBeLessThan(3);
  expect(fits.map(({ cutoff }) => cutoff).sort((a, b) => a - b)[9]).toBe(6);
});

function pValues(samples, size, draw) {
  const random = randomOf("bootstrap");
  return many(samples, () => {
    const counts = many(size, () => draw(random));
    return bootstrapPowerLaw(counts, fitPowerLaw(counts), 50, random).p;
  });
}

test("the bootstrap's p is about uniform for true power laws", () => {
  const all = pValues(100, 100, (random) => zipf(2.2, 2, random));
  expect(Math.abs(all.reduce((sum, p) => sum + p) / 100 - 0.5)).toBeLessThan(3 * Math.sqrt(1 / 12 / 100));
  expect(all.filter((p) => p < 0.1).length).toBeLessThan(10 + 3 * 3);
});

test("the bootstrap rules out geometric counts far more often than one time in ten", () => {
  const all = pValues(40, 1000, (random) => Math.ceil(-10 * Math.log(random())));
  expect(all.filter((p) => p < 0.1).length).toBeGreaterThan(4 + 4 * Math.sqrt(40 * 0.09));
});

test("too few counts, or equal ones, have no fit", () => {
  for (const counts of [[], many(50, () => 0), many(50, () => 7), many(9, (_, at) => at + 1)]) {
    expect(fitPowerLaw(counts)).toBeUndefined();
  }
});

test("any other counts have a finite fit and p, even if they are nearly equal", () => {
  const lists = fc.constantFrom(1, 3, 100_000).chain((max) => fc.array(fc.nat({ max }), { minLength: 10 }));
  fc.assert(
    fc.property(lists, fc.constantFrom(1, 40, 3000), (above, least) => {
      const counts = above.map((count) => least + count);
      fc.pre(new Set(counts).size > 1);
      const found = fitPowerLaw(counts);
      expect(found.exponent).toBeGreaterThan(1);
      expect(found.distance).toBeLessThan(1);
      expect(found.tail).toBe(counts.filter((count) => count >= found.cutoff).length);
      const { p, se } = bootstrapPowerLaw(counts, found, 5, randomOf(1));
      expect(se).toBeCloseTo(Math.sqrt((p * (1 - p)) / 5), 12);
    }),
    { seed: 1, numRuns: 300 },
  );
});
