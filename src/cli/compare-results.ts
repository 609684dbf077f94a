import { formatFigure } from "../charts/format.js";
import { largest } from "../charts/groups.js";
import type { Comparison } from "../experiments/compare.js";
import { comparisonTables } from "../experiments/compare-tables.js";
import { statement, type WholeRunFigure } from "../experiments/compare-verdict.js";
import { ALWAYS_CHARTED, type IndicatorKinds, isWholeRun } from "../models/indicator-meanings.js";
import type { ExperimentResults } from "../output/write-experiment.js";
import { aligned } from "./terminal.js";

const HEADS = ["Indicator", "A", "B", "B minus A", "95% interval", "Verdict"];
const FIGURES = { total: "total", final: "at the end", mean: "mean" };
const MAX_CHARTED = 12;
const MAX_PRINTED = 60;

const isBeyondNoise = ({ verdict }: WholeRunFigure): boolean => verdict === "higher" || verdict === "lower";

function cellsOf(row: WholeRunFigure, kinds?: IndicatorKinds): string[] {
  const { indicator, figure, a, b, mean, low, high, verdict } = row;
  const interval = low === null || high === null ? "" : `${formatFigure(low, 3)} to ${formatFigure(high, 3)}`;
  const name = isWholeRun(indicator, kinds) ? indicator : `${indicator}, ${FIGURES[figure]}`;
  return [name, formatFigure(a), formatFigure(b), formatFigure(mean, 3), interval, verdict ?? ""];
}

/** A comparison as tables, as text and as a report. */
export function comparisonResults(
  comparison: Comparison,
  name: string,
  sides: { readonly a: string; readonly b: string },
  clock?: "step",
): ExperimentResults {
  const { replicates, independent, byYear, wholeRun, warnings, indicatorKinds } = comparison;
  const cells = (row: WholeRunFigure): string[] => cellsOf(row, indicatorKinds);
  const judged = wholeRun.filter(({ verdict }) => verdict !== null);
  const main = judged.filter(
    (row) =>
      isBeyondNoise(row) ||
      ALWAYS_CHARTED.includes(row.indicator) ||
      Object.hasOwn(indicatorKinds ?? {}, row.indicator),
  );
  const printed = largest(
    main,
    (row) => (ALWAYS_CHARTED.includes(row.indicator) ? 2 : +isBeyondNoise(row)),
    MAX_PRINTED,
  );
  const unprinted = main.length > MAX_PRINTED ? [`${main.length - MAX_PRINTED} more rows are in whole-run.csv.`] : [];
  const partial = judged.filter(({ runs }) => runs < replicates).map(({ indicator }) => indicator);
  const notes = [
    ...comparison.notes,
    ...(partial.length > 0
      ? [`These rest on only the replicates in which both sides have them: ${partial.join(", ")}.`]
      : []),
  ];
  const subtitle = `${replicates} replicates a side, on ${independent ? "independent seeds" : "common random numbers"}.`;
  const heading = [`A: ${sides.a}`, `B: ${sides.b}`];
  const verdict = statement(comparison);
  return {
    title: `${name}: a comparison`,
    subtitle,
    tables: comparisonTables(comparison),
    lines: [
      ...heading,
      subtitle,
      "",
      ...aligned([HEADS, ...printed.map(cells)]),
      ...unprinted,
      "",
      ...verdict,
      ...notes,
    ],
    warnings,
    record: { replicates, independent },
    async sections() {
      const { comparisonSections } = await import("../output/report/compare.js");
      const usual = main.filter(({ indicator }) => ALWAYS_CHARTED.includes(indicator));
      const differing = [...usual, ...main, ...judged].filter(({ verdict }) => verdict !== "identical");
      const ranked = new Set(differing.length > 0 ? differing : main);
      const reading = `Each interval is for its figure alone, and so can miss zero where the verdict, which allows for all of them, is "within noise".`;
      return comparisonSections({
        sentences: [...heading, ...verdict],
        table: [HEADS, ...judged.map(cells)],
        notes: [reading, ...notes],
        charted: [...ranked]
          .map(({ indicator }) => indicator)
          .filter((indicator) => !isWholeRun(indicator, indicatorKinds))
          .slice(0, MAX_CHARTED),
        byYear,
        clock,
      });
    },
  };
}
