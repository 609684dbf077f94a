import fc from "fast-check";
import { expect, test } from "vitest";
import { grid, latinHypercube } from "../../src/experiments/designs.js";
import { parseMeasure, readMeasure } from "../../src/experiments/measures.js";
import { levelAt, levelsOf, parseParameter, readParameters } from "../../src/experiments/parameters.js";
import { loadScenario } from "../../src/scenario/load.js";

test("a grid has every combination, the last key changing fastest", () => {
  expect(
    grid([
      ["a", "b"],
      ["x", "y"],
    ]).map((point) => point.join("")),
  ).toEqual(["ax", "ay", "bx", "by"]);
});

test("a Latin hypercube has one point in each slice of every axis, and follows its seed", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 40 }), fc.integer(), (count, seed) => {
      const points = latinHypercube(count, 3, seed);
      for (const axis of [0, 1, 2]) {
        const slices = points.map((point) => Math.floor(point[axis] * count));
        expect(slices.sort((a, b) => a - b)).toEqual([...points.keys()]);
      }
      expect(latinHypercube(count, 3, seed)).toEqual(points);
      expect(latinHypercube(count, 3, seed + 1)).not.toEqual(points);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test.each([
  ["a=-0.1..0.3", [-0.1, 0, 0.1, 0.2, 0.3]],
  ["a=1e-5..3e-5:3", [0.00001, 0.00002, 0.00003]],
  ["a=../x.csv, ../y.csv", ["../x.csv", "../y.csv"]],
  ['a={ b: 1, c: 2 },null,[1, 2],"d,e"', ["{ b: 1, c: 2 }", "null", "[1, 2]", '"d,e"']],
])("%s gives its levels", (text, levels) => {
  expect(levelsOf(parseParameter(text))).toEqual(levels);
});

test.each([
  ["a", "not a key with its values"],
  ["a=2..1", "lower end first"],
  ["a=0..1:0.1", "not how far apart"],
  ["a=0,5..1,5", "a number at each end"],
  ["a=1", "--set"],
  ["a=1,1", "twice"],
  ["a={,2", "YAML"],
  ["seed=1,2", "--replicates"],
])("%s is refused", (text, words) => {
  expect(() => parseParameter(text)).toThrow(words);
});

test("a range is of whole numbers only where the scenario's key needs them", async () => {
  const variant = (set) => loadScenario("senegal", { set });
  const [whole, free] = await readParameters(["marriageMarket.candidates=2..4", "migration.cost=2..4"], variant);
  expect(levelsOf(whole)).toEqual([2, 3, 4]);
  expect([0, 0.34, 0.66, 1].map((share) => levelAt(whole, share))).toEqual([2, 3, 3, 4]);
  expect(levelsOf(free)).toEqual([2, 2.5, 3, 3.5, 4]);
});

const series = (indicator, values) => values.map((value, at) => ({ year: 2000 + at, indicator, sex: "all", value }));
const result = { indicators: [...series("residents", [100, 200, 900]), ...series("migrations", [1, 5])], warnings: [] };

test.each([
  ["residents", 400],
  ["residents@2001", 200],
  ["residents:all@2001-2002", 550],
  ["migrations/residents", 6 / 300],
  ["migrations/residents@2001", 5 / 200],
  ["residents@2002/residents@2000", 9],
])("the measure %s is %d", (text, value) => {
  expect(readMeasure(parseMeasure(text), result)).toBeCloseTo(value, 12);
});

test.each([
  ["tfr", "The run has: residents, migrations"],
  ["residents:male", "Use one of: all"],
  ["residents@2001-2010", "only 2000 to 2002"],
  ["migrations@2002", "from 2000 to 2001"],
  ["a/b/c", "a ratio of two"],
])("the measure %s is refused", (text, words) => {
  expect(() => readMeasure(parseMeasure(text), result)).toThrow(words);
});

test("a measure in a gap is told the years on either side", () => {
  const indicators = series("ageGap", [1, 2, 3, 4, 5, 6]).filter(({ year }) => year < 2002 || year > 2003);
  const read = (text) => () => readMeasure(parseMeasure(text), { indicators, warnings: [] });
  expect(read("ageGap@2002")).toThrow(/no value in 2002\n.*are 2001 and 2004/);
  expect(read("ageGap@2002-2003")).toThrow(/no value from 2002 to 2003\n.*are 2001 and 2004/);
});
