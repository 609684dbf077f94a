import { suggest } from "./nearest.js";
import type { Findings, Place } from "./problems.js";
import { findParts, isMap, type KeyPath, parsePart, type SourcePart, texts } from "./source-schema.js";
import { column, type Row, type Table } from "./table.js";

/** What a model needs to read its tables and report on its keys, without touching the disk itself. */
export interface InputReader {
  readonly findings: Findings;
  /** Where a key was given, or else the nearest key above it. */
  place(path: KeyPath): Place;
  /** The file that the key names, or the rows that it holds. Undefined once the reason has been reported. */
  table(path: KeyPath): Promise<Table | undefined>;
}

/** What a kind of table makes of `where` and `per`. */
export interface SourceRules {
  /** Whether a column still says something when it holds this value. If not, `where` uses the column up. */
  readonly means: (column: string, value: string) => boolean;
  /** Rates take `per`, and their empty cells mean "any". */
  readonly rates: boolean;
}

export interface SourceTable extends Table {
  readonly per?: number;
  /** When in its period a migrant has the age of their row. */
  readonly ageAt?: SourcePart["ageAt"];
}

export interface Source {
  readonly tables: readonly SourceTable[];
  /** False when one of its tables could not be read in full. */
  readonly whole: boolean;
}

function selectRows(table: Table, name: string, values: readonly string[], emptyMatches: boolean): Row[] {
  const index = table.columns.indexOf(name);
  return table.rows.flatMap((row) => {
    if (row.cells[index] !== "" || !emptyMatches) return values.includes(row.cells[index]) ? [row] : [];
    return values.map((value) => ({ ...row, cells: row.cells.with(index, value) }));
  });
}

function withoutColumn(table: Table, name: string): Table {
  const index = table.columns.indexOf(name);
  const rows = table.rows.map((row) => ({ ...row, cells: row.cells.toSpliced(index, 1) }));
  return { ...table, columns: table.columns.toSpliced(index, 1), rows };
}

function narrow(
  whole: Table,
  part: SourcePart,
  path: KeyPath,
  rules: SourceRules,
  reader: InputReader,
): Table | undefined {
  let table = whole;
  const choose = (key: KeyPath, name: string, values: string[], emptyMatches: boolean): boolean => {
    const refuse = (cause: string, fix: string): false => {
      reader.findings.errors.push({ ...reader.place([...path, ...key]), cause, fix });
      return false;
    };
    if (!table.columns.includes(name)) {
      return refuse(`${table.file} has no column "${name}" to choose rows by`, suggest(name, table.columns));
    }
    const present = new Set(table.rows.map(column(table, name)));
    const absent = values.find((value) => !present.has(value));
    if (absent !== undefined && !(emptyMatches && present.has("") && rules.means(name, absent))) {
      present.delete("");
      return refuse(`no chosen row of ${table.file} has ${name} "${absent}"`, suggest(absent, [...present]));
    }
    table = { ...table, rows: selectRows(table, name, values, emptyMatches) };
    return true;
  };

  let found = true;
  for (const [name, given] of Object.entries(part.where ?? {})) {
    const values = texts(given);
    // `where: { sex: female }` with `sex: male` lends one sex's rows to the other.
    const kept = values.every((value) => rules.means(name, value)) && !(name === "sex" && part.sex);
    if (!choose(["where", name], name, values, rules.rates)) found = false;
    else if (!kept) table = withoutColumn(table, name);
  }
  const { sex } = part;
  if (!found) return undefined;
  if (sex === undefined) return table;
  if (table.columns.includes("sex")) return choose(["sex"], "sex", [sex], true) ? table : undefined;
  const rows = table.rows.map((row) => ({ ...row, cells: [...row.cells, sex] }));
  return { ...table, columns: [...table.columns, "sex"], rows };
}

/** Reads each table of the source at `path`. Parts that fail the schema are skipped: it has reported them. */
export async function readSource(
  source: unknown,
  path: KeyPath,
  rules: SourceRules,
  reader: InputReader,
): Promise<Source> {
  const tables: SourceTable[] = [];
  const parts = findParts(source);
  for (const found of parts) {
    const part = parsePart(found).data;
    const here = [...path, ...found.path];
    if (part === undefined) {
      // A misspelt `where` or `per` leaves the rows' meaning open, but the file can still be missing or malformed.
      const file = isMap(found.value) && found.value.file;
      if (typeof file === "string" && file !== "") await reader.table([...here, "file"]);
      continue;
    }
    if (part.per !== undefined && !rules.rates) {
      reader.findings.errors.push({
        ...reader.place([...here, "per"]),
        cause: "`per` applies to rates, and this table counts people",
        fix: "Remove it, and give the counts in people.",
      });
    }
    const key = part.file === undefined ? "rows" : "file";
    const whole = await reader.table(found.form === "described" ? [...here, key] : here);
    const table = whole && narrow(whole, part, here, rules, reader);
    if (table) tables.push({ ...table, per: part.per, ageAt: part.ageAt });
  }
  return { tables, whole: tables.length === parts.length && !tables.some((table) => table.partial) };
}
