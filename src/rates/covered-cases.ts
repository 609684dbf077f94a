import type { Covariate } from "../engine/dimensions.js";
import type { Span } from "../engine/time.js";
import { combinations } from "./levels.js";
import type { RateRow, RateRows } from "./rate-rows.js";

/** Rows that name the same levels and destination. They travel together, so the work is not rows times cases. */
interface Pattern {
  /** The rows' positions, in rising order. */
  readonly places: number[];
  /** Whether they cover more than one combination of levels. */
  readonly isShared: boolean;
}

/** One kind of person and one destination, with the rows that cover them. */
export interface CoveredCase {
  readonly levels: readonly number[];
  readonly to: number;
  readonly patterns: Pattern[];
}

/** A different number for each case of a table. */
export function numberOfCase(covariates: readonly Covariate[], levels: readonly number[], to: number): number {
  let number = to;
  for (let at = 0; at < covariates.length; at++) number = number * covariates[at].levels + levels[at];
  return number;
}

/** The cases that any row covers, by their numbers, in the order in which rows first do. */
export function coveredCases(
  { name, rows }: RateRows,
  covariates: readonly Covariate[],
  levelsOf: (row: RateRow) => Span[],
): Map<number, CoveredCase> {
  const from = covariates.findIndex((covariate) => covariate.name === name);
  const patterns = new Map<number | string, Pattern>();
  const covered = new Map<number, CoveredCase>();
  for (let place = 0; place < rows.length; place++) {
    const { to, when } = rows[place];
    const spans = levelsOf(rows[place]);
    const isShared = spans.some(({ low, high }) => high !== low + 1);
    const key =
      isShared || (from >= 0 && when[name] === undefined)
        ? `${to} ${when[name]?.low} ${spans.map(({ low, high }) => `${low}-${high}`)}`
        : numberOfCase(
            covariates,
            spans.map(({ low }) => low),
            to,
          );
    if (patterns.get(key)?.places.push(place)) continue;
    const pattern = { places: [place], isShared };
    patterns.set(key, pattern);
    for (const levels of combinations(spans)) {
      // An empty `from` leaves out the state entered. Only a man's further wedding names it.
      if (from >= 0 && levels[from] === to && when[name] === undefined) continue;
      const number = numberOfCase(covariates, levels, to);
      if (!covered.get(number)?.patterns.push(pattern)) covered.set(number, { levels, to, patterns: [pattern] });
    }
  }
  return covered;
}
