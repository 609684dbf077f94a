import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { csvNumber, csvText, tableCsv } from "../../src/tables/write/write-csv.js";

test("text that a spreadsheet would run gets an apostrophe, and plain numbers do not", () => {
  for (const text of ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\tx", "-"]) expect(csvText(text)).toBe(`'${text}`);
  expect(csvText("\r=1")).toBe(`"'\r=1"`);
  for (const text of ["-1", "+2.5", "-1e-3", "3+", "a=b"]) expect(csvText(text)).toBe(text);
  expect(csvText(`Côte d'Ivoire, "Nord"`)).toBe(`"Côte d'Ivoire, ""Nord"""`);
});

test("any other text reads back unchanged, in the header and in a cell", () => {
  const text = fc.string({ unit: fc.constantFrom(..."a\"',\n\r é😀;"), minLength: 1 }).filter((s) => s[0] !== "\r");
  const property = fc.property(text, text, (name, cell) => {
    const csv = tableCsv({ columns: [name, "n"], rows: [{ [name]: cell, n: null }] });
    expect(parse(csv, { trim: true })).toEqual([
      [name, "n"],
      [cell, ""],
    ]);
  });
  fc.assert(property, { seed: 1 });
});

test("a number reads back to 15 digits and has no exponent", () => {
  const property = fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
    expect(csvNumber(value)).toMatch(/^-?\d+(\.\d+)?$/);
    expect(Math.abs(Number(csvNumber(value)) - value)).toBeLessThanOrEqual(Math.abs(value) * 1e-14);
  });
  fc.assert(property, { seed: 2, numRuns: 2000 });
  expect([66 * 1861.1, 1.5e-7, -0, NaN, Infinity].map(csvNumber)).toEqual(["122832.6", "0.00000015", "0", "", ""]);
});
