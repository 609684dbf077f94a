import { unzipSync, zipSync } from "fflate";
// The build for Node reads the archive as a stream, and waits for ever where its end is damaged.
import readExcelFile from "read-excel-file/universal";
import { headcount } from "../cells.js";
import { heapProblem, MOST_CELLS, MOST_FILE_BYTES, MOST_ROWS, megabytes } from "../limits.js";
import { suggest } from "../nearest.js";
import type { Findings } from "../problems.js";
import type { Sheet } from "./raw-file.js";
import { trimCell } from "./split-text.js";
import { unpackedBytes, workbookSize } from "./workbook-size.js";

function cellText(value: unknown): string {
  if (value instanceof Date) return value.toJSON()?.slice(0, 10) ?? "";
  if (typeof value !== "number") return trimCell(String(value ?? "")).normalize();
  // A fourth decimal shows that this point is a decimal point, whatever the cells of text beside it hold.
  return /^-?[1-9]\d{0,2}\.\d{3}$/.test(String(value)) ? `${value}0` : String(value);
}

/**
 * The reader would unpack a large part in a thread, which cannot start under some of the host program's flags, such as
 * --input-type. So it is handed the parts already unpacked.
 */
async function readSheets(bytes: Uint8Array): ReturnType<typeof readExcelFile<number>> {
  const parts = unzipSync(bytes, { filter: ({ name }) => /\.(xml|rels)$/i.test(name) });
  return readExcelFile(zipSync(parts, { level: 0 }).buffer);
}

/** The sheet that is named, or else all that hold something. Undefined once it has reported why there are none. */
export async function readWorkbook(
  bytes: Uint8Array,
  file: string,
  wanted: string | number | undefined,
  findings: Findings,
): Promise<Sheet[] | undefined> {
  const refuse = (cause: string, fix: string): undefined => void findings.errors.push({ file, cause, fix });
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (unpackedBytes(zip) > MOST_FILE_BYTES) {
    const cause = `the workbook unpacks to ${megabytes(unpackedBytes(zip))}; the limit is ${megabytes(MOST_FILE_BYTES)}`;
    return refuse(cause, "Save the sheet that you need as CSV.");
  }
  const size = workbookSize(zip);
  if (size.rows > MOST_ROWS || size.cells > MOST_CELLS) {
    const cause = `the workbook's sheets span over ${headcount(MOST_ROWS)} rows or ${headcount(MOST_CELLS)} cells, which is the limit`;
    return refuse(cause, "Clear any stray cell far from the table, or save the sheet that you need as CSV.");
  }
  const tooLarge = heapProblem(size);
  if (tooLarge) return void findings.errors.push({ file, ...tooLarge });
  const all = await readSheets(bytes).catch(() => undefined);
  if (!all?.length) {
    return refuse("this is a zip file, but not a sound .xlsx workbook", "Unpack it, or save it as .xlsx or CSV.");
  }
  let chosen = all;
  if (wanted !== undefined) {
    const named = all.find(({ sheet }) => sheet.trim().toLowerCase() === String(wanted).toLowerCase());
    const found = named ?? all[Number(wanted) - 1];
    const names = all.map(({ sheet }) => sheet);
    if (!found) return refuse(`the workbook has no sheet "${wanted}"`, suggest(String(wanted), names));
    chosen = [found];
  }
  return chosen.flatMap(({ sheet, data }) => {
    const rows = data.map((row, at) => ({ line: at + 1, cells: row.map(cellText) }));
    const records = rows.filter(({ cells }) => cells.some((cell) => cell !== ""));
    return records.length > 0 ? [{ name: sheet, records }] : [];
  });
}
