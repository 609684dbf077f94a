import { frameTable, onlySheet } from "./frame.js";
import { plainNumbers } from "./numbers.js";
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
  const sheet = raw && onlySheet(raw, findings);
  const frame = raw && sheet && frameTable(raw, sheet, findings, (cell) => known.includes(cell.toLowerCase()));
  if (!frame) return undefined;
  // A row of words can pass for a footnote, and must not be dropped unseen.
  for (const { line, cells } of frame.remarks.filter(({ cells }) => !cells[0].startsWith("#"))) {
    const cause = `left out as a title or a note: "${cells.join(" ").trim()}"`;
    findings.warnings.push({ file: frame.file, line, cause, fix: "If it is one, start the line with #." });
  }
  const table = { ...frame, columns: frame.columns.map((name) => name.toLowerCase()) };
  return plainNumbers(table, numeric, { options: {} }, findings, raw.delimiter === "," || raw.text === undefined);
}
