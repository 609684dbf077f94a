import { createReadStream } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { parse } from "csv-parse";
import { isMoment } from "../../../tables/cells.js";
import { InputError } from "../../../tables/problems.js";
import type { Value } from "../../../tables/results.js";
import { AS_WRITTEN, type SavedRun } from "../../saved-run.js";
import type { Row } from "./life.js";
import { eventsAbout, type Selection, type Source } from "./life.js";

const NUMBERS = new Set(["person", "time", "age", "other", "born", "entered", "left", "mother", "father", "spouse"]);
const TIMES = new Set(["time", "born", "entered", "left"]);
const NEVER_EMPTY = new Set(["person", "time", "event", "sex", "born", "entered"]);
const COLUMNS = {
  events: ["person", "time", "event", "from", "to", "other", "detail"],
  people: ["person", "sex", "born", "entered", "left", "reason", "mother", "father", "spouse"],
};

/** A run puts an apostrophe before text that looks like a formula. */
function cellValue(name: string, text: string): Value {
  if (text === "") return null;
  if (!NUMBERS.has(name)) return text.replace(/^'(?=[=+\-@\t\r])/, "");
  if (!Number.isFinite(Number(text))) throw new Error(`${name} "${text}" is not a number`);
  return Number(text);
}

async function scanCsv(file: string, visit: (row: Row) => void): Promise<void> {
  let names: string[] | undefined;
  const records = parse({ bom: true }).on("data", (cells: string[]) => {
    try {
      const row: Record<string, Value> = {};
      for (const [at, name] of (names ?? []).entries()) row[name] = cellValue(name, cells[at]);
      if (names) visit(row);
      names ??= cells;
    } catch (error) {
      records.destroy(error as Error);
    }
  });
  await pipeline(createReadStream(file), records);
}

async function scanParquet(path: string, visit: (row: Row) => void): Promise<void> {
  const reader = await import("../../../tables/files/read-parquet.js");
  await reader.scanParquet(path, (row) => visit(row as Row));
}

/** Throws unless a story can be told from the row. */
function checkRow(row: Row, columns: readonly string[]): void {
  for (const name of columns) {
    const value = row[name];
    if (value === null && NEVER_EMPTY.has(name)) throw new Error(`a row has no ${name}`);
    if (value !== null && TIMES.has(name) && !isMoment(value)) throw new Error(`${name} ${value} is not a year`);
  }
}

/** The run's own `events` and `people`, if it has both. They are read as streams, since they may outgrow memory. */
export async function savedSource({ folder, record, has }: SavedRun, id: number): Promise<Source | undefined> {
  const format = record.files.includes("events.parquet") ? "parquet" : "csv";
  const pathOf = (table: string): string => join(folder, `${table}.${format}`);
  if (!(await has(`events.${format}`)) || !(await has(`people.${format}`))) return undefined;

  async function select(table: keyof typeof COLUMNS, selection: Selection): Promise<Row[]> {
    const file = pathOf(table);
    const tests = Object.entries(selection);
    const rows: Row[] = [];
    let count = 0;
    try {
      await (format === "csv" ? scanCsv : scanParquet)(file, (row) => {
        const absent = count++ === 0 && COLUMNS[table].find((name) => !(name in row));
        if (absent) throw new Error(`it has no column ${absent}`);
        if (!tests.some(([name, values]) => values.includes(row[name]))) return;
        checkRow(row, COLUMNS[table]);
        rows.push(row);
      });
    } catch (error) {
      throw new InputError([{ file, cause: `cannot read this: ${(error as Error).message}`, fix: AS_WRITTEN }]);
    }
    // A spreadsheet cuts a long file short, and the life would then have gaps.
    if (count === record[table]) return rows;
    const cause = `this has ${count} rows, but the run wrote ${record[table]}`;
    throw new InputError([{ file, cause, fix: AS_WRITTEN }]);
  }
  return { events: await select("events", eventsAbout(id)), people: (selection) => select("people", selection) };
}
