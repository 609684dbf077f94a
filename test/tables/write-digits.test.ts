import fc from "fast-check";
import { expect, test } from "vitest";
import { LONGEST_NUMBER, putWhole, putYears } from "../../src/tables/write/write-digits.js";

const out = new DataView(new ArrayBuffer(LONGEST_NUMBER + 4));
const written = (put, value) => Buffer.from(out.buffer, 1, put(out, 1, value) - 1).toString();
const years = (value) => written(putYears, value);

test("whole numbers of every length are written in full", () => {
  const edges = Array.from({ length: 10 }, (_, power) => [10 ** power - 1, 10 ** power, 10 ** power + 1]).flat();
  for (const n of [...edges, ...fc.sample(fc.nat(), { seed: 1, numRuns: 2000 }), 2 ** 31 - 1]) {
    expect(written(putWhole, n)).toBe(String(n));
  }
});

test("years are rounded as exact decimal arithmetic rounds them, even next to a tie", () => {
  const parts = fc.tuple(fc.constantFrom(0, 1, 64, 2024), fc.integer({ min: 1, max: 999_998 }), fc.nat(9));
  for (const [whole, millionths, tenths] of fc.sample(parts, { seed: 2, numRuns: 5000 })) {
    for (const rest of [tenths / 10, 0.5]) {
      const value = whole + (millionths + rest) / 1e6;
      expect([years(value), years(-value)]).toEqual([value.toFixed(6), (-value).toFixed(6)]);
    }
  }
});

test("a moment before a birthday or a new year stays before it", () => {
  expect([17.9999996, 2049.999999999, -0.0000001, -5.0000001, -4.9999999].map(years)).toEqual([
    "17.999999",
    "2049.999999",
    "-0.000001",
    "-5.000001",
    "-5.000000",
  ]);
});

test("a birthday that subtraction leaves a hair short is still the birthday", () => {
  const ages = Array.from({ length: 100 }, (_, index) => 1990 + index / 7).map((born) => born + 65 - born);
  expect(ages.some((age) => age < 65)).toBe(true);
  expect(new Set(ages.map(years))).toEqual(new Set(["65.000000"]));
});

test("extreme values give no exponent, no minus zero and no NaN", () => {
  expect([-0, -1e-14, 1e-300, NaN, -Infinity].map(years)).toEqual(["0.000000", "0.000000", "0.000000", "", ""]);
  expect(years(2 ** 40 + 0.25)).toBe("1099511627776.250000");
  expect(Number(years(-Number.MAX_VALUE))).toBe(-Number.MAX_VALUE);
});
