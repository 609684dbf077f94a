// Writes sexes, ages, periods and states as we do.
import { sumOf } from "../../../engine/collections.js";
import { COUNTERS } from "../../counters.js";
import { sexNamedIn } from "../../frame/blocks.js";
import { mapLabels } from "../../reshape.js";
import { column, placeOfRow, type Row, type Table } from "../../table.js";
import { distinctCells } from "../columns/name-columns.js";
import type { TableReading } from "../table-reading.js";
import {
  clockLabel,
  isClockLabel,
  isMissing,
  matchName,
  matchState,
  sexWord,
  withoutNoteMarks,
} from "../words/labels.js";
import { COUNT_COLUMNS } from "../words/measure-names.js";
import { rangeBehindDate } from "./dates.js";

/** What is left in a cell that a spreadsheet took for a date, once it is formatted as a number again. */
const DATE_SERIAL = /^[345]\d{4}$/;
/** Published: the Census Bureau's file layouts for its population estimates. */
const CENSUS_SEX_CODES = { male: 1, female: 2 };

/** Writes "Total" for a code, such as sex 0 or age 999, whose rows count as many people as all the others. */
function withCodedTotal(table: Table, name: string, code: string): Table {
  const value = COUNT_COLUMNS.findLast((one) => table.columns.includes(one));
  const [cell, count] = [column(table, name), column(table, value ?? "")];
  const sum = (isCoded: boolean): number =>
    sumOf(table.rows, (row) => ((cell(row) === code) === isCoded ? Number(count(row)) : 0));
  const isTotal = value !== undefined && sum(true) > 0 && Math.abs(sum(true) / sum(false) - 1) < 0.005;
  return isTotal ? mapLabels(table, name, (text) => (text === code ? "Total" : text)) : table;
}

/** 2010-14 and 2022/24 as ranges. 2010-11 can also be a month, so another label must show that these are years. */
function yearSpeller(labels: readonly string[]): (cell: string) => string {
  const SHORT = /^(\d\d)(\d\d) ?([-–/]) ?(\d\d|\d{4})$/;
  const parts = labels.map((label) => SHORT.exec(label)).filter((found) => found !== null);
  const lengthOf = (found: RegExpExecArray): number => (Number(found[4].slice(-2)) - Number(found[2]) + 100) % 100;
  const areYears =
    parts.some((found) => Number(found[4]) > 12) || (parts.length > 1 && new Set(parts.map(lengthOf)).size === 1);
  return (cell) => {
    const found = SHORT.exec(cell);
    const mid = /^mid[- ]?(\d{4})$/i.exec(cell);
    if (mid) return `${mid[1]}.5`;
    // 2020/21 runs from one summer to the next, which no range of whole years does.
    if (!found || !areYears || lengthOf(found) > 30 || lengthOf(found) < (found[3] === "/" ? 2 : 1))
      return withoutNoteMarks(cell);
    const first = Number(found[1] + found[2]);
    return `${first}-${first + lengthOf(found)}`;
  };
}

/** Stops once it has reported a cell that can mean two things. */
export function tidyCells(whole: Table, reading: TableReading): Table {
  const { request, findings } = reading;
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

  const isCensus = COUNT_COLUMNS.some((name) => /popest/i.test(reading.wordsFor(name)[0] ?? ""));
  const codes = Object.entries(options.sexCodes ?? (isCensus ? CENSUS_SEX_CODES : {}));
  if (isCensus) reading.note("the Census Bureau's estimates are for 1 July, and are read under the year as written");
  if (isCensus && !options.sexCodes && table.columns.includes("sex"))
    reading.note("sex 1 is male and 2 is female, as at the Census Bureau");
  const [spare, another] = distinctCells(table, "sex").filter(
    (cell) => /^\d$/.test(cell) && !codes.some(([, code]) => String(code) === cell),
  );
  if (codes.length > 0 && spare !== undefined && another === undefined) table = withCodedTotal(table, "sex", spare);
  const ages = distinctCells(table, "age");
  if (ages.length > 2 && ages.includes("999")) table = withCodedTotal(table, "age", "999");
  if (codes.length > 0 && String(codes[0][1]) === String(codes[1][1])) {
    const cause = "`sexCodes` gives both sexes the same code";
    findings.errors.push({ ...request.place(["sexCodes"]), cause, fix: "Give each its own." });
  }
  tidy("sex", (cell, row) => {
    const coded = codes.find(([, code]) => matchName(cell.replace(/\.0+$/, ""), [String(code)]) !== undefined);
    const word = coded?.[0] ?? sexWord(cell);
    if (word !== undefined) return word === "all" ? cell : word;
    if (!/^(\d+(\.0+)?|\p{L}|true|false)$/iu.test(cell)) return undefined;
    const cause = `sex is coded "${cell}", and ${codes.length > 0 ? "`sexCodes` has no such code" : "the table does not say which that is"}`;
    return refuse(
      row,
      cause,
      "Look the codes up in the file's documentation and give them, as in `sexCodes: { male: 1, female: 2 }`, or choose rows with `where`.",
    );
  });

  table = mapLabels(table, "year", yearSpeller(distinctCells(table, "year")));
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
      tidy(heading, (cell) => matchState(cell, values) ?? (name === "country" ? cell : undefined));
    }
  }
  return findings.errors.length > before ? reading.stop() : table;
}

/** A title such as "Table 2: Females" gives counts their sex. Rates with no sex hold for both, so they get a warning. */
export function withTitledSex(table: Table, reading: TableReading): Table {
  const { options, kind } = reading.request;
  if (table.columns.includes("sex") || kind === "totals") return table;
  const titles = [
    reading.frame.sheet ?? "",
    ...reading.titles.map(({ cells }) => [...new Set(cells.filter(Boolean))].join(", ")),
  ].filter((text) => !/^(#|sources?\b|notes?\b)/i.test(text));
  const named = titles.map(sexNamedIn);
  // The word must head a phrase: "with men in the armed forces" is about both sexes.
  const title = titles.find(
    (text, at) =>
      named[at] &&
      text.split(/[:,;(]| [-–] /).some((phrase) =>
        sexNamedIn(
          phrase
            .trim()
            .replace(/^sex[eo]? /i, "")
            .split(" ")[0],
        ),
      ),
  );
  const sex = title && sexNamedIn(title);
  const namesBoth = titles.some(
    (text, at) =>
      (named[at] && named[at] !== sex) || /both sexes|\b(fe)?males? and (fe)?males?|(wo)?men and (wo)?men/i.test(text),
  );
  if (!sex || namesBoth || options.sex === sex) return table;
  if (options.sex !== undefined) {
    reading.warn(
      `\`sex\` is ${options.sex}, and the title "${title}" says ${sex}`,
      "Check that this is the right file or sheet.",
    );
  } else if (table.columns.includes("rate")) {
    reading.warn(
      `the title "${title}" says ${sex}, and these rates are used for both sexes`,
      `Add \`sex: ${sex}\`, and name the other sex's table beside it.`,
    );
  } else {
    reading.note(`the title "${title}" gives the sex: ${sex}`);
    return {
      ...table,
      columns: [...table.columns, "sex"],
      rows: table.rows.map((row) => ({ ...row, cells: [...row.cells, sex] })),
    };
  }
  return table;
}
