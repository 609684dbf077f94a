import fc from "fast-check";
import { expect, test } from "vitest";
import { fitTripCounts } from "../../../../src/models/circular/statistics/trip-counts.js";

const near = (values, digits = 4) => values.map((value) => expect.closeTo(value, digits));

test("four people with 0, 1, 1 and 2 trips are underdispersed, and their negative binomial is the Poisson", () => {
  const { mean, sd, dispersion, classes, poisson, negativeBinomial } = fitTripCounts([1, 2, 1, 0, 0]);
  expect([mean, sd, dispersion]).toEqual(near([1, Math.sqrt(2 / 3), 2 / 3]));
  expect(classes).toEqual([
    { least: 0, most: 0, people: 1 },
    { least: 1, people: 3 },
  ]);
  expect(poisson.expected).toEqual(near([4 / Math.E, 4 / Math.E, 2 / Math.E]));
  expect(poisson.expectedInClasses).toEqual(near([4 / Math.E, 4 - 4 / Math.E]));
  expect(poisson.ks.distance).toBeCloseTo(1 / Math.E - 1 / 4, 12);
  expect(poisson.chiSquare).toBeUndefined();
  expect(negativeBinomial).toEqual(poisson);
});

test("overdispersed trips have the fit and the tests that R gives", () => {
  const found = fitTripCounts([600, 110, 120, 40, 50, 20, 25, 10, 12, 4, 6, 0, 3]);
  const { size, expected, expectedInClasses, chiSquare, ks, ksInClasses } = found.negativeBinomial;
  expect([found.mean, found.sd, size]).toEqual(near([1.218, 2.0699664, 0.3589382], 6));
  expect(expected.slice(0, 3)).toEqual(near([587.86328, 162.97785, 85.53245]));
  expect(expectedInClasses).toEqual(near([587.86328, 248.51031, 85.63933, 38.3378, 18.7835, 9.64289, 11.2229]));
  expect([chiSquare.statistic, chiSquare.degrees, chiSquare.p]).toEqual(near([9.59793, 4, 0.047773], 5));
  expect([ks.distance, ks.p, ksInClasses.distance]).toEqual(near([0.0408411, 0.071155, 0.0121367], 6));
  // The Poisson expects 8.1 people with five or more trips, and 0.3 with seven or more, so four classes remain.
  expect(found.poisson.chiSquare.degrees).toBe(2);
  expect(found.poisson.chiSquare.p).toBeLessThan(1e-9);
  expect(found.poisson.ks.p).toBeLessThan(1e-9);
});

test("a geometric distribution is recovered as a negative binomial of size 1", () => {
  const { mean, negativeBinomial } = fitTripCounts(Array.from({ length: 30 }, (_, trips) => 2 ** (29 - trips)));
  expect([mean, negativeBinomial.size, negativeBinomial.ks.p]).toEqual(near([1, 1, 1]));
});

test("nobody has no fit, and people without trips have no dispersion", () => {
  expect(fitTripCounts([])).toBeUndefined();
  expect(fitTripCounts([0, 0])).toBeUndefined();
  expect(fitTripCounts([9])).toMatchObject({ mean: 0, sd: 0, dispersion: undefined, poisson: { expected: [9] } });
});

test("every figure is finite, and each fit's classes hold everybody", () => {
  const numbers = (value) => (typeof value === "object" ? Object.values(value).flatMap(numbers) : (value ?? []));
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.constant(0), fc.nat(2), fc.nat(3000)), { maxLength: 40 }), (frequencies) => {
      fc.pre(frequencies.some((count) => count > 0));
      const found = fitTripCounts(frequencies);
      expect(numbers(found).every(Number.isFinite)).toBe(true);
      for (const { expectedInClasses } of [found.poisson, found.negativeBinomial]) {
        expect(expectedInClasses.reduce((sum, count) => sum + count)).toBeCloseTo(found.people, 5);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});
