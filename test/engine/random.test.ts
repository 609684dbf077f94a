import { jStat } from "jstat";
import { describe, expect, test } from "vitest";
import { derivedHigh, derivedLow, exponential, keyOfSeed, streamOf, uniform } from "../../src/engine/random.js";

const DRAWS = 200_000;
/** For each of about 200 seeded statistics, so that sound numbers pass them all 499 times in 500. */
const RARE = 1e-5;

const SEED = keyOfSeed(1);
const [FOUNDER, CHILD, DEATH, BIRTH] = ["founder", "child", "death", "birth"].map(streamOf);
const derived = ({ high, low }, stream, count) => ({
  high: derivedHigh(high, low, stream, count),
  low: derivedLow(high, low, stream, count),
});
const founder = (number, seed = SEED) => derived(seed, FOUNDER, number);
const draw = ({ high, low }, stream = DEATH, count = 0) => uniform(high, low, stream, count);

function sample(value, length = DRAWS) {
  const values = new Float64Array(length);
  for (let at = 0; at < length; at++) values[at] = value(at);
  return values;
}

/** The p value of a chi-squared test on equally likely cells. Too even a spread fails as well. */
function evenness(length, cells, cellOf) {
  const counts = new Int32Array(cells);
  for (let at = 0; at < length; at++) counts[cellOf(at)]++;
  const expected = length / cells;
  const statistic = counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
  const below = jStat.chisquare.cdf(statistic, cells - 1);
  return 2 * Math.min(below, 1 - below);
}

/** Which of `cells` a uniform falls in, once its first `skipped` bits are dropped. */
const cell = (value, cells, skipped = 0) => Math.floor(((value * 2 ** skipped) % 1) * cells);
const twoSided = (z) => 2 * jStat.normal.cdf(-Math.abs(z), 0, 1);

/** The smallest p value from the top, middle and bottom bits, and from the Kolmogorov-Smirnov distance. */
function uniformity(values) {
  const { length } = values;
  const bits = [0, 22, 42].map((skipped) => evenness(length, 1024, (at) => cell(values[at], 1024, skipped)));
  const distance = values.toSorted().reduce((most, value, at) => Math.max(most, Math.abs(value - at / length)), 0);
  return Math.min(...bits, 2 * Math.exp(-2 * length * distance ** 2));
}

/** The smallest p value from the pairs' correlation, and from their joint spread in the top, middle and bottom bits. */
function independence(first, second) {
  const { length } = first;
  const covariance = first.reduce((sum, value, at) => sum + (value - 0.5) * (second[at] - 0.5), 0) / length;
  const grids = [0, 27, 47].map((skipped) =>
    evenness(length, 1024, (at) => 32 * cell(first[at], 32, skipped) + cell(second[at], 32, skipped)),
  );
  return Math.min(...grids, twoSided(12 * covariance * Math.sqrt(length)));
}

const SEEDS = Array.from({ length: 20_000 }, (_, seed) => keyOfSeed(seed));

describe("draws are uniform", () => {
  test.each([
    ["across people", (at) => draw(founder(at))],
    ["along one person's draws", (at) => draw(founder(0), DEATH, at)],
    ["across processes", (at) => draw(founder(0), streamOf(`state ${at}`))],
    ["across children", (at) => draw(derived(founder(at >> 2), CHILD, at & 3))],
    ["for a key of zeros", (at) => uniform(0, 0, 0, at)],
    ["across seeds", (at) => draw(founder(0, SEEDS[at])), SEEDS.length],
  ])("%s", (_, value, length = DRAWS) => {
    const values = sample(value, length);
    expect(values.every((one) => one > 0 && one < 1)).toBe(true);
    expect(uniformity(values)).toBeGreaterThan(RARE);
  });
});

describe("draws are independent", () => {
  const own = (at) => draw(founder(at));
  const apart = (gap, value) => {
    const first = (at) => 2 * at - (at % gap);
    return [(at) => value(first(at)), (at) => value(first(at) + gap)];
  };
  const child = (at, order) => draw(derived(founder(at), CHILD, order));
  const [ONE, TWO] = ["state 1", "state 2"].map(streamOf);
  test.each([
    ...[1, 2, 256, 65_536].map((gap) => [`between people ${gap} apart`, ...apart(gap, own)]),
    ...[1, 2, 256].map((gap) => [`along one life, ${gap} apart`, ...apart(gap, (at) => draw(founder(0), DEATH, at))]),
    ["between each person's first and second", own, (at) => draw(founder(at), DEATH, 1)],
    [
      "between one's second and the next person's first",
      (at) => draw(founder(2 * at), DEATH, 1),
      (at) => own(2 * at + 1),
    ],
    ["between processes", own, (at) => draw(founder(at), BIRTH)],
    ["between processes named alike", (at) => draw(founder(at), ONE), (at) => draw(founder(at), TWO)],
    ["between processes along one life", (at) => draw(founder(0), ONE, at), (at) => draw(founder(0), TWO, at)],
    ["between seeds 1 and 2", own, (at) => draw(founder(at, SEEDS[2]))],
    ["between neighbouring seeds", ...apart(1, (at) => draw(founder(0, SEEDS[at]))), SEEDS.length / 2],
    ["between mother and child", own, (at) => child(at, 0)],
    ["between siblings", (at) => child(at, 0), (at) => child(at, 1)],
  ])("%s", (_, first, second, length = DRAWS) => {
    expect(independence(sample(first, length), sample(second, length))).toBeGreaterThan(RARE);
  });
});

test("these checks catch a slight bias, a slight link, and numbers that are too even", () => {
  const [first, second] = [DEATH, BIRTH].map((stream) => sample((at) => draw(founder(at), stream)));
  expect(uniformity(first.map((value) => value ** 1.03))).toBeLessThan(RARE);
  expect(uniformity(sample((at) => (at * 0.6180339887498949) % 1))).toBeLessThan(RARE);
  const linked = second.map((value, at) => (at % 50 === 0 ? first[at] : value));
  expect(independence(first, linked)).toBeLessThan(RARE);
});

test("the two words of a derived key are independent, and a million people in four generations share no key", () => {
  const [high, low] = ["high", "low"].map((word) => sample((at) => (founder(at)[word] >>> 0) / 2 ** 32));
  for (const skipped of [0, 27]) {
    const pair = (at) => 32 * cell(high[at], 32, skipped) + cell(low[at], 32, skipped);
    expect(evenness(DRAWS, 1024, pair)).toBeGreaterThan(RARE);
  }
  const words = new Int32Array(2e6);
  for (let at = 0; at < 1e6; at++) {
    const mother = (at - 70_000) >> 1;
    const key =
      mother < 0 ? founder(at) : derived({ high: words[2 * mother], low: words[2 * mother + 1] }, CHILD, at & 1);
    words[2 * at] = key.high;
    words[2 * at + 1] = key.low;
  }
  const keys = new BigInt64Array(words.buffer).sort();
  expect(keys.findIndex((key, at) => key === keys[at + 1])).toBe(-1);
});

test("exponential is minus the logarithm of uniform to 1e-13, in both tails too", () => {
  const { high, low } = founder(0);
  let [worst, least, most] = [0, Infinity, 0];
  for (let count = 0; count < 3e6; count++) {
    const value = exponential(high, low, DEATH, count);
    worst = Math.max(worst, Math.abs(value + Math.log(uniform(high, low, DEATH, count))));
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  expect(worst).toBeLessThan(1e-13);
  expect(least).toBeGreaterThan(0);
  expect(least).toBeLessThan(1e-5);
  expect(most).toBeGreaterThan(12);
});
