import { type Dimension, FEMALE, SEX } from "../engine/dimensions.js";
import type { Span } from "../engine/time.js";
import type { Findings } from "../tables/problems.js";
import { coveredCases, numberOfCase } from "./covered-cases.js";
import { completedDeaths, hasParts } from "./deaths/complete.js";
import { combinations, covariatesNamed, describeCase, findDimension } from "./levels.js";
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

/** Spells "any" out into concrete cases, and then resolves each case's ages, years and durations. */
export function resolveRates(given: RateRows, { dimensions, run, occurs, findings }: RateContext): RateTable {
  const { name, rows, whole } = given;
  const covariates = covariatesNamed(rows, dimensions, name === "birth" ? SEX.name : name);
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

  const covered = coveredCases(given, covariates, levelsOf);
  const isPart = hasParts(given);

  // Cases that several levels share, through a cell that means "any", are resolved once.
  const resolved = new Map<string, RateCell[]>();
  const cases = Array.from(covered.values(), ({ levels, to, patterns }): RateCase => {
    const reportGaps = whole && possible(levels);
    const key = patterns.every(({ isShared }) => isShared)
      ? `${patterns.map(({ places }) => places[0])} ${reportGaps}`
      : undefined;
    let cells = key === undefined ? undefined : resolved.get(key);
    if (cells === undefined) {
      const places =
        patterns.length === 1 ? patterns[0].places : patterns.flatMap(({ places }) => places).sort((a, b) => a - b);
      const entered = (): string => (from < 0 ? "" : `, to ${findDimension(name, dimensions)?.values[to]}`);
      const cause = given.causes?.[to] && `cause ${given.causes[to]}`;
      const label = (): string =>
        [describeCase(covariates, levels, dimensions) + entered(), cause].filter(Boolean).join(", ");
      cells = resolveCells(
        places.map((place) => rows[place]),
        { name, label, reportGaps, run, findings, isPart },
      );
      if (key !== undefined) resolved.set(key, cells);
    }
    return { levels, to, cells };
  });

  if (name === "death" && whole && rows.length > 0) {
    const listed = new Set(cases.map(({ levels }) => numberOfCase(covariates, levels, 0)));
    for (const levels of combinations(covariates.map(({ levels }) => ({ low: 0, high: levels })))) {
      if (listed.has(numberOfCase(covariates, levels, 0)) || !possible(levels)) continue;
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
  if (!isPart) return { covariates, cases };
  const reportsGaps = (levels: readonly number[]): boolean => whole && possible(levels);
  return completedDeaths({ covariates, cases }, given, { dimensions, run, findings, reportsGaps });
}
