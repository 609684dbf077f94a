import { inflateRawSync } from "node:zlib";
import type { TableSize } from "../limits.js";

const STORED = 0;
/** A cell's start tag, with its address. One that closes itself holds nothing. */
const CELL = /<(?:\w+:)?c\s(?:[^<>]*?\s)?r=["']([^"'\d]*)(\d+)[^<>]*?(\/?)>/g;
const ROW = /<(?:\w+:)?row\s(?:[^<>]*?\s)?r=["']([^"']*)/g;

/** Where each part's entry in the archive's directory begins. */
function directory(zip: Buffer): number[] {
  const mark = Buffer.from([0x50, 0x4b, 1, 2]);
  const end = zip.lastIndexOf(Buffer.from([0x50, 0x4b, 5, 6]));
  if (end < 0 || end + 20 > zip.length) return [];
  const entries: number[] = [];
  for (let at = zip.indexOf(mark, zip.readUInt32LE(end + 16)); at >= 0 && at + 46 <= end; ) {
    entries.push(at);
    at = zip.indexOf(mark, at + 46);
  }
  return entries;
}

const statedBytes = (zip: Buffer, entry: number): number => zip.readUInt32LE(entry + 24);

/** What the archive's directory says that its parts come to. */
export function unpackedBytes(zip: Buffer): number {
  return directory(zip).reduce((bytes, entry) => bytes + statedBytes(zip, entry), 0);
}

/** Empty for a damaged part, which is for the workbook's reader to report. */
function partText(zip: Buffer, entry: number): string {
  try {
    const header = zip.readUInt32LE(entry + 42);
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    const packed = zip.subarray(start, start + zip.readUInt32LE(entry + 20));
    const isStored = zip.readUInt16LE(entry + 10) === STORED;
    return (isStored ? packed : inflateRawSync(packed, { maxOutputLength: statedBytes(zip, entry) })).toString(
      "latin1",
    );
  } catch {
    return "";
  }
}

const columnNumber = (letters: string): number =>
  [...letters.toUpperCase()].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0);

/** The reader fills each sheet out to its furthest row and column, so one stray cell can take all the memory. */
export function workbookSize(zip: Buffer): TableSize {
  const size = { rows: 0, cells: 0, characters: unpackedBytes(zip) };
  for (const entry of directory(zip)) {
    const xml = partText(zip, entry);
    if (!/<(\w+:)?sheetData\b/.test(xml)) continue;
    let [rows, filledRows, columns] = [0, 0, 0];
    for (const [, row] of xml.matchAll(ROW)) rows = Math.max(rows, Number(row) || 0);
    for (const [, letters, row, isEmpty] of xml.matchAll(CELL)) {
      rows = Math.max(rows, Number(row));
      if (isEmpty) continue;
      filledRows = Math.max(filledRows, Number(row));
      columns = Math.max(columns, columnNumber(letters));
    }
    // A spreadsheet may style all of its million rows, which cost little while they are empty.
    size.rows += rows > 2 ** 20 ? rows : filledRows;
    size.cells += filledRows * columns;
  }
  return size;
}
