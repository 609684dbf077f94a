import fc from "fast-check";
import { inverse, Matrix } from "ml-matrix";
import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { normalFrom } from "../../../../src/engine/random.js";
import { maximise } from "../../../../src/models/dynamic-choice/estimation/maximise.js";
import { evaluate } from "../../../../src/models/dynamic-choice/estimation/scores.js";
import { assess } from "../../../../src/models/dynamic-choice/estimation/uncertainty.js";

const OPEN = { low: -Infinity, high: Infinity };

async function climb(
  terms: (point: readonly number[]) => number[],
  start: number[],
  { bounds = start.map(() => OPEN), iterations = 100 } = {},
) {
  const likelihood = async (point) => Float64Array.from(terms(point));
  const top = await maximise(likelihood, bounds, await evaluate(likelihood, bounds, start), { iterations });
  return { ...top, ...(await assess(likelihood, bounds, top)) };
}

/** A line in the calendar year, so that the two coefficients are in different units and nearly collinear. */
function regression(seed: number, noise = (_: number) => 2) {
  const random = seedrandom(String(seed));
  const x = Array.from({ length: 300 }, () => 1980 + 25 * random());
  const y = x.map((year) => -190 + 0.1 * year + noise(year) * normalFrom(random(), random()));
  const design = new Matrix(x.map((year) => [1, year]));
  const bread = inverse(design.transpose().mmul(design));
  const best = bread.mmul(design.transpose().mmul(Matrix.columnVector(y))).to1DArray();
  const residuals = y.map((value, at) => value - best[0] - best[1] * x[at]);
  const terms = ([a, b, sd]: readonly number[]) =>
    y.map((value, at) => -Math.log(sd) - ((value - a - b * x[at]) / sd) ** 2 / 2);
  return { design, bread, best, residuals, terms, sd: Math.hypot(...residuals) / Math.sqrt(300) };
}

test("a normal regression gets the estimates and standard errors of least squares, from any start", async () => {
  const starts = fc.tuple(
    fc.integer({ min: -20, max: 20 }),
    fc.integer({ min: -10, max: 10 }),
    fc.integer({ min: 1, max: 9 }),
  );
  const property = fc.asyncProperty(fc.nat(), starts, async (seed, [a, b, spread]) => {
    const { bread, best, terms, sd } = regression(seed);
    const found = await climb(terms, [a, b / 1000, spread]);
    expect(found.converged).toBe(true);
    const errors = [...bread.diag().map((one) => sd * Math.sqrt(one)), sd / Math.sqrt(600)];
    for (const [axis, value] of [...best, sd].entries()) {
      expect(Math.abs(found.point[axis] - value) / errors[axis]).toBeLessThan(0.05);
      expect(found.parameters[axis].error / errors[axis]).toBeCloseTo(1, 2);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

test("with a wrong model the search still converges, and the robust errors are White's", async () => {
  const { design, bread, residuals, terms } = regression(2, (year) => (year - 1992) ** 2 / 10);
  const found = await climb(([a, b]) => terms([a, b, 5]), [0, 0]);
  const weighted = design.clone().mulColumnVector(residuals);
  const white = bread.mmul(weighted.transpose().mmul(weighted)).mmul(bread);
  expect(found.parameters[1].robustError / Math.sqrt(white.get(1, 1))).toBeCloseTo(1, 2);
  expect(found.parameters[1].error / (5 * Math.sqrt(bread.get(1, 1)))).toBeCloseTo(1, 2);
});

test("parameters that enter only as a product are named, and the others keep their true errors", async () => {
  const { terms } = regression(3);
  const plain = await climb(terms, [0, 0, 5]);
  const found = await climb(([a, b, c, sd]) => terms([a, b * c, sd]), [0, 0.01, 0.5, 5, 7]);
  expect(found.parameters[1]).toEqual({ status: "not identified", partners: [2] });
  expect(found.parameters[2]).toEqual({ status: "not identified", partners: [1] });
  expect(found.parameters[4]).toEqual({ status: "not identified", partners: [] });
  expect(Math.abs(found.parameters[0].error / plain.parameters[0].error - 1)).toBeLessThan(0.01);
});

test("a parameter stops at its bound, without a standard error, and is never tried beyond it", async () => {
  const { terms, best } = regression(4);
  const tried: number[] = [];
  const watched = (point) => {
    tried.push(point[2]);
    return terms(point);
  };
  const found = await climb(watched, [0, 0, 1], { bounds: [OPEN, OPEN, { low: 0, high: 1.5 }] });
  expect([found.converged, found.point[2], Math.max(...tried)]).toEqual([true, 1.5, 1.5]);
  expect(found.parameters[2]).toEqual({ status: "at bound" });
  expect(Math.abs(found.point[1] - best[1])).toBeLessThan(0.05 * found.parameters[1].error);
});

test("the cost of a move that nobody makes gets no standard error", async () => {
  const logit = (cost: number, moves: boolean) => -Math.log1p(Math.exp(moves ? cost : -cost));
  const terms = ([a, b]) => Array.from({ length: 200 }, (_, at) => (at < 100 ? logit(a, at < 20) : logit(b, false)));
  const found = await climb(terms, [0, 0]);
  expect(found.parameters[1].status).toMatch(/identified/);
  expect(found.point[0]).toBeCloseTo(Math.log(4), 2);
  expect(found.parameters[0].error).toBeCloseTo(0.25, 2);
});

test("a search that is cut short, or that starts in a trough, gives no standard errors", async () => {
  const short = await climb(regression(5).terms, [0, 0, 9], { iterations: 1 });
  const trough = await climb(([a]) => [a * a + a, a * a - a], [0]);
  expect([short.ending, short.converged, trough.converged]).toEqual(["out of iterations", false, false]);
  for (const one of [...short.parameters, ...trough.parameters]) expect(one).toEqual({ status: "not converged" });
});
