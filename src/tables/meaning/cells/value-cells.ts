// What stands in a cell beside or in place of its number: a unit, a flag, a dash, or a word for "no figure".
import { brokenCellProblem } from "../../files/broken-cell.js";
import type { RawFile } from "../../files/raw-file.js";
import { InputError, type Problem } from "../../problems.js";
import { mapColumn } from "../../reshape.js";
import { column, FORMULA_UNIT, type Row, type Table } from "../../table.js";
import type { TableReading } from "../table-reading.js";
import { CELL_UNIT } from "../units/evidence.js";
import { hintsIn } from "../words/hints.js";
import { COUNT_COLUMNS } from "../words/measure-names.js";

const NUMBER_AND_WORDS = /^([-+−]?[.,]?\d(?:[\d.,'’]|\s(?=\d{3}))*(?:e[-+]?\d+)?)\s*([^\d\s.,].*)$/i;
/** Provisional, revised, estimated, unreliable, or a footnote's mark. */
const FLAG = /^(\*+|[prebu]|\(([a-z]|unreliable|provisional)\)|\[\w+\]|†)$/i;
const NO_FIGURE =
  /^(unreliable|suppressed|not applicable|not available|missing|nan|n\.[ad]\.|\[[xzc]\]|\([xd]\)|x|\/)$/i;
const NIL = /^[-–—]$/;

/** A workbook with each number as it looks on screen, where its format shows a unit. */
export function asShown(raw: RawFile): RawFile {
  const shownRow = (row: Row): Row => {
    // A fourth decimal shows that this point is a decimal point, whatever the cells of text beside it hold.
    const cells =
      row.shown && row.cells.map((cell, at) => row.shown?.[at]?.replace(/^-?[1-9]\d{0,2}\.\d{3}(?!\d)/, "$&0") ?? cell);
    return cells ? { ...row, cells } : row;
  };
  if (raw.text !== undefined) return raw;
  return { ...raw, sheets: raw.sheets.map((sheet) => ({ ...sheet, records: sheet.records.map(shownRow) })) };
}

/** No unit has a sum or a difference in it. */
const SUM = /[\p{L}\d)]\s*\+\s*[\p{L}\d(.]|\s-\s/u;

const namesUnit = (words: string): boolean =>
  words.length < 40 && !SUM.test(words) && hintsIn(words).some(({ facet }) => facet !== "quantity");

/** Moves each formula among the rates to its row's `formula`, so that no later step takes it for a number with words. */
export function withFormulasAside(table: Table, { request, frame }: TableReading): Table {
  const { isFormula } = request.rules;
  const at = table.columns.indexOf("rate");
  if (isFormula === undefined || at < 0) return table;
  const rows = table.rows.map((row) => {
    const cell = row.cells[at];
    if (/^[\d.]*$/.test(cell)) return row;
    const words = NUMBER_AND_WORDS.exec(cell)?.[2] ?? "";
    if (
      FLAG.test(words) ||
      !isFormula(cell, { isInPlace: frame.isInPlace === true, mayHaveUnit: words !== "" && namesUnit(words) })
    )
      return row;
    return { ...row, cells: row.cells.with(at, FORMULA_UNIT), formula: cell };
  });
  return { ...table, rows };
}

/** Leaves only numbers and missing marks in the column `name`. The units that its cells gave go to CELL_UNIT. */
export function withBareNumbers(table: Table, name: string, reading: TableReading): Table {
  const { kind } = reading.request;
  const units = new Map<Row, string>();
  const said = new Set<string>();
  const noteOnce = (cause: string, row: Row): void => {
    if (!said.has(cause)) reading.note(cause, row);
    said.add(cause);
  };
  const unitsOf = new Map<string, boolean>();
  const isUnit = (words: string): boolean => {
    if (!unitsOf.has(words)) unitsOf.set(words, namesUnit(words));
    return unitsOf.get(words) as boolean;
  };
  const bare = mapColumn(table, name, (cell, row) => {
    if (COUNT_COLUMNS.includes(name) && row.spread?.includes(cell)) {
      reading.refuse(
        `the count ${cell} is merged across several cells, and would be counted in each`,
        "Unmerge it, and give each its own count.",
        row,
      );
    }
    if (/^[\d.]*$/.test(cell)) return cell;
    // To statistical offices a dash is nil. No death rate is, so there it is a gap.
    if (NIL.test(cell) && !reading.frame.isInPlace) {
      if (kind === "death") return "NA";
      noteOnce("a dash is read as 0", row);
      return "0";
    }
    if (NO_FIGURE.test(cell) && !reading.frame.isInPlace) return "NA";
    const [, number, words] = NUMBER_AND_WORDS.exec(cell) ?? [];
    if (words === undefined) return cell;
    if (FLAG.test(words)) noteOnce("flags after numbers, such as p for provisional, are ignored", row);
    else if (isUnit(words)) units.set(row, words);
    else return cell;
    return number;
  });
  if (units.size === 0) return bare;
  if (table.columns.includes(CELL_UNIT))
    reading.refuse("two columns have units in their cells", "Leave one out with `columns`.");
  reading.describing.add(CELL_UNIT);
  const rows = bare.rows.map((row, at) => ({ ...row, cells: [...row.cells, units.get(table.rows[at]) ?? ""] }));
  return { ...bare, columns: [...bare.columns, CELL_UNIT], rows };
}

/** Refuses the workbook's errors and uncalculated formulas that stand in these columns. */
export function refuseBrokenCells(table: Table, names: readonly string[]): void {
  const problems: Problem[] = [];
  for (const cell of names.map((name) => column(table, name))) {
    for (const row of table.rows) {
      const problem = cell(row)[0] === "⟦" ? brokenCellProblem(cell(row)) : undefined;
      if (problem) problems.push({ file: table.file, line: row.line, ...problem });
    }
  }
  if (problems.length > 0) throw new InputError(problems);
}
