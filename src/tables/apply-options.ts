import { columnNamer } from "./meaning/headings.js";
import { clockLabel, matchName, sexWord } from "./meaning/labels.js";
import { scaled } from "./meaning/numbers.js";
import { suggest } from "./nearest.js";
import type { Findings } from "./problems.js";
import type { TableRequest } from "./request.js";
import { mapColumn, withoutColumn } from "./reshape.js";
import { type KeyPath, texts } from "./source-schema.js";
import { column, type Row, type Table } from "./table.js";

/** What a kind of table makes of `where`. */
export interface SourceRules {
  /** Whether a column still says something when it holds this value. If not, `where` uses the column up. */
  readonly means: (column: string, value: string) => boolean;
  /** Rates take `per`, and their empty cells mean "any". */
  readonly rates: boolean;
}

/** The columns that `per` and `unit` scale. */
export const RATE_COLUMNS = ["rate", "qx", "probability", "low", "high"];
export const COUNT_COLUMNS = ["count", "population"];

export function scaleColumns(table: Table, names: readonly string[], factor: number): Table {
  return names.reduce((changed, name) => mapColumn(changed, name, (cell) => scaled(cell, factor)), table);
}

/** The column that a key of `where` means: it may be the file's heading, or our name for that. */
export function chosenColumn(key: string, { columns }: Table, request: TableRequest): string | undefined {
  const renamed = request.options.columns?.[key] ?? columnNamer(request)(key) ?? key;
  return matchName(key, columns) ?? matchName(renamed, columns);
}

/** The cell, among those present, that a value of `where` means. */
export function chosenCell(value: string, name: string, present: string[], request: TableRequest): string | undefined {
  const codes = Object.entries(request.options.sexCodes ?? {});
  const meaning = (text: string): string =>
    name === "sex" ? (codes.find(([, code]) => String(code) === text)?.[0] ?? sexWord(text) ?? text) : clockLabel(text);
  return matchName(value, present) ?? present.find((cell) => meaning(cell) === meaning(value));
}

function selectRows(table: Table, name: string, values: readonly string[], emptyMatches: boolean): Row[] {
  const index = table.columns.indexOf(name);
  return table.rows.flatMap((row) => {
    if (row.cells[index] !== "" || !emptyMatches) return values.includes(row.cells[index]) ? [row] : [];
    return values.map((value) => ({ ...row, cells: row.cells.with(index, value) }));
  });
}

/** Applies `where`, `sex`, `per` and `unit` to a tidy table, but for those that its reading has used. */
export function applyOptions(
  whole: Table,
  request: TableRequest,
  rules: SourceRules,
  findings: Findings,
): Table | undefined {
  const { options, used } = request;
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
    const values = choose(["where", key], name, texts(given), rules.rates);
    // `where: { sex: female }` with `sex: male` lends one sex's rows to the other.
    const kept = values?.every((value) => rules.means(name, value)) && !(name === "sex" && options.sex);
    if (values && !kept) table = withoutColumn(table, name);
  }
  if (findings.errors.length > before) return undefined;

  const { sex, per, unit } = options;
  if (sex !== undefined && !used.has("sex")) {
    if (!table.columns.includes("sex")) {
      const rows = table.rows.map((row) => ({ ...row, cells: [...row.cells, sex] }));
      table = { ...table, columns: [...table.columns, "sex"], rows };
    } else if (!choose(["sex"], "sex", [sex], true)) return undefined;
  }
  if (per !== undefined && !used.has("per")) {
    if (rules.rates) table = scaleColumns(table, RATE_COLUMNS, 1 / per);
    else
      refuse(
        ["per"],
        "`per` applies to rates, and this table counts people",
        "Remove it. Counts in thousands take `unit: 1000`.",
      );
  }
  if (unit !== undefined && !used.has("unit")) {
    if (COUNT_COLUMNS.some((name) => table.columns.includes(name))) table = scaleColumns(table, COUNT_COLUMNS, unit);
    else
      refuse(
        ["unit"],
        "`unit` applies to counts, and this table has none",
        "Remove it. Rates per 1,000 take `per: 1000`.",
      );
  }
  return table;
}
