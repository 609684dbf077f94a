import readExcelFile from "read-excel-file/node";
import { headcount } from "./cells.js";
import { MOST_FILE_BYTES, MOST_ROWS, megabytes } from "./limits.js";
import { suggest } from "./nearest.js";
import type { Findings } from "./problems.js";
import type { Sheet } from "./raw-file.js";
import { trimCell } from "./split-text.js";

function cellText(value: unknown): string {
  if (value instanceof Date) return value.toJSON()?.slice(0, 10) ?? "";
  if (typeof value !== "number") return trimCell(String(value ?? "")).normalize();
  // A fourth decimal shows that this point is a decimal point, whatever the cells of text beside it hold.
  return /^-?[1-9]\d{0,2}\.\d{3}$/.test(String(value)) ? `${value}0` : String(value);
}

/** What the archive's directory says that its parts come to. */
function unpackedBytes(zip: Buffer): number {
  const entry = Buffer.from([0x50, 0x4b, 1, 2]);
  const end = zip.lastIndexOf(Buffer.from([0x50, 0x4b, 5, 6]));
  if (end < 0 || end + 20 > zip.length) return 0;
  let bytes = 0;
  for (
    let at = zip.indexOf(entry, zip.readUInt32LE(end + 16));
    at >= 0 && at + 28 < end;
    at = zip.indexOf(entry, at + 46)
  ) {
    bytes += zip.readUInt32LE(at + 24);
  }
  return bytes;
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
  const all = await readExcelFile(zip).catch(() => undefined);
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
  if (chosen.reduce((rows, { data }) => rows + data.length, 0) > MOST_ROWS) {
    return refuse(`the workbook has over ${headcount(MOST_ROWS)} rows, which is the limit`, "Choose one `sheet`.");
  }
  return chosen.flatMap(({ sheet, data }) => {
    const rows = data.map((row, at) => ({ line: at + 1, cells: row.map(cellText) }));
    const records = rows.filter(({ cells }) => cells.some((cell) => cell !== ""));
    return records.length > 0 ? [{ name: sheet, records }] : [];
  });
}
