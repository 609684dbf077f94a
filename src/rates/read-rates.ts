import { groupBy } from "../engine/collections.js";
import { type Covariate, type Dimension, FEMALE, SEX } from "../engine/dimensions.js";
import type { Span } from "../engine/time.js";
import type { Findings } from "../tables/problems.js";
import { combinations, covariateNames, describeCase, findDimension } from "./levels.js";
import { noteClosedCounts } from "./rate-checks.js";
import { combinationsProblem } from "./rate-grid.js";
import type { RateRow, RateRows } from "./rate-rows.js";
import type { RateCase, RateCell, RateTable } from "./rate-table.js";
import { resolveCells } from "./resolve-cells.js";
import { NO_RATES } from "./table-parts.js";

export interface RateContext {
  readonly dimensions: readonly Dimension[];
  readonly run: Span;
  /** Whether anyone in the run can have this level of a covariate. */
  readonly occurs: (covariate: string, level: number) => boolean;
  readonly findings: Findings;
}

function covariatesOf({ name: rate, rows }: RateRows, dimensions: readonly Dimension[]): Covariate[] {
  const always = rate === "birth" ? SEX.name : rate;
  return covariateNames(dimensions)
    .filter((name) => name === always || rows.some(({ when }) => when[name]))
    .map((name) => {
      const dimension = findDimension(name, dimensions);
      if (dimension) return { name, levels: dimension.values.length };
      // A counter's last level is the first count that no row tells from those above it.
      const top = (span?: Span): number => (span === undefined ? 0 : span.high === Infinity ? span.low : span.high);
      return { name, levels: rows.reduce((most, { when }) => Math.max(most, top(when[name])), 0) + 1 };
    });
}

/** Spells "any" out into concrete cases, and then resolves each case's ages, years and durations. */
export function resolveRates(given: RateRows, { dimensions, run, occurs, findings }: RateContext): RateTable {
  const { name, rows, whole } = given;
  const covariates = covariatesOf(given, dimensions);
  const problem = combinationsProblem(name, covariates);
  if (problem) {
    findings.errors.push({ file: rows[0]?.place.file, ...problem });
    return NO_RATES;
  }
  const from = covariates.findIndex((covariate) => covariate.name === name);
  const levelsOf = ({ when }: RateRow): Span[] =>
    covariates.map(({ name: covariate, levels }) => {
      if (name === "birth" && covariate === SEX.name) return { low: FEMALE, high: FEMALE + 1 };
      return { low: when[covariate]?.low ?? 0, high: Math.min(when[covariate]?.high ?? levels, levels) };
    });
  const possible = (levels: readonly number[]): boolean => covariates.every(({ name }, at) => occurs(name, levels[at]));

  // Rows that name the same levels travel together, so the work follows the rows and not rows times cases.
  const patterns = [
    ...groupBy(
      rows,
      (row) => `${row.to} ${row.when[name]?.low} ${levelsOf(row).map(({ low, high }) => `${low}-${high}`)}`,
    ).values(),
  ];
  const covered = groupBy(
    patterns.flatMap(([row], pattern) =>
      combinations(levelsOf(row))
        // An empty `from` leaves out the state entered. Only a man's further wedding names it.
        .filter((levels) => from < 0 || levels[from] !== row.to || row.when[name] !== undefined)
        .map((levels) => ({ levels, to: row.to, pattern })),
    ),
    ({ levels, to }) => `${levels} ${to}`,
  );

  const resolved = new Map<string, RateCell[]>();
  const order = new Map(rows.map((row, index) => [row, index]));
  const cases = [...covered.values()].map((found): RateCase => {
    const { levels, to } = found[0];
    const reportGaps = whole && possible(levels);
    const key = `${found.map(({ pattern }) => pattern)} ${reportGaps}`;
    let cells = resolved.get(key);
    if (cells === undefined) {
      const own = found.flatMap(({ pattern }) => patterns[pattern]);
      own.sort((a, b) => (order.get(a) as number) - (order.get(b) as number));
      const entered = from < 0 ? "" : `, to ${findDimension(name, dimensions)?.values[to]}`;
      const label = describeCase(covariates, levels, dimensions) + entered;
      cells = resolveCells(own, { name, label, reportGaps, run, findings });
      resolved.set(key, cells);
    }
    return { levels, to, cells };
  });

  if (name === "death" && whole && rows.length > 0) {
    for (const levels of combinations(covariates.map(({ levels }) => ({ low: 0, high: levels })))) {
      if (covered.has(`${levels} 0`) || !possible(levels)) continue;
      findings.errors.push({
        file: rows[0].place.file,
        cause: `there are no death rates for "${describeCase(covariates, levels, dimensions)}"`,
        fix: "Add rows for that case, or leave a cell empty where the rate holds for everyone.",
      });
    }
  }
  const endless = ({ age, rate }: RateCell): boolean => age.high === Infinity && rate > 0;
  if (name === "birth" && cases.some(({ cells }) => cells.some(endless))) {
    findings.warnings.push({
      ...(rows.find(({ age, rate }) => rate > 0 && (age?.end ?? Infinity) === Infinity) ?? rows[0]).place,
      cause: "this birth rate has no last age, so women give birth however old they are",
      fix: "Give it a range of ages, such as 15-49.",
    });
  }
  noteClosedCounts(given, findings);
  return { covariates, cases };
}
