import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { CsvFile } from "../../src/tables/write/write-batches.js";
import { csvLine } from "../../src/tables/write/write-csv.js";
import { scratchFolder } from "../support/scratch.js";

// Every write here is a short one, as it may be on a network disk.
vi.mock("node:fs", async (original) => {
  const fs = await original<typeof import("node:fs")>();
  return { ...fs, writeSync: (file, bytes, at, length) => fs.writeSync(file, bytes, at, Math.ceil(length / 2)) };
});

const batch = (rows, labels) => ({
  table: "events",
  length: rows.length,
  columns: [
    { name: "person", type: "id", values: Int32Array.from([...rows.map((row) => row[0]), 7]) },
    { name: "time", type: "time", values: Float64Array.from([...rows.map((row) => row[1]), 7]) },
    { name: "=state", type: "label", values: Int32Array.from([...rows.map((row) => row[2]), 0]), labels },
  ],
});

function written(batches) {
  const path = join(scratchFolder(), "events.csv");
  const file = new CsvFile(path);
  try {
    for (const each of batches) file.write(each);
    file.finish();
  } finally {
    file.close();
  }
  return readFileSync(path, "utf8");
}

const HEADER = "person,time,'=state\n";

test("an empty table has its header", () => {
  expect(written([batch([], [""])])).toBe(HEADER);
});

test("batches give the same text as writing each row plainly, across many buffers", () => {
  const labels = ["", "M", "mort", "=1+1", `Côte d'Ivoire, "Nord"`, "two\nlines", "😀"];
  const time = fc.oneof(
    fc.constant(NaN),
    fc.integer({ min: -1e6, max: 3e6 }).map((n) => n / 997),
  );
  const row = fc.tuple(fc.oneof(fc.constant(0), fc.nat()), time, fc.nat(labels.length - 1));
  const parts = fc.sample(fc.array(row, { maxLength: 2000, size: "max" }), { seed: 3, numRuns: 60 });
  const plain = ([id, t, label]) => csvLine([id || null, Number.isNaN(t) ? null : t.toFixed(6), labels[label]]);
  const text = written(parts.map((rows) => batch(rows, labels)));
  expect(text.length).toBeGreaterThan(600_000);
  expect(text === HEADER + parts.flat().map(plain).join("")).toBe(true);
});

test("a label may be added later, and be longer than the buffer", () => {
  const long = "x".repeat(700_000);
  const text = written([batch([[1, 1, 0]], ["a"]), batch([[2, 2, 1]], ["a", long])]);
  expect(text === `${HEADER}1,1.000000,a\n2,2.000000,${long}\n`).toBe(true);
});

test("a position with no label is an error, not an empty cell", () => {
  expect(() => written([batch([[1, 1, 3]], ["a"])])).toThrow("no label 3");
});
