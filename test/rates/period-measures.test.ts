import { expect, test } from "vitest";
import { periodFertility, periodLifeExpectancy } from "../../src/rates/period-measures.js";

const experience = (ages, rate, exposure = () => 1000) => ({
  events: Array.from({ length: ages }, (_, age) => rate(age) * exposure(age)),
  exposure: Array.from({ length: ages }, (_, age) => exposure(age)),
});
const twoRates = (age) => (age < 50 ? 0.01 : 0.1);

test("life expectancy is the closed form of the rates, however the oldest ages are pooled", () => {
  const exact = (1 - Math.exp(-0.5)) / 0.01 + Math.exp(-0.5) / 0.1;
  for (const deaths of [5, 2000]) expect(periodLifeExpectancy(experience(90, twoRates), deaths)).toBeCloseTo(exact, 9);
});

test("a period that does not cover a lifetime has no life expectancy", () => {
  const without = (low, high) => experience(90, twoRates, (age) => (age >= low && age < high ? 0 : 1000));
  for (const partial of [without(0, 1), without(20, 26), without(55, 90)]) {
    expect(periodLifeExpectancy(partial, 5)).toBeUndefined();
  }
});

test("the TFR is the sum of the rates, and needs women at every age from 15 to 49", () => {
  const rate = (age) => (age >= 20 && age < 40 ? 0.1 : 0);
  expect(periodFertility(experience(50, rate))).toBeCloseTo(2, 9);
  expect(periodFertility(experience(49, rate))).toBeUndefined();
});
