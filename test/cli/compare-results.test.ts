import { expect, test } from "vitest";
import { comparisonResults } from "../../src/cli/compare-results.js";

test("of 300 indicators, a comparison prints 60, with the one that differs among them", () => {
  const wholeRun = Array.from({ length: 300 }, (_, at) => {
    const figures = { a: 1, b: 1, mean: 0, low: -1, high: 1, runs: 2 };
    return {
      indicator: `n${at}`,
      sex: "all",
      figure: "total",
      ...figures,
      verdict: at === 299 ? "higher" : "within noise",
    };
  });
  const indicatorKinds = Object.fromEntries(wholeRun.map(({ indicator }) => [indicator, "flow"]));
  const byYear = { a: [], b: [], difference: [] };
  const comparison = { replicates: 2, byYear, wholeRun, indicatorKinds, warnings: [], notes: [] };
  const { lines, tables } = comparisonResults(comparison, "Many", { a: "a", b: "b" });
  const printed = lines.filter((line) => /^n\d/.test(line));
  expect(printed).toHaveLength(60);
  expect(printed.at(-1)).toMatch(/^n299.*higher/);
  expect(lines).toContain("240 more rows are in whole-run.csv.");
  expect(tables["whole-run"].rows).toHaveLength(300);
});
