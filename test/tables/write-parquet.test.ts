import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { readParquet } from "parquet-wasm";
import { expect, test } from "vitest";
import { CsvFile } from "../../src/tables/write/write-batches.js";
import { ParquetFile, ROW_GROUP } from "../../src/tables/write/write-parquet.js";
import { lifecourse } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

/** By Apache Arrow's Rust reader, which shares no code with the writer. */
function parquetColumns(path) {
  const table = tableFromIPC(readParquet(readFileSync(path), { batchSize: ROW_GROUP }).intoIPCStream());
  return table.schema.fields.map(({ name, type }) => ({ name, type: `${type}`, cells: [...table.getChild(name)] }));
}

function expectSameRows(parquet, csv) {
  const [header, ...rows] = parse(readFileSync(csv));
  const columns = parquetColumns(parquet);
  expect(columns.map(({ name, cells }) => [name, cells.length])).toEqual(header.map((name) => [name, rows.length]));
  for (const [index, { name, type, cells }] of columns.entries()) {
    const read = (text) => (text === "" ? null : type === "Utf8" ? text : Number(text));
    const differing = rows.findIndex((row, at) => !Object.is(read(row[index]), cells[at]));
    expect(differing, name).toBe(-1);
  }
  return rows.length;
}

const LABELS = ["", "M", `Côte d'Ivoire, "Nord"`, "two\nlines", "😀"];
const batch = (rows, labels = LABELS) => ({
  table: "events",
  length: rows.length,
  columns: [
    { name: "person", type: "id", values: Int32Array.from([...rows.map((row) => row[0]), 7]) },
    { name: "time", type: "time", values: Float64Array.from([...rows.map((row) => row[1]), 7]) },
    { name: "état.civil", type: "label", values: Int32Array.from([...rows.map((row) => row[2]), 0]), labels },
  ],
});

function written(Writer, batches) {
  const path = join(scratchFolder(), "events");
  const file = new Writer(path);
  try {
    for (const each of batches) file.write(each);
    file.finish();
  } finally {
    file.close();
  }
  return path;
}

test("a run's Parquet files open in an independent reader, with the rows of its CSV files", async () => {
  const cwd = scratchFolder();
  for (const format of ["csv", "parquet"]) {
    const flags = `--size 500 --set end=1990 --events ${format} --out ${format} --no-report --quiet`;
    expect((await lifecourse(["run", "senegal", ...flags.split(" ")], cwd)).code).toBe(0);
  }
  const record = JSON.parse(readFileSync(join(cwd, "parquet", "run.json"), "utf8"));
  for (const table of ["events", "people"]) {
    const rows = expectSameRows(join(cwd, "parquet", `${table}.parquet`), join(cwd, "csv", `${table}.csv`));
    expect(rows).toBe(record[table]);
    expect(record.files).not.toContain(`${table}.csv`);
  }
});

test("any cells, or none, read back as they do from CSV", () => {
  const nearWhole = fc.tuple(fc.integer({ min: -3, max: 2100 }), fc.constantFrom(0, 1e-13, -1e-13, 1e-8, -1e-8));
  const time = fc.oneof(
    fc.constant(NaN),
    fc.double({ min: -1e4, max: 1e4 }),
    nearWhole.map(([whole, gap]) => whole + gap),
  );
  const row = fc.tuple(fc.oneof(fc.constant(0), fc.nat()), time, fc.nat(LABELS.length - 1));
  const property = fc.property(fc.array(fc.array(row), { minLength: 1, maxLength: 4 }), (parts) => {
    const batches = parts.map((rows) => batch(rows));
    expectSameRows(written(ParquetFile, batches), written(CsvFile, batches));
  });
  fc.assert(property, { seed: 1, numRuns: 100, examples: [[[[]]], [[[[0, NaN, 0]]]]] });
});

test("numbers are numbers, and text is as given, with no apostrophe", () => {
  expect(parquetColumns(written(ParquetFile, [batch([[3, 2000.5, 0]], ["=1+1"])]))).toEqual([
    { name: "person", type: "Int32", cells: [3] },
    { name: "time", type: "Float64", cells: [2000.5] },
    { name: "état.civil", type: "Utf8", cells: ["=1+1"] },
  ]);
  expect(() => written(ParquetFile, [batch([[1, 1, 3]], ["a"])])).toThrow("no label 3");
});

test("the bytes do not depend on the batches, and a full row group goes to disk at once", () => {
  const rows = Array.from({ length: ROW_GROUP + 500 }, (_, at) => [at % 1000, at / 7, at % LABELS.length]);
  const whole = written(ParquetFile, [batch(rows)]);
  expectSameRows(whole, written(CsvFile, [batch(rows)]));

  const path = join(scratchFolder(), "events");
  const file = new ParquetFile(path);
  for (let first = 0; first < rows.length; first += 9973) file.write(batch(rows.slice(first, first + 9973)));
  expect(statSync(path).size).toBeGreaterThan(0.95 * statSync(whole).size);
  file.finish();
  file.close();
  expect(readFileSync(path).equals(readFileSync(whole))).toBe(true);
});
