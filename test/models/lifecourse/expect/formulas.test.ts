import { expect, test } from "vitest";
import { describeAccuracy, planOrRefuse, planSolution, solve } from "../../../../src/models/lifecourse/expect/solve.js";
import { BRIEF, verify } from "../../../../src/models/lifecourse/expect/verify.js";
import { runLifecourse } from "../../../../src/models/lifecourse/run.js";
import { integral } from "../../../support/lives.js";
import { load } from "../../../support/loading.js";

const deaths = (rate) => ({ rates: { death: [{ age: 0, rate }] } });

test("a Gompertz curve gives its life expectancy, within the stated error", async () => {
  const { inputs } = await load({
    end: 2130,
    population: { cohort: { size: 1 } },
    ...deaths("0.00005 * exp(0.09 * age)"),
  });
  const solution = await solve(planOrRefuse(inputs));
  const exact = integral((age) => Math.exp((-0.00005 * Math.expm1(0.09 * age)) / 0.09), 0, 130);
  const gap = Math.abs(solution.quantities.get("years lived") - exact);
  expect(gap).toBeLessThan(solution.grid.errors.get("years lived"));
  expect(gap).toBeLessThan(2e-4);
  expect(describeAccuracy(solution)).toMatch(/^The curves in the death rates are on a grid of 1\/8 year/);
});

test("curves in age, year and duration agree with their simulation", { timeout: 60_000 }, async () => {
  const { inputs, seed } = await load({
    end: 2025,
    population: {
      size: 8000,
      people: [
        { sex: "female", born: 1970 },
        { sex: "male", born: 1981.5 },
      ],
    },
    states: { health: ["well", "ill"] },
    rates: {
      death: [{ age: 0, rate: "0.002 + 0.0005 * exp(0.08 * age + 0.4 * (sex == 'male'))" }],
      health: [
        { from: "well", to: "ill", rate: "0.2 * logistic((year - 2010) / 4)" },
        { from: "ill", to: "well", rate: "0.1 + 0.1 * min(since('health'), 3) ^ 1.5" },
      ],
    },
    adjust: [{ rate: "death", where: { health: "ill" }, multiply: "if(year < 2012.3, 3, 1.5)" }],
  });
  const { tables } = await runLifecourse(inputs, { seed, threads: 1 });
  const { agrees, verdict } = await verify(planOrRefuse(inputs, 2e5), tables, { seed }, BRIEF);
  expect(agrees, verdict).toBe(true);
});

test.each([
  ["0.01 * frailty", "reads `frailty`"],
  ["0.01 * since('health') * since('job')", "reads `since('"],
  ["0.01 * (parity + 1)", "reads `parity`"],
  ["0.001 * age * discount(0.01)", "moves with both age and year"],
  ["0.03 - 0.001 * age", "is negative or not finite"],
  ["0.01 * (1 + (mother.alive == 0))", "formulas that read the mother"],
])("%s is named as what cannot be solved", async (rate, reason) => {
  const { inputs } = await load({
    states: { health: ["well"], job: ["none"] },
    attributes: { frailty: { start: 1 } },
    ...deaths(rate),
  });
  expect(planSolution(inputs).cause).toContain(reason);
});
