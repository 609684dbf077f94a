import type { Findings } from "../../problems.js";
import { columnLetters } from "./addresses.js";
import type { SheetFacts, SheetRow } from "./scan-sheet.js";

const MAX_LISTED_RUNS = 10;

/** Rising numbers in words, as in "rows 3, 7 to 9". */
function listed(noun: string, numbers: readonly number[], name: (number: number) => string): string {
  const firsts = numbers.filter((number, at) => numbers[at - 1] !== number - 1);
  const lasts = numbers.filter((number, at) => numbers[at + 1] !== number + 1);
  const runs = firsts
    .slice(0, MAX_LISTED_RUNS)
    .map((first, at) => (first === lasts[at] ? name(first) : `${name(first)} to ${name(lasts[at])}`));
  return `${noun}${numbers.length > 1 ? "s" : ""} ${runs.join(", ")}${firsts.length > runs.length ? " and more" : ""}`;
}

/** Tells of the hidden rows and columns that hold something, since the user may not know that they are read. */
export function reportHidden(
  file: string,
  sheet: string,
  rows: readonly SheetRow[],
  { hiddenColumns }: SheetFacts,
  findings: Findings,
): void {
  const lines = rows.filter(({ isHidden }) => isHidden).map(({ line }) => line);
  if (lines.length > 0) {
    findings.warnings.push({
      file,
      line: lines[0],
      cause: `sheet "${sheet}" hides ${listed("row", lines, String)}, and hidden rows are read like the others`,
      fix: "Unhide them if they belong to the table. If they do not, delete them or choose rows with `where`.",
    });
  }
  const columns = [...(rows[0]?.cells.keys() ?? [])].filter(
    (at) => hiddenColumns.some(({ left, right }) => left <= at && at <= right) && rows.some(({ cells }) => cells[at]),
  );
  if (columns.length > 0) {
    const cause = `sheet "${sheet}" hides ${listed("column", columns, columnLetters)}, and hidden columns are read like the others`;
    findings.notes.push({ file, cause });
  }
}
