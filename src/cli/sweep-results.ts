import { constants } from "node:buffer";
import { formatFigure } from "../charts/format.js";
import { parseMeasure, type Term } from "../experiments/measures.js";
import type { Runner } from "../experiments/runner.js";
import type { SummaryRow } from "../experiments/summary.js";
import { type SweepOptions, sweep } from "../experiments/sweep.js";
import { type Design, sweepTables, typedLevels } from "../experiments/sweep-tables.js";
import type { Courses } from "../output/report/sweep-courses.js";
import type { ExperimentResults } from "../output/write-experiment.js";
import { InputError } from "../tables/problems.js";
import { csvLine } from "../tables/write/write-csv.js";
import { aligned } from "./terminal.js";

const ESTIMATE = ["mean", "se", "low", "high"] as const;
const MAX_SHOWN = 60;
const MAX_COURSES = 30;

function shown(estimate: SummaryRow | undefined): string {
  if (estimate === undefined) return "none";
  const { mean, high } = estimate;
  return formatFigure(mean) + (high === null ? "" : ` ± ${formatFigure(high - mean, 2)}`);
}

/** The indicators behind the measures, but for ratios and cells. `rows` are each point's. */
function coursesOf(design: Design, measures: readonly string[], rows: readonly (readonly SummaryRow[])[]): Courses[] {
  const terms = measures.map(parseMeasure).flatMap(({ top, bottom }) => (bottom ? [] : top));
  const isYearly = ({ cell, indicator }: Term): boolean =>
    !cell || rows.some((own) => own.some((row) => row.indicator === indicator));
  const named = new Map(
    terms.filter(isYearly).map((one) => [one.sex === "all" ? one.indicator : `${one.indicator}:${one.sex}`, one]),
  );
  const levels = typedLevels(design);
  return [...named].map(([name, { indicator, sex }]) => ({
    indicator: name,
    along: design.points[0].scenario.inputs.clock ? "Step" : "Year",
    points: rows.map((own, index) => ({
      level: levels[index][0],
      means: own.flatMap((row) =>
        row.indicator === indicator && row.sex === sex ? { year: row.year, value: row.mean } : [],
      ),
    })),
  }));
}

/** Said after the first point, and not when hours of runs cannot be written. */
function checkRoom(charactersAPoint: number, points: number): void {
  const room = Math.floor((0.8 * constants.MAX_STRING_LENGTH) / charactersAPoint);
  if (points <= room) return;
  const cause = `sweep.csv has room for about ${room} points of this scenario, and the sweep has ${points}`;
  throw new InputError([{ cause, fix: "Take fewer points or fewer years, or split the sweep." }]);
}

/** Runs a sweep, and gives it as tables, as text and as a report. */
export async function sweepResults(runner: Runner, design: Design, options: SweepOptions): Promise<ExperimentResults> {
  const { points, isGrid } = design;
  const { replicates } = options;
  const keys = design.parameters.map(({ path }) => path);
  const levels = typedLevels(design);
  const long = [csvLine(["point", ...keys, "year", "indicator", "sex", ...ESTIMATE])];
  const hasCourses = isGrid && keys.length === 1 && points.length <= MAX_COURSES;
  const byPoint: (readonly SummaryRow[])[] = [];
  const { responses, warnings } = await sweep(runner, points, {
    ...options,
    onPoint(index, rows) {
      const line = (row: SummaryRow): string =>
        csvLine([index + 1, ...levels[index], row.year, row.indicator, row.sex, ...ESTIMATE.map((name) => row[name])]);
      long.push(rows.map(line).join(""));
      if (hasCourses) byPoint.push(rows);
      if (index === 0) checkRoom(long[1].length, points.length);
    },
  });
  const table = [
    ["point", ...keys, ...responses.map(({ measure }) => measure)],
    ...levels
      .slice(0, MAX_SHOWN)
      .map((point, index) => [
        String(index + 1),
        ...point.map((level) => String(typeof level === "number" && !isGrid ? +level.toPrecision(6) : level)),
        ...responses.map(({ estimates }) => shown(estimates[index])),
      ]),
  ];
  const notes = [
    ...(points.length > MAX_SHOWN ? [`These are the first ${MAX_SHOWN} points. measures.csv has them all.`] : []),
    `A measure is a mean over its years, or over all years if it names none. ${
      replicates > 1 ? "± gives the 95% interval of its mean over the replicates." : "One replicate gives no interval."
    }`,
  ];
  const subtitle = `A ${isGrid ? "grid" : "Latin hypercube"} of ${points.length} points, each run on the same ${
    replicates > 1 ? `${replicates} seeds` : "seed"
  }.`;
  return {
    title: `${points[0].scenario.name}: a sweep`,
    subtitle,
    tables: sweepTables(design, responses),
    files: { "sweep.csv": long.join("") },
    lines: [subtitle, "", ...aligned(table), "", ...notes],
    warnings,
    record: { replicates, design: isGrid ? "grid" : "latin-hypercube", parameters: design.parameters },
    async sections() {
      const { sweepSections } = await import("../output/report/sweep.js");
      const measures = responses.map(({ measure }) => measure);
      const courses = coursesOf(design, measures, byPoint);
      return sweepSections({ keys, points: levels, isGrid, responses, courses, table, notes });
    },
  };
}
