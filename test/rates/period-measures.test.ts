import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { periodFertility, periodLifeExpectancy } from "../../src/rates/period-measures.js";

const experience = (ages, rate, exposure = () => 1000) => ({
  events: Array.from({ length: ages }, (_, age) => rate(age) * exposure(age)),
  exposure: Array.from({ length: ages }, (_, age) => exposure(age)),
});
const twoRates = (age) => (age < 50 ? 0.01 : 0.1);

const thinningOut = (age) => 1000 * Math.exp(-0.01 * Math.min(age, 50) - 0.1 * Math.max(0, age - 50));

test("life expectancy is the closed form of the rates", () => {
  const exact = (1 - Math.exp(-0.5)) / 0.01 + Math.exp(-0.5) / 0.1;
  expect(periodLifeExpectancy(experience(90, twoRates, thinningOut), false)).toBeCloseTo(exact, 9);
});

test("small samples that have a life expectancy have it without bias", () => {
  const exact = (1 - Math.exp(-0.5)) / 0.01 + Math.exp(-0.5) / 0.1;
  const random = seedrandom("small samples");
  const poisson = (mean) => {
    let count = 0;
    for (let product = random(); product > Math.exp(-mean); product *= random()) count++;
    return count;
  };
  const { events, exposure } = experience(100, twoRates, (age) => thinningOut(age) / 20);
  const estimates = Array.from({ length: 2000 }, () =>
    periodLifeExpectancy({ events: events.map(poisson), exposure }, true),
  );
  const mean = estimates.reduce((sum, value) => sum + value) / estimates.length;
  const variance = estimates.reduce((sum, value) => sum + (value - mean) ** 2, 0) / estimates.length;
  expect(Math.abs(mean - exact)).toBeLessThan(4 * Math.sqrt(variance / estimates.length));
});

test("a period that does not cover a lifetime has no life expectancy", () => {
  const without = (low, high) => experience(90, twoRates, (age) => (age >= low && age < high ? 0 : 1000));
  for (const partial of [without(0, 1), without(20, 26), without(55, 90)]) {
    expect(periodLifeExpectancy(partial, true)).toBeUndefined();
  }
});

test("the TFR is the sum of the rates, and needs women at every age from 15 to 49", () => {
  const rate = (age) => (age >= 20 && age < 40 ? 0.1 : 0);
  expect(periodFertility(experience(50, rate))).toBeCloseTo(2, 9);
  expect(periodFertility(experience(49, rate))).toBeUndefined();
});
