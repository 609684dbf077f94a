import { groupBy, sumOf } from "../engine/collections.js";
import { SEX } from "../engine/dimensions.js";
import { ALWAYS, type Span } from "../engine/time.js";
import { reading, segments } from "../rates/bounds.js";
import { resolveBounds } from "../tables/bounds.js";
import { brief } from "../tables/cells.js";
import type { SourceTable } from "../tables/read-source.js";
import type { Table } from "../tables/table.js";
import type { EntrantGroup } from "./entrants.js";
import { type MigrantRow, migrantsDuring } from "./migrant-ages.js";
import { type AgedRow, checkCountedOnce, kindOf, readCountRows, resolveAges } from "./read-count-rows.js";
import type { EntrantContext } from "./read-entrants.js";

/** Years are written with six decimals. */
const SAME_MOMENT = 1e-6;

/** The table's years that stand for the start, each with its share. */
function yearsAtStart(years: readonly number[], file: string, { run, findings }: EntrantContext): Map<number, number> {
  const start = run.low;
  // The start has been refused, and any year will do for checking the rows.
  if (Number.isNaN(start)) return new Map([[years[0], 1]]);
  const exact = years.find((year) => Math.abs(year - start) < SAME_MOMENT);
  if (exact !== undefined) return new Map([[exact, 1]]);
  const before = years.findLast((year) => year < start);
  const after = years.find((year) => year > start);
  const warn = (instead: string): void => {
    const cause = `the table has no population for ${brief(start)}, so ${instead}`;
    findings.warnings.push({
      file,
      cause,
      fix: "Set `start` to one of the table's years to use its counts as they are.",
    });
  };
  if (before === undefined || after === undefined) {
    const nearest = (before ?? after) as number;
    warn(`that of ${brief(nearest)} is used`);
    return new Map([[nearest, 1]]);
  }
  warn(`each age group is interpolated between ${brief(before)} and ${brief(after)}`);
  const share = (start - before) / (after - before);
  return new Map([
    [before, 1 - share],
    [after, share],
  ]);
}

/** One table's rows at the start: those of one year, or of two with their counts scaled. */
function rowsAtStart(table: Table, context: EntrantContext): AgedRow[][] {
  const { findings, run } = context;
  const rows = readCountRows(table, context).filter(({ year, place }) => {
    if (year === undefined || year.form === "plain") return true;
    const cause = `a population is counted at one moment, and year "${year.text}" is a period`;
    findings.errors.push({ ...place, cause, fix: "Write one year or date." });
    return false;
  });
  if (rows.length === 0) return [];
  const byYear = groupBy(rows, ({ year }) => year?.low);
  const undated = byYear.get(undefined) ?? [];
  const years = [...byYear.keys()].filter((year) => year !== undefined).sort((a, b) => a - b);
  if (years.length === 0) years.push(run.low);
  const shares = yearsAtStart(years, table.file, context);
  const sexes = new Set(rows.map(({ sex }) => sex));

  return years.flatMap((year) => {
    const share = shares.get(year);
    const aged = resolveAges([...(byYear.get(year) ?? []), ...undated], share === undefined ? [] : findings.notes);
    checkCountedOnce(aged, findings);
    if (share === undefined) return [];
    for (const sex of [...sexes].filter((sex) => !aged.some((row) => row.sex === sex))) {
      const cause = `the table has ${SEX.values[sex]} rows, but none for ${brief(year)}`;
      findings.warnings.push({ file: table.file, cause, fix: "Add them, unless there was nobody." });
    }
    return [aged.map((row) => ({ ...row, count: row.count * share }))];
  });
}

function byAttributes(a: EntrantGroup, b: EntrantGroup): number {
  const [first, second] = [a, b].map(({ attributes = [] }) => String(attributes));
  return Number(first > second) - Number(first < second);
}

/** People are numbered in this order, which fixes their random draws whatever the order of a file's rows. */
function inFixedOrder(a: EntrantGroup, b: EntrantGroup): number {
  const differing = a.states.findIndex((state, dimension) => state !== b.states[dimension]);
  const byState = differing < 0 ? 0 : a.states[differing] - b.states[differing];
  return (
    a.time.low - b.time.low ||
    a.sex - b.sex ||
    a.age.low - b.age.low ||
    byState ||
    byAttributes(a, b) ||
    a.count - b.count
  );
}

/** The founders that tables of counts give at the start. */
export function readPopulation(tables: readonly Table[], context: EntrantContext): EntrantGroup[] {
  const parts = tables.map((table) => rowsAtStart(table, context));
  checkCountedOnce(
    parts.flatMap((years) => years[0] ?? []),
    context.findings,
  );
  const time = { low: context.run.low, high: context.run.low };
  const alike = groupBy(parts.flat(2), (row) => `${kindOf(row)} ${row.age.low} ${row.age.high}`);
  return [...alike.values()]
    .map((rows) => {
      const { sex, states, age, attributes } = rows[0];
      return { count: sumOf(rows, ({ count }) => count), sex, states, age, time, ...(attributes && { attributes }) };
    })
    .filter(({ count }) => count > 0)
    .sort(inFixedOrder);
}

function rowsByPeriod(table: SourceTable, context: EntrantContext): (AgedRow & MigrantRow)[] {
  const { notes, errors } = context.findings;
  const { ageAt = "move" } = table;
  const rows = readCountRows(table, context);
  if (context.isNet && table.ageAt === undefined && rows.length > 0) {
    const fix = "If it is the cohort's age at the start or the end of each period, add `ageAt: start` or `ageAt: end`.";
    notes.push({ file: table.file, cause: "a net migrant's age is read as their age at the move", fix });
  }
  const { spans, unsettled, last, widthBefore } = resolveBounds(rows.flatMap(({ year }) => year ?? []));
  for (const { text, low } of last) spans.set(text, { low, high: low + (widthBefore ?? 1) });
  for (const { text } of [...unsettled, ...last]) {
    notes.push({ file: table.file, cause: reading("year", text, spans.get(text) as Span) });
  }
  const dated = [...groupBy(rows, ({ year }) => year?.text ?? "")].flatMap(([text, ofYear]) =>
    resolveAges(ofYear, notes).map((row) => ({ ...row, ageAt, period: spans.get(text) ?? ALWAYS })),
  );
  const endless = ageAt !== "move" && dated.find(({ period }) => period.high - period.low === Infinity);
  if (!endless) return dated;
  const cause = `\`ageAt: ${ageAt}\` needs periods that begin and end, and this row has none`;
  errors.push({ ...endless.place, cause, fix: "Give it a year or a range of years, or remove `ageAt`." });
  return [];
}

/** The migrants of the run, from tables of people a year. Net counts keep their sign. */
export function readImmigration(tables: readonly SourceTable[], context: EntrantContext): EntrantGroup[] {
  const { run, findings } = context;
  const nobodyMoves = context.isNet ? "net migration is zero" : "nobody immigrates";
  const rows = tables.flatMap((table) => rowsByPeriod(table, context));
  const periods = segments(rows, ({ period }) => period);
  for (const { items } of periods) checkCountedOnce(items, findings);
  const during = periods.filter(({ low, high }) => low < run.high && high > run.low);
  if (rows.length > 0) {
    const { file } = rows[0].place;
    if (during.every(({ items }) => items.length === 0)) {
      const fix = "Check the table's years against `start` and `end`.";
      findings.warnings.push({ file, cause: `none of the table's years falls in the run, so ${nobodyMoves}`, fix });
    } else if (
      during[0].low > run.low ||
      during[during.length - 1].high < run.high ||
      during.some(({ items }) => items.length === 0)
    ) {
      findings.notes.push({ file, cause: `the run has years that the table lacks, and ${nobodyMoves} in those` });
    }
  }
  return rows.flatMap((row) => migrantsDuring(run, row)).sort(inFixedOrder);
}
