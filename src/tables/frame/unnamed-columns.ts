// Columns with no heading: empty ones, R's row names, and those in the corner of a matrix.
import { isClockLabel } from "../meaning/words/labels.js";
import type { Findings } from "../problems.js";
import { placeOfTable, type Row, type Table } from "../table.js";

/** The heading that a matrix's unnamed column gets, until its cells show what it is. */
export const UNNAMED = /^column \d+$/;

/** R, pandas and Stata number the rows in a first column with no name. */
export function withoutRowNames(header: readonly string[], rows: Row[]): { header: readonly string[]; rows: Row[] } {
  const shifted = rows.every(({ cells }) => cells.length === header.length + 1 && cells.at(-1) !== "");
  if (!shifted && !/^(|\.\.\.1|Unnamed: 0|X)$/.test(header[0])) return { header, rows };
  const names = rows.map(({ cells }) => cells[0]);
  const numbered = names.every((name) => /^\d+$/.test(name)) && new Set(names).size === names.length;
  const counted = numbered && names.every((name, at) => Number(name) === at + 1);
  // Without a heading to spare, only 1, 2, 3… tells row names from a row that a decimal comma has cut in two.
  if (shifted) return counted && rows.length > 1 ? { header: ["", ...header], rows } : { header, rows };
  return counted || (numbered && header[0] !== "X") ? { header: header.with(0, ""), rows } : { header, rows };
}

/** Whether an unnamed first column holds only the rows' names. Undefined where it may as well hold their ages. */
function holdsRowNames({ columns, rows }: Table): boolean | undefined {
  const names = new Set(rows.map(({ cells }) => cells[0]));
  if (names.size < rows.length) return false;
  const countsFrom = (first: number): boolean => rows.every(({ cells }, row) => Number(cells[0]) === row + first);
  if (countsFrom(1) || columns.some((other) => /age|born|birth|^id$/i.test(other))) return true;
  return ![...names].some(isClockLabel) || (countsFrom(0) && columns.length >= 3) ? true : undefined;
}

/** Each column that is kept, by its position, with its heading. Undefined once it has reported one that it cannot keep. */
export function keptColumns(table: Table, isMatrix: boolean, findings: Findings): Map<number, string> | undefined {
  const { columns, rows } = table;
  const refuse = (cause: string, fix: string): undefined =>
    void findings.errors.push({ ...placeOfTable(table), cause, fix });
  // Spreadsheets leave empty cells at the ends of lines, and empty columns anywhere.
  const width = columns.findLastIndex((name) => name !== "") + 1;
  const kept = new Map<number, string>();
  const seen = new Set<string>();
  for (const [index, name] of columns.slice(0, width).entries()) {
    // A printed table may lead the eye from its labels with a column of dots.
    if ((name === "" || seen.has(name)) && rows.every(({ cells }) => /^[.…]*$/.test(cells[index] ?? ""))) continue;
    if (name === "" && !isMatrix) {
      const isRowNames = index === 0 && holdsRowNames(table);
      if (isRowNames === false)
        return refuse(`column ${index + 1} has no name`, "Name it in the header, or remove it.");
      if (isRowNames === undefined) {
        return refuse("column 1 has no name", "Name it in the header if it holds ages or years, or else remove it.");
      }
      findings.notes.push({
        ...placeOfTable(table),
        cause: "the first column has no name, and is left out as row names",
      });
      continue;
    }
    if (seen.has(name)) return refuse(`two columns are named "${name}"`, "Rename or remove one.");
    if (name !== "") seen.add(name);
    kept.set(index, name || `column ${index + 1}`);
  }
  return kept;
}
