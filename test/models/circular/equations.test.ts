import fc from "fast-check";
import { expect, test } from "vitest";
import { keyOfSeed, Sequence } from "../../../src/engine/random.js";
import * as rule from "../../../src/models/circular/equations.js";

test("Eq. 5: contacts who earn 30,000, 18,000 and nothing promise 16,000", () => {
  expect(rule.expectedWage(30000 + 18000 + 0, 3)).toBe(16000);
});

test("Eq. 6 applies only with more than the cost in hand, and more to earn abroad", () => {
  expect(rule.mayDepart(1111, 1110, 9001, 9000)).toBe(true);
  expect(rule.mayDepart(1110, 1110, 9001, 9000)).toBe(false);
  expect(rule.mayDepart(1111, 1110, 9000, 9000)).toBe(false);
});

test("Eq. 6: 0.1 + 0.0011 × 20 + 0.2 × 2 − 0.005 + 0.008 is 0.525, and a probability stays within 0 and 1", () => {
  expect(rule.departureProbability(0.1, 0.0011, 20000, 0.2, 2, 0.005, 0.008)).toBeCloseTo(0.525, 12);
  expect(rule.departureProbability(0.1, 0.0011, 20000, 0.2, 5, 0.005, 0.008)).toBe(1);
  expect(rule.departureProbability(0, 0.0011, 1000, 0.2, 0, 0.007, -0.009)).toBe(0);
});

test("Eq. 7: links in their first, second and fourth year give 0.38 + 0.12 × 1.75 + 0.063, or 0.653", () => {
  const ties = rule.tieByAge(0) + rule.tieByAge(1) + rule.tieByAge(3);
  expect(rule.returnProbability(0.38, 0.12, ties, 0.063)).toBeCloseTo(0.653, 12);
  expect(rule.returnProbability(0.38, 0.12, 9, 0.063)).toBe(1);
});

test("Eq. 8: a firm 28% above a mean of 25,000 pays 32,000, and none pays less than nothing", () => {
  expect(rule.firmWage(25000, 0.28)).toBeCloseTo(32000, 8);
  expect(rule.firmWage(25000, -1.2)).toBe(0);
});

test("a link keeps 80% after ten years apart, and nothing after fifty", () => {
  expect([10, 50, 60].map((years) => rule.linkStrength(0.02, years))).toEqual([0.8, 0, 0]);
});

test("enforcement a quarter of the way up stops 25%, or 27.5% when a tenth tighter, and never more than all", () => {
  expect(rule.crossingProbability(4000, 2000, 10000, 1)).toBe(0.75);
  expect(rule.crossingProbability(4000, 2000, 10000, 1.1)).toBeCloseTo(0.725, 12);
  expect(rule.crossingProbability(10000, 2000, 10000, 1.1)).toBe(0);
});

test("an earner consumes what is not saved, and the jobless the minimum", () => {
  expect(rule.plannedConsumption(8000, 0.25, 2100)).toBe(6000);
  expect(rule.plannedConsumption(8000, -0.5, 2100)).toBe(12000);
  expect(rule.plannedConsumption(0, 0.25, 2100)).toBe(2100);
});

test("an age takes the term of its group in Table 5", () => {
  const terms = [17, 18, 30, 31, 45, 46].map((age) => rule.ageTerm({ 18: 0.008, 31: -0.003, 46: -0.009 }, age));
  expect(terms).toEqual([0, 0.008, 0.008, -0.003, -0.003, -0.009]);
});

test("saving rates have the skew-normal's mean and variance, and its share beyond the location", () => {
  const luck = new Sequence(keyOfSeed(1), "saving");
  const n = 200_000;
  const draw = () => rule.savingRate(0.616, 0.721, Math.atan(-7.5), -Math.log(luck.uniform()), luck.uniform());
  const rates = Array.from({ length: n }, draw);
  const mean = (of) => rates.reduce((sum, rate) => sum + of(rate), 0) / n;
  const shift = (-7.5 / Math.hypot(1, 7.5)) * Math.sqrt(2 / Math.PI);
  const [centre, variance, beyond] = [
    0.616 + 0.721 * shift,
    0.721 ** 2 * (1 - shift ** 2),
    Math.atan(1 / 7.5) / Math.PI,
  ];
  expect(Math.abs(mean((rate) => rate) - centre)).toBeLessThan(4 * Math.sqrt(variance / n));
  expect(Math.abs(mean((rate) => (rate - centre) ** 2) - variance)).toBeLessThan(4 * variance * Math.sqrt(3 / n));
  expect(Math.abs(mean((rate) => +(rate > 0.616)) - beyond)).toBeLessThan(4 * Math.sqrt(beyond / n));
});

test("one more contact abroad never makes leaving less likely", () => {
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  const claim = fc.property(share, share, fc.nat(20), (baseline, perContact, contacts) => {
    const chance = (count) => rule.departureProbability(baseline, 0.0011, 5000, perContact, count, 0.007, -0.009);
    return chance(contacts + 1) >= chance(contacts);
  });
  fc.assert(claim, { seed: 1 });
});
