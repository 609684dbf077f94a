import fc from "fast-check";
import { expect, test } from "vitest";
import { Axis } from "../../src/engine/axis.js";
import { Hazard, Spell } from "../../src/engine/hazard.js";
import { integral } from "../support/lives.js";

const eighths = (min, max) => fc.integer({ min: 8 * min, max: 8 * max }).map((value) => value / 8);
const cuts = (min, max) => fc.uniqueArray(eighths(min, max), { maxLength: 4 });
const axis = (floor, cuts) =>
  new Axis(
    floor,
    cuts.map((low) => ({ low, high: Infinity })),
  );
const passed = (cuts, value) => cuts.filter((cut) => cut <= value).length;

test("an axis finds the same interval as counting its cuts, on and beside each of them", () => {
  const anywhere = fc.oneof(eighths(-3, 9), eighths(-9000, 9000));
  const agrees = fc.property(fc.uniqueArray(anywhere), fc.array(anywhere), (cuts, others) => {
    const years = axis(-Infinity, cuts);
    for (const value of [...cuts, ...others].flatMap((at) => [at - 1e-9, at, at + 1e-9])) {
      expect(years.indexOf(value)).toBe(passed(cuts, value));
    }
  });
  fc.assert(agrees, { seed: 1, numRuns: 300 });
});

test("a spell ends where numerical integration over age, period and duration spends its hazard", () => {
  const cases = fc.record({
    ages: cuts(1, 30),
    years: cuts(1995, 2020),
    durations: cuts(1, 12),
    rates: fc.array(fc.oneof(fc.constant(0), eighths(0, 1)), { minLength: 125, maxLength: 125 }),
    time: eighths(1995, 2005),
    age: eighths(0, 20),
    duration: eighths(0, 5),
    length: eighths(1, 20),
    unspent: fc.double({ min: 1e-6, max: 6, noNaN: true }),
  });
  const agrees = fc.property(cases, ({ ages, years, durations, rates, time, age, duration, length, unspent }) => {
    const cells = (ages.length + 1) * (years.length + 1) * (durations.length + 1);
    const hazard = new Hazard({
      covariates: [],
      ages: axis(0, ages),
      years: axis(-Infinity, years),
      durations: axis(0, durations),
      contexts: [new Map([[0, Float64Array.from(rates.slice(0, cells))]])],
    });
    const [born, origin, limit] = [time - age, time - duration, time + length];
    const rateAt = (at) =>
      rates[
        (passed(years, at) * (durations.length + 1) + passed(durations, at - origin)) * (ages.length + 1) +
          passed(ages, at - born)
      ];
    const spell = Object.assign(new Spell(), { schedule: 0, born, origin, time, limit, unspent });
    const fired = hazard.advance(spell);

    // Every rate is constant within an eighth of a year, so these steps integrate it without error.
    const whole = Math.floor(8 * (spell.time - time));
    const edge = time + whole / 8;
    const spent = (whole > 0 ? integral(rateAt, time, edge, whole) : 0) + rateAt(edge) * (spell.time - edge);
    expect(spent + spell.unspent).toBeCloseTo(unspent, 9);
    expect(spell.time).toBeLessThanOrEqual(limit);
    expect(spell.unspent).toBeGreaterThanOrEqual(0);
    if (fired) expect(Math.max(rateAt(spell.time - 1e-9), rateAt(spell.time))).toBeGreaterThan(0);
    else expect(spell.time).toBe(limit);
  });
  fc.assert(agrees, { seed: 1, numRuns: 1000 });
});

test("a hazard that runs out just as the rate falls to zero waits for the next positive rate", () => {
  const hazard = new Hazard({
    covariates: [],
    ages: axis(0, [2, 5]),
    years: axis(-Infinity, []),
    durations: axis(0, []),
    contexts: [new Map([[0, Float64Array.of(0.5, 0, 1)]])],
  });
  const spell = Object.assign(new Spell(), { born: 2000, origin: 2000, time: 2000, limit: 2010, unspent: 1 });
  expect([hazard.advance(spell), spell.time]).toEqual([true, 2005]);
});

const byAge = (contexts) =>
  new Hazard({ covariates: [], ages: axis(0, [50]), years: axis(-Infinity, []), durations: axis(0, []), contexts });

test("a draw picks the destination that a scan of the rates picks, and never one with no rate", () => {
  const rate = fc.oneof(fc.constant(0), eighths(0, 1));
  const contexts = fc.array(fc.array(fc.tuple(rate, rate), { minLength: 1, maxLength: 40 }), { maxLength: 3 });
  const draws = fc.integer({ min: 0, max: 63 }).map((value) => value / 64);
  const agrees = fc.property(contexts, draws, (given, draw) => {
    const all = [
      [
        [1, 1],
        [1, 1],
      ],
      ...given,
    ];
    const hazard = byAge(all.map((rates) => new Map(rates.map((cells, to) => [to, Float64Array.from(cells)]))));
    for (const [context, rates] of all.entries()) {
      for (const cell of [0, 1].filter((one) => rates.some((cells) => cells[one] > 0))) {
        const upTo = (end) => rates.slice(0, end).reduce((sum, cells) => sum + cells[cell], 0);
        const scanned = rates.findIndex((_, to) => upTo(to + 1) > draw * upTo(rates.length));
        expect(hazard.destination(hazard.scheduleOfContext[context], cell, draw)).toBe(scanned);
      }
    }
  });
  fc.assert(agrees, { seed: 1, numRuns: 300 });
});

test("contexts share a schedule just if they have the same rates to the same destinations", () => {
  const context = (...entries) => new Map(entries.map(([to, ...rates]) => [to, Float64Array.from(rates)]));
  const hazard = byAge([
    context([1, 0.1, 0.2]),
    context([0, 0, 0], [1, 0.1, 0.2]),
    context([2, 0.1, 0.2]),
    context([1, 0.1, 0.2 + 1e-16]),
    context(),
    context([1, 0, 0]),
  ]);
  expect([...hazard.scheduleOfContext]).toEqual([0, 0, 1, 2, 3, 3]);
});
