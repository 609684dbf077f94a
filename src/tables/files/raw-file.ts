import type { Findings } from "../problems.js";
import type { ReadOptions } from "../source-schema.js";
import type { Row } from "../table.js";
import { decodeText } from "./decode-text.js";
import { splitText } from "./split-text.js";

export interface Sheet {
  /** Missing for a text file. */
  readonly name?: string;
  /** Every line or row that is not blank, titles and footnotes too. Their lengths may differ. */
  readonly records: readonly Row[];
}

/** A file cut into cells, before anything is known of its layout. */
export interface RawFile {
  readonly file: string;
  /** Decoded, with \n for every line end. Missing for a workbook. */
  readonly text?: string;
  /** A space stands for aligned text. Missing for a workbook. */
  readonly delimiter?: string;
  /** One for a text file. Of a workbook, the one that `sheet` names, or else all that hold something. */
  readonly sheets: readonly Sheet[];
}

const OTHER_FORMATS: readonly (readonly [start: string, what: string, fix: string])[] = [
  ["\xd0\xcf\x11\xe0", "an old or password-protected Excel workbook", "Save it as .xlsx with no password, or as CSV."],
  ["\x1f\x8b", "compressed (gzip, or R data)", "Unpack it, or in R write it with write.csv."],
  ["%PDF", "a PDF document", "Download the table as CSV or .xlsx."],
  ["PAR1", "a Parquet file", "Save it as CSV."],
  ["<stata_dta>", "a Stata file", "Save it as CSV, with export delimited."],
  ["$FL2", "an SPSS file", "Save it as CSV."],
  ["<!doctype html", "a web page", "Download the file itself: the site may have asked you to sign in."],
  ["<html", "a web page", "Download the file itself: the site may have asked you to sign in."],
];

/**
 * Undefined once it has reported why the file cannot be read. `words` are names that it may hold, which can settle
 * its code page.
 */
export async function readRaw(
  bytes: Uint8Array,
  file: string,
  options: Pick<ReadOptions, "encoding" | "sheet" | "delimiter">,
  findings: Findings,
  words: readonly string[] = [],
): Promise<RawFile | undefined> {
  const start = String.fromCharCode(...bytes.subarray(0, 16));
  if (start.startsWith("PK\x03\x04")) {
    const { readWorkbook } = await import("./read-workbook.js");
    const sheets = await readWorkbook(bytes, file, options.sheet, findings);
    return sheets && { file, sheets };
  }
  const other = OTHER_FORMATS.find(([mark]) => start.toLowerCase().startsWith(mark.toLowerCase()));
  if (other) {
    findings.errors.push({ file, cause: `this is not a table in text or .xlsx: it is ${other[1]}`, fix: other[2] });
    return undefined;
  }
  if (options.sheet !== undefined) {
    findings.errors.push({ file, cause: "this is a text file, and has no sheets", fix: "Remove `sheet`." });
    return undefined;
  }
  const text = await decodeText(bytes, file, { encoding: options.encoding, words }, findings);
  const split = text === undefined ? undefined : await splitText(text, file, options.delimiter, findings);
  return split && { file, text, delimiter: split.delimiter, sheets: [{ records: split.records }] };
}
