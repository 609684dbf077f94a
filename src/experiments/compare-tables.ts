import type { ResultTable } from "../tables/results.js";
import type { Comparison } from "./compare.js";

const ESTIMATE = ["mean", "se", "low", "high"];

/** A comparison's tables, by the names of their files. */
export function comparisonTables({
  byYear,
  wholeRun,
}: Comparison): Record<"summary" | "sides" | "whole-run", ResultTable> {
  const bySide = (["a", "b"] as const).flatMap((side) =>
    byYear[side].map((row) => ({ ...row, side: side.toUpperCase() })),
  );
  return {
    summary: { columns: ["year", "indicator", "sex", ...ESTIMATE], rows: byYear.difference },
    sides: { columns: ["side", "year", "indicator", "sex", ...ESTIMATE, "runs"], rows: bySide },
    "whole-run": {
      columns: ["indicator", "sex", "figure", "a", "b", ...ESTIMATE, "runs", "verdict"],
      rows: wholeRun.map((row) => ({ ...row })),
    },
  };
}
