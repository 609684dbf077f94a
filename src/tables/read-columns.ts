import { plainNumbers } from "./meaning/numbers.js";
import { tableWithHeadings } from "./own-table.js";
import type { Findings } from "./problems.js";
import { readRawFile } from "./read-file.js";
import type { Table } from "./table.js";

/** A table with set headings, which are put in lower case. Undefined once it has reported why it cannot be read. */
export async function readColumns(
  path: string,
  known: readonly string[],
  numeric: readonly string[],
  findings: Findings,
): Promise<Table | undefined> {
  const raw = await readRawFile(path, {}, findings);
  const frame = raw && tableWithHeadings(raw, known, findings);
  if (!raw || !frame) return undefined;
  const table = { ...frame, columns: frame.columns.map((name) => name.toLowerCase()) };
  return plainNumbers(table, numeric, { options: {} }, findings, raw.delimiter === "," || raw.text === undefined);
}
