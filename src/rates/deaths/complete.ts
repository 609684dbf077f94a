// Death rates by cause or by duration must be whole when taken together, though no one cause need be.
import type { Dimension } from "../../engine/dimensions.js";
import type { Span } from "../../engine/time.js";
import { brief } from "../../tables/cells.js";
import type { Findings, Place } from "../../tables/problems.js";
import { describeCase } from "../levels.js";
import type { RateRow, RateRows } from "../rate-rows.js";
import type { RateCase, RateTable } from "../rate-table.js";
import { warnOfTotals } from "./causes.js";
import { type CauseCell, casesByLevels, type Piece, piecesOf, totalOf } from "./sum-cells.js";

interface Context {
  readonly dimensions: readonly Dimension[];
  readonly run: Span;
  readonly findings: Findings;
  /** Whether what the rows leave out for these levels is worth reporting. */
  readonly reportsGaps: (levels: readonly number[]) => boolean;
}

/** Whether death rates are left to `completedDeaths`, since one case's cells are not a whole life table. */
export function hasParts({ name, rows, causes }: RateRows): boolean {
  return name === "death" && (causes !== undefined || rows.some(({ duration }) => duration !== undefined));
}

/** The first stretch from 0 that spans in rising order leave out before their end. */
function firstGap(spans: readonly Span[]): Span | undefined {
  const at = spans.findIndex(({ low }, index) => low > (spans[index - 1]?.high ?? 0));
  return at < 0 ? undefined : { low: spans[at - 1]?.high ?? 0, high: spans[at].low };
}

/** Says what one kind of person's rates leave out. Nobody has been in a state for longer than they have lived. */
function gapIn(schedules: readonly Piece[][]): string | undefined {
  for (const [at, pieces] of schedules.entries()) {
    const [{ year, duration }] = pieces;
    const [before, next] = [schedules[at - 1]?.[0], schedules[at + 1]?.[0]];
    const when = year.low > -Infinity ? ` from ${brief(year.low)}` : "";
    const covered = before?.year.low === year.low ? before.duration.high : 0;
    if (duration.low > covered) return `from duration ${brief(covered)} to ${brief(duration.low)}${when}`;
    if (next?.year.low !== year.low && duration.high < Infinity) {
      return `from duration ${brief(duration.high)} on${when}`;
    }
    const ages = pieces.map(({ age }) => age).filter(({ high }) => high > duration.low);
    const gap = firstGap([{ low: 0, high: duration.low }, ...ages]);
    const band = duration.low > 0 || duration.high < Infinity ? ` at duration ${brief(duration.low)}` : "";
    if (gap) return `from age ${brief(gap.low)} to ${brief(gap.high)}${band}${when}`;
  }
  return undefined;
}

/** The cells by which the causes that reach the last age go on past it. */
function carriedOn(pieces: readonly Piece[]): CauseCell[] {
  const { age, year, duration, parts } = pieces[pieces.length - 1];
  if (age.high === Infinity) return [];
  return parts.map(({ to, cell }) => ({
    to,
    cell: { ...cell, age: { low: age.high, high: Infinity }, year, duration },
  }));
}

/** A cause's first and last periods hold for ever, as any rate's do. That is seldom meant of an epidemic or a war. */
function warnOfShortCauses({ rows, causes = [] }: RateRows, { run, findings }: Context): void {
  const reach = causes.map(() => ({ low: Infinity, high: -Infinity, row: undefined as RateRow | undefined }));
  for (const row of rows) {
    const own = reach[row.to];
    own.low = Math.min(own.low, row.year?.low ?? -Infinity);
    own.high = Math.max(own.high, row.year?.form === "exact" ? row.year.end : (row.year?.end ?? Infinity) + 1);
    own.row ??= row;
  }
  const first = Math.max(run.low, Math.min(...reach.map(({ low }) => low)));
  const last = Math.min(run.high, Math.max(...reach.map(({ high }) => high)));
  for (const [to, { low, high }] of reach.entries()) {
    const lasts = ({ year, rate }: RateRow): boolean =>
      rate > 0 && year !== undefined && ((low > first && year.low === low) || (high < last && year.end + 1 >= high));
    const row = low > first || high < last ? rows.find((one) => one.to === to && lasts(one)) : undefined;
    if (row === undefined) continue;
    findings.warnings.push({
      ...row.place,
      cause: `the cause "${causes[to]}" is given for fewer years than the others, and this rate holds in the years beyond them too`,
      fix: "Add rows with rate 0 for the years without it, as in <2020 and 2022+. If it does go on, write its year so.",
    });
  }
}

/** Checks that every age and duration has some death rate, and lets the rates of the last age go on. */
export function completedDeaths(table: RateTable, given: RateRows, context: Context): RateTable {
  const { findings, dimensions } = context;
  const { covariates } = table;
  const placeOf = (levels: readonly number[]): Place => {
    const covers = ({ when }: RateRow): boolean =>
      covariates.every(
        ({ name }, at) => (when[name]?.low ?? 0) <= levels[at] && levels[at] < (when[name]?.high ?? Infinity),
      );
    return (given.rows.find(covers) ?? given.rows[0]).place;
  };
  const cases = casesByLevels(table).flatMap((own): RateCase[] => {
    const [{ levels }] = own;
    const schedules = piecesOf(own);
    const label = describeCase(covariates, levels, dimensions);
    const whose = label && ` for "${label}"`;
    const gap = context.reportsGaps(levels) ? gapIn(schedules) : undefined;
    if (gap) {
      // In estimates, a gap is where nobody was observed.
      (given.rows.every(({ estimated }) => estimated) ? findings.warnings : findings.errors).push({
        ...placeOf(levels),
        cause: `there is no death rate ${gap}${whose}`,
        fix: "Add a row for that. Together, death rates must cover every age and duration from 0, and end as in 5+.",
      });
    }
    const ending = schedules
      .filter((pieces) => pieces[0].duration.high === Infinity && pieces.some((piece) => totalOf(piece).rate > 0))
      .map((pieces) => totalOf(pieces[pieces.length - 1]))
      .find(({ rate }) => rate === 0);
    if (ending && context.reportsGaps(levels)) {
      findings.warnings.push({
        ...placeOf(levels),
        cause: `the last death rate is 0, so nobody dies after age ${brief(ending.age.low)}${whose}`,
        fix: "Give the last age a positive rate, or remove its row.",
      });
    }
    const added = schedules.flatMap(carriedOn);
    if (added.length === 0) return own;
    const cause = `the last death rates go on past age ${brief(added[0].cell.age.low)}`;
    findings.notes.push({ file: given.rows[0].place.file, cause });
    return own.map((one) => ({
      ...one,
      cells: [...one.cells, ...added.filter(({ to }) => to === one.to).map(({ cell }) => cell)],
    }));
  });
  if (given.causes === undefined) return { ...table, cases };
  const completed = { ...table, cases, causes: given.causes };
  warnOfTotals(completed, given, findings);
  warnOfShortCauses(given, context);
  return completed;
}
