import { groupBy } from "../engine/collections.js";
import { ALWAYS, type Span } from "../engine/time.js";
import { type Clock, resolveBounds } from "../tables/bounds.js";
import { brief } from "../tables/cells.js";
import type { Findings, Place, Problem } from "../tables/problems.js";
import { mention } from "../tables/table.js";
import { FROM_ZERO, reading, type Segment, segments, union } from "./bounds.js";
import type { RateRow } from "./rate-rows.js";
import type { RateCell } from "./rate-table.js";

interface CaseContext {
  readonly name: string;
  /** The case in words; empty if the table has only one. */
  readonly label: () => string;
  /** Whether what the rows leave out is worth reporting. */
  readonly reportGaps: boolean;
  /** For death: whether the case is only part of a life table, so that its ages are completed later. */
  readonly isPart?: boolean;
  readonly run: Span;
  readonly findings: Findings;
}

const rateOf = ({ rate, factors }: RateRow): Pick<RateCell, "rate" | "factors"> =>
  factors ? { rate, factors } : { rate };

const forCase = ({ label }: CaseContext): string => (label() === "" ? "" : ` for "${label()}"`);

/** A gap in a table is a slip. In estimates it is where nobody was observed, and the run goes on with a rate of 0. */
function reportGap(rows: readonly RateRow[], gap: Problem, { findings }: CaseContext): void {
  if (!rows.every(({ estimated }) => estimated)) findings.errors.push(gap);
  else {
    const fix = "Estimate in wider groups, or add rows, if people are simulated there.";
    findings.warnings.push({ ...gap, cause: `${gap.cause}: nobody was observed, and the rate there is 0`, fix });
  }
}

function placeOfBound(rows: readonly RateRow[], clock: Clock, text: string): Place {
  return (rows.find((row) => row[clock]?.text === text) as RateRow).place;
}

/** Cuts rows along age or duration. Rows that leave the clock empty cover every piece. */
function split(rows: readonly RateRow[], clock: "age" | "duration", context: CaseContext): Segment<RateRow>[] {
  const bounds = rows.flatMap((row) => row[clock] ?? []);
  if (bounds.length === 0) return [{ ...FROM_ZERO, items: [...rows] }];
  const { findings, name } = context;
  const { spans, unsettled, last, widthBefore } = resolveBounds(bounds);
  for (const { text } of unsettled) {
    findings.notes.push({ ...placeOfBound(rows, clock, text), cause: reading(clock, text, spans.get(text) as Span) });
  }
  for (const { text, low } of name === "birth" && clock === "age" ? last : []) {
    spans.set(text, { low, high: low + (widthBefore ?? 1) });
    if (widthBefore !== undefined || !context.reportGaps) continue;
    findings.errors.push({
      ...placeOfBound(rows, clock, text),
      cause: `age ${text} is the only age of these birth rates, so nothing says where it ends`,
      fix: "Write a range, such as 15-49.",
    });
  }
  return segments(rows, (row) => spans.get(row[clock]?.text ?? "") ?? FROM_ZERO).filter(
    ({ items }) => items.length > 0,
  );
}

/** Age is resolved before duration, unless only the durations all begin at the same age. */
function nesting(
  rows: readonly RateRow[],
  context: CaseContext,
): readonly ["age", "duration"] | readonly ["duration", "age"] {
  const both = rows.filter((row) => row.age && row.duration);
  const inner = (outer: Clock, clock: Clock): number[][] =>
    [...groupBy(both, (row) => row[outer]?.low).values()].map((group) =>
      group.map((row) => row[clock]?.low as number).sort((a, b) => a - b),
    );
  const beginAlike = (groups: number[][]): boolean => groups.every((lows) => lows[0] === groups[0][0]);
  const durations = inner("age", "duration");
  const durationFirst = !beginAlike(durations) && beginAlike(inner("duration", "age"));
  const order = durationFirst ? (["duration", "age"] as const) : (["age", "duration"] as const);
  if (new Set(durations.map(String)).size > 1) {
    const cause = `ages and durations form no full grid, so each ${order[0]} is read as having its own ${order[1]}s`;
    context.findings.notes.push({ file: both[0].place.file, cause });
  }
  return order;
}

function periodCells(rows: readonly RateRow[], year: Span, context: CaseContext): RateCell[] {
  const [outer, inner] = nesting(rows, context);
  const cells: RateCell[] = [];
  for (const { items: group, ...first } of split(rows, outer, context)) {
    for (const { items, ...second } of split(group, inner, context)) {
      for (const { place } of items.slice(1)) {
        context.findings.errors.push({
          ...place,
          cause: `this row overlaps ${mention(items[0].place, place)}: both give the ${context.name} rate of one case`,
          fix: "Remove one, or narrow it. An empty cell means any, and 20-24 is five whole years.",
        });
      }
      const [age, duration] = outer === "age" ? [first, second] : [second, first];
      cells.push({ age, year, duration, ...rateOf(items[0]) });
    }
  }
  return cells;
}

/** Death needs every age from 0, and its last rate goes on. */
function completeDeaths(cells: RateCell[], rows: readonly RateRow[], context: CaseContext): void {
  const { findings } = context;
  const period = rows.find((row) => row.year)?.year;
  const where = `${forCase(context)}${period ? ` in ${period.text}` : ""}`;
  const placeAt = (age: number): Place => (rows.find((row) => row.age?.low === age) ?? rows[0]).place;
  let covered = 0;
  for (const { age } of context.reportGaps ? cells : []) {
    if (age.low > covered) {
      const gap = {
        ...placeAt(age.low),
        cause: `there is no death rate from age ${brief(covered)} to ${brief(age.low)}${where}`,
        fix: "Add a row for those ages. Death rates must cover every age from 0.",
      };
      reportGap(rows, gap, context);
    }
    covered = age.high;
  }
  const last = cells[cells.length - 1];
  const positive = cells.findLast(({ rate }) => rate > 0);
  // An estimated rate of 0 at the oldest age would make people immortal, merely because the last few did not die.
  if (last.rate === 0 && last.age.high < Infinity && positive && rows.every(({ estimated }) => estimated)) {
    cells.push({ ...positive, age: { low: last.age.high, high: Infinity } });
    const cause = `no death was observed at the last age${where}, so the rate of age ${brief(positive.age.low)} goes on from ${brief(last.age.high)}`;
    findings.warnings.push({ ...placeAt(last.age.low), cause, fix: "Estimate with an open last group, such as 90+." });
    return;
  }
  cells[cells.length - 1] = { ...last, age: { low: last.age.low, high: Infinity } };
  if (last.age.high < Infinity) {
    const cause = `the last death rate goes on past age ${brief(last.age.high)}`;
    findings.notes.push({ file: rows[0].place.file, cause });
  }
  if (last.rate === 0 && context.reportGaps && cells.some(({ rate }) => rate > 0)) {
    findings.warnings.push({
      ...placeAt(last.age.low),
      cause: `the last death rate is 0, so nobody dies after age ${brief(last.age.low)}${where}`,
      fix: "Give the last age a positive rate, or remove its row.",
    });
  }
}

/** The case's periods, the first and last reaching to infinity. */
function periods(rows: readonly RateRow[], context: CaseContext): Segment<RateRow>[] {
  const dated = rows.filter((row) => row.year);
  if (dated.length === 0) return [{ ...ALWAYS, items: [...rows] }];
  const { findings, name, run } = context;
  const { spans, unsettled, last, widthBefore } = resolveBounds(dated.flatMap((row) => row.year ?? []));
  const [listed, ...later] = union([...spans.values()]);
  let { high } = listed;
  for (const next of later) {
    if (context.reportGaps) {
      const gap = {
        ...(dated.find((row) => row.year?.low === next.low) as RateRow).place,
        cause: `there are no ${name} rates from ${brief(high)} to ${brief(next.low)}${forCase(context)}`,
        fix: "Add a row for those years, with rate 0 if nothing happens in them.",
      };
      reportGap(rows, gap, context);
    }
    high = next.high;
  }
  for (const { text } of unsettled) {
    findings.notes.push({ ...placeOfBound(rows, "year", text), cause: reading("year", text, spans.get(text) as Span) });
  }
  const { file } = dated[0].place;
  const end = last.length > 0 ? last[0].low + (widthBefore ?? 1) : high;
  if (run.low < listed.low) {
    findings.notes.push({
      file,
      cause: `${name} rates begin in ${brief(listed.low)}; the first period's hold before then`,
    });
  }
  if (run.high > end) {
    findings.notes.push({ file, cause: `${name} rates end in ${brief(end)}; the last period's hold after then` });
  }
  return segments(rows, (row) => spans.get(row.year?.text ?? "") ?? { low: listed.low, high })
    .map((piece, index, all) => ({
      low: index === 0 ? -Infinity : piece.low,
      high: index === all.length - 1 ? Infinity : piece.high,
      items: piece.items,
    }))
    .filter(({ items }) => items.length > 0);
}

/** A period is a whole schedule: the ages that it leaves out do not carry over from the one before. */
function compareAges(
  schedules: readonly { rows: readonly RateRow[]; cells: RateCell[] }[],
  context: CaseContext,
): void {
  const shapes = schedules.map(({ rows, cells }) => {
    const plain = [...new Set(rows.flatMap(({ age }) => (age?.form === "plain" ? age.low : [])))].sort((a, b) => a - b);
    const covered = union(cells.map(({ age }) => age)).map(({ low, high }) => `${low}-${high}`);
    return { row: rows.find((row) => row.year) ?? rows[0], plain, covered: String(covered) };
  });
  const [first] = shapes;
  const regrouped = shapes.filter(
    ({ plain }) => plain.length > 0 && first.plain.length > 0 && `${plain}` !== `${first.plain}`,
  );
  const other =
    shapes.find(({ covered }) => covered !== first.covered) ??
    regrouped.find(({ plain }) => plain.at(-1) !== first.plain.at(-1));
  const { row } = other ?? regrouped[0] ?? {};
  if (row === undefined) return;
  (other ? context.findings.warnings : context.findings.notes).push({
    ...row.place,
    cause: `the ${context.name} rates of ${row.year?.text ?? "some years"} list other ages than those of ${first.row.year?.text ?? "other years"}${forCase(context)}`,
    fix: "Each period is a whole schedule, and takes nothing from the one before. List every age in each.",
  });
}

/** Turns the rows of one case into cells that do not overlap. */
export function resolveCells(rows: readonly RateRow[], context: CaseContext): RateCell[] {
  const [{ age, year, duration }] = rows;
  // A matrix has tens of thousands of cases, each of one row that always holds. Nothing in them needs a check.
  if (rows.length === 1 && !age && !year && !duration) {
    return [{ age: FROM_ZERO, year: ALWAYS, duration: FROM_ZERO, ...rateOf(rows[0]) }];
  }
  const schedules = periods(rows, context).map(({ items, ...year }) => {
    const cells = periodCells(items, year, context);
    if (context.name === "death" && !context.isPart) completeDeaths(cells, items, context);
    return { rows: items, cells };
  });
  // A cause is switched off for a period by one row with no age.
  const compared = context.isPart ? schedules.filter(({ cells }) => cells.some(({ rate }) => rate !== 0)) : schedules;
  if (context.reportGaps && compared.length > 0) compareAges(compared, context);
  return schedules.flatMap(({ cells }) => cells);
}
