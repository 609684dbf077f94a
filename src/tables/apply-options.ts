import { causesMeet, withCause } from "./causes.js";
import { columnNamer } from "./meaning/words/headings.js";
import { clockLabel, matchName, matchState, sexWord } from "./meaning/words/labels.js";
import { VALUE_COLUMNS } from "./meaning/words/measure-names.js";
import { suggest } from "./nearest.js";
import type { Findings } from "./problems.js";
import type { TableRequest } from "./request.js";
import { withoutColumn } from "./reshape.js";
import { type KeyPath, texts } from "./source-schema.js";
import { column, type Row, type Table } from "./table.js";

const MISPLACED = {
  per: ["`per` applies to rates, and this table counts people", "Remove it. Counts in thousands take `unit: 1000`."],
  values: ["`values` applies to rates, and this table counts people", "Remove it. Percentages take `total`."],
  over: ["`over` applies to rates and to people a year, and this table has neither", "Remove it."],
  unit: ["`unit` applies to counts, and this table has none", "Remove it. Rates per 1,000 take `per: 1000`."],
  total: ["`total` applies to counts, and this table has none", "Remove it. Rates in percent take `per: 100`."],
} as const;

/** The column that a key of `where` means: it may be the file's heading, or our name for that. */
export function chosenColumn(key: string, { columns }: Table, request: TableRequest): string | undefined {
  const nameOf = columnNamer(request);
  const renamed = request.options.columns?.[key] ?? nameOf(key) ?? key;
  return (
    matchName(key, columns) ?? matchName(renamed, columns) ?? columns.find((heading) => nameOf(heading) === renamed)
  );
}

/** The cell, among those present, that a value of `where` means. */
export function chosenCell(value: string, name: string, present: string[], request: TableRequest): string | undefined {
  const codes = Object.entries(request.options.sexCodes ?? {});
  const meaning = (text: string): string =>
    name === "sex" ? (codes.find(([, code]) => String(code) === text)?.[0] ?? sexWord(text) ?? text) : clockLabel(text);
  return matchState(value, present) ?? present.find((cell) => meaning(cell) === meaning(value));
}

function selectRows(table: Table, name: string, values: readonly string[], emptyMatches: boolean): Row[] {
  const index = table.columns.indexOf(name);
  return table.rows.flatMap((row) => {
    if (row.cells[index] !== "" || !emptyMatches) return values.includes(row.cells[index]) ? [row] : [];
    return values.map((value) => ({ ...row, cells: row.cells.with(index, value) }));
  });
}

/** Applies `where` and `sex` to a tidy table, and refuses the options that its reading had no use for. */
export function applyOptions(whole: Table, request: TableRequest, findings: Findings): Table | undefined {
  const { options, used, rules } = request;
  let table = whole;
  const refuse = (key: KeyPath, cause: string, fix: string): undefined =>
    void findings.errors.push({ ...request.place(key), cause, fix });
  const choose = (key: KeyPath, name: string, given: string[], emptyMatches: boolean): string[] | undefined => {
    const present = [...new Set(table.rows.map(column(table, name)))];
    const values = given.map((value) => chosenCell(value, name, present, request) ?? value);
    const absent = values.find((value) => !present.includes(value));
    if (absent !== undefined && !(emptyMatches && present.includes("") && rules.means(name, absent))) {
      const choices = present.filter((value) => value !== "");
      return refuse(key, `no chosen row of ${table.file} has ${name} "${absent}"`, suggest(absent, choices));
    }
    table = { ...table, rows: selectRows(table, name, values, emptyMatches) };
    return values;
  };

  const before = findings.errors.length;
  for (const [key, given] of Object.entries(options.where ?? {})) {
    if (used.has(`where.${key}`)) continue;
    const name = chosenColumn(key, table, request);
    if (name === undefined) {
      refuse(["where", key], `${table.file} has no column "${key}" to choose rows by`, suggest(key, table.columns));
      continue;
    }
    const isCause = name === "cause" && rules.takesCauses;
    if (isCause && texts(given).length > 1 && !table.rows.every(column(table, name))) {
      const cause = `some rows of ${table.file} have no cause, and would count once for each that is chosen`;
      refuse(["where", key], cause, "Name their cause in the table.");
    }
    const values = choose(["where", key], name, texts(given), rules.rates);
    // `where: { sex: female }` with `sex: male` lends one sex's rows to the other.
    const kept = values?.every((value) => rules.means(name, value)) && !(name === "sex" && options.sex);
    const competes = isCause && causesMeet(table);
    if (values && !kept && !competes) table = withoutColumn(table, name);
  }
  if (findings.errors.length > before) return undefined;

  const { sex } = options;
  if (sex !== undefined && !used.has("sex")) {
    if (!table.columns.includes("sex")) {
      const rows = table.rows.map((row) => ({ ...row, cells: [...row.cells, sex] }));
      table = { ...table, columns: [...table.columns, "sex"], rows };
    } else if (!choose(["sex"], "sex", [sex], true)) return undefined;
  }
  if (options.cause !== undefined) {
    if (!rules.takesCauses) return refuse(["cause"], "`cause` applies only to death rates", "Remove it.");
    table = withCause(table, String(options.cause).trim());
  }
  // A table with no column of numbers is about to be refused for that.
  if (request.kind !== "people" && !VALUE_COLUMNS.some((name) => table.columns.includes(name))) return table;
  for (const [key, [cause, fix]] of Object.entries(MISPLACED)) {
    if (options[key as keyof typeof MISPLACED] !== undefined && !used.has(key)) refuse([key], cause, fix);
  }
  return table;
}
