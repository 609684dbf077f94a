import { isListed, isZeroIfAbsent, overTheRun, USUAL_MEASURES, YEARS_LIKE } from "../models/indicator-meanings.js";
import { InputError } from "../tables/problems.js";
import { indicatorNames } from "./compare-runs.js";
import { EmptyCells } from "./empty-cells.js";
import type { JobResult } from "./job.js";
import {
  checkCells,
  checkMeasure,
  type Measure,
  measureOrNone,
  parseMeasure,
  type Term,
  tableOf,
  termsOf,
} from "./measures.js";
import { type Runner, replicateSeed, type Trial } from "./runner.js";
import { Summary, type SummaryRow } from "./summary.js";
import type { Point } from "./sweep-points.js";

export interface SweepOptions {
  readonly seed: number | string;
  readonly replicates: number;
  /** If there are none, the usual ones that the runs have. */
  readonly measures: readonly Measure[];
  /** Takes each point's indicators in turn, since all of them together may not fit in memory. */
  readonly onPoint?: (index: number, rows: readonly SummaryRow[]) => void | Promise<void>;
}

export interface Response {
  readonly measure: string;
  /** By point. Undefined where no replicate has a value. */
  readonly estimates: readonly (SummaryRow | undefined)[];
}

export interface Sweep {
  readonly responses: readonly Response[];
  readonly warnings: readonly string[];
}

/** The population at the last date that all points reach, and the means of the main flows and rates. */
function usualMeasures(points: readonly Point[]): Measure[] {
  const end = Math.floor(Math.min(...points.map(({ scenario }) => scenario.inputs.end)));
  return [`${USUAL_MEASURES.final}@${end}`, ...USUAL_MEASURES.means].map(parseMeasure);
}

function refusalOf(measure: Measure, result: JobResult): InputError | undefined {
  try {
    checkMeasure(measure, result);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** As in `compare`, a count that the run lacks altogether is zero in each of its years. */
function withZeros(result: JobResult, counts: readonly string[]): JobResult {
  const lacked = counts.filter((name) => !result.indicators.some(({ indicator }) => indicator === name));
  const zeros = lacked.flatMap((indicator) => {
    const like = overTheRun(indicator) === "total" ? YEARS_LIKE.flow : YEARS_LIKE.stock;
    return result.indicators.filter((row) => row.indicator === like).map((row) => ({ ...row, indicator, value: 0 }));
  });
  return { ...result, indicators: [...result.indicators, ...zeros] };
}

/** Runs every point on the same seeds. */
export async function sweep(runner: Runner, points: readonly Point[], options: SweepOptions): Promise<Sweep> {
  const { seed, replicates, onPoint } = options;
  const measures = options.measures.length > 0 ? options.measures : usualMeasures(points);
  for (const { scenario } of points) for (const measure of measures) checkCells(measure, scenario);
  const named = measures.flatMap(termsOf).map(({ indicator }) => indicator);
  const counts = [...new Set(named)].filter((name) => isZeroIfAbsent(name));
  const emptyCells = new EmptyCells(measures.map((measure) => ({ measure })));
  function* trials(): Generator<Trial> {
    for (const { scenario } of points) {
      for (let replicate = 0; replicate < replicates; replicate++)
        yield { scenario, seed: replicateSeed(seed, replicate) };
    }
  }
  const estimates: SummaryRow[][] = [];
  const found = new Set<Measure>();
  const refusals = new Map<Measure, InputError>();
  const warnings = new Map<string, string>();
  let [indicators, measured] = [new Summary(), new Summary()];
  let done = 0;
  runner.plan(points.length * replicates);
  for await (const result of runner.run(trials())) {
    const filled = withZeros(result, counts);
    emptyCells.add(result);
    indicators.add(result.indicators);
    measured.add(
      measures.flatMap((measure) => {
        // A mean over only some of the years that were asked for would not be the same measure.
        const value = refusalOf(measure, filled) ? undefined : measureOrNone(measure, filled);
        return value === undefined ? [] : [{ year: 0, indicator: measure.name, sex: "all", value }];
      }),
    );
    for (const measure of measures.filter((one) => !found.has(one))) {
      const refusal = refusalOf(measure, result);
      if (refusal) refusals.set(measure, refusal);
      else found.add(measure);
      // A later point may switch on a known indicator, but a mistyped one need not wait for the last.
      const isKnown = (term: Term): boolean =>
        isListed(term.indicator) || indicatorNames(result).has(term.indicator) || tableOf(term, result) !== undefined;
      if (refusal && !termsOf(measure).every(isKnown)) throw refusal;
    }
    for (const warning of result.warnings) {
      const kind = warning.replace(/\d[\d.,]*/g, "");
      if (!warnings.has(kind)) warnings.set(kind, `First at point ${estimates.length + 1}: ${warning}`);
    }
    if (++done % replicates !== 0) continue;
    await onPoint?.(estimates.length, indicators.rows());
    estimates.push(measured.rows());
    [indicators, measured] = [new Summary(), new Summary()];
  }
  const missing = options.measures.filter((measure) => !found.has(measure));
  if (missing.length > 0) throw new InputError(missing.flatMap((measure) => refusals.get(measure)?.problems ?? []));
  emptyCells.check();

  const responses = measures
    .filter((measure) => found.has(measure))
    .map(({ name }) => ({
      measure: name,
      estimates: estimates.map((rows) => rows.find((row) => row.indicator === name)),
    }));
  const gaps = responses.flatMap(({ measure, estimates }) => {
    const short = estimates.filter((estimate) => (estimate?.runs ?? 0) < replicates).length;
    return short === 0
      ? []
      : [
          `${measure} has no value in some or all replicates at ${short} of ${points.length} points, and rests on the rest.`,
        ];
  });
  return { responses, warnings: [...warnings.values(), ...emptyCells.warnings, ...gaps] };
}
