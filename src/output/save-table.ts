import { appendFileSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { ResultTable } from "../tables/results.js";
import { csvLine } from "../tables/write/write-csv.js";

const ROWS_A_WRITE = 4096;

/** Writes a new CSV file a few rows at a time, so that the text of a large table is never held whole. */
export function saveTable(path: string, { columns, rows }: ResultTable): void {
  const textFrom = (first: number): string =>
    rows
      .slice(first, first + ROWS_A_WRITE)
      .map((row) => csvLine(columns.map((name) => row[name])))
      .join("");
  writeFileSync(path, csvLine(columns) + textFrom(0), { flag: "wx" });
  for (let first = ROWS_A_WRITE; first < rows.length; first += ROWS_A_WRITE) appendFileSync(path, textFrom(first));
}

/** Writes tables in a folder, by their files' names without the ending. A name may begin with one folder of its own. */
export function saveTables(folder: string, tables: Readonly<Record<string, ResultTable>>): void {
  for (const [stem, table] of Object.entries(tables)) {
    const path = join(folder, `${stem}.csv`);
    if (stem.includes("/") && !existsSync(dirname(path))) mkdirSync(dirname(path));
    saveTable(path, table);
  }
}
