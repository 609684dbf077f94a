import fc from "fast-check";
import { expect, test } from "vitest";
import { Course } from "../../src/engine/formulas/course.js";
import { FormulaFault } from "../../src/formulas/fault.js";
import { checked, formulas, people, termFor } from "../support/formulas.js";

const courseOf = (text, person) => new Course(checked(text), (formula) => termFor(formula, person));

/** NaN where the formula is not finite, or has too many pieces. */
function integralOf(course, from, to) {
  let sum = 0;
  for (let time = from, pieces = 0; time < to; pieces++) {
    const end = Math.min(to, course.pieceEnd(0, time));
    sum += course.integral(0, time, end);
    if (course.faultTime < Infinity || pieces > 1000) return Number.NaN;
    time = end;
  }
  return sum;
}

const NEWBORN = { born: 2000, changed: 2000, frailty: 2, health: "ill" };

test.each([
  ["frailty * exp(slope * age)", (2 * Math.expm1(0.09 * 30)) / 0.09],
  ["1.05^age", (1.05 ** 30 - 1) / Math.log(1.05)],
  ["discount(0.06) * (age < 10)", -Math.expm1(-0.6) / 0.06],
  ["1.5 * age^0.5", 30 ** 1.5],
  ["0.2 * since('health')^-0.8", 30 ** 0.2],
  ["1 / (40 - age)", Math.log(4)],
  ["(age - 10)^2", (1000 + 8000) / 3],
  ["max(0, age - 10)^1.5", 20 ** 2.5 / 2.5],
  ["floor(age / 7)", 7 + 14 + 21 + 8],
  ["floor(2 - age / 10)", 0],
  ["abs(age - 12.5)", (12.5 ** 2 + 17.5 ** 2) / 2],
  ["age >= 12.3 and age < 12.3001", 0.0001],
  ["exp(age / 10) > 5", 30 - 10 * Math.log(5)],
  ["min(5, exp(age / 10))", 40 + 5 * (30 - 10 * Math.log(5))],
  ["min(exp(age), 1.02)", 0.02 + 1.02 * (30 - Math.log(1.02))],
  ["0.001 + exp(slope * age)", 0.03 + Math.expm1(2.7) / 0.09],
  ["logistic(age - 20)", Math.log1p(Math.exp(10)) - Math.log1p(Math.exp(-20))],
  ["exp(-0.7 * log(age))", 30 ** 0.3 / 0.3],
  ["exp(-((age - 13.37) / 0.1)^2)", 0.1 * Math.sqrt(Math.PI)],
])("%s over thirty years is %d", (text, exact) => {
  expect(Math.abs(integralOf(courseOf(text, NEWBORN), 2000, 2030) - exact)).toBeLessThan(1e-6 * exact + 1e-8);
});

test.each([
  "1 / age",
  "exp(-log(age))",
  "sqrt(10 - age)",
  "log(10 - age) + 1",
  "1 + 1 / (exp(age / 10) - 2)",
  "(age / 25)^300",
  "exp(-800 + 27 * age)",
])("%s has no integral that can be worked out", (text) => {
  expect(integralOf(courseOf(text, NEWBORN), 2000, 2030)).toBeNaN();
});

test("a random formula's integral is the sum of its values at close times", () => {
  const STEPS = 4000;
  let compared = 0;
  const property = fc.property(formulas, people, ({ text, of }, person) => {
    const values = Array.from({ length: STEPS + 1 }, (_, step) => of(person, 2000.0137 + (20 * step) / STEPS));
    if (!values.every((value) => Math.abs(value) < 1e4)) return;
    let found = Number.NaN;
    try {
      found = integralOf(courseOf(text, person), 2000.0137, 2020.0137);
    } catch (error) {
      if (error instanceof FormulaFault) return;
      throw error;
    }
    if (Number.isNaN(found)) return;
    const naive = values.reduce((sum, value) => sum + value, -(values[0] + values[STEPS]) / 2) * (20 / STEPS);
    // The trapezoid rule is within half a step of the total variation.
    const variation = values.reduce((sum, value, at) => sum + Math.abs(value - (values[at - 1] ?? value)), 0);
    if (variation > 0) compared++;
    expect(Math.abs(found - naive), text).toBeLessThanOrEqual((variation * 20) / STEPS + 1e-7 * (1 + Math.abs(naive)));
  });
  fc.assert(property, { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: 600 * Number(process.env.FUZZ_TIMES ?? 1) });
  expect(compared).toBeGreaterThan(100);
});
