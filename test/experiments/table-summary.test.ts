import fc from "fast-check";
import { expect, test } from "vitest";
import { keyOfSeed, Sequence } from "../../src/engine/random.js";
import { bracketed, parseCell, splitRatio } from "../../src/experiments/cell-names.js";
import { verdicts } from "../../src/experiments/compare-verdict.js";
import { longTable } from "../../src/experiments/long-tables.js";
import { packResult, unpackAnswer } from "../../src/experiments/queue/messages.js";
import { estimatesTable, Replicates } from "../../src/experiments/replicates.js";
import { Moments } from "../../src/experiments/summary.js";
import { tableValues } from "../../src/experiments/table-values.js";

const OUTLINE = {
  name: "t",
  by: [
    { name: "state", isNumber: false },
    { name: "age", isNumber: true },
  ],
  measures: [
    { name: "sum", empty: 0 },
    { name: "ratio", empty: null },
  ],
};
const KEYS = ["well", "ill", "all"].flatMap((state) => [-Infinity, 5, 10, "all"].map((age) => ({ state, age })));
const resultOf = (rows) => ({ indicators: [], warnings: [], tables: [tableValues({ ...OUTLINE, rows })] });

test("over any replicates, a missing row counts as 0 in a sum, and is left out of a ratio", () => {
  const cell = fc.option(fc.record({ sum: fc.integer({ min: 1, max: 99 }), ratio: fc.option(fc.nat(9)) }), { freq: 2 });
  const run = fc.array(cell, { minLength: KEYS.length, maxLength: KEYS.length });
  const property = fc.property(fc.array(run, { minLength: 2, maxLength: 5 }), (runs) => {
    const replicates = new Replicates();
    for (const cells of runs) {
      const result = resultOf(cells.flatMap((one, at) => (one ? { ...KEYS[at], ...one } : [])));
      expect(unpackAnswer(packResult(result))).toEqual(result);
      replicates.add(result);
    }
    const { rows } = estimatesTable(replicates.tables()[0]);
    const present = [...KEYS.keys()].filter((at) => runs.some((cells) => cells[at]));
    expect(rows).toHaveLength(2 * present.length);
    let isPartial = false;
    for (const at of present) {
      const sums = runs.map((cells) => cells[at]?.sum ?? 0);
      const ratios = runs.flatMap((cells) => cells[at]?.ratio ?? []);
      isPartial ||= ratios.length > 0 && ratios.length < runs.length;
      const found = rows.filter(({ state, age }) => state === KEYS[at].state && age === KEYS[at].age);
      for (const [measure, values] of [sums, ratios].entries()) {
        const { length } = values;
        const mean = values.reduce((a, b) => a + b, 0) / length;
        const se = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (length - 1) / length);
        expect(found[measure]).toMatchObject({
          runs: length,
          mean: length > 0 ? expect.closeTo(mean, 9) : null,
          se: length > 1 ? expect.closeTo(se, 9) : null,
        });
      }
    }
    expect(replicates.warnings.some((warning) => warning.includes("t.ratio has no value in some"))).toBe(isPartial);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("rows that come in later replicates take their places in the model's order", () => {
  const replicates = new Replicates();
  const everyOther = (first) => KEYS.filter((_, at) => at % 2 === first);
  for (const keys of [KEYS.slice(6), everyOther(1), everyOther(0)]) replicates.add(resultOf(keys));
  expect(replicates.tables()[0].rows.map(({ labels }) => labels)).toEqual(KEYS.map(Object.values));
});

test("a table whose estimates would not fit in memory stops the experiment with advice", () => {
  const rows = Array.from({ length: 20_000 }, (_, age) => ({ state: "well", age }));
  expect(() => new Replicates({ maxMemory: 0.01 }).add(resultOf(rows))).toThrow("raise the limit");
});

test("a worker's table with a short column is refused", () => {
  const result = resultOf(KEYS);
  result.tables[0].measures[1].values.pop();
  expect(unpackAnswer(packResult(result))).toBeInstanceOf(Error);
});

test("a column that has the name of one of ours keeps its labels", () => {
  const table = {
    name: "t",
    by: [{ name: "a" }],
    measures: [{ name: "m" }],
    rows: [{ labels: ["x"], figures: [{ a: 1 }] }],
  };
  expect(longTable(table, ["a"]).rows).toEqual([{ "a (by)": "x", measure: "m", a: 1 }]);
});

test("any labels survive being written in a cell's name and read back, on either side of a ratio", () => {
  const label = fc.string({ unit: fc.constantFrom(..."a1 ,=[]/\"'@:.") });
  const property = fc.property(label, label, (one, other) => {
    const labels = Object.entries({ place: one, "household.type": other });
    const name = `t.m${bracketed(labels)}`;
    expect(splitRatio(`${name}/${name}`)).toEqual([name, name]);
    expect(parseCell(name)).toEqual({ table: "t", measure: "m", labels });
  });
  fc.assert(property, { seed: 2, numRuns: 2000 });
});

function estimateOf(values) {
  const moments = new Moments();
  for (const value of values) moments.add(value);
  return moments.estimate();
}

test("with no effect on indicators or cells, about one comparison in twenty claims any", () => {
  const random = new Sequence(keyOfSeed(3), "noise");
  const family = (length) => Array.from({ length }, () => estimateOf([1, 2, 3, 4, 5].map(() => random.normal())));
  const trials = 500;
  let claims = 0;
  for (let trial = 0; trial < trials; trial++) {
    const [indicators, ...cells] = [5, 2, 60].map(family);
    const verdictOf = verdicts(indicators, cells);
    if ([indicators, ...cells].flat().some((figure) => verdictOf(figure) !== "within noise")) claims++;
  }
  expect(Math.abs(claims / trials - 0.05)).toBeLessThan(3 * Math.sqrt((0.05 * 0.95) / trials));
});

test("a table of many cells does not drown an indicator, but a cell among them needs more to stand out", () => {
  const clear = () => ({ mean: 4, se: 1, runs: 10 });
  const [indicator, cell] = [clear(), clear()];
  const noise = Array.from({ length: 5000 }, () => ({ mean: 1, se: 1, runs: 10 }));
  const verdictOf = verdicts([indicator], [[cell, ...noise]]);
  expect([indicator, cell].map(verdictOf)).toEqual(["higher", "within noise"]);
});

test("a steady gap that is less than a few events in all is within the noise", () => {
  const [thin, thick] = [1, 0.001].map((step) => ({ mean: -0.05, se: 0.001, runs: 10, step }));
  expect([thin, thick].map(verdicts([], [[thin, thick]]))).toEqual(["within noise", "lower"]);
});
