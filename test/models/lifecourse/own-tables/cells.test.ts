import fc from "fast-check";
import { expect, test } from "vitest";
import { Cells, MAX_CELLS } from "../../../../src/models/lifecourse/own-tables/cells.js";
import { IndependentSimulation } from "../../../../src/models/lifecourse/simulation/independent.js";
import { Plan } from "../../../../src/processes/plan.js";
import { load } from "../../../support/loading.js";

const SHEET = { table: { name: "wide", place: { file: "a.yaml" } }, keys: [0, 1], sums: [0] };

function cellsOf(terms) {
  const cells = new Cells(SHEET);
  for (const [key, amount] of terms) {
    cells.key.set([key / 4, -key - 1]);
    cells.add(cells.find(), 0, amount);
  }
  return cells;
}

const sumsOf = (cells) =>
  new Map(Array.from({ length: cells.count }, (_, cell) => [4 * cells.keysOf(cell)[0], cells.sumOf(cell, 0)]));

test("a sum is the same to the last bit in any order and in any parts, and has twelve digits of its largest term", () => {
  const amount = fc
    .tuple(fc.integer(), fc.integer({ min: -25, max: 25 }))
    .map(([digits, power]) => (digits / 7) * 10 ** power);
  const terms = fc.array(fc.tuple(fc.oneof(fc.nat(2), fc.nat(500)), amount), { maxLength: 400, size: "max" });
  const property = fc.property(terms, fc.nat(400), (all, cut) => {
    const merged = cellsOf(all.slice(cut).reverse());
    merged.absorb(cellsOf(all.slice(0, cut).reverse()).data());
    const sums = sumsOf(cellsOf(all));
    expect(sumsOf(merged)).toEqual(sums);
    for (const [key, found] of sums) {
      const own = all.filter(([other]) => other === key).map(([, value]) => value);
      const error = Math.abs(found - own.reduce((total, value) => total + value));
      if (error > 1e-12 * own.length * Math.max(...own.map(Math.abs))) expect.fail(`${own} summed to ${found}`);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("memory follows the cells in use, up to a limit that names the table", () => {
  const cells = cellsOf([[7, 1]]);
  expect(cells.bytes).toBeLessThan(5000);
  const fill = () => {
    for (cells.key[0] = 0; ; cells.key[0]++) cells.find();
  };
  expect(fill).toThrow(/"wide" would have more than 1,000,000 cells/);
  expect(cells.count).toBe(MAX_CELLS);
  expect(cells.bytes).toBeGreaterThan(48 * MAX_CELLS);
});

test("cells count among the bytes that a run holds", async () => {
  const { inputs } = await load({ tables: { fine: { by: [{ age: 0.001 }], measures: { years: "years()" } } } });
  const lives = new IndependentSimulation(new Plan(inputs), 1);
  const before = lives.world.bytesHeld();
  lives.live({ first: 0, length: 1 });
  expect(lives.world.bytesHeld() - before).toBeGreaterThan(50_000 * 40);
});
