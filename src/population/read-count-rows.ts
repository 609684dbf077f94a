import { groupBy } from "../engine/collections.js";
import type { Span } from "../engine/time.js";
import { reading } from "../rates/bounds.js";
import { BOUND_FORMS, type Bound, parseBound, resolveBounds } from "../tables/bounds.js";
import { parseNumber } from "../tables/cells.js";
import type { Findings, Place, Problem } from "../tables/problems.js";
import { checkColumns, column, mention, placeOfRow, type Table } from "../tables/table.js";
import type { EntrantGroup } from "./entrants.js";
import { type EntrantContext, OLDEST, traitColumns, traitReader } from "./read-entrants.js";

/** A table of plain ages that runs from 0 to this age or beyond is a whole population, whose last group is open. */
const OPEN_FROM = 60;
/** Far more than have ever lived, and few enough that every total stays finite. */
const MAX_PEOPLE = 1e15;

interface CountRow extends Pick<EntrantGroup, "count" | "sex" | "states" | "attributes"> {
  readonly place: Place;
  readonly bound: Bound;
  readonly year?: Bound;
}

export interface AgedRow extends CountRow {
  readonly age: Span;
}

/** A run's own population.csv, where `count` is simulated people and `population` real ones. */
function isRunOutput({ columns }: Table): boolean {
  return columns.includes("count") && columns.includes("population");
}

/** The rows of a population or immigration table that can be understood. */
export function readCountRows(table: Table, context: EntrantContext): CountRow[] {
  const { dimensions, attributes = [], findings, isNet } = context;
  const known = [...traitColumns(context), "age", "year", "count", "population"];
  const usable = checkColumns(table, known, [["sex"], ["age"], ["count", "population"]], findings);
  const value = ["population", "count"].find((name) => table.columns.includes(name));
  if (value === undefined || !table.columns.includes("age")) return [];
  const traits = traitReader(table, context);
  const [countCell, ageCell, yearCell] = [value, "age", "year"].map((name) => column(table, name));

  const rows = table.rows.flatMap((row): CountRow[] => {
    const place = placeOfRow(table, row);
    const problems: Problem[] = [];
    const person = traits(row, problems);
    const count = parseNumber(countCell(row)) ?? Number.NaN;
    if (!(count >= (isNet ? -MAX_PEOPLE : 0) && count <= MAX_PEOPLE)) {
      problems.push({
        cause: `the ${value} "${countCell(row)}" is not a number of people`,
        fix: isNet ? "Give arrivals less departures, in people a year." : "Give a number that is 0 or more.",
      });
    }
    let bound = parseBound(ageCell(row), "age");
    if (bound === undefined) problems.push({ cause: `cannot read age "${ageCell(row)}"`, fix: BOUND_FORMS.age });
    else if (!isRunOutput(table) && (bound.end < Infinity ? bound.end : bound.low) > OLDEST) {
      const fix = "Write an open group as 85+, and share out or remove those whose age is unknown.";
      problems.push({ cause: `age "${bound.text}" goes past ${OLDEST}`, fix });
    }
    // A run leaves out the ages that nobody has, and its ages are always single years.
    else if (isRunOutput(table) && bound.form === "plain") bound = { ...bound, form: "exact", end: bound.low + 1 };
    const year = parseBound(yearCell(row), "year");
    if (year === undefined && yearCell(row) !== "") {
      problems.push({ cause: `cannot read year "${yearCell(row)}"`, fix: BOUND_FORMS.year });
    }
    for (const problem of problems) findings.errors.push({ ...place, ...problem });
    return bound && problems.length === 0 ? [{ place, count, ...person, bound, year }] : [];
  });
  for (const [index, { name }] of dimensions.entries()) {
    const blank = rows.find(({ states }) => states[index] < 0);
    if (blank === undefined || !rows.some(({ states }) => states[index] >= 0)) continue;
    const cause = `rows with \`${name}\` empty are read as more people, whose state the rates imply, and not as totals`;
    findings.notes.push({ ...blank.place, cause });
  }
  for (const [index, { name }] of attributes.entries()) {
    const blank = table.columns.includes(name) && rows.find((row) => Number.isNaN(row.attributes?.[index]));
    const cause = `rows with \`${name}\` empty are read as more people, whose value \`start\` gives, and not as totals`;
    if (blank) findings.notes.push({ ...blank.place, cause });
  }
  return usable ? rows : [];
}

/** Resolves the ages of one year's rows together: a sex or a state may leave out the ages where it has nobody. */
export function resolveAges(rows: readonly CountRow[], notes: Problem[]): AgedRow[] {
  const { spans, unsettled, last, widthBefore } = resolveBounds(rows.map(({ bound }) => bound));
  const fromBirth = rows.some(({ bound }) => bound.low === 0);
  for (const { text, low } of last) {
    if (!(fromBirth && low >= OPEN_FROM)) spans.set(text, { low, high: low + (widthBefore ?? 1) });
  }
  for (const { text } of [...unsettled, ...last]) {
    notes.push({ file: rows[0].place.file, cause: reading("age", text, spans.get(text) as Span) });
  }
  return rows.map((row) => ({ ...row, age: spans.get(row.bound.text) as Span }));
}

/** The same text for rows that are about the same kind of person. */
export function kindOf({ sex, states, attributes }: CountRow): string {
  return `${sex} ${states} ${attributes?.every(Number.isNaN) === false ? attributes : ""}`;
}

/** Refuses rows of one time that count the same people. */
export function checkCountedOnce(rows: readonly AgedRow[], findings: Findings): void {
  for (const alike of groupBy(rows, kindOf).values()) {
    const [first, ...others] = alike.sort((a, b) => a.age.low - b.age.low);
    let widest = first;
    for (const row of others) {
      if (row.age.low < widest.age.high) {
        findings.errors.push({
          ...row.place,
          cause: `this row overlaps ${mention(widest.place, row.place)}: both count the same people`,
          fix: "Remove one, or add them up into one row.",
        });
      }
      if (row.age.high > widest.age.high) widest = row;
    }
  }
}
