import fc from "fast-check";
import { expect, test } from "vitest";
import { CellWriter } from "../../src/engine/cell-list.js";
import { orderBy } from "../../src/engine/counting-sort.js";
import { SparseCells } from "../../src/engine/sparse-cells.js";
import { NO_EVENT, NO_STATE, Tally } from "../../src/engine/tally.js";

const DENSE = Infinity;
const SPARSE = 0;

/** Times are in 64ths of a year, so that the naive sums are exact too. Steps fall on birthdays and New Years often. */
const years = (min, max) =>
  fc.oneof(
    fc.integer({ min, max }),
    fc.integer({ min: 64 * min, max: 64 * max }).map((ticks) => ticks / 64),
  );

const runs = fc
  .record({
    start: years(-3, 2000),
    length: years(1, 6),
    states: fc.constantFrom(2, 6, 5_000_000),
    kinds: fc.constantFrom(1, 4, 90_000),
  })
  .chain(({ start, length, states, kinds }) => {
    const state = fc.integer({ min: 0, max: states - 1 });
    const step = fc.record({ wait: years(0, 2), state, kind: fc.integer({ min: NO_EVENT, max: kinds - 1 }) });
    const life = fc.record({
      age: fc.oneof(years(0, 3), years(124, 132)),
      arrival: fc.oneof(fc.constant(0), years(0, 1)),
      state,
      steps: fc.array(step, { maxLength: 5 }),
      stay: years(0, 6),
    });
    return fc.record({
      shape: fc.constant([start, start + length, states, kinds]),
      lives: fc.array(life, { maxLength: 12 }),
    });
  });

/** A life as spells in a state, each but the last ended by an event. */
function spellsOf({ age, arrival, state, steps, stay }, [start, end]) {
  const spells = [{ born: start + arrival - age, from: start + arrival, state }];
  for (const step of steps) {
    const last = spells.at(-1);
    if (last.from + step.wait >= end) break;
    Object.assign(last, { until: last.from + step.wait, kind: step.kind, next: step.state });
    spells.push({ born: last.born, from: last.until, state: step.state });
  }
  Object.assign(spells.at(-1), { until: Math.min(end, spells.at(-1).from + stay), kind: NO_EVENT, next: NO_STATE });
  return spells;
}

function tallied(lives, shape, people) {
  const tally = new Tally(...shape, people);
  for (const life of lives) {
    const spells = spellsOf(life, shape);
    tally.enter(spells[0].born, spells[0].from, life.state, life.arrival === 0);
    for (const { born, until, state, next, kind } of spells) tally.add(born, until, state, next, kind, state & 1);
  }
  return tally;
}

function add(sums, key, amount) {
  sums[key] = (sums[key] ?? 0) + amount;
}

function visited(tally) {
  const sums = {};
  tally.visit({
    stock: (year, age, state, count) => add(sums, ["stock", year, age, state], count),
    exposure: (year, age, state, lived) => add(sums, ["years", year, age, state], lived),
    events: (year, age, sex, kind, count) => add(sums, ["events", year, age, sex, kind], count),
  });
  return sums;
}

function callsOf(tally) {
  const calls = [];
  const note = (...values) => calls.push(values);
  tally.visit({ stock: note, exposure: note, events: note });
  return calls;
}

/** Walks through every spell, a 64th of a year at a time. */
function naive(lives, shape) {
  const sums = {};
  for (const life of lives) {
    if (life.arrival === 0) add(sums, ["stock", shape[0], Math.floor(life.age), life.state], 1);
    for (const { born, from, until, state, kind } of spellsOf(life, shape)) {
      for (let time = from; time < until; time += 1 / 64) {
        add(sums, ["years", Math.floor(time), Math.floor(time - born), state], 1 / 64);
        const next = time + 1 / 64;
        if (Number.isInteger(next)) add(sums, ["stock", next, Math.floor(next - born), state], 1);
      }
      if (kind !== NO_EVENT) add(sums, ["events", Math.floor(until), Math.floor(until - born), state & 1, kind], 1);
    }
  }
  return sums;
}

test("both layouts give the stocks, person-years and events of a walk through every life", () => {
  const agrees = fc.property(runs, ({ lives, shape }) => {
    const expected = naive(lives, shape);
    for (const layout of [DENSE, SPARSE]) expect(visited(tallied(lives, shape, layout))).toEqual(expected);
  });
  fc.assert(agrees, { seed: 1, numRuns: 300 });
});

test("parts of a run add up to the same visit in any order and layout, also by way of JSON", () => {
  const layouts = fc.tuple(...[0, 1, 2].map(() => fc.constantFrom(DENSE, SPARSE)));
  const agrees = fc.property(runs, layouts, fc.nat(12), ({ lives: round, shape }, [first, second, sum], cut) => {
    const lives = round.map((life) => ({ ...life, age: life.age * 1.0001, stay: life.stay * Math.SQRT1_2 }));
    const text = JSON.stringify(tallied(lives.slice(0, cut).reverse(), shape, first).data(), (_, value) =>
      ArrayBuffer.isView(value) ? Array.from(value) : value,
    );
    const whole = new Tally(...shape, sum);
    whole.absorb(structuredClone(tallied(lives.slice(cut), shape, second).data()));
    whole.absorb(JSON.parse(text));
    expect(callsOf(whole)).toEqual(callsOf(tallied(lives, shape, DENSE)));
  });
  fc.assert(agrees, { seed: 2, numRuns: 200 });
});

test("a tally refuses the data of a run with other states", () => {
  expect(() => new Tally(2000, 2010, 4, 1).absorb(new Tally(2000, 2010, 6, 1).data())).toThrow("the same years");
});

test("memory follows the cells that are used, and not the states, the kinds or the events", () => {
  const tally = new Tally(2000, 2030, 2_000_000, 90_000);
  const addMany = (count) => {
    for (let event = 0; event < count; event++) tally.add(1980.5, 2010.25, 0, 1 + (event % 1000), event % 1000, 0);
  };
  addMany(1000);
  expect(tally.bytes).toBeLessThan(200_000);
  addMany(600_000);
  const { bytes } = tally;
  addMany(1_000_000);
  expect(tally.bytes).toBe(bytes);
  expect([...tally.data().events.values]).toEqual(Array(1000).fill(1601));
});

test("sparse cells keep their sums through merges and growth", () => {
  const [cells, expected] = [new SparseCells(1), new Float64Array(700 * 1009)];
  for (let step = 0; step < 1_200_000; step++) {
    const [row, column] = [step % 700, (step * 7) % 1009];
    cells.add(row, column, 1 + (step % 3));
    expected[row * 1009 + column] += 1 + (step % 3);
  }
  const writer = new CellWriter(1, cells.length);
  cells.writeTo(writer);
  const { rows, ends, columns, values } = writer.finish();
  const misplaced = [...rows].filter((row, at) => {
    const first = at * 1009;
    const own = expected.subarray(row * 1009, (row + 1) * 1009);
    return (
      ends[at] !== first + 1009 ||
      own.some((sum, column) => columns[first + column] !== column || values[first + column] !== sum)
    );
  });
  expect([new Set(rows).size, misplaced]).toEqual([700, []]);
});

test("positions are ordered by two keys as a comparing sort orders them, however large the keys", () => {
  const key = fc.oneof(fc.nat(3), fc.integer({ min: 65_534, max: 65_538 }), fc.nat(2 ** 31 - 1));
  const agrees = fc.property(fc.array(fc.tuple(key, key), { maxLength: 30 }), (pairs) => {
    const [first, second] = [0, 1].map((at) => Int32Array.from(pairs, (pair) => pair[at]));
    const expected = [...pairs.keys()].sort((a, b) => first[a] - first[b] || second[a] - second[b]);
    expect([...orderBy(pairs.length, first, second)]).toEqual(expected);
  });
  fc.assert(agrees, { seed: 3, numRuns: 100 });
});
