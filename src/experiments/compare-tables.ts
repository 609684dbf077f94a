import type { ResultTable } from "../tables/results.js";
import type { Comparison } from "./compare.js";
import { longTable } from "./long-tables.js";

const ESTIMATE = ["mean", "se", "low", "high"];

/** B minus A in each declared table. */
export function differenceTables({ tables = [] }: Partial<Comparison>): ReturnType<typeof longTable>[] {
  return tables.map((table) => longTable(table, ["mean", "se", "low", "high", "a", "b", "runs", "verdict"]));
}

/** A comparison's other tables, by the names of their files. */
export function comparisonTables({
  byYear,
  wholeRun,
  yearsLived = [],
}: Comparison): Record<"summary" | "sides" | "whole-run", ResultTable> {
  const bySide = (["a", "b"] as const).flatMap((side) =>
    byYear[side].map((row) => ({ ...row, side: side.toUpperCase() })),
  );
  return {
    summary: { columns: ["year", "indicator", "sex", ...ESTIMATE], rows: byYear.difference },
    sides: { columns: ["side", "year", "indicator", "sex", ...ESTIMATE, "runs"], rows: bySide },
    "whole-run": {
      columns: ["indicator", "sex", "figure", "a", "b", ...ESTIMATE, "runs", "verdict"],
      rows: [...wholeRun, ...yearsLived].map((row) => ({ ...row })),
    },
  };
}
