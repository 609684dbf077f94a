import { sumOf } from "../../../engine/collections.js";
import { KEEP_LESS, LARGE_FILE_BYTES, MAX_FILE_BYTES, MAX_STREAMED_BYTES, megabytes } from "../../limits.js";
import { suggest } from "../../nearest.js";
import type { Findings } from "../../problems.js";
import type { Row } from "../../table.js";
import { refuse } from "../content.js";
import { readChosenPlaces, refuseEndless } from "../large-file.js";
import type { RawFile, RawOptions } from "../raw-file.js";
import type { ZipMember } from "../zip.js";
import { type Book, type ListedSheet, openBook, WORKBOOK_PART } from "./book.js";
import { reportHidden } from "./hidden-cells.js";
import { type ReadSheet, SheetReader } from "./read-sheet.js";
import type { SheetRow } from "./scan-sheet.js";

export function isWorkbook(members: readonly ZipMember[]): boolean {
  return members.some(({ name }) => WORKBOOK_PART.test(name));
}

function namedSheet({ file, sheets }: Book, wanted: string | number): ListedSheet {
  const names = sheets.map(({ name }) => name);
  return (
    sheets.find(({ name }) => name.trim().toLowerCase() === String(wanted).toLowerCase()) ??
    sheets[Number(wanted) - 1] ??
    refuse({ file, cause: `the workbook has no sheet "${wanted}"`, fix: suggest(String(wanted), names) })
  );
}

/** Those of the sheets that hold something: whole, or if they are large, for the chosen places. */
async function readSheets(
  book: Book,
  listed: readonly ListedSheet[],
  options: RawOptions,
  findings: Findings,
): Promise<{ sheets: ReadSheet[]; filtered: boolean }> {
  const { file } = book;
  const readBy = async (reader: SheetReader): Promise<ReadSheet[]> => {
    const sheets: ReadSheet[] = [];
    for (const sheet of listed) sheets.push(await reader.read(sheet));
    return sheets.filter(({ rows }) => rows.length > 0);
  };
  const size = sumOf(listed, ({ part }) => part.size);
  if (size > MAX_STREAMED_BYTES) refuseEndless(file);
  const read =
    size > LARGE_FILE_BYTES
      ? await readChosenPlaces(file, options, findings, (filter) => readBy(new SheetReader(book, KEEP_LESS, filter)))
      : { cure: KEEP_LESS };
  if ("part" in read) return { sheets: read.part, filtered: true };
  if (size > MAX_FILE_BYTES) {
    const cause = `the workbook unpacks to ${megabytes(size)}; the limit is ${megabytes(MAX_FILE_BYTES)}`;
    refuse({ file, cause, fix: `${read.cure}.` });
  }
  return { sheets: await readBy(new SheetReader(book, read.cure)), filtered: false };
}

/** Whether a sheet has more than prose: a row of several cells, with a number among them. */
function hasTable({ rows }: ReadSheet): boolean {
  return rows.some(({ cells }) => cells.filter(Boolean).length > 1 && cells.some((cell) => /^-?[.,]?\d/.test(cell)));
}

function recordOf({ line, cells, shown, spread }: SheetRow): Row {
  return { line, cells, ...(shown && { shown }), ...(spread && { spread }) };
}

/** The sheet that `sheet` names, or else the visible ones. Hidden sheets are read only if no other has a table. */
export async function readWorkbook(
  members: readonly ZipMember[],
  file: string,
  options: RawOptions,
  findings: Findings,
): Promise<RawFile> {
  const book = await openBook(members, file);
  const wanted = options.sheet;
  const first = wanted === undefined ? book.sheets.filter(({ isHidden }) => !isHidden) : [namedSheet(book, wanted)];
  let read = await readSheets(book, first, options, findings);
  const hidden = book.sheets.filter(({ isHidden }) => isHidden && wanted === undefined);
  if (hidden.length > 0) {
    const names = hidden.map(({ name }) => `"${name}"`).join(", ");
    const isNeeded = !read.sheets.some(hasTable);
    if (isNeeded) read = await readSheets(book, book.sheets, options, findings);
    const cause = isNeeded
      ? `no visible sheet has a table, so the hidden ones are read too: ${names}`
      : `hidden sheets are left out unless \`sheet\` names one: ${names}`;
    findings.notes.push({ file, cause });
  }
  for (const { name, rows, facts } of read.sheets) reportHidden(file, name, rows, facts, findings);
  const sheets = read.sheets.map(({ name, rows }) => ({ name, records: rows.map(recordOf) }));
  return { file, sheets, filtered: read.filtered };
}
