import { expect, test } from "vitest";
import { integral } from "../support/lives.js";
import { load } from "../support/loading.js";

test("graduating the five-year rates of a Gompertz life table recovers its single years", async () => {
  const hazard = (age) => 3e-5 * Math.exp(0.1 * age);
  const alive = (age) => Math.exp(-(hazard(age) - hazard(0)) / 0.1);
  const central = (low, high) => (alive(low) - alive(high)) / integral(alive, low, high, 500);
  const death = Array.from({ length: 21 }, (_, group) => ({ age: 5 * group, rate: central(5 * group, 5 * group + 5) }));
  const worstError = async (graduateMortality) => {
    const { cells } = (await load({ rates: { death }, graduateMortality })).inputs.rates.death.cases[0];
    const rateAt = (x) => cells.find(({ age }) => age.low <= x && x < age.high).rate;
    return Math.max(...Array.from({ length: 75 }, (_, n) => Math.abs(rateAt(15 + n) / central(15 + n, 16 + n) - 1)));
  };
  expect(await worstError(false)).toBeGreaterThan(0.2);
  expect(await worstError(true)).toBeLessThan(0.01);
});
