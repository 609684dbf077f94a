import { COUNTERS } from "../counters.js";
import type { Findings } from "../problems.js";
import type { TableRequest } from "../request.js";
import { mapLabels } from "../reshape.js";
import { placeOfRow, type Row, type Table } from "../table.js";
import { rangeBehindDate } from "./dates.js";
import { clockLabel, isClockLabel, isMissing, matchName, sexWord } from "./labels.js";

/** What is left in a cell that a spreadsheet took for a date, once it is formatted as a number again. */
const DATE_SERIAL = /^[345]\d{4}$/;

/** Writes sexes, ages, periods and states as we do. Undefined once it has reported a cell that can mean two things. */
export function tidyCells(whole: Table, request: TableRequest, findings: Findings): Table | undefined {
  const { kind, options, dimensions, drives } = request;
  const before = findings.errors.length;
  let table = whole;
  const refuse = (row: Row, cause: string, fix: string): string => {
    findings.errors.push({ ...placeOfRow(table, row), cause, fix });
    return "";
  };
  const tidy = (name: string, change: (cell: string, row: Row) => string | undefined): void => {
    table = mapLabels(table, name, (cell, row) => {
      const changed = cell === "" ? cell : change(cell, row);
      if (changed !== undefined || !isMissing(cell)) return changed ?? cell;
      findings.notes.push({ ...placeOfRow(table, row), cause: `${name} "${cell}" is read as an empty cell` });
      return "";
    });
  };

  const codes = Object.entries(options.sexCodes ?? {});
  if (codes.length > 0 && String(codes[0][1]) === String(codes[1][1])) {
    const cause = "`sexCodes` gives both sexes the same code";
    findings.errors.push({ ...request.place(["sexCodes"]), cause, fix: "Give each its own." });
  }
  tidy("sex", (cell, row) => {
    const coded = codes.find(([, code]) => matchName(cell.replace(/\.0+$/, ""), [String(code)]) !== undefined);
    const word = coded?.[0] ?? sexWord(cell);
    if (word !== undefined) return word === "all" ? cell : word;
    // In episodes, sex is only a label until a scenario reads the rates.
    if (kind === "episodes" || !/^(\d+(\.0+)?|\p{L}|true|false)$/iu.test(cell)) return undefined;
    const cause = `sex is coded "${cell}", and ${codes.length > 0 ? "`sexCodes` has no such code" : "the table does not say which that is"}`;
    return refuse(row, cause, "Give the codes, as in `sexCodes: { male: 1, female: 2 }`, or choose rows with `where`.");
  });

  if (kind === "episodes") {
    for (const name of table.columns) tidy(name, () => undefined);
    return findings.errors.length > before ? undefined : table;
  }
  for (const name of ["age", "duration", "year", ...COUNTERS]) {
    tidy(name, (cell, row) => {
      const label = clockLabel(cell.startsWith("[") ? cell : cell.replace(/(?<=\d),(?=\d)/g, "."));
      const datable = name !== "year" && kind !== "people";
      if (datable && DATE_SERIAL.test(cell)) {
        const cause = `${name} ${cell} looks like a range that a spreadsheet turned into a date`;
        return refuse(row, cause, "Type the range again, in a column formatted as text.");
      }
      if (isClockLabel(label)) return label;
      const range = datable ? rangeBehindDate(cell) : undefined;
      if (range === undefined) return undefined;
      const cause = `${name} "${cell}" is a date, which a spreadsheet may have made of the range ${range}`;
      if (!options.ageDates) return refuse(row, cause, "If so, add `ageDates: ranges`, or type it again as text.");
      findings.notes.push({ ...placeOfRow(table, row), cause: `${name} "${cell}" is read as ${range}` });
      return range;
    });
  }
  tidy("born", (cell, row) => {
    if (!/^\d{5}$/.test(cell)) return undefined;
    return refuse(
      row,
      `born ${cell} looks like a spreadsheet's number for a date`,
      "Format the column as dates, and save it again.",
    );
  });
  for (const { name, values } of [...dimensions, { name: "country", values: ["home", "abroad"] }]) {
    for (const heading of name === drives ? ["from", "to"] : [name]) {
      // A column of whole numbers with a gap comes out of pandas as 1.0, 2.0.
      const state = (cell: string): string | undefined =>
        matchName(cell, values) ?? matchName(cell.replace(/\.0$/, ""), values);
      tidy(heading, (cell) => state(cell) ?? (name === "country" ? cell : undefined));
    }
  }
  return findings.errors.length > before ? undefined : table;
}
