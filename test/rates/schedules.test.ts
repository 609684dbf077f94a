import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fertilitySchedule } from "../../src/rates/schedules/fertility.js";
import { firstMarriageSchedule } from "../../src/rates/schedules/first-marriage.js";
import { migrationSchedule } from "../../src/rates/schedules/migration.js";
import { mortalitySchedule } from "../../src/rates/schedules/mortality.js";
import { NEEDS_SHARED_DATA, sharedData } from "../support/shared.js";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const sexes = fc.constantFrom("female", "male");
const patterns = fc.constantFrom("general", "sahel");
const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 25 });

/** Sums over hundredths of a year, sharing no formula with the schedules' own. */
function integrate(steps, { once, until }) {
  const totals = { years: 0, events: 0, ages: 0, squares: 0 };
  let left = 1;
  for (const [index, { age: first, rate }] of steps.entries()) {
    for (let age = first + 0.005; age < (steps[index + 1]?.age ?? until); age += 0.01) {
      const years = 0.01 * (once ? left * Math.exp(-rate * 0.005) : 1);
      left *= Math.exp(-rate * 0.01);
      totals.years += years;
      totals.events += rate * years;
      totals.ages += rate * years * age;
      totals.squares += rate * years * age ** 2;
    }
  }
  const meanAge = totals.ages / totals.events;
  return { ...totals, meanAge, spread: Math.sqrt(totals.squares / totals.events - meanAge ** 2) };
}

describe("mortality", () => {
  test("has its life expectancy, by single or grouped ages", () => {
    const groupings = fc.constantFrom(undefined, [0, 1, 5, 20, 50, 85]);
    holds(between(20, 100), sexes, patterns, groupings, (lifeExpectancy, sex, pattern, ages) => {
      const steps = mortalitySchedule({ lifeExpectancy, sex, pattern, ages });
      expect(integrate(steps, { once: true, until: 400 }).years).toBeCloseTo(lifeExpectancy, 3);
    });
  });

  test("falls at every age as life expectancy rises", () => {
    holds(between(20, 99), sexes, patterns, (lifeExpectancy, sex, pattern) => {
      const lower = mortalitySchedule({ lifeExpectancy: lifeExpectancy + 1, sex, pattern });
      const higher = mortalitySchedule({ lifeExpectancy, sex, pattern });
      expect(lower.filter(({ rate }, age) => !(rate > 0 && rate < higher[age].rate))).toEqual([]);
    });
  });

  test("is higher in infancy than in childhood, and rises from 40", () => {
    holds(between(25, 95), sexes, patterns, (lifeExpectancy, sex, pattern) => {
      const rates = mortalitySchedule({ lifeExpectancy, sex, pattern }).map(({ rate }) => rate);
      expect(rates[0]).toBeGreaterThan(Math.max(...rates.slice(1, 15)));
      expect(rates.slice(40)).toEqual(rates.slice(40).sort((a, b) => a - b));
    });
  });

  test("survives like American women, to whom it was not fitted", NEEDS_SHARED_DATA, () => {
    const lines = readFileSync(sharedData("hmd/USA.fltper_5x1.txt"), "utf8").trim().split("\n").slice(3);
    const rows = lines.map((line) => line.trim().split(/\s+/));
    const births = rows.filter(([, age]) => age === "0");
    expect(births.length).toBeGreaterThan(5);
    for (const birth of births) {
      const steps = mortalitySchedule({ lifeExpectancy: Number(birth[9]), sex: "female" });
      for (const row of rows.filter(([year]) => year === birth[0])) {
        const hazard = steps.slice(0, Number.parseInt(row[1], 10)).reduce((sum, { rate }) => sum + rate, 0);
        expect(Math.abs(Math.exp(-hazard) - Number(row[5]) / 1e5)).toBeLessThan(0.05);
      }
    }
  });
});

describe("fertility", () => {
  test("has its TFR, mean age and spread", () => {
    holds(between(0.5, 9), between(24, 36), between(3, 7), (tfr, meanAge, spread) => {
      const found = integrate(fertilitySchedule({ tfr, meanAge, spread }), { once: false, until: 100 });
      expect(found.events).toBeCloseTo(tfr, 8);
      expect(found.meanAge).toBeCloseTo(meanAge, 6);
      expect(found.spread).toBeCloseTo(spread, 4);
    });
  });

  test.each([20, 25, 30, 35, 40])("has a default spread that suits a mean age of %d", (meanAge) => {
    const steps = fertilitySchedule({ tfr: 2, meanAge });
    expect(integrate(steps, { once: false, until: 100 }).meanAge).toBeCloseTo(meanAge, 6);
  });
});

describe("first marriage", () => {
  test("has its mean age, spread and share ever marrying", () => {
    holds(between(21, 35), between(2.5, 6.5), between(0.3, 0.999), (meanAge, spread, everMarrying) => {
      const found = integrate(firstMarriageSchedule({ meanAge, spread, everMarrying }), { once: true, until: 100 });
      expect(found.events).toBeCloseTo(everMarrying, 4);
      expect(found.meanAge).toBeCloseTo(meanAge, 3);
      expect(found.spread).toBeCloseTo(spread, 3);
    });
  });

  test.each([17, 20, 26, 33, 40])("has a default spread that suits a mean age of %d", (meanAge) => {
    expect(integrate(firstMarriageSchedule({ meanAge }), { once: true, until: 100 }).meanAge).toBeCloseTo(meanAge, 3);
  });
});

test("migration has its sum, and peaks among adults at its peak age", () => {
  holds(between(0.01, 10), fc.integer({ min: 15, max: 39 }), (gmr, age) => {
    const steps = migrationSchedule({ gmr, peakAge: age + 0.5 });
    expect(integrate(steps, { once: false, until: 150 }).events).toBeCloseTo(gmr, 8);
    expect(steps.slice(10).sort((a, b) => b.rate - a.rate)[0].age).toBe(age);
  });
});

test.each([
  ["lifeExpectancy is 120", () => mortalitySchedule({ lifeExpectancy: 120, sex: "male" })],
  ["ages are 0,5,1", () => mortalitySchedule({ lifeExpectancy: 70, sex: "male", ages: [0, 5, 1] })],
  ["tfr is NaN", () => fertilitySchedule({ tfr: Number.NaN, meanAge: 30 })],
  ["cannot have with a meanAge of 20", () => fertilitySchedule({ tfr: 2, meanAge: 20, spread: 10 })],
  ["everMarrying is 1", () => firstMarriageSchedule({ meanAge: 25, everMarrying: 1 })],
  ["cannot have with a meanAge of 17", () => firstMarriageSchedule({ meanAge: 17, spread: 9 })],
  ["gmr is -1", () => migrationSchedule({ gmr: -1 })],
])("a target out of reach is refused, not approximated: %s", (message, make) => {
  expect(make).toThrow(message);
});
