import { formatFigure } from "../charts/format.js";
import { largest } from "../charts/groups.js";
import { clearestDifferences, type NamedDifference } from "../experiments/cell-differences.js";
import type { Comparison } from "../experiments/compare.js";
import { comparisonTables, differenceTables } from "../experiments/compare-tables.js";
import { isBeyondNoise, statement, type WholeRunFigure } from "../experiments/compare-verdict.js";
import { ALWAYS_CHARTED, type IndicatorKinds, isWholeRun } from "../models/indicator-meanings.js";
import { byStem, userTableStem } from "../output/folder-files.js";
import type { ExperimentResults } from "../output/write-experiment.js";
import { aligned } from "./terminal.js";

const HEADS = ["Indicator", "A", "B", "B minus A", "95% interval", "Verdict"];
const FIGURES = { total: "total", final: "at the end", mean: "mean" };
const MAX_CHARTED = 12;
const MAX_PRINTED = 60;
/** Of the figures of each declared table. */
const MAX_CELLS_PRINTED = 12;
/** A report lists a table of up to this many figures whole, and of a larger one what the terminal does. */
const MAX_CELLS_REPORTED = 40;
/** Of the years lived in each state. */
const MAX_STATES_PRINTED = 12;
const MAX_STATES_REPORTED = 60;

type Figure = Omit<NamedDifference, "verdict" | "step"> & Pick<WholeRunFigure, "verdict">;

function nameOf({ indicator, figure }: WholeRunFigure, kinds?: IndicatorKinds): string {
  return isWholeRun(indicator, kinds) ? indicator : `${indicator}, ${FIGURES[figure]}`;
}

/** A column of "identical" would read as a verdict on the runs, so the word is kept for runs that are. */
function cellsOf({ name, a, b, mean, low, high, verdict }: Figure, isSameWork: boolean): string[] {
  const interval = low === null || high === null ? "" : `${formatFigure(low, 3)} to ${formatFigure(high, 3)}`;
  const word = verdict === "identical" && !isSameWork ? "unchanged" : verdict;
  return [name, formatFigure(a), formatFigure(b), formatFigure(mean, 3), interval, word ?? ""];
}

/** The `count` states whose years differ most, those beyond the noise first. */
function mostChanged(states: readonly WholeRunFigure[], count: number): WholeRunFigure[] {
  const most = states.reduce((high, { mean }) => Math.max(high, Math.abs(mean)), 0);
  return largest(states, (row) => Math.abs(row.mean) + (isBeyondNoise(row) ? most : 0), count);
}

const rest = (count: number, file: string): string[] =>
  count > 0 ? [`${count.toLocaleString("en")} more ${count === 1 ? "row is" : "rows are"} in ${file}.`] : [];

/** A comparison as tables, as text and as a report. */
export function comparisonResults(
  comparison: Comparison,
  name: string,
  sides: { readonly a: string; readonly b: string },
  clock?: "step",
): ExperimentResults {
  const { replicates, independent, byYear, wholeRun, warnings, indicatorKinds, isSameWork } = comparison;
  const { yearsLived = [], tables = [] } = comparison;
  const cells = (row: WholeRunFigure): string[] => cellsOf({ ...row, name: nameOf(row, indicatorKinds) }, isSameWork);
  const lived = yearsLived.filter(({ verdict }) => verdict !== null);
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
  const changed = lived.filter(({ verdict }) => verdict !== "identical");
  printed.push(...mostChanged(changed, MAX_STATES_PRINTED));
  const ofTable = (table: (typeof tables)[number], maxWhole: number): { rows: string[][]; notes: string[] } => {
    const count = table.rows.length * table.measures.length;
    const shown = clearestDifferences(table, count <= maxWhole ? count : MAX_CELLS_PRINTED);
    return {
      rows: [["Cell", ...HEADS.slice(1)], ...shown.map((figure) => cellsOf(figure, isSameWork))],
      notes: rest(count - shown.length, `${userTableStem(table.name)}.csv`),
    };
  };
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
    tables: { ...comparisonTables(comparison), ...byStem(differenceTables(comparison)) },
    lines: [
      ...heading,
      subtitle,
      "",
      ...aligned([HEADS, ...printed.map(cells)]),
      ...rest(main.length + changed.length - printed.length, "whole-run.csv"),
      ...tables.flatMap((table) => {
        const { rows, notes } = ofTable(table, MAX_CELLS_PRINTED);
        return ["", ...aligned(rows), ...notes];
      }),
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
      const states = mostChanged(lived, MAX_STATES_REPORTED);
      return comparisonSections({
        sentences: [...heading, ...verdict],
        table: [HEADS, ...[...judged, ...states].map(cells)],
        notes: [...rest(lived.length - states.length, "whole-run.csv"), reading, ...notes],
        declared: tables.map((table) => ({ table, ...ofTable(table, MAX_CELLS_REPORTED) })),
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
