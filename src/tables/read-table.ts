import type { Findings } from "./problems.js";
import type { Row, Table } from "./table.js";

async function splitCsv(text: string, file: string, findings: Findings): Promise<Row[] | undefined> {
  const { parse, CsvError } = await import("csv-parse/sync");
  const rows: Row[] = [];
  try {
    // One kind of line end keeps the line numbers true in a file that mixes them.
    parse(text.replace(/\r\n?/g, "\n"), {
      trim: true,
      relax_column_count: true,
      on_record: (record: string[], { lines }) => {
        const cells = record.map((cell) => cell.trim());
        if (cells.some((cell) => cell !== "")) rows.push({ line: lines, cells });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    findings.errors.push({
      file,
      line: error.code === "CSV_QUOTE_NOT_CLOSED" ? (rows.at(-1)?.line ?? 0) + 1 : Number(error.lines),
      cause: "a quotation mark is out of place or never closed",
      fix: 'Separate cells with commas, quote a cell whole or not at all, and write a mark inside one as "".',
    });
    return undefined;
  }
  return rows;
}

/** The table in a file's bytes, or undefined once it has reported why there is none. */
export async function readTable(bytes: Uint8Array, file: string, findings: Findings): Promise<Table | undefined> {
  const refuse = (line: number | undefined, cause: string, fix: string): undefined => {
    findings.errors.push({ file, line, cause, fix });
  };
  if (bytes.includes(0)) return refuse(undefined, "this is not UTF-8 text", "Save it as CSV in UTF-8.");
  // The decoder drops a byte order mark.
  const records = await splitCsv(new TextDecoder().decode(bytes), file, findings);
  if (records === undefined) return undefined;
  if (records.length < 2) return refuse(undefined, "the table has no rows", "Give it a header and at least one row.");

  const { line, cells: header } = records[0];
  if (header.length === 1 && /[;\t]/.test(header[0])) {
    return refuse(line, "the columns are not separated by commas", "Save it with commas, and with decimal points.");
  }
  // Spreadsheets leave empty cells at the ends of lines.
  const columns = header.slice(0, header.findLastIndex((name) => name !== "") + 1);
  if (columns.includes("")) {
    return refuse(line, `column ${columns.indexOf("") + 1} has no name`, "Name it in the header, or remove it.");
  }
  const twice = columns.find((name, index) => columns.indexOf(name) < index);
  if (twice !== undefined) return refuse(line, `two columns are named "${twice}"`, "Rename or remove one.");

  const rows: Row[] = [];
  for (const row of records.slice(1)) {
    const { cells } = row;
    if (cells.length === columns.length) rows.push(row);
    else if (cells.length > columns.length && cells.slice(columns.length).every((cell) => cell === "")) {
      rows.push({ line: row.line, cells: cells.slice(0, columns.length) });
    } else {
      const cause = `the header has ${columns.length} cells, and this row has ${cells.length}`;
      refuse(row.line, cause, "Give each column one cell. Numbers take a decimal point and no commas.");
    }
  }
  return { file, line, columns, rows, partial: rows.length < records.length - 1 };
}
