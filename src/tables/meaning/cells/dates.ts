import { decimalYear } from "../../../engine/time.js";
import type { Findings } from "../../problems.js";
import type { TableRequest } from "../../request.js";
import { mapLabels } from "../../reshape.js";
import { column, placeOfRow, type Row, type Table } from "../../table.js";
import { folded } from "../words/labels.js";

/** How each month's name begins in English, French, German and Spanish. */
const MONTHS = "jan|ene feb|fev mar|mrz apr|avr|abr may|mai jun|juin jul|juil aug|aou|ago sep oct|okt nov dec|dez|dic"
  .split(" ")
  .map((starts) => new RegExp(`^(${starts})[a-z]{0,7}$`));

function monthNumber(word: string): number {
  return MONTHS.findIndex((month) => month.test(word)) + 1;
}

/** The words and numbers of a date, without its weekday or its time of day. */
function parts(text: string): string[] {
  return folded(text)
    .replace(/[t ]\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|[+-]\d\d:?\d\d)?$/, "")
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /, "")
    .replace(/(?<=\d)(st|nd|rd|th|er)\b| (of|de) /g, " ")
    .split(/[\s,./\-年月日]+|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)/)
    .filter((part) => part !== "");
}

interface Readings {
  readonly dmy?: string;
  readonly mdy?: string;
  readonly shortYear?: boolean;
}

function iso(year: string, month: number, day: number): string | undefined {
  if (decimalYear(Number(year), month, day) === undefined) return undefined;
  return `${year}-${String(month).padStart(2, "0")}-${String(day).padStart(2, "0")}`;
}

function readings(text: string): Readings {
  if (text.length > 60 || /^[\d\s]*[.,]?\d*$/.test(text)) return {};
  const found = parts(text);
  if (found.length !== 3) return {};
  const [a, b, c] = found.map((part) => (/^\d+$/.test(part) ? Number(part) : monthNumber(part)));
  const both = (date: string | undefined): Readings => ({ dmy: date, mdy: date });
  if (/^\d{4}$/.test(found[0])) return both(iso(found[0], b, c));
  if (!/^\d{4}$/.test(found[2])) return { shortYear: a > 0 && b > 0 && /^\d\d$/.test(found[2]) };
  if (/\D/.test(found[0])) return both(iso(found[2], a, b));
  if (/\D/.test(found[1])) return both(iso(found[2], b, a));
  return { dmy: iso(found[2], b, a), mdy: iso(found[2], a, b) };
}

/** Whether a text is a day, with its month and year, in any order. */
export function isDate(text: string): boolean {
  const { dmy, mdy } = readings(text);
  return (dmy ?? mdy) !== undefined;
}

/**
 * Writes the dates of these columns as 1975-07-01, and leaves other cells alone. One day above 12 settles the order
 * of day and month for the table. Undefined once it has reported that nothing does.
 */
export function plainDates(
  table: Table,
  columns: readonly string[],
  request: Pick<TableRequest, "options">,
  findings: Findings,
): Table | undefined {
  const refuse = (row: Row, cause: string, fix: string): undefined =>
    void findings.errors.push({ ...placeOfRow(table, row), cause, fix });
  const dates = new Map<string, Readings>();
  const seen: Partial<Record<"dmy" | "mdy" | "either", { text: string; row: Row }>> = {};
  for (const cell of columns.map((name) => column(table, name))) {
    for (const row of table.rows) {
      const text = cell(row);
      if (dates.has(text)) continue;
      const { dmy, mdy, shortYear } = readings(text);
      if (shortYear) return refuse(row, `the date "${text}" has no century`, "Write years with four digits.");
      if (dmy ?? mdy) dates.set(text, { dmy, mdy });
      if (dmy !== mdy) seen[dmy && mdy ? "either" : dmy ? "dmy" : "mdy"] ??= { text, row };
    }
  }
  if (dates.size === 0) return table;
  const given = request.options.dates;
  const order = given ?? (seen.dmy ? "dmy" : seen.mdy ? "mdy" : undefined);
  const leading = order === "dmy" ? "day" : "month";
  const odd = order && seen[order === "dmy" ? "mdy" : "dmy"];
  if (odd) {
    const basis = given ? `\`dates\` is ${given}` : `line ${seen.dmy?.row.line} has "${seen.dmy?.text}"`;
    return refuse(odd.row, `"${odd.text}" cannot have the ${leading} first, and ${basis}`, "Write every date one way.");
  }
  if (order === undefined && seen.either) {
    const { text, row } = seen.either;
    const cause = `"${text}" can be ${dates.get(text)?.dmy} or ${dates.get(text)?.mdy}, and no other date shows which`;
    return refuse(row, cause, "Add `dates: dmy` if the day comes first, or `dates: mdy` if the month does.");
  }
  const witness = order && !given && seen[order];
  if (witness) {
    findings.notes.push({
      ...placeOfRow(table, witness.row),
      cause: `dates have the ${leading} first, as "${witness.text}" shows`,
    });
  }
  return columns.reduce(
    (changed, name) => mapLabels(changed, name, (text) => dates.get(text)?.[order ?? "dmy"] ?? text),
    table,
  );
}

/** The range of ages that a spreadsheet took for this date: 1-4 for 4-Jan or 1-Apr, and 10-14 for Oct-14. */
export function rangeBehindDate(text: string): string | undefined {
  if (text.length > 40) return undefined;
  const found = parts(text);
  const numbers = found.map((part) => (/^\d+$/.test(part) ? Number(part) : monthNumber(part) || Number.NaN));
  if (numbers.some(Number.isNaN)) return undefined;
  let pair = numbers;
  if (found.length === 3) {
    const [year, ...rest] = found[0].length === 4 ? numbers : [numbers[2], numbers[0], numbers[1]];
    // Where 10-14 cannot be a day and a month, it becomes 1 October 2014.
    pair = year % 100 === 14 && rest.includes(10) && rest.includes(1) ? [10, 14] : rest;
  } else if (found.length !== 2 || found.every((part) => /^\d/.test(part))) return undefined;
  return `${Math.min(...pair)}-${Math.max(...pair)}`;
}
