import { expect, test } from "vitest";
import { HistoryRows } from "../../src/output/history-rows.js";

test("rows survive the reuse of a batch's arrays, and empty cells are null", () => {
  const columns = [
    { name: "person", type: "id", values: Int32Array.of(4, 9) },
    { name: "time", type: "time", values: Float64Array.of(2000.5, 9) },
    { name: "to", type: "label", values: Int32Array.of(1, 1), labels: ["", "=M"] },
  ] as const;
  const kept = new HistoryRows();
  kept.keep({ table: "events", length: 1, columns });
  kept.keep({ table: "people", length: 2, columns });
  for (const { values } of columns) values.fill(NaN);
  kept.keep({ table: "events", length: 1, columns });
  expect(kept.rows("events")).toEqual([
    { person: 4, time: 2000.5, to: "=M" },
    { person: null, time: null, to: null },
  ]);
  expect(kept.rows("events")).toBe(kept.rows("events"));
  expect(kept.rows("people").map(({ person }) => person)).toEqual([4, 9]);
});
