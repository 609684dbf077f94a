import jStat from "jstat";
import { expect, test } from "vitest";
import { Draws } from "../../../src/engine/formulas/draws.js";
import { number } from "../../../src/engine/formulas/formula.js";
import { bind } from "../../../src/engine/formulas/terms.js";
import { derivedHigh, derivedLow } from "../../../src/engine/random.js";
import { expectMean, expectWithin, run } from "../../support/lives.js";

const SIZE = 20_000;
/** Kolmogorov's distance times the root of the size passes this once in 100,000 samples. */
const KOLMOGOROV = 2.47;

function sampleOf(op, a, b, keyOf) {
  const draws = new Draws("attribute x");
  const term = bind({ op, args: [number(a), number(b)] }, { draws });
  return Float64Array.from({ length: SIZE }, (_, at) => {
    draws.restart(...keyOf(at));
    return term.at(0, 0);
  });
}

const people = (at) => [derivedHigh(1, 2, 3, at), derivedLow(1, 2, 3, at), 0];
const occasions = (at) => [4, 5, at];

test.each([
  ["normal", 170, 7],
  ["lognormal", 7, 0.5],
  ["gamma", 0.05, 2],
  ["gamma", 0.5, 2],
  ["gamma", 1, 3],
  ["gamma", 2, 0.5],
  ["gamma", 40, 0.1],
  ["beta", 0.3, 0.6],
  ["beta", 0.5, 4],
  ["beta", 2, 96],
  ["uniform", -1, 3],
])("%s(%f, %f) follows its distribution, over people and over one person's occasions", (op, a, b) => {
  for (const keyOf of [people, occasions]) {
    const shares = sampleOf(op, a, b, keyOf)
      .sort()
      .map((value) => jStat[op].cdf(value, a, b));
    const distance = shares.reduce((most, share, at) => Math.max(most, share - at / SIZE, (at + 1) / SIZE - share), 0);
    expect(distance * Math.sqrt(SIZE)).toBeLessThan(KOLMOGOROV);
  }
});

test("a beta whose shapes are tiny stays between 0 and 1, with the right mean", () => {
  const values = [...sampleOf("beta", 0.001, 0.003, people)];
  expect(values.every((value) => value >= 0 && value <= 1)).toBe(true);
  expectMean(values, 0.25);
});

const cohort = (size) => ({ population: { cohort: { size } }, rates: { death: [{ rate: 0.05 }] } });

test("attributes, and the draws within one formula, are independent", async () => {
  const attributes = {
    a: { start: "normal(0, 1)" },
    b: { start: "normal(0, 1)" },
    c: { start: "normal(0, 1) - normal(0, 1)" },
  };
  const { people } = await run({ ...cohort(5000), attributes });
  expectMean(
    people.map(({ a, b }) => a * b),
    0,
  );
  expectMean(
    people.map(({ a, left }) => a * ((left ?? 2050) - 2000)),
    0,
  );
  expectWithin(people.reduce((total, { c }) => total + c * c, 0) / 5000, 2, Math.sqrt(8 / 5000));
});

test("another attribute, other rates and another mean move no draw, and an attribute moves no life", async () => {
  const plain = await run(cohort(200));
  const first = await run({ ...cohort(200), attributes: { x: { start: "normal(0, 1)" } } });
  const attributes = { before: { start: "gamma(2, 1)" }, x: { start: "normal(10, 1)" } };
  const second = await run({ ...cohort(200), rates: { death: [{ rate: 0.2 }] }, attributes });
  expect(second.people.map(({ x }) => x)).toEqual(first.people.map(({ x }) => 10 + x));
  expect(first.events).toEqual(plain.events);
});
