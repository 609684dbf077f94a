import fc from "fast-check";
import { expect, test } from "vitest";
import { Findings } from "../../src/tables/problems.js";
import { readTable } from "../../src/tables/read-table.js";

async function read(text) {
  const findings = new Findings();
  return { table: await readTable(Buffer.from(text), "t.csv", findings), errors: findings.errors };
}

test("a byte order mark, mixed line ends, padding and blank lines leave cells and line numbers true", async () => {
  const { table, errors } = await read('\uFEFF"age", rate,\r\n\r\n 0 , 0.1,\n,,\r"1,5",0.2\r\n');
  expect(errors).toEqual([]);
  expect(table.columns).toEqual(["age", "rate"]);
  expect(table.rows).toEqual([
    { line: 3, cells: ["0", "0.1"] },
    { line: 5, cells: ["1,5", "0.2"] },
  ]);
});

test.each([
  ["age,rate\n", undefined, "no rows"],
  ["age;rate\n0;0,1\n", 1, "not separated by commas"],
  ["age,age\n0,1\n", 1, "two columns"],
  ["age,rate\n0,0.1\n1,0,2\n", 3, "this row has 3"],
  ['age,rate\n0,0.1\n"1,0.2\n2,0.3\n', 3, "quotation mark"],
  ["a\0g\0e\0", undefined, "not UTF-8"],
])("%j is refused at line %s with: %s", async (text, line, cause) => {
  expect((await read(text)).errors).toMatchObject([{ file: "t.csv", line, cause: expect.stringContaining(cause) }]);
});

test("any text gives a table with full rows, or a reason why not", async () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab1,,\n\n\r" ;'), maxLength: 30 });
  const property = fc.asyncProperty(text, async (text) => {
    const { table, errors } = await read(text);
    expect(table ? table.rows.every(({ cells }) => cells.length === table.columns.length) : errors.length > 0).toBe(
      true,
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});
